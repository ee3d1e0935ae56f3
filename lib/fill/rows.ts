// Matches the rows of a table with those of the list that it was made from,
// after rows were edited, added, removed or sorted.
import { countNode, type Key } from "../tree/mod.ts";
import { namingField } from "./naming.ts";

/** A table's rows as values that can be compared with `===`. */
export interface Rows {
  readonly length: number;
  /** A cell's value. An empty one is undefined. */
  value(row: number, column: number): unknown;
}

/** The two sides, and what is known of their columns. */
export interface Sides {
  old: Rows;
  next: Rows;
  width: number;
  /** Each column's key and type. */
  columns: { key: Key; type: string }[];
  /** The column that the user says names the rows. */
  key?: number;
  /** How many cells of a new row would change an old row. */
  changes(next: number, old: number): number;
  /** Whether no cell would change it. This stops at the first difference. */
  isSame(next: number, old: number): boolean;
}

/** Which old row each new row stands for. */
export interface Matching {
  /** For each new row, its old one, or -1. */
  pairs: number[];
  /** The column that told the rows apart, if one did. */
  id?: number;
  /** Whether the old rows come in another order. */
  isMoved: boolean;
}

/** The most cells that are compared in search of a row that is merely alike. */
const SEARCH_CELLS = 20_000_000;

function range(length: number): number[] {
  const numbers = new Array<number>(length);
  for (let at = 0; at < length; at++) numbers[at] = at;
  return numbers;
}

/** The column that names the rows, and the old row that it finds for each new one. */
function findId({ old, next, columns, key }: Sides) {
  const fields = columns.map(({ key, type }, id) => {
    countNode();
    const values = () =>
      [old, next].map((rows) =>
        range(rows.length).map((row) => rows.value(row, id))
      );
    return { key, type, id, values };
  });
  const field = key !== undefined
    ? fields[key]
    : old.length > 1 && next.length > 0 && namingField(fields, true);
  if (!field) return undefined;
  const [before, after] = field.values();
  const rows = new Map<unknown, number>();
  before.forEach((value, row) => rows.set(value, row));
  return { id: field.id, pairs: after.map((value) => rows.get(value)) };
}

function isRising(pairs: number[]): boolean {
  return pairs.filter((old) => old >= 0)
    .every((old, at, all) => at === 0 || all[at - 1] < old);
}

class Matcher {
  readonly pairs: number[];
  /** For each old row, 1 once it is paired. */
  readonly #isTaken: Uint8Array;
  #budget = SEARCH_CELLS;

  constructor(readonly sides: Sides) {
    this.pairs = Array(sides.next.length).fill(-1);
    this.#isTaken = new Uint8Array(sides.old.length);
  }

  get unpaired(): number[] {
    return range(this.pairs.length).filter((row) => this.pairs[row] < 0);
  }

  /** The old rows that are not paired yet. */
  get #free(): number[] {
    return range(this.#isTaken.length).filter((old) => !this.#isTaken[old]);
  }

