import {
  compareValues,
  pythonText,
  valueKey,
} from "../../plugin/plain_values.ts";
import type { Grid, JoinedCheck, Subject } from "../../plugin/validator.ts";
import {
  countNode,
  Misfit,
  type Plain,
  suggest,
  ValueError,
} from "../../tree/mod.ts";
import type { Members } from "../input.ts";
import { type Kind, notValid } from "./kinds.ts";

/** A point's mask has one bit for each label, and must fit a small integer. */
export const MAX_LABELS = 30;

/** The id of a label that a point lacks. */
export const ABSENT = -1;

/** A label. Each of its values has an id, which on the grid is its position. */
export class Label {
  /** The bit that stands for the label in a point's mask. */
  readonly bit: number;
  /** The number of points on its grid, which is 0 if it has none. */
  readonly size: number;
  readonly #grid: Grid;
  readonly #offGrid: Plain[] = [];
  #points: readonly Plain[] | undefined;
  #gridIds: readonly number[] | undefined;
  #ids: Map<unknown, number> | undefined;
  readonly #seen = new Map<unknown, number>();

  constructor(
    readonly name: string,
    readonly axis: number,
    readonly kind: Kind,
    grid: Grid,
    /** The label as a dump gives it. */
    readonly record: Members,
    readonly check: JoinedCheck,
  ) {
    this.bit = 1 << axis;
    this.size = grid.length;
    this.#grid = grid;
  }

  /** A new array of every point on the grid. */
  points(): Plain[] {
    return (this.#points ??= this.gridIds.map((id) => this.value(id))).slice();
  }

  /** The ids of the whole grid. */
  get gridIds(): readonly number[] {
    return this.#gridIds ??= Array.from({ length: this.size }, (_, at) => at);
  }

  /** The value that has an id. */
  value(id: number): Plain {
    return id < this.size ? this.#grid.at(id)! : this.#offGrid[id - this.size];
  }

  /** A value as messages show it. */
  show(value: Plain): string {
    return pythonText(value, this.kind.name === "float");
  }

  /** The id of a value that is on the grid or has been read before. */
  find(value: Plain): number | undefined {
    const grid = this.#grid;
    if (grid.positionOf) {
      const at = grid.positionOf(value);
      return at >= 0 ? at : (this.#ids ??= new Map()).get(valueKey(value));
    }
    const first = grid.at(0);
    if (typeof value === "number" && typeof first === "number") {
      // 0.3 means the grid's 0.30000000000000004.
      const step = this.size > 1 ? grid.at(1) as number - first : 1;
      const at = Math.round((value - first) / step) + 0;
      const gap = at >= 0 ? Math.abs(grid.at(at) as number - value) : NaN;
      if (gap < 1e-9 * Math.min(1, Math.abs(step))) return at;
    }
    this.#ids ??= new Map(
      this.points().map((point, at) => [valueKey(point), at]),
    );
    return this.#ids.get(valueKey(value));
  }

  /** A value of the label's type, whether or not its validators allow it. */
  parse(input: unknown): Plain | Misfit {
    const isVoid = input === null || input === undefined || input !== input;
    return isVoid ? notValid("label", input) : this.kind.parse(input, true);
  }

  /** The id for what a user wrote, or why it is not a value of this label. */
  read(input: unknown): number | Misfit {
    const seen = this.#seen.get(input);
    if (seen !== undefined) return seen;
    const value = this.parse(input);
    if (value instanceof Misfit) return value;
    let id = this.find(value);
    if (id === undefined) {
      const subject: Subject = {
        name: this.name,
        labels: "",
        show: (value) => this.show(value),
        related: () => [],
      };
      const fault = this.check(value, subject)?.find((f) => f.level !== "warn");
      if (fault) return new Misfit(fault.message.trimEnd() + this.hint(value));
      id = this.size + this.#offGrid.push(value) - 1;
      this.#ids!.set(valueKey(value), id);
    }
    if (typeof input !== "object" && this.#seen.size < 4096) {
      this.#seen.set(input, id);
    }
    return id;
  }

  /** ` Did you mean …?` for text that is near one of the choices. */
  hint(value: Plain): string {
    if (typeof value !== "string") return "";
    return suggest(value, this.points().map(String)).slice(1);
  }

  /** Whether an id lies outside a grid that the label has. */
  isOffGrid(id: number): boolean {
    return id >= this.size && this.size > 0;
  }

  /** Orders two values by the grid if both are on it, else by their type. */
  compare(a: Plain, b: Plain): number {
    const [first, second] = [this.find(a), this.find(b)];
    const { size } = this;
    return first! < size && second! < size
      ? first! - second!
      : (this.kind.compare ?? compareValues)(a, b);
  }
}

/** A combination of labels. A space makes each once, so `===` compares them. */
export class Point {
  /** The points that have one more label, by its axis and then its id. */
  next: (Point[] | undefined)[] | undefined = undefined;
  /** The results of `Space.line` for this point, by axis. */
  lines: Point[][] | undefined = undefined;
  /** The point's last projection, since the same one is asked for again and again. */
  shadow: Point | undefined = undefined;

