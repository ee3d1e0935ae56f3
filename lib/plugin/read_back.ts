// Compares a tree with what a codec made of its own output.
import { isContainer, nameOf, pairKeys, type Param } from "../tree/mod.ts";

/** Whether two scalars are equal but for a type that a format may lack. */
export function isAlike(a: Param, b: Param): boolean {
  if (a.type === b.type) return a.equals(b);
  const [x, y] = [String(a), String(b)];
  return x === y || (x.trim() !== "" && y.trim() !== "" && +x === +y);
}

const shown = (node: Param): string =>
  isContainer(node)
    ? `a ${node.type}`
    : `${node.type} ${JSON.stringify(String(node).slice(0, 60))}`;

/** Says where a tree that was read back first differs, but for the order of keys. */
export function firstDifference(
  node: Param,
  back: Param,
  isSame: (a: Param, b: Param) => boolean,
): string | undefined {
  const hasMembers = isContainer(node) || isContainer(back);
  if (hasMembers ? node.type !== back.type : !isSame(node, back)) {
    return `${nameOf(node)} is ${shown(back)} instead of ${shown(node)}`;
  }
  if (!hasMembers) return undefined;
  const others = [...back], unpaired = new Set(others);
  const pairs = node.type === "struct" && pairKeys(node.keys(), back.keys());
  for (const [i, child] of [...node].entries()) {
    const other = others[pairs ? pairs[i] : i];
    if (!other) return `${nameOf(child)} is missing`;
    const found = firstDifference(child, other, isSame);
    if (found) return found;
    unpaired.delete(other);
  }
  const [extra] = unpaired;
  return extra && `${nameOf(extra)} is extra`;
}
