import { positionInOrigin } from "../../tree/internal.ts";
import { isContainer, isNumeric, Origin, type Param } from "../../tree/mod.ts";
import { type Likeness, scalarToken } from "./likeness.ts";
import type { RowIdentity } from "./row_identity.ts";
import { eachRow, isSameRow, type Rows } from "./rows.ts";
import { commonRun, tableFor } from "./sequence.ts";

/** How far ahead a better partner is sought among items that have none. */
const WINDOW = 8;
/** The share of a row that must be the same for a new name to be a renaming. */
const RENAMED = 0.7;

/** By a row's index, text that only equal rows share. */
export type Marks = ReadonlyMap<number, string>;

/** The marks of two lists that are not known to share a row. */
export const NO_MARKS: readonly Marks[] = [new Map(), new Map()];

/** Text that two containers share only if they are equal, found without opening them. */
function markOf(node: Param, origins: Map<Origin, number>): string | undefined {
  const origin = Origin.of(node);
  if (!origin || Origin.isEdited(node) || !isContainer(node)) return undefined;
  if (!origins.has(origin)) origins.set(origin, origins.size);
  return Origin.fingerprintOf(node) ??
    `${origins.get(origin)} ${positionInOrigin(node)}`;
}

/** For each of two lists, the marks of the rows that both are known to hold. */
export function sharedMarks(old: Rows, next: Rows): Marks[] {
  const origins = new Map<Origin, number>();
  const marks = [old, next].map((rows) =>
    eachRow(rows).map((row) => markOf(row, origins)).toArray()
  );
  return marks.map((own, side) => {
    const others = new Set(marks[1 - side]);
    const shared = new Map<number, string>();
    own.forEach((mark, at) => {
      if (mark !== undefined && others.has(mark)) shared.set(at, mark);
    });
    return shared;
  });
}

/** What is known about two runs of rows that are to be matched. */
export interface Matching {
  old: Rows;
  next: Rows;
  marks: readonly Marks[];
  identity: RowIdentity | undefined;
  likeness: Likeness;
}

/**
 * Gives each row a number, which rows that may belong together share. It stands
 * for the row's mark, or else for a name that no other row has, or else for its
 * content.
 */
function tokenize(
  { old, next, marks, identity, likeness }: Matching,
): Int32Array[] {
  let count = 0;
  const numbering = () => {
    const numbers = new Map<string | number, number>();
    return (key: string | number): number => {
      const known = numbers.get(key);
      if (known !== undefined) return known;
      numbers.set(key, count);
      return count++;
    };
  };
  const [ofName, ofMark, ofValue, ofDigest] = [0, 1, 2, 3].map(numbering);
  const tokens = [old, next].map(({ length }) =>
    new Int32Array(length).fill(-1)
  );
  const isRepeated = new Uint8Array(old.length + next.length);
  tokens.forEach((own, side) => {
    const isSeen = new Uint8Array(isRepeated.length);
    const ids = identity?.column([old, next][side], marks[side]) ?? [];
    ids.forEach((id, at) => {
      if (id === undefined) return;
      // A name may have changed its type, as from 5 to "5".
      const isNumeral = typeof id === "string" && `${+id}` === id;
      const token = own[at] = ofName(isNumeral ? +id : id);
      isRepeated[token] |= isSeen[token];
      isSeen[token] = 1;
    });
  });
  const tokenOf = (side: number, at: number): number => {
    const mark = marks[side].get(at);
    if (mark !== undefined) return ofMark(mark);
    if (side === 1) {
      const fromEnd = at + old.length - next.length;
      if (isSameRow(old, at, next, at)) return tokens[0][at];
      if (isSameRow(old, fromEnd, next, at)) return tokens[0][fromEnd];
    }
    const row = (side === 0 ? old : next).at(at)!;
    return isContainer(row)
      ? ofDigest(likeness.digest(row))
      : ofValue(scalarToken(row, likeness.loose));
  };
  tokens.forEach((own, side) => {
    for (let at = 0; at < own.length; at++) {
      if (own[at] < 0 || isRepeated[own[at]]) own[at] = tokenOf(side, at);
    }
  });
  return tokens;
}

