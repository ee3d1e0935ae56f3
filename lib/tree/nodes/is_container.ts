import type { Param } from "./base.ts";
import type { ParamContainer } from "./container.ts";

/** Whether a node is a list or a struct. */
export function isContainer(node: Param): node is ParamContainer {
  return node._type === "list" || node._type === "struct";
}
