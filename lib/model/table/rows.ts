import type { ValueObject } from "../../plugin/dialect.ts";
import { floatText, valueKey } from "../../plugin/plain_values.ts";
import { countNode, describe, isPlainObject, Misfit } from "../../tree/mod.ts";
import type { Key, Param, Plain } from "../../tree/mod.ts";
import { copyOf, type Input } from "../input.ts";
import { KINDS, parseNested, unwrap } from "../schema/kinds.ts";
import { ABSENT, PointIndex } from "../schema/labels.ts";
import type { Label, Space } from "../schema/labels.ts";
import type { Shape } from "../schema/schema.ts";
import { ParamArray } from "./array.ts";
import { Mark, Row } from "./table.ts";

/** What is needed to read one parameter's value objects. */
export interface RowContext extends Shape {
  name: string;
  space: Space;
  /** The label whose values must lie on its grid. */
  extended?: Label;
  /** Whether messages are those of ParamTools 0.1. */
  isOld?: boolean;
  /** Whether only the labels count, and each value is read as null. */
  labelsOnly?: boolean;
  /** Which value objects of an `int` parameter may hold fractions. */
  fractions?: "all" | "auto";
}

/** The first number under a node that was written as a float, such as `2.0`. */
function firstFloat(node: Param | undefined): Param | undefined {
  if (node?.type !== "list") return node?.type === "f64" ? node : undefined;
  return Iterator.from(node).map(firstFloat).find(Boolean);
}

class RowReader {
  #isSound = true;
  #mark!: Mark;
  readonly #ids: number[];

  constructor(readonly context: RowContext) {
    this.#ids = [...context.space.origin.ids];
  }

  #fail(message: string, member?: string, trail: number[] = []): void {
    const mark = this.#mark;
    const keys = [...mark.keysOf(member), ...trail];
    mark.source.report(this.context.name, message, keys);
    this.#isSound = false;
  }

  /** A hint for an object that stands where a bare value was expected. */
  #hint(input: unknown): string {
    if (this.#mark.index >= 0 || !isPlainObject(input)) return "";
    const { byName } = this.context.space;
    if ("value" in input || Object.keys(input).some((key) => byName.has(key))) {
      return " Value objects go in a list.";
    }
    return Object.keys(input).some((key) => /^\d{4}$/.test(key))
      ? " Values keyed by year need a dialect, such as taxcalc."
      : "";
  }

  /** A hint for a value that stands where a list was expected. */
  #shapeHint(input: unknown): string {
    const { dims } = this.context;
    const first = [input].flat(dims).find((item) => typeof item !== "object");
    const item = first === undefined ? "…" : describe(first);
    const shape = "[".repeat(dims) + item + "]".repeat(dims);
    return ` Expected the form ${shape}, as number_dims is ${dims}.`;
  }

  #value(input: unknown, auto: boolean): Plain {
    const { dims, isOld, fractions } = this.context;
    const isGrown = fractions === "all" || (auto && fractions === "auto");
    const kind = isGrown ? KINDS.float : this.context.kind;
    if (dims === 0 && kind === KINDS.float && typeof input === "number") {
      return input;
    }
    if (input === undefined) {
      this.#fail("Missing data for required field: value.");
      return null;
    }
    const value = parseNested(kind, dims, input, (message, trail) => {
      const old = message.replace("integer", "number").replace(/: .*/s, ".");
      const hint = this.#hint(input) ||
        (trail.length < dims ? this.#shapeHint(input) : "");
      this.#fail((isOld ? old : message) + hint, "value", trail);
    });
    const mark = this.#mark;
    const float = kind === KINDS.int && this.#isSound &&
      firstFloat(mark.source.node(mark.keysOf()));
    if (float) {
      this.#fail(`Not a valid integer: ${floatText(float.value as number)}.`);
    }
    return value;
  }

  #label(key: string, input: unknown): void {
    const { space, extended, name } = this.context;
    const label = space.byName.get(key);
    if (!label) {
      const hint = space.labels.length === 0
        ? ". The schema declares no labels"
        : space.hint(key, "value");
      return this.#fail(`Unknown field: ${key}${hint}`, key);
    }
    const id = label.read(input);
    if (id instanceof Misfit) return this.#fail(id.reason, key);
    this.#ids[label.axis] = id;
    if (!label.isOffGrid(id)) return;
    const message = `${key} ${label.show(label.value(id))} is not on its grid.`;
    const mark = this.#mark;
    if (label === extended) this.#fail(message, key);
    else mark.source.report(name, message, mark.keysOf(key), "warn");
  }

  /** Reads a bare value or a value object. An invalid one is reported, and gives no row. */
  read(input: unknown, mark: Mark): Row | undefined {
    this.#mark = mark;
    this.#isSound = true;
    const ids = this.#ids;
    for (let axis = 0; axis < ids.length; axis++) ids[axis] = ABSENT;
    let auto = false;
    if (mark.index >= 0) {
      if (!isPlainObject(input)) {
        this.#fail(`Not a valid value object: ${describe(input)}.`);
        return undefined;
      }
      for (const key in input) {
        if (key === "value") continue;
        const flag = key === "_auto" ? KINDS.bool.parse(input[key]) : undefined;
        if (flag === undefined) this.#label(key, input[key]);
        else if (flag instanceof Misfit) this.#fail(flag.reason, key);
        else auto = flag as boolean;
      }
      input = input.value;
    }
    const { labelsOnly } = this.context;
    // A bare value selects every row, so it is checked: it may be labels with
    // no list around them.
    const value = labelsOnly && mark.index >= 0
      ? null
      : this.#value(input, auto);
    if (!this.#isSound) return undefined;
    const point = this.context.space.point(ids);
    return new Row(point, labelsOnly ? null : value, auto, mark);
  }
}

