import { isPlainObject, type Plain, Quantity } from "../tree/mod.ts";

const DAY = /^(\d{4})(?:([-/.])(\d\d?)\2(\d\d?)|(\d\d)(\d\d))$/;
const WEEK = /^(\d{4})-?W(\d\d)(?:-?([1-7]))?$/;

/**
 * The day that a value spells with its year first, as in `2020-04-01`,
 * `2020-4-1`, `2020/04/01`, `20200401` or `2020-W14-3`, if it does. A `Date`
 * counts if it is midnight in UTC.
 *
 * @example
 * ```ts
 * import { readDate } from "@paramkit/core/plugin";
 * import assert from "node:assert/strict";
 *
 * assert.equal(String(readDate("2020-4-01")), "2020-04-01");
 * assert.equal(readDate("03/04/2026"), undefined);
 * ```
 */
export function readDate(input: unknown): Temporal.PlainDate | undefined {
  if (input instanceof Date && input.getTime() % 86_400_000 === 0) {
    return readDate(input.toISOString().slice(0, 10));
  }
  if (typeof input !== "string") {
    const isDate = typeof input === "object" &&
      input instanceof Temporal.PlainDate;
    return isDate ? input : undefined;
  }
  const [day, week] = [DAY.exec(input.trim()), WEEK.exec(input.trim())];
  try {
    if (day) {
      const [month, date] = [day[3] ?? day[5], day[4] ?? day[6]];
      return new Temporal.PlainDate(+day[1], +month, +date);
    }
    if (!week) return undefined;
    const first = new Temporal.PlainDate(+week[1], 1, 4);
    const days = (+week[2] - 1) * 7 + +(week[3] ?? 1) - first.dayOfWeek;
    const found = first.add({ days });
    return found.weekOfYear === +week[2] ? found : undefined;
  } catch {
    return undefined; // There is no such day.
  }
}

function isNumber(value: unknown): value is number {
  const type = typeof value;
  return type === "number" || type === "bigint" || type === "boolean";
}

function order<T>(a: T, b: T): number {
  return a < b ? -1 : a > b ? 1 : a >= b ? 0 : NaN;
}

/**
 * Below, at or above 0 as `a` is below, equal to or above `b`. It is NaN for
 * values that have no order, such as NaN itself, or a number and text.
 *
 * @example
 * ```ts
 * import { compareValues } from "@paramkit/core/plugin";
 * import assert from "node:assert/strict";
 *
 * assert.ok(compareValues(1, 2n) < 0);
 * assert.ok(Number.isNaN(compareValues(1, "2")));
 * ```
 */
export function compareValues(a: Plain, b: Plain): number {
  if (isNumber(a) && isNumber(b)) return order(a, b);
  if (typeof a === "string" && typeof b === "string") return order(a, b);
  if (a instanceof Quantity && b instanceof Quantity) {
    return a.unit === b.unit ? order(a.value, b.value) : NaN;
  }
  if (a instanceof Quantity) return compareValues(a.value, b);
  if (b instanceof Quantity) return compareValues(a, b.value);
  if (a instanceof Temporal.Instant && b instanceof Temporal.Instant) {
    return Temporal.Instant.compare(a, b);
  }
  const [first, second] = [a, b].map((value) =>
    value instanceof Temporal.Instant
      ? value.toZonedDateTimeISO("UTC").toPlainDate()
      : readDate(value)
  );
  return first && second ? Temporal.PlainDate.compare(first, second) : NaN;
}

/**
 * Something that is the same, as a `Map` key, for values that are equal.
 *
 * @example
 * ```ts
 * import { readDate, valueKey } from "@paramkit/core/plugin";
 * import assert from "node:assert/strict";
 *
 * const [a, b] = [readDate("2020-4-1")!, readDate("20200401")!];
 * assert.equal(valueKey(a), valueKey(b));
 * ```
 */
export function valueKey(value: Plain): unknown {
  return typeof value === "object" && value !== null
    ? `\0${pythonText(value, false)}`
    : value;
}

/** A float as Python prints it, which ParamTools' messages follow. */
export function floatText(value: number): string {
  if (!Number.isFinite(value)) {
    return value > 0 ? "inf" : value < 0 ? "-inf" : "nan";
  }
  const size = Math.abs(value);
  if (size >= 1e16 || (size < 1e-4 && size > 0)) {
    return value.toExponential().replace(/(e[+-])(\d)$/, "$10$2");
  }
  const text = Object.is(value, -0) ? "-0" : String(value);
  return Number.isInteger(value) ? `${text}.0` : text;
}

/** A value as Python prints it. With `floats`, whole numbers end in `.0`. */
export function pythonText(value: unknown, floats: boolean): string {
  if (typeof value === "number") {
    const isWhole = !floats && Number.isSafeInteger(value);
    return isWhole ? String(value) : floatText(value);
  }
  if (typeof value === "boolean") return value ? "True" : "False";
  if (value === null) return "None";
  const inner = (item: unknown): string =>
    typeof item === "string" ? `'${item}'` : pythonText(item, floats);
  if (Array.isArray(value)) return `[${value.map(inner).join(", ")}]`;
  if (!isPlainObject(value)) return String(value);
  const pairs = Object.entries(value).map(([k, v]) => `'${k}': ${inner(v)}`);
  return `{${pairs.join(", ")}}`;
}
