import { positionInOrigin } from "../../tree/internal.ts";
import { isContainer, isNumeric, Origin, type Param } from "../../tree/mod.ts";
import { type Likeness, scalarToken } from "./likeness.ts";
import type { RowIdentity } from "./row_identity.ts";
import { commonRun } from "./sequence.ts";

/** How far ahead a better partner is sought among items that have none. */
const WINDOW = 8;
/** The share of a row that must be the same for a new name to be a renaming. */
const RENAMED = 0.7;

type Token = string | number;

/** Text that two containers share only if they are equal, found without a look inside. */
function markOf(node: Param, origins: Map<Origin, number>): string | undefined {
  const origin = Origin.of(node);
  if (!origin || Origin.isEdited(node) || !isContainer(node)) return undefined;
  if (!origins.has(origin)) origins.set(origin, origins.size);
  return Origin.fingerprintOf(node) ??
    `${origins.get(origin)} ${positionInOrigin(node)}`;
}

/** The marks of the items that both lists are known to hold. */
export function sharedMarks(
  old: readonly Param[],
  next: readonly Param[],
): Map<Param, string> {
  const origins = new Map<Origin, number>();
  const marks = [old, next].map((nodes) =>
    nodes.map((node) => markOf(node, origins))
  );
  const shared = new Map<Param, string>();
  [old, next].forEach((nodes, side) => {
    const others = new Set(marks[1 - side]);
    marks[side].forEach((mark, at) => {
      if (mark !== undefined && others.has(mark)) shared.set(nodes[at], mark);
    });
  });
  return shared;
}

/** What is known about two runs of items that are to be matched. */
export interface Rows {
  old: readonly Param[];
  next: readonly Param[];
  marks: Map<Param, string>;
  identity: RowIdentity | undefined;
  likeness: Likeness;
}

function tokenize(
  { old, next, marks, identity, likeness }: Rows,
): Int32Array[] {
  const counts = identity &&
    [old, next].map((rows) =>
      identity.count(rows.filter((r) => !marks.has(r)))
    );
  const tokenOf = (node: Param): Token => {
    if (!isContainer(node)) {
      const token = scalarToken(node, likeness.loose);
      return typeof token === "string" ? `s${token}` : token;
    }
    if (marks.has(node)) return `m${marks.get(node)}`;
    const id = identity?.of(node);
    const isUnique = id !== undefined &&
      counts!.every((count) => (count.get(id) ?? 0) < 2);
    return isUnique ? `i${id}` : `d${likeness.digest(node)}`;
  };
  const numbers = new Map<Token, number>();
  return [old, next].map((nodes) =>
    Int32Array.from(nodes, (node) => {
      const token = tokenOf(node);
      const known = numbers.get(token);
      return known ?? numbers.set(token, numbers.size).size - 1;
    })
  );
}

/** Pairs the tokens that each list has just once, wherever they are. */
function pairMoved(a: Int32Array, b: Int32Array, pairs: Int32Array): void {
  const [inA, inB] = [a, b].map((tokens) => {
    const only = new Int32Array(a.length + b.length).fill(-1);
    tokens.forEach((token, at) => only[token] = only[token] === -1 ? at : -2);
    return only;
  });
  b.forEach((token, at) => {
    if (inA[token] >= 0 && inB[token] >= 0) pairs[at] = inA[token];
  });
}

/** Pairs the items left over at one place, as edits of each other. */
function pairGap(
  { old, next, identity, likeness }: Rows,
  gone: number[],
  come: number[],
  pairs: Int32Array,
): void {
  const isEven = gone.length === come.length;
  const score = (from: number, to: number): number => {
    if (!identity && isEven) return 0;
    const share = likeness.share(old[from], next[to]);
    if (!identity) return share;
    if (identity.of(old[from]) === identity.of(next[to])) return 1 + share;
    if (identity.isStrict || share <= 0) return -1;
    const { length } = next[to];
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

function pairGaps(rows: Rows, stable: Int32Array, pairs: Int32Array): void {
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
  return new Int32Array(length).map((_, at) => at < oldLength ? at : -1);
}

/**
 * Whether unnamed rows were surely shifted. Values often repeat by chance, so a
 * shift must explain them much better than edits in place.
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
export function matchRows(rows: Rows, prefersPlace = false): Int32Array {
  const { old, next, identity } = rows;
  const [a, b] = tokenize(rows);
  const stable = commonRun(a, b);
  const pairs = stable.slice();
  pairMoved(a, b, pairs);
  pairGaps(rows, stable, pairs);
  if (!prefersPlace || identity || old.length !== next.length) return pairs;
  // Text and wide rows seldom come again by chance.
  const [row] = old;
  const isRich = isContainer(row)
    ? row.length > 2
    : !isNumeric(row.type) && row.type !== "bool";
  const margin = isRich ? 1 : 2;
  return isSurelyShifted([a, b], pairs, stable, margin)
    ? pairs
    : inPlace(old.length, next.length);
}
