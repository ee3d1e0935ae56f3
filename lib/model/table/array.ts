import type { ValueObject } from "../../plugin/dialect.ts";
import { pythonText, valueKey } from "../../plugin/plain_values.ts";
import { describe, type Plain, ValueError } from "../../tree/mod.ts";

/** What one axis of an array runs over. */
export interface Axis {
  /** The label's name. */
  readonly label: string;
  /** Its value at each position. */
  readonly values: readonly Plain[];
}

/** Numbers, bools as 0 and 1, or values of any other type. */
export type ArrayData = Float64Array | Uint8Array | Plain[];

/** The narrowest store that holds some values exactly. */
export function pack(values: Plain[]): ArrayData {
  const isBool = typeof values[0] === "boolean";
  const data = new (isBool ? Uint8Array : Float64Array)(values.length);
  for (let at = 0; at < values.length; at++) {
    const value = values[at];
    if (typeof value === "boolean" && isBool) data[at] = value ? 1 : 0;
    else if (typeof value === "number" && !isBool) data[at] = value;
    else return values;
  }
  return data;
}

/** Whether a list holds only numbers. */
export function areNumbers(list: readonly unknown[]): list is number[] {
  for (let at = 0; at < list.length; at++) {
    // With `list[at]`, V8 would box the numbers of every list after it saw one of another type.
    if (typeof list.at(at) !== "number") return false;
  }
  return true;
}

/** The number of cells in an array of some shape. */
export function sizeOf(shape: readonly number[]): number {
  return shape.reduce((size, length) => size * length, 1);
}

/** Nested lists as an array, unless their lengths differ. */
export function fromNested(input: Plain): ParamArray | undefined {
  const shape: number[] = [];
  for (let part = input; Array.isArray(part); part = part[0]) {
    shape.push(part.length);
  }
  const lines: Plain[][] = [];
  const fits = (part: Plain, depth: number): boolean =>
    Array.isArray(part) && part.length === shape[depth] &&
    (depth < shape.length - 1
      ? part.every((item) => fits(item, depth + 1))
      : lines.push(part) > 0);
  if (shape.length === 0) return new ParamArray(pack([input]), []);
  if (!fits(input, 0)) return undefined;
  if (!lines.every(areNumbers)) {
    const cells = lines.flat();
    return cells.some(Array.isArray)
      ? undefined
      : new ParamArray(pack(cells), shape);
  }
  const data = new Float64Array(sizeOf(shape));
  lines.forEach((line, at) => data.set(line, at * line.length));
  return new ParamArray(data, shape);
}

function sameAxis(a: Axis, b: Axis): boolean {
  return a.label === b.label && a.values.length === b.values.length &&
    a.values.every((value, at) => valueKey(value) === valueKey(b.values[at]));
}

/** For each cell of `large`, the cell of `small` that goes with it. */
function pairCells(large: ParamArray, small: ParamArray): Int32Array {
  const strides = large.shape.map(() => 0);
  const byLabel = large.axes.length > 0 && small.axes.length > 0;
  for (let axis = small.ndim - 1, stride = 1; axis >= 0; axis--) {
    const length = small.shape[axis];
    const match = byLabel
      ? large.axes.findIndex((other) => sameAxis(other, small.axes[axis]))
      : axis + large.ndim - small.ndim;
    if (match < 0 || (length !== 1 && length !== large.shape[match])) {
      const name = ({ axes, shape }: ParamArray) =>
        shape.map((n, at) => axes[at] ? `${axes[at].label}: ${n}` : n).join(
          ", ",
        );
      throw new ValueError(
        `Cannot combine arrays of [${name(large)}] and [${name(small)}]: ` +
          `expected each axis of one to be an axis of the other`,
      );
    }
    strides[match] = length === 1 ? 0 : stride;
    stride *= length;
  }
  return new Int32Array(large.data.length).map((_, cell) =>
    large.shape.reduceRight(([at, rest], length, axis) => [
      at + rest % length * strides[axis],
      Math.floor(rest / length),
    ], [0, cell])[0]
  );
}

/**
 * A dense array of a parameter's values, with a label on each axis. Arithmetic
 * pairs axes by label, or without labels from the last, as NumPy does.
 *
 * @example
 * ```ts
 * import { ParamArray } from "@paramkit/core";
 * import assert from "node:assert/strict";
 *
 * const years = { label: "year", values: [2026, 2027] };
 * const rate = new ParamArray(new Float64Array([0.25, 0.5]), [2], [years]);
 * assert.deepEqual(rate.mul(100).toJSON(), [25, 50]);
 * assert.equal(rate.at(-1), 0.5);
 * ```
 */
export class ParamArray implements Iterable<Plain> {
  /** The cells, with the last axis changing fastest. */
  readonly data: ArrayData;
  /** The length of each axis. A lone value has none. */
  readonly shape: readonly number[];
  /** What each axis runs over, or nothing if the array has no labels. */
  readonly axes: readonly Axis[];

