// The part of mod.ts that needs only the tree. A binary format that is on the path
// of a short command imports this, and so loads nothing that is made for text.
export * from "../tree/public.ts";
export {
  checkRoom,
  type ContainerTraits,
  hashHex,
  isContainer,
  isScalarType,
  keyText,
  type LazyItems,
  makeScalar,
  type Members,
  Origin,
  pairKeys,
  parseValue,
  placeOf,
  suggest,
} from "../tree/mod.ts";
export { limits } from "./limits.ts";
export type * from "./codec.ts";
export type * from "./plugin.ts";
