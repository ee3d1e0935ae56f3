/**
 * All that a plugin needs. The built-in plugins use nothing else.
 *
 * @module
 */
export * from "./basics.ts";
export * from "./binary.ts";
export {
  type ParsedNode,
  type TextInput,
  TextOrigin,
  textOriginOf,
  type TextRange,
  treeFromText,
} from "../text/rewrite/origin.ts";
export { type PathNode, treeFromPaths } from "../text/rewrite/paths/origin.ts";
export * from "../text/rewrite/paths/rewrite.ts";
export type * from "../text/rewrite/paths/printer.ts";
export type * from "../text/rewrite/printer.ts";
export * from "../text/rewrite/rewrite.ts";
export { lineAndColumn, peekText } from "../text/decode.ts";
export { checkCodec, type ConformanceOptions } from "./conformance/check.ts";
export * from "./dialect.ts";
export type * from "./patch/format.ts";
export { Registry } from "./registry.ts";
export * from "./store.ts";
export * from "./validator.ts";
export * from "./value_type.ts";
