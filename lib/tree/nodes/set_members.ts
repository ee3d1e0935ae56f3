import { refuse } from "../edit.ts";
import type { ParamInput } from "../types.ts";
import { describe } from "../values/text.ts";
import { make, type Param } from "./base.ts";
import type { ParamContainer } from "./container.ts";
import { isContainer } from "./is_container.ts";
import { checkKey, pairsLike } from "./pairs.ts";

/** Implements `setList` and `setStruct`. */
export function setMembers(
  node: Param,
  type: "list" | "struct",
  members: object,
): Param {
  const isList = type === "list";
  if (
    isList &&
    (typeof members !== "object" || !(members as [])?.[Symbol.iterator])
  ) {
    const detail = ` to ${describe(members)}`;
    throw refuse(node, "set", "expected an array of items", detail);
  }
  const pairs = isList ? [] : pairsLike(node, members);
  const keys = pairs.map(([key]) => checkKey(key));
  const inputs = isList
    ? [...members as Iterable<ParamInput>]
    : pairs.map(([, input]) => input);
  const own = new Set<unknown>(isContainer(node) ? node._children : []);
  const isKept = inputs.map((input) => own.delete(input));
  const container = node as ParamContainer;
  const typed = (input: unknown, at: number) => {
    if (node._type !== type) return input;
    const [old] = isList ? [] : node.getAll(keys[at]);
    return container._typed(input, Math.min(at, node.length), keys[at], old);
  };
  const taken = new Set([node.root]);
  const nodes = inputs.map((input, at) =>
    isKept[at] ? input as Param : make.fromPlain(typed(input, at), taken)
  );
  if (node._type !== type) node.become(isList ? [] : {});
  container._splice(0, container.length, nodes, keys);
  return node;
}
