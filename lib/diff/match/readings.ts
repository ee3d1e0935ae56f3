// Rows without names can often be matched in more than one way. Each way is a reading.
import type { ParamContainer } from "../../tree/mod.ts";
import type { Alignment } from "./align.ts";
import type { Likeness } from "./likeness.ts";
import { isSameReading, Rivals, TIE } from "./rivals.ts";
import { rowsOf } from "./rows.ts";
import { inOrder } from "./sequence.ts";

/** The longest list for which a diff looks for other readings. */
const SHORT = 256;

/** The alignment with other pairs of rows. */
export function paired(alignment: Alignment, pairs: Int32Array): Alignment {
  const stable = inOrder(pairs);
  return { ...alignment, pairs, stable, start: 0, end: pairs.length };
}

/** The other matchings of unnamed rows that explain an edit as well as `chosen`. */
export function otherReadings(
  a: ParamContainer,
  b: ParamContainer,
  chosen: Alignment,
  likeness: Likeness,
): Alignment[] {
  const rivals = new Rivals(rowsOf(a), rowsOf(b), likeness);
  const others = rivals.all().filter((pairs) =>
    !isSameReading(pairs, chosen.pairs)
  );
  // Edits in place are the plain reading of a list that keeps its length.
  const isResized = a.length !== b.length;
  const plausible = (isResized ? [false, true] : [false]).flatMap(
    (asCopies) => {
      const limit = rivals.cost(chosen.pairs, asCopies) +
        (isResized ? TIE : -TIE);
      return others.filter((pairs) => rivals.cost(pairs, asCopies) <= limit);
    },
  );
  return [...new Set(plausible)].map((pairs) => paired(chosen, pairs));
}

/** Whether an alignment shifts unnamed rows in a way that another reading disputes. */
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