/** Whether the input lists value objects, and is not itself a value. */
export function isListed(input: unknown): input is unknown[] {
  return Array.isArray(input) &&
    (input.length === 0 || isPlainObject(input[0]));
}

/** Reads what a file gives for a parameter. Faulty rows are reported and left out. */
export function readRows(
  given: unknown,
  context: RowContext,
  source: Input,
  keys: readonly Key[],
): Row[] {
  const input = given instanceof ParamArray
    ? given.toValueObjects()
    : unwrap(given);
  const reader = new RowReader(context);
  if (!isListed(input)) {
    const row = reader.read(input, new Mark(source, keys, -1));
    return row ? [row] : [];
  }
  const rows: Row[] = [];
  const seen = new PointIndex(input.length);
  for (let index = 0; index < input.length; index++) {
    const row = reader.read(input[index], new Mark(source, keys, index));
    if (!row) continue;
    const first = seen.find(row.point);
    // To delete a value and then set it is no contradiction.
    if (first < 0 || rows[first].value === null) {
      rows[seen.add(row.point)] = row;
    } else reportDuplicate(rows[first], row, context);
  }
  return rows;
}

function reportDuplicate(first: Row, row: Row, context: RowContext): void {
  const { name, space } = context;
  const isSame = Object.is(valueKey(first.value), valueKey(row.value));
  const { line, path } = first.mark.place;
  row.mark.source.report(
    name,
    `Duplicate value object: ${name}${space.text(row.point)} is also given ` +
      (line ? `on line ${line}` : `at ${path}`) +
      (isSame ? "." : ", with another value."),
    row.mark.keysOf(),
    isSame ? "warn" : "error",
  );
}

/** A row as a value object, which is a deep copy. */
export function toValueObject(row: Row, { labels }: Space): ValueObject {
  countNode();
  const object: Record<string, Plain> = {};
  const { ids } = row.point;
  for (let axis = 0; axis < ids.length; axis++) {
    if (ids[axis] === ABSENT) continue;
    object[labels[axis].name] = copyOf(labels[axis].value(ids[axis]));
  }
  object.value = copyOf(row.value);
  if (row.auto) object._auto = true;
  return object as ValueObject;
}
