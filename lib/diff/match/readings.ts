// Rows without names can often be matched in more than one way.
import { childrenOf } from "../../tree/internal.ts";
import type { Param, ParamContainer } from "../../tree/mod.ts";
import type { Alignment } from "./align.ts";
import type { Likeness } from "./likeness.ts";
import { inPlace, matchRows } from "./match_rows.ts";
import { inOrder } from "./sequence.ts";

/** The longest list whose other readings a diff takes the time to seek. */
const SHORT = 256;

/** The alignment with other pairs of rows. */
export function paired(alignment: Alignment, pairs: Int32Array): Alignment {
  const stable = inOrder(pairs);
  return { ...alignment, pairs, stable, start: 0, end: pairs.length };
}

/** How many edits a reading takes. A row that is partly kept counts for less. */
function cost(
  old: readonly Param[],
  next: readonly Param[],
  { pairs, stable }: Alignment,
  likeness: Likeness,
): number {
  return pairs.reduce((sum, from, at) => {
    if (from < 0) return sum + 1;
    const edit = likeness.equal(old[from], next[at])
      ? 0
      : 1 - Math.max(0, likeness.share(old[from], next[at]));
    return sum - 1 + edit + (stable[at] < 0 ? 1 : 0);
  }, old.length);
}

/**
 * The other matchings of unnamed rows that explain an edit as well as `chosen`:
 * by content from the front, by content from the back, and by position.
 */
export function otherReadings(
  a: ParamContainer,
  b: ParamContainer,
  chosen: Alignment,
  likeness: Likeness,
): Alignment[] {
  const [old, next] = [childrenOf(a), childrenOf(b)];
  const match = (old: readonly Param[], next: readonly Param[]) =>
    matchRows({ old, next, marks: new Map(), identity: undefined, likeness });
  const backward = match(old.toReversed(), next.toReversed()).reverse()
    .map((from) => from < 0 ? from : old.length - 1 - from);
  const seen = new Set([chosen.pairs.join()]);
  // Edits in place are the plain reading of a list that keeps its length.
  const limit = cost(old, next, chosen, likeness) +
    (old.length === next.length ? -1e-9 : 1e-9);
  return [match(old, next), backward, inPlace(old.length, next.length)]
    .filter((pairs) => seen.size < seen.add(pairs.join()).size)
    .map((pairs) => paired(chosen, pairs))
    .filter((reading) => cost(old, next, reading, likeness) <= limit);
}

/** Whether an alignment shifts unnamed rows in a way that is only one reading. */
export function isOpenToDoubt(
  a: ParamContainer,
  b: ParamContainer,
  chosen: Alignment,
  likeness: Likeness,
): boolean {
  if (!chosen.isGuess || a.length > SHORT) return false;
  if (a.length === b.length) {
    return chosen.pairs.some((from, at) => from !== at);
  }
  return otherReadings(a, b, chosen, likeness).length > 0;
}
