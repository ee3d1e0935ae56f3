import {
  childAt,
  childrenOf,
  countSameItems,
  keysOf,
  sameSource,
} from "../../tree/internal.ts";
import { isContainer, pairKeys, sameOrigin } from "../../tree/mod.ts";
import type { Param } from "../../tree/mod.ts";
import { rowsOf } from "../match/rows.ts";

/**
 * Whether a tree has a placeholder in one of the base's lists. What the two are
 * known to share is skipped, and no node is kept for a row of a long list.
 */
export function holdsPlaceholder(
  tree: Param,
  base: Param | undefined,
  isPlaceholder: (item: Param) => boolean,
): boolean {
  if (tree.type !== base?.type || !isContainer(tree) || !isContainer(base)) {
    return false;
  }
  if (sameOrigin(base, tree) || sameSource(base, tree)) return false;
  if (tree.type === "struct") {
    if (!childrenOf(tree).some(isContainer)) return false;
    const pairs = pairKeys(keysOf(tree), keysOf(base));
    return childrenOf(tree).some((member, at) =>
      holdsPlaceholder(member, childAt(base, pairs[at]), isPlaceholder)
    );
  }
  const [rows, old] = [rowsOf(tree), rowsOf(base)];
  for (
    let at = 0;
    (at += countSameItems(base, at, tree, at)) < rows.length;
    at++
  ) {
    const row = rows.at(at)!;
    if (isPlaceholder(row)) return true;
    if (holdsPlaceholder(row, old.at(at), isPlaceholder)) return true;
  }
  return false;
}
