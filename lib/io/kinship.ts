import { isContainer, pairKeys, type Param } from "../tree/mod.ts";

/** From 0 to 1: how many of a tree's keys another has. Of a list, only the first row counts. */
function sharedShape(old: Param, next: Param, depth: number): number {
  if (depth === 0 || (!isContainer(old) && !isContainer(next))) return 1;
  if (old.type === "null" || (isContainer(old) && old.length === 0)) return 1;
  if (old.type !== next.type) return 0;
  if (old.type === "list") {
    return next.length === 0 ? 1 : sharedShape(old.get(0), next.get(0), depth);
  }
  const [own, others] = [old.entries(), next.entries()];
  return [...pairKeys(old.keys(), next.keys())].reduce(
    (sum, found, at) =>
      found < 0
        ? sum
        : sum + sharedShape(own[at][1], others[found][1], depth - 1),
    0,
  ) / own.length;
}

/** Whether a tree lacks most of the keys of an older one, down to some depth. */
export function isUnrelated(old: Param, next: Param, depth = 2): boolean {
  return sharedShape(old, next, depth) < 0.5;
}