  constructor(
    /** For each label of the schema, its value's id or `ABSENT`. */
    readonly ids: readonly number[],
    /** The bits of the labels that the point has. */
    readonly mask: number,
    /** A number that no other point of the space has. */
    readonly serial: number,
  ) {
    countNode();
  }
}

/**
 * Numbers the points that are added to it from 0, and finds them again. A `Map`
 * with an array for each point took a quarter of the time of an adjustment.
 */
export class PointIndex {
  readonly #points: (Point | undefined)[];
  /** For each entry, the one before it in its bucket, or -1. */
  readonly #earlier: number[];
  readonly #buckets: number[];
  readonly #shift: number;
  #size = 0;

  /** Makes an index that stays fast up to `capacity` entries. */
  constructor(capacity: number) {
    this.#points = new Array(capacity);
    this.#earlier = new Array(capacity);
    this.#shift = Math.clz32(capacity | 1);
    this.#buckets = new Array<number>(1 << (32 - this.#shift)).fill(-1);
  }

  /** Consecutive points get consecutive buckets, which suits the processor's cache. */
  #bucket({ serial }: Point): number {
    const shift = this.#shift;
    const start = Math.imul(serial >>> (32 - shift), 0x9e3779b1) >>> shift;
    return (start + serial) & (-1 >>> shift);
  }

  /** Adds an entry and gives its number. One with no point is never found. */
  add(point: Point | undefined): number {
    const at = this.#size++;
    this.#points[at] = point;
    this.#earlier[at] = point ? this.#buckets[this.#bucket(point)] : -1;
    if (point) this.#buckets[this.#bucket(point)] = at;
    return at;
  }

  /** The last entry for a point, or the last before one of its entries, or -1. */
  find(point: Point, before = -1): number {
    let at = before < 0
      ? this.#buckets[this.#bucket(point)]
      : this.#earlier[before];
    while (at >= 0 && this.#points[at] !== point) at = this.#earlier[at];
    return at;
  }
}

/** The labels of a schema, and the points that they span. */
export class Space {
  /** The point with no labels. */
  readonly origin: Point;
  readonly byName: ReadonlyMap<string, Label>;
  #count = 0;

  constructor(readonly labels: readonly Label[]) {
    this.origin = new Point(labels.map(() => ABSENT), 0, 0);
    this.byName = new Map(labels.map((label) => [label.name, label]));
  }

  /** The label with a name. */
  label(name: string): Label {
    const label = this.byName.get(name);
    if (label) return label;
    throw new ValueError(
      `${name} is not a valid label${this.hint(name) || "."}`,
    );
  }

  /** For a name that is no label, the nearest labels and `more` names, or else all. */
  hint(name: string, ...more: string[]): string {
    const names = [...this.byName.keys(), ...more];
    return suggest(String(name), names) ||
      (names.length > 0 ? `. Expected one of ${names.join(", ")}` : "");
  }

  /** The labels whose bits are in a mask. */
  labelsIn(mask: number): Label[] {
    return this.labels.filter((label) => mask & label.bit);
  }

  /** The point with some ids, or with only those of them that a mask picks. */
  point(ids: readonly number[], mask = -1): Point {
    let point = this.origin;
    for (let axis = 0; axis < ids.length; axis++) {
      const id = ids[axis];
      if (id === ABSENT || (mask & (1 << axis)) === 0) continue;
      const points = (point.next ??= [])[axis] ??= [];
      point = points[id] ??= new Point(
        point.ids.with(axis, id),
        point.mask | (1 << axis),
        ++this.#count,
      );
    }
    return point;
  }

  /** The points that add each value on a label's grid to `point`. */
  line(point: Point, { axis, gridIds }: Label): readonly Point[] {
    return (point.lines ??= [])[axis] ??= gridIds.map((id) =>
      this.point(point.ids.with(axis, id))
    );
  }

  /** A point without the labels that are not in a mask. */
  project(point: Point, mask: number): Point {
    const kept = point.mask & mask;
    if (kept === point.mask) return point;
    if (point.shadow?.mask !== kept) point.shadow = this.point(point.ids, mask);
    return point.shadow;
  }

  /** Orders points by the grids, the first label first, and a missing one before all. */
  compare(a: Point, b: Point): number {
    const { labels } = this;
    for (let axis = 0; axis < labels.length; axis++) {
      const order = a.ids[axis] - b.ids[axis];
      if (order !== 0 && labels[axis].size > 0) return order;
    }
    return 0;
  }

  /** A point's labels as `name=value`, in the schema's order. */
  pairs(point: Point, labels: Label[] = this.labelsIn(point.mask)): string[] {
    return labels.map((label) =>
      `${label.name}=${label.show(label.value(point.ids[label.axis]))}`
    );
  }

  /** A point as ParamTools' messages show it: `[a=1, b=2]`, or nothing. */
  text(point: Point): string {
    const labels = this.labelsIn(point.mask)
      .sort((a, b) => a.name < b.name ? -1 : 1);
    return point.mask === 0 ? "" : `[${this.pairs(point, labels).join(", ")}]`;
  }
}