  pair(row: number, old: number | undefined): void {
    if (old === undefined || this.#isTaken[old]) return;
    this.#isTaken[old] = 1;
    this.pairs[row] = old;
  }

  /** Pairs rows whose cells are all the same. */
  byContent(): void {
    const { old, next, width } = this.sides;
    const content = (rows: Rows, row: number) =>
      range(width).map((column) => rows.value(row, column)).join("\0");
    const waiting = Map.groupBy(
      this.#free.reverse(),
      (row) => content(old, row),
    );
    for (const row of this.unpaired) {
      this.pair(row, waiting.get(content(next, row))?.pop());
    }
  }

  /** Pairs rows that share at least half of their cells, the closest first. */
  byLikeness(rows: number[], olds: number[] = this.#free): void {
    const { old, next, width } = this.sides;
    const cost = rows.length * olds.length * Math.max(width, 20);
    if (cost === 0 || cost > this.#budget) return;
    this.#budget -= cost;
    const values = (side: Rows, row: number) =>
      range(width).map((column) => side.value(row, column));
    const before = olds.map((row) => values(old, row));
    const offers = rows.flatMap((row) => {
      const cells = values(next, row);
      return before.map((others, at) => {
        const same = cells.filter((cell, i) => cell === others[i]).length;
        return { row, old: olds[at], same };
      }).filter(({ same }) => same * 2 >= width);
    });
    for (const { row, old } of offers.sort((a, b) => b.same - a.same)) {
      if (this.pairs[row] < 0) this.pair(row, old);
    }
  }

  /** Pairs what lies between the same two neighbours on both sides. */
  byNeighbours(): void {
    const { pairs, sides } = this;
    let [from, oldFrom] = [0, 0];
    for (let row = 0; row <= pairs.length; row++) {
      const old = pairs[row] ?? sides.old.length;
      if (old < 0) continue;
      if (row > from && old > oldFrom) {
        const rows = range(row - from).map((at) => from + at);
        const olds = range(old - oldFrom).map((at) => oldFrom + at);
        if (rows.length !== olds.length) this.byLikeness(rows, olds);
        else rows.forEach((one, at) => this.pair(one, olds[at]));
      }
      [from, oldFrom] = [row + 1, old + 1];
    }
  }
}

/** Whether leaving every row where it is takes no more edits than `pairs`. */
function isCheaperInPlace(sides: Sides, pairs: number[]): boolean {
  if (sides.old.length !== pairs.length) return false;
  const displaced = range(pairs.length).filter((row) => pairs[row] !== row);
  let spare = 0;
  for (const row of displaced) {
    spare += pairs[row] < 0 ? sides.width : sides.changes(row, pairs[row]);
  }
  return displaced.every((row) => (spare -= sides.changes(row, row)) >= 0);
}

/** Matches rows by place if they are unchanged, then by id, then by content. */
export function matchRows(sides: Sides): Matching {
  const matcher = new Matcher(sides);
  const { pairs } = matcher;
  const { old, next, key } = sides;
  if (key !== undefined) {
    findId(sides)!.pairs.forEach((from, row) => matcher.pair(row, from));
    return { pairs, id: key, isMoved: !isRising(pairs) };
  }
  for (let row = 0; row < Math.min(old.length, next.length); row++) {
    if (sides.isSame(row, row)) matcher.pair(row, row);
  }
  if (old.length === next.length && matcher.unpaired.length < 2) {
    return { pairs: range(pairs.length), isMoved: false };
  }
  const found = findId(sides);
  // Content can add to an id only by choosing among rows that share one.
  const named = found?.pairs.filter((row) => row !== undefined);
  if (!named || new Set(named).size < named.length) matcher.byContent();
  for (const row of matcher.unpaired) matcher.pair(row, found?.pairs[row]);
  const isMoved = !isRising(pairs);
  if (isMoved) matcher.byLikeness(matcher.unpaired);
  else matcher.byNeighbours();
  return isCheaperInPlace(sides, pairs)
    ? { pairs: range(pairs.length), id: found?.id, isMoved: false }
    : { pairs, id: found?.id, isMoved };
}

/** Whether some column rises or falls all the way, but did not before. */
export function isNewlySorted(old: Rows, next: Rows, width: number): boolean {
  const isSorted = (rows: Rows, column: number, sign: number) => {
    const at = (row: number) => rows.value(row, column) as number;
    for (let row = 1; row < rows.length; row++) {
      if (sign > 0 ? at(row - 1) > at(row) : at(row - 1) < at(row)) {
        return false;
      }
    }
    return true;
  };
  return range(width).some((column) =>
    [1, -1].some((sign) =>
      isSorted(next, column, sign) && !isSorted(next, column, -sign) &&
      !isSorted(old, column, sign)
    )
  );
}