  /** Makes an array around `data`, which is not copied. */
  constructor(
    data: ArrayData,
    shape: readonly number[] = [data.length],
    axes: readonly Axis[] = [],
  ) {
    const isLabelled = axes.length === shape.length &&
      axes.every((axis, at) => axis.values.length === shape[at]);
    if (sizeOf(shape) !== data.length || !(isLabelled || axes.length === 0)) {
      throw new ValueError(
        `Cannot make an array of shape [${shape.join(", ")}]: it does not ` +
          `fit ${data.length} cells and ${axes.length} labelled axes`,
      );
    }
    this.data = data;
    this.shape = shape;
    this.axes = axes;
  }

  /** The number of axes. */
  get ndim(): number {
    return this.shape.length;
  }

  #cell(at: number): Plain {
    return this.data instanceof Uint8Array ? this.data[at] > 0 : this.data[at];
  }

  /** One cell, by an index for each axis. A negative one counts from the end. */
  at<T extends Plain = number>(...indexes: number[]): T {
    const cell = this.shape.reduce((cell, length, axis) => {
      const at = indexes[axis] < 0 ? indexes[axis] + length : indexes[axis];
      return Number.isInteger(at) && at >= 0 && at < length
        ? cell * length + at
        : NaN;
    }, indexes.length === this.ndim ? 0 : NaN);
    if (cell >= 0) return this.#cell(cell) as T;
    throw new ValueError(
      `Cannot find [${indexes.join(", ")}] in an array of shape ` +
        `[${this.shape.join(", ")}]`,
    );
  }

  /** Every cell, in the order of `data`. */
  *[Symbol.iterator](): IterableIterator<Plain> {
    for (let at = 0; at < this.data.length; at++) yield this.#cell(at);
  }

  #numbers(): Float64Array | Uint8Array {
    if (!Array.isArray(this.data)) return this.data;
    const stray = this.data.find((cell) => typeof cell !== "number");
    if (stray === undefined) return new Float64Array(this.data as number[]);
    throw new ValueError(
      `Cannot compute with ${describe(stray)}: expected an array of numbers`,
    );
  }

  /** An array of the same shape, from a function of each number. */
  map(change: (value: number, cell: number) => number): ParamArray {
    const data = Float64Array.from(this.#numbers(), change);
    return new ParamArray(data, this.shape, this.axes);
  }

  /** An array from a function of each pair of numbers. */
  zip(
    other: ParamArray | number,
    join: (mine: number, theirs: number) => number,
  ): ParamArray {
    if (typeof other === "number") return this.map((x) => join(x, other));
    if (!(other instanceof ParamArray)) {
      const reason = "expected a number or a ParamArray";
      throw new ValueError(`Cannot compute with ${describe(other)}: ${reason}`);
    }
    const lead = other.ndim - this.ndim || other.data.length - this.data.length;
    if (lead > 0) return other.zip(this, (theirs, mine) => join(mine, theirs));
    const [cells, numbers] = [pairCells(this, other), other.#numbers()];
    return this.map((value, at) => join(value, numbers[cells[at]]));
  }

  /** The sums, cell by cell. */
  add(other: ParamArray | number): ParamArray {
    return this.zip(other, (a, b) => a + b);
  }

  /** The differences, cell by cell. */
  sub(other: ParamArray | number): ParamArray {
    return this.zip(other, (a, b) => a - b);
  }

  /** The products, cell by cell. */
  mul(other: ParamArray | number): ParamArray {
    return this.zip(other, (a, b) => a * b);
  }

  /** The quotients, cell by cell. */
  div(other: ParamArray | number): ParamArray {
    return this.zip(other, (a, b) => a / b);
  }

  /** The sum of every cell. */
  sum(): number {
    let sum = 0;
    for (const value of this.#numbers()) sum += value;
    return sum;
  }

  /** A value object for each cell. Without labels, one holds the whole array. */
  toValueObjects(): ValueObject[] {
    if (this.axes.length === 0) return [{ value: this.toJSON() }];
    let objects: Record<string, Plain>[] = [{}];
    for (const { label, values } of this.axes) {
      objects = objects.flatMap((old) =>
        values.map((value) => ({ ...old, [label]: value }))
      );
    }
    return objects.map((labels, at) => ({ ...labels, value: this.#cell(at) }));
  }

  /** The only cell, so that `Number(array)` works. More or fewer is an error. */
  valueOf(): Plain {
    if (this.data.length === 1) return this.#cell(0);
    throw new ValueError(
      `Cannot use an array of shape [${this.shape.join(", ")}] as one value: ` +
        `pick a cell with at(), or compute with add, sub, mul and div`,
    );
  }

  /** The cells as text, in nested brackets. */
  toString(): string {
    return pythonText(this.toJSON(), false);
  }

  /** The cells as nested lists, or the lone value. */
  toJSON(): Plain {
    let at = 0;
    const { shape } = this;
    const nest = (axis: number): Plain => {
      if (axis === shape.length) return this.#cell(at++);
      const list = new Array<Plain>(shape[axis]);
      for (let i = 0; i < list.length; i++) list[i] = nest(axis + 1);
      return list;
    };
    return nest(0);
  }
}
