import type { ValueObject } from "../plugin/dialect.ts";
import { compareValues, valueKey } from "../plugin/plain_values.ts";
import { Misfit, type Plain, ValueError } from "../tree/mod.ts";
import { checkOptions } from "../validate/compile.ts";
import { type Issue, ValidationError } from "../validate/issue.ts";
import { copyOf, Input, labelPairs } from "./input.ts";
import type { LabelValues } from "./options.ts";
import { KINDS, unwrap } from "./schema/kinds.ts";
import { ABSENT } from "./schema/labels.ts";
import { readRows, type RowContext, toValueObject } from "./table/rows.ts";
import type { Row } from "./table/table.ts";

/** Options of a query. */
export interface QueryOptions {
  /** With `false`, a value object that lacks the label matches too. */
  strict?: boolean;
}

/** @internal What a list of value objects belongs to. */
export interface ValuesContext extends RowContext {
  /** The choices that give text values their order. */
  choices?: readonly Plain[];
}

/** How a query reads and compares one key of value objects. */
interface Column {
  get(row: Row): Plain | undefined;
  parse(input: unknown): Plain | Misfit;
  compare(a: Plain, b: Plain): number;
}

function columnOf(key: string, context: ValuesContext): Column {
  const { kind, dims, choices, space } = context;
  if (key === "_auto") {
    const get = (row: Row) => row.auto;
    return { get, parse: KINDS.bool.parse, compare: compareValues };
  }
  if (key === "value") {
    const isExact = dims > 0 || kind === KINDS.int;
    return {
      get: (row) => row.value,
      parse: (input) =>
        isExact || input === null ? input as Plain : kind.parse(input),
      compare: (a, b) =>
        choices?.includes(a) && choices.includes(b)
          ? choices.indexOf(a) - choices.indexOf(b)
          : (kind.compare ?? compareValues)(a, b),
    };
  }
  const label = space.label(key);
  return {
    get: ({ point: { ids } }) =>
      ids[label.axis] === ABSENT ? undefined : label.value(ids[label.axis]),
    parse(input) {
      // A number may lie outside the label's range, but text must be one of its choices.
      const id = label.kind === KINDS.str ? label.read(input) : undefined;
      const value = id instanceof Misfit ? id : label.parse(input);
      const near = value instanceof Misfit ? undefined : label.find(value);
      return near === undefined ? value : label.value(near);
    },
    compare: (a, b) => label.compare(a, b),
  };
}

/** @internal Reads value objects that belong to no file, and throws if any is wrong. */
export function looseRows(input: unknown, context: RowContext): Row[] {
  const issues: Issue[] = [];
  const source = new Input({}, "value objects", issues);
  const rows = readRows(input, context, source, []);
  if (issues.every(({ level }) => level === "warn")) return rows;
  throw new ValidationError(issues);
}

/**
 * A list of value objects that can be queried, and that never changes. A query
 * takes labels, or `value`; all must match, and a list matches by any item. The
 * result serves in an adjustment, and in `delete`.
 *
 * @example
 * ```ts
 * import { Parameters } from "@paramkit/core";
 * import assert from "node:assert/strict";
 *
 * const value = [{ year: 2026, value: 0.1 }, { year: 2027, value: 0.2 }];
 * const rate = new Parameters({
 *   schema: { labels: { year: { type: "int" } } },
 *   rate: { title: "Rate", type: "float", value },
 * }).sel("rate");
 * assert.equal(rate.gt({ year: 2026 }).isel(0).value, 0.2);
 * assert.equal(rate.eq({ year: 2026 }).or(rate.gte({ value: 0.2 })).length, 2);
 * ```
 */
export class Values implements Iterable<ValueObject> {
  readonly #context: ValuesContext;
  readonly #rows: readonly Row[];
  /** The list that the first query was made on, which gives `or` its order. */
  readonly #all: readonly Row[];

  /** @internal */
  constructor(context: ValuesContext, rows: readonly Row[], all = rows) {
    this.#context = context;
    this.#rows = rows;
    this.#all = all;
  }

  #with(rows: readonly Row[]): Values {
    return new Values(this.#context, rows, this.#all);
  }

