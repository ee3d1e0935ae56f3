import { refuse } from "../edit.ts";
import { aType } from "../values/fit.ts";
import type { Param } from "./base.ts";

/** Refuses a method that does not suit a node's type. */
export function unfit(
  node: Param,
  action: string,
  wanted = "a list or a struct",
): never {
  throw refuse(node, action, `it is ${aType(node._type)}, not ${wanted}`);
}
