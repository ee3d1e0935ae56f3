// Lists and weighs the ways in which two lists of unnamed rows can be matched.
import type { Likeness } from "./likeness.ts";
import { inPlace, matchRows, NO_MARKS } from "./match_rows.ts";
import { isSameRow, reversed, type Rows } from "./rows.ts";
import { inOrder } from "./sequence.ts";

/** How far from a new row the one that it was copied from is sought. */
const NEAR = 8;
/**
 * Every position of the added or removed rows is tried while their count times that
 * of the kept rows is at most this.
 */
const MOST_CELLS = 1024;
/** Costs that differ by less than this count as equal. */
export const TIE = 1e-9;

/** Stands for the position of a row that a list has more than once. */
const REPEATED = -1;

/** Whether two readings of one edit pair the same rows. */
export function isSameReading(a: Int32Array, b: Int32Array): boolean {
  return a.every((from, at) => from === b[at]);
}

/** The readings of an edit. Each gives, for each new row, its old one or -1. */
export class Rivals {
  readonly #novelties: number[] = [];
  /** The digests of the old rows, and of the new ones. */
  readonly #digests: Int32Array[];
  /** The old and the new position of each row, by its digest. */
  readonly #places: Map<number, number>[];

  constructor(
    readonly old: Rows,
    readonly next: Rows,
    readonly likeness: Likeness,
  ) {
    this.#digests = [old, next].map((rows) =>
      new Int32Array(rows.length).map((_, at) => likeness.digest(rows.at(at)!))
    );
    this.#places = this.#digests.map((digests) => {
      const places = new Map<number, number>();
      digests.forEach((one, at) =>
        places.set(one, places.has(one) ? REPEATED : at)
      );
      return places;
    });
  }

  /** From 0 to 1: how much of an old row must change to give a new one. */
  #distance(from: number, at: number): number {
    if (isSameRow(this.old, from, this.next, at)) return 0;
    const [a, b] = [this.old.at(from)!, this.next.at(at)!];
    return this.likeness.equal(a, b)
      ? 0
      : 1 - Math.max(0, this.likeness.share(a, b));
  }

  /** Whether an old row is once in each list, and not at `at` in the new one. */
  #isElsewhere(from: number, at: number): boolean {
    const digest = this.#digests[0][from];
    const [was, is] = this.#places.map((places) => places.get(digest));
    return was !== REPEATED && is !== undefined && is !== REPEATED && is !== at;
  }

  /** How much a new row differs from the old one that it is most like. */
  #novelty(at: number): number {
    if (this.#places[0].has(this.#digests[1][at])) return 0;
    if (this.#novelties[at] !== undefined) return this.#novelties[at];
    const end = Math.min(this.old.length, at + NEAR);
    let least = 1;
    for (let from = Math.max(0, end - 2 * NEAR); from < end; from++) {
      least = Math.min(least, this.#distance(from, at));
    }
    return this.#novelties[at] = least;
  }

  /**
   * How many edits a reading takes. A row that is partly kept counts for less.
   * With `asCopies`, an added row is a copy of an old one, and its edits count too.
   */
  cost(pairs: Int32Array, asCopies: boolean): number {
    const stable = inOrder(pairs);
    return pairs.reduce((sum, from, at) => {
      if (from < 0) return sum + 1 + (asCopies ? this.#novelty(at) : 0);
      const edit = this.#distance(from, at);
      // A row that is found unchanged elsewhere was hardly rewritten here.
      const isOdd = asCopies && edit > 0.5 && this.#isElsewhere(from, at);
      return sum - 1 + edit + +isOdd + (stable[at] < 0 ? 1 : 0);
    }, this.old.length);
  }

  /** For each row that could be the one added or removed, the best such reading. */
  *#withSurplusAnywhere(asCopies: boolean): Generator<Int32Array> {
    const { old, next } = this;
    const grows = next.length > old.length;
    const kept = Math.min(old.length, next.length);
    const surplus = Math.abs(next.length - old.length);
    if (surplus === 0 || (kept + 1) * surplus > MOST_CELLS) return;
    // A state is a count of rows that were paired, and one of rows that were not.
    const pair = (i: number, k: number) =>
      grows ? this.#distance(i, i + k) : this.#distance(i + k, i);
    const skip = (i: number, k: number) =>
      grows && asCopies ? this.#novelty(i + k) : 0;
    const grid = () => Array.from({ length: kept + 1 }, (): number[] => []);
    const [before, after] = [grid(), grid()];
    const pairedInto = (i: number, k: number) =>
      i > 0 ? before[i - 1][k] + pair(i - 1, k) : Infinity;
    const pairedFrom = (i: number, k: number) =>
      i < kept ? pair(i, k) + after[i + 1][k] : Infinity;
    for (let i = 0; i <= kept; i++) {
      for (let k = 0; k <= surplus; k++) {
        const [j, l] = [kept - i, surplus - k];
        before[i][k] = i + k === 0 ? 0 : Math.min(
          pairedInto(i, k),
          k > 0 ? before[i][k - 1] + skip(i, k - 1) : Infinity,
        );
        after[j][l] = i + k === 0 ? 0 : Math.min(
          pairedFrom(j, l),
          k > 0 ? skip(j, l) + after[j][l + 1] : Infinity,
        );
      }
    }
    const through = (row: number, skipped: number) => {
      const pairs = new Int32Array(next.length).fill(-1);
      const link = (i: number, k: number) =>
        grows ? pairs[i + k] = i : pairs[i] = i + k;
      for (let [i, k] = [row, skipped]; i > 0;) {
        if (before[i][k] === pairedInto(i, k)) link(--i, k);
        else k--;
      }
      for (let [i, k] = [row, skipped + 1]; i < kept;) {
        if (after[i][k] === pairedFrom(i, k)) link(i++, k);
        else k++;
      }
      return pairs;
    };
    for (let i = 0; i <= kept; i++) {
      for (let k = 0; k < surplus; k++) {
        const cost = before[i][k] + skip(i, k) + after[i][k + 1];
        if (cost <= after[0][0] + TIE) yield through(i, k);
      }
    }
  }

  /** The readings by content from each end, by position, and with the fewest edits. */
  all(): Int32Array[] {
    const { old, next, likeness } = this;
    const match = (old: Rows, next: Rows) =>
      matchRows({ old, next, marks: NO_MARKS, identity: undefined, likeness });
    const backward = match(reversed(old), reversed(next)).reverse()
      .map((from) => from < 0 ? from : old.length - 1 - from);
    return [
      match(old, next),
      backward,
      inPlace(old.length, next.length),
      ...this.#withSurplusAnywhere(false),
      ...this.#withSurplusAnywhere(true),
    ].filter((pairs, at, all) =>
      all.findIndex((one) => isSameReading(one, pairs)) === at
    );
  }

  /** Whether nothing suggests more than edits in place and a new end of the list. */
  isInPlace(): boolean {
    const pairs = inPlace(this.old.length, this.next.length);
    if (this.#digests[0].some((_, at) => this.#isElsewhere(at, at))) {
      return false;
    }
    const cost = this.cost(pairs, true);
    return this.all().every((other) => cost <= this.cost(other, true) + TIE);
  }
}
