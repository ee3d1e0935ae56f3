// A patch that is not recognised as one is merged as a whole file, which removes
// every key that it lacks.
import { childAt, keysOf } from "../../tree/internal.ts";
import { isContainer, pairKeys, type Param } from "../../tree/mod.ts";

/** How deep, and into how many rows of a list, the count goes. */
const [DEPTH, ROWS] = [4, 8];
/** How many text keys a side may remove, whatever their share. */
const FEW = 3;

interface Count {
  lacking: number;
  all: number;
}

function countKeys(base: Param, side: Param, depth: number, count: Count) {
  if (depth === 0 || base.type !== side.type) return count;
  if (!isContainer(base) || !isContainer(side)) return count;
  const isList = base.type === "list";
  const pairs = isList
    ? [...Array(Math.min(base.length, side.length, ROWS)).keys()]
    : pairKeys(keysOf(base), keysOf(side));
  pairs.forEach((found, at) => {
    if (!isList) count.all++;
    if (found < 0) count.lacking++;
    else {
      const [own, other] = [childAt(base, at)!, childAt(side, found)!];
      countKeys(own, other, depth - 1, count);
    }
  });
  return count;
}

/** The warning for a side that lacks most of the base's keys, at the top or in all. */
export function partialWarning(base: Param, side: Param): string | undefined {
  const isHashed = base.type === "struct" && typeof base.keys()[0] === "number";
  for (const depth of [1, DEPTH]) {
    const { lacking, all } = countKeys(base, side, depth, {
      lacking: 0,
      all: 0,
    });
    if (lacking * 2 > all && (isHashed || lacking > FEW)) {
      return `It is merged as a whole file, which removes ${lacking} of the base's keys` +
        `${depth > 1 ? " or more" : ""}. If it is a patch, apply it with ` +
        `"paramkit patch", or give it a patch's file extension`;
    }
  }
}
