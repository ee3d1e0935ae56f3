import { childrenOf, keysOf, spliceChildren } from "../../tree/internal.ts";
import {
  isContainer,
  noteTypedName,
  type Param,
  type ParamContainer,
  toHash,
} from "../../tree/mod.ts";

function containersIn(node: Param): ParamContainer[] {
  return isContainer(node)
    ? [node, ...childrenOf(node).flatMap(containersIn)]
    : [];
}

/** Lets tables and messages print the keys that a patch spells out as names. */
export function noteKeyNames(patch: Param): void {
  for (const key of containersIn(patch).flatMap(keysOf)) {
    if (typeof key === "string" && /^[a-z_]\w*$/i.test(key)) noteTypedName(key);
  }
}

/** Gives a new patch's hashed keys the names given, or those in the patches it came from. */
export function borrowKeyNames(
  made: Param,
  sources: readonly (Param | string)[],
): void {
  const names = new Map<unknown, string>();
  const given = sources.flatMap((one) =>
    typeof one === "string" ? [one] : containersIn(one).flatMap(keysOf)
  );
  for (const key of given) {
    if (typeof key === "string" && !key.startsWith("0x")) {
      names.set(toHash(key), key);
    }
  }
  for (const node of names.size > 0 ? containersIn(made) : []) {
    if (!keysOf(node).some((key) => names.has(key))) continue;
    const keys = keysOf(node).map((key) => names.get(key) ?? key);
    spliceChildren(node, 0, node.length, [...childrenOf(node)], keys);
  }
}