  #query(
    labels: LabelValues,
    options: QueryOptions = {},
    holds: (order: number) => boolean,
    negate = false,
  ): Values {
    checkOptions(options, ["strict"]);
    let rows = this.#rows;
    for (const [key, given] of labelPairs(labels)) {
      const column = columnOf(key, this.#context);
      const input = unwrap(given);
      const isMany = Array.isArray(input) &&
        (key !== "value" || this.#context.dims === 0);
      const operands = (isMany ? input : [input]).map((item) => {
        const value = column.parse(item);
        if (!(value instanceof Misfit)) return value;
        throw new ValueError(`Cannot query by ${key}: ${value.reason}`);
      });
      const keys = new Set(operands.map(valueKey));
      const isOrdered = holds(-1) || holds(1);
      rows = rows.filter((row) => {
        const value = column.get(row);
        if (value === undefined) return options.strict === false;
        if (!isOrdered) return keys.has(valueKey(value)) !== negate;
        return operands.some((other) => holds(column.compare(value, other)));
      });
    }
    return this.#with(rows);
  }

  /** Those that equal a value, or any of a list. */
  eq(labels: LabelValues, options?: QueryOptions): Values {
    return this.#query(labels, options, (order) => order === 0);
  }

  /** The same as `eq`, by the name that ParamTools has for lists. */
  isin(labels: LabelValues, options?: QueryOptions): Values {
    return this.eq(labels, options);
  }

  /** Those that differ from a value, or from all of a list. */
  ne(labels: LabelValues, options?: QueryOptions): Values {
    return this.#query(labels, options, (order) => order === 0, true);
  }

  /** Those after a value. Choices compare by their order in the schema. */
  gt(labels: LabelValues, options?: QueryOptions): Values {
    return this.#query(labels, options, (order) => order > 0);
  }

  /** Those at or after a value. */
  gte(labels: LabelValues, options?: QueryOptions): Values {
    return this.#query(labels, options, (order) => order >= 0);
  }

  /** Those before a value. */
  lt(labels: LabelValues, options?: QueryOptions): Values {
    return this.#query(labels, options, (order) => order < 0);
  }

  /** Those at or before a value. */
  lte(labels: LabelValues, options?: QueryOptions): Values {
    return this.#query(labels, options, (order) => order <= 0);
  }

  /** Those that lack a label. */
  missing(label: string): Values {
    const { get } = columnOf(label, this.#context);
    return this.#with(this.#rows.filter((row) => get(row) === undefined));
  }

  /** Those that are in both results. */
  and(other: Values): Values {
    const theirs = new Set(other.#rows);
    return this.#with(this.#rows.filter((row) => theirs.has(row)));
  }

  /** Those that are in either result. */
  or(other: Values): Values {
    const rest = new Set([...this.#rows, ...other.#rows]);
    const inOrder = this.#all.filter((row) => rest.delete(row));
    return this.#with([...inOrder, ...rest]);
  }

  /** The number of value objects. */
  get length(): number {
    return this.#rows.length;
  }

  /** The labels that any of them has. */
  get labels(): string[] {
    const mask = this.#rows.reduce((mask, row) => mask | row.point.mask, 0);
    return this.#context.space.labelsIn(mask).map((label) => label.name);
  }

  /** The value of a label, or the `value`, of each that has it. */
  column(key: string): Plain[] {
    const { get } = columnOf(key, this.#context);
    return this.#rows.map(get).filter((x) => x !== undefined).map(copyOf);
  }

  #row(index: number): Row {
    const row = Number.isInteger(index) && this.#rows.at(index);
    if (row) return row;
    throw new ValueError(
      `Cannot find value object ${index}: there are ${this.length}`,
    );
  }

  /** A copy of one, by position. A negative one counts from the end. */
  isel(index: number): ValueObject {
    return toValueObject(this.#row(index), this.#context.space);
  }

  /** Those from `start` up to `end`, as `Array.prototype.slice` picks. */
  slice(start?: number, end?: number): Values {
    return this.#with(this.#rows.slice(start, end));
  }

  /** A list with more value objects at its end. */
  add(values: Iterable<object>): Values {
    const added = looseRows([...values], this.#context);
    return new Values(this.#context, this.#rows.concat(added));
  }

  /** A list without the value objects at some positions. */
  delete(...indexes: number[]): Values {
    const gone = new Set(indexes.map((index) => this.#row(index)));
    return this.#with(this.#rows.filter((row) => !gone.has(row)));
  }

  /** Copies of the value objects. */
  toJSON(): ValueObject[] {
    return this.#rows.map((row) => toValueObject(row, this.#context.space));
  }

  /** Copies of the value objects, one by one. */
  [Symbol.iterator](): IterableIterator<ValueObject> {
    return this.toJSON().values();
  }

  static {
    Object.defineProperty(this.prototype, Symbol.for("Deno.customInspect"), {
      value(this: Values, inspect: typeof Deno.inspect, options: object) {
        return `Values ${inspect(this.toJSON(), options)}`;
      },
    });
  }
}
