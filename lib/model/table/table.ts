import { countNode, type Key, type Place, type Plain } from "../../tree/mod.ts";
import type { Input } from "../input.ts";
import { type Point, PointIndex, type Space } from "../schema/labels.ts";

/** Where a value was written. The values that are filled from it share its mark. */
export class Mark {
  constructor(
    readonly source: Input,
    readonly keys: readonly Key[],
    /** Its position in a list of value objects, or -1 for a bare value. */
    readonly index: number,
  ) {}

  /** The keys of the value, or of another member of its value object. */
  keysOf(member = "value"): Key[] {
    return this.index < 0 ? [...this.keys] : [...this.keys, this.index, member];
  }

  get place(): Place {
    return this.source.place(this.keysOf());
  }
}

let clock = 0;

/** Advances a counter that each new row records, so that newer rows can be recognized. */
export function tick(): number {
  return ++clock;
}

/** One value object. Neither it nor its value is ever changed. */
export class Row {
  /** The `tick` at which it was made. */
  readonly born: number = clock;

  constructor(
    readonly point: Point,
    readonly value: Plain,
    /** Whether `_auto` is set, which a bare value leaves as it was. */
    readonly auto: boolean,
    readonly mark: Mark,
    /** Whether the value was worked out from another. */
    readonly filled = false,
  ) {
    countNode();
  }
}

/** A list with nothing in it. */
export const NONE: readonly never[] = [];

/** A list with one more item. In V8, a push onto `[]` would allocate seventeen slots. */
export function appended<T>(list: T[] | undefined, item: T): T[] {
  if (!list) return [item];
  list.push(item);
  return list;
}

/** Finds points in a list by some of their labels, with an index for each set. */
class Lookup {
  readonly #indexes: { mask: number; index: PointIndex }[] = [];

  constructor(
    readonly space: Space,
    readonly points: Point[],
    readonly capacity: number = points.length,
  ) {}

  /** The positions of the points, by their labels in `mask`. They must have them all. */
  by(mask: number): PointIndex {
    for (const made of this.#indexes) if (made.mask === mask) return made.index;
    const index = new PointIndex(this.capacity);
    this.#indexes.push({ mask, index });
    for (const point of this.points) index.add(this.#key(point, mask));
    return index;
  }

  add(point: Point): void {
    this.points.push(point);
    for (const { mask, index } of this.#indexes) {
      index.add(this.#key(point, mask));
    }
  }

  #key(point: Point, mask: number): Point | undefined {
    const hasAll = (point.mask & mask) === mask;
    return hasAll ? this.space.project(point, mask) : undefined;
  }
}

/** A parameter's values at one moment. A change makes a new table, so undoing is free. */
export class Table {
  /** The labels that any row has. */
  readonly mask: number = 0;
  /** Each set of labels that some row has. */
  readonly #masks: number[] = [];
  #lookup: Lookup | undefined;

  constructor(
    readonly space: Space,
    readonly rows: readonly Row[],
    readonly indexed: boolean,
  ) {
    let last = -1;
    for (let at = 0; at < rows.length; at++) {
      const { mask } = rows[at].point;
      if (mask === last) continue;
      if (!this.#masks.includes(last = mask)) this.#masks.push(mask);
      this.mask |= mask;
    }
  }

  /** Whether all rows have the same labels. */
  get isUniform(): boolean {
    return this.#masks.length <= 1;
  }

  /** A table with other rows. */
  with(rows: readonly Row[]): Table {
    return new Table(this.space, rows, this.indexed);
  }

  #by(mask: number): PointIndex {
    this.#lookup ??= new Lookup(this.space, this.rows.map((row) => row.point));
    return this.#lookup.by(mask);
  }

  /** The rows that agree with a point on every label that both have. */
  agreeing(point: Point): readonly Row[] {
    let found: Row[] | undefined;
    for (let i = 0; i < this.#masks.length; i++) {
      const mask = this.#masks[i];
      const key = this.space.project(point, mask);
      const index = this.#by(key.mask);
      for (let at = index.find(key); at >= 0; at = index.find(key, at)) {
        const row = this.rows[at];
        if (row.point.mask === mask) found = appended(found, row);
      }
    }
    return found && found.length > 1 ? found.reverse() : found ?? NONE;
  }

  /** The table in the order of the grids. Rows that compare equal keep their order. */
  sorted(): Table {
    const { rows, space } = this;
    for (let at = 1; at < rows.length; at++) {
      if (space.compare(rows[at - 1].point, rows[at].point) > 0) {
        return this.with(
          rows.toSorted((a, b) => space.compare(a.point, b.point)),
        );
      }
    }
    return this;
  }

  /**
   * Applies rows one at a time. Each sets, or with null deletes, every row that
   * matches on the labels in use here. One that matches none is added.
   */
  merge(changes: readonly Row[]): Table {
    const rows: (Row | undefined)[] = this.rows.slice();
    const added = new Lookup(this.space, [], changes.length);
    let isReshaped = false;
    let inUse = this.rows.length > 0 ? this.mask : -1;
    for (const change of changes) {
      const { point, value, mark } = change;
      const key = this.space.project(point, inUse);
      let isMatched = false;
      const apply = (at: number): void => {
        const old = rows[at];
        if (!old) return;
        isMatched = true;
        isReshaped ||= value === null;
        const auto = old.auto && (change.auto || point.mask === 0);
        rows[at] = value === null
          ? undefined
          : new Row(old.point, value, auto, mark);
      };
      if (key.mask !== 0 || point.mask === 0) {
        const old = this.#by(key.mask);
        const fresh = added.by(key.mask);
        for (let at = old.find(key); at >= 0; at = old.find(key, at)) apply(at);
        for (let at = fresh.find(key); at >= 0; at = fresh.find(key, at)) {
          apply(this.rows.length + at);
        }
      }
      if (isMatched || value === null) continue;
      rows.push(change);
      added.add(point);
      inUse |= point.mask;
      isReshaped = true;
    }
    if (isReshaped) return this.with(rows.filter((row) => row !== undefined));
    const table = this.with(rows as Row[]);
    table.#lookup = this.#lookup;
    return table;
  }
}