/** Pairs the tokens that each list has just once, wherever they are. */
function pairMoved(a: Int32Array, b: Int32Array, pairs: Int32Array): void {
  const [inA, inB] = [a, b].map((tokens) => {
    const only = tableFor(a, b);
    tokens.forEach((token, at) => only[token] = only[token] === -1 ? at : -2);
    return only;
  });
  b.forEach((token, at) => {
    if (inA[token] >= 0 && inB[token] >= 0) pairs[at] = inA[token];
  });
}

/** Pairs the items left over at one place, as edits of each other. */
function pairGap(
  { old, next, identity, likeness }: Matching,
  gone: number[],
  come: number[],
  pairs: Int32Array,
): void {
  const isEven = gone.length === come.length;
  const score = (from: number, to: number): number => {
    if (!identity && isEven) return 0;
    const [was, is] = [old.at(from)!, next.at(to)!];
    const share = likeness.share(was, is);
    if (!identity) return share;
    if (identity.of(was) === identity.of(is)) return 1 + share;
    if (identity.isStrict || share <= 0) return -1;
    const { length } = is;
    return share * length >= RENAMED * (length - 1) ? share : -1;
  };
  const shrinks = gone.length > come.length;
  const [few, many] = shrinks ? [come, gone] : [gone, come];
  let start = 0;
  few.forEach((one, done) => {
    const spare = many.length - start - (few.length - done);
    let [best, most] = [-1, -1];
    for (let at = start; at <= start + Math.min(spare, WINDOW); at++) {
      const own = shrinks ? score(many[at], one) : score(one, many[at]);
      if (own > most) [best, most] = [at, own];
    }
    if (best >= 0) {
      pairs[shrinks ? one : many[best]] = shrinks ? many[best] : one;
    }
    start = Math.max(start, best) + 1;
  });
}

function pairGaps(rows: Matching, stable: Int32Array, pairs: Int32Array): void {
  const taken = new Uint8Array(rows.old.length);
  for (const from of pairs) if (from >= 0) taken[from] = 1;
  let come: number[] = [];
  let from = 0;
  for (let to = 0; to <= pairs.length; to++) {
    if (pairs[to] < 0) come.push(to);
    const end = stable[to] ?? taken.length;
    if (end < 0) continue;
    if (come.length > 0) {
      const gone: number[] = [];
      for (; from < end; from++) if (!taken[from]) gone.push(from);
      pairGap(rows, gone, come, pairs);
      come = [];
    }
    from = end + 1;
  }
}

/** Pairs each item with the one at its position. */
export function inPlace(oldLength: number, length: number): Int32Array {
  const pairs = new Int32Array(length);
  for (let at = 0; at < length; at++) pairs[at] = at < oldLength ? at : -1;
  return pairs;
}

/**
 * Whether unnamed rows were surely shifted. Values often repeat by chance, so a
 * shift must explain them much better than edits in place: its changes, times
 * `margin`, must be fewer than the distinct values that edits would set.
 */
function isSurelyShifted(
  [a, b]: Int32Array[],
  pairs: Int32Array,
  stable: Int32Array,
  margin: number,
): boolean {
  // A row that equals the one that was in its place need not have moved.
  if (pairs.some((from, at) => from !== at && a[at] === b[at])) return false;
  const edits = new Set(b.filter((token, at) => token !== a[at])).size;
  const shifts = pairs.reduce(
    (sum, from, at) => sum + (from < 0 ? 2 : stable[at] < 0 ? 1 : 0),
    0,
  );
  return shifts * margin < edits;
}

/**
 * For each new item, the old item that it is a version of, or -1. With
 * `prefersPlace`, unnamed rows of an equal count shift only on strong evidence.
 */
export function matchRows(rows: Matching, prefersPlace = false): Int32Array {
  const { old, next, identity, marks } = rows;
  // Marked rows may be in a database, and are not read.
  if (marks[0].size === 0 && identity?.isUnchanged([old, next])) {
    return inPlace(old.length, next.length);
  }
  const [a, b] = tokenize(rows);
  const stable = commonRun(a, b);
  const pairs = stable.slice();
  pairMoved(a, b, pairs);
  pairGaps(rows, stable, pairs);
  if (!prefersPlace || identity || old.length !== next.length) return pairs;
  // Text and wide rows seldom repeat by chance.
  const row = old.at(0)!;
  const isRich = isContainer(row)
    ? row.length > 2
    : !isNumeric(row.type) && row.type !== "bool";
  const margin = isRich ? 1 : 2;
  return isSurelyShifted([a, b], pairs, stable, margin)
    ? pairs
    : inPlace(old.length, next.length);
}
