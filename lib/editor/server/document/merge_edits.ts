// Merges the unsaved edits with an outside change. `merge` ignores a new order of
// keys, and 5 becoming 5.0. The editor shows both as edits, so it must keep them.
import { Likeness } from "../../../diff/match/likeness.ts";
import { merge, type MergeResult } from "../../../diff/public.ts";
import { setChildren } from "../../../diff/reshape.ts";
import { indexInParent } from "../../../tree/internal.ts";
import {
  isContainer,
  type Param,
  type ParamContainer,
} from "../../../tree/mod.ts";
import { childrenIn, keyOf } from "../address.ts";
import { Comparison } from "./comparison.ts";

/** Puts some members of a struct in the given order. The others stay in place. */
function reorder(struct: ParamContainer, members: Param[]): void {
  const isMoving = new Set(members);
  let next = 0;
  const nodes = childrenIn(struct)
    .map((node) => isMoving.has(node) ? members[next++] : node);
  setChildren(struct, nodes.map((node) => ({ node, key: keyOf(node) })));
}

/** Gives `merged` the key orders and number types that `side` changed. */
function keepOrderAndTypes(merged: Param, base: Param, side: Param): void {
  const inBase = new Comparison(side, base);
  const inMerged = new Comparison(side, merged);
  const byValue = new Likeness(false, true);
  const membersIn = (other: Comparison, struct: Param) =>
    childrenIn(struct).map((node) => other.counterpart(node))
      .filter((node) => !!node);
  // The edits wait, because a comparison remembers positions.
  const edits: (() => void)[] = [];
  (function visit(node: Param): void {
    if (inBase.mark(node) !== "changed") return;
    const [old, target] = [
      inBase.counterpart(node)!,
      inMerged.counterpart(node),
    ];
    if (!target) return;
    if (!isContainer(node) && target.equals(old) && byValue.equal(old, node)) {
      edits.push(() => target.become(node.clone()));
    }
    childrenIn(node).forEach(visit);
    if (node.type !== "struct" || target.type !== "struct") return;
    const positions = membersIn(inBase, node).map(indexInParent);
    if (positions.some((position, at) => position < positions[at - 1])) {
      const members = membersIn(inMerged, node);
      edits.push(() => reorder(target as ParamContainer, members));
    }
  })(side);
  for (const edit of edits) edit();
}

/** If both sides reorder the keys of one struct, the order is that of `mine`. */
export function mergeEdits(
  base: Param,
  theirs: Param,
  mine: Param,
  keep?: "mine" | "theirs",
): MergeResult {
  const prefer = keep && (keep === "mine" ? "last" : "first");
  const result = merge(base, [theirs, mine], { prefer });
  if (result.tree) {
    keepOrderAndTypes(result.tree, base, theirs);
    keepOrderAndTypes(result.tree, base, mine);
  }
  return result;
}
