import { HASH_END, tryHash } from "./hash.ts";
import { Quantity } from "./quantity.ts";
import type { ParamType, ScalarType, Value } from "../types.ts";

/** Why a value does not fit a type. */
export class Misfit {
  constructor(readonly reason: string) {}
}

type Fit = (input: unknown) => Value | Misfit;

/** A type's name with its article: "an i32", "a u8". */
export function aType(type: ParamType): string {
  return `${/^(i|f\d)/.test(type) ? "an" : "a"} ${type}`;
}

function holds(type: ScalarType, what: string): Misfit {
  return new Misfit(`${aType(type)} holds ${what}`);
}

function whole(type: ScalarType, min: number, max: number): Fit {
  return (input) => {
    const n = typeof input === "bigint" ? Number(input) : input;
    if (!Number.isInteger(n)) return holds(type, "whole numbers");
    return (n as number) >= min && (n as number) <= max
      ? (n as number) + 0 // Adding zero turns -0 into 0.
      : holds(type, `whole numbers from ${min} to ${max}`);
  };
}

function fitDate(input: unknown): Value | Misfit {
  if (input instanceof Temporal.PlainDate) return input.withCalendar("iso8601");
  const parts = typeof input === "string" &&
    /^(\d{4}|[+-]\d{6})-(\d\d?)-(\d\d?)$/.exec(input);
  try {
    if (parts) return new Temporal.PlainDate(+parts[1], +parts[2], +parts[3]);
  } catch { /* No such day; refused below. */ }
  return holds("date", "calendar days, written as YYYY-MM-DD");
}

function fitDatetime(input: unknown): Value | Misfit {
  if (input instanceof Temporal.Instant) return input;
  if (input instanceof Temporal.ZonedDateTime) return input.toInstant();
  try {
    if (typeof input === "string") return Temporal.Instant.from(input);
    if (input instanceof Date) {
      return Temporal.Instant.fromEpochMilliseconds(input.getTime());
    }
  } catch { /* No such time; refused below. */ }
  return holds("datetime", "times with a zone, as in 2026-01-31T12:00:00Z");
}

const FITS: Record<ScalarType, Fit> = {
  bool: (input) =>
    typeof input === "boolean" ? input : holds("bool", "true or false"),
  i8: whole("i8", -128, 127),
  u8: whole("u8", 0, 255),
  i16: whole("i16", -32768, 32767),
  u16: whole("u16", 0, 65535),
  i32: whole("i32", -(2 ** 31), 2 ** 31 - 1),
  u32: whole("u32", 0, 2 ** 32 - 1),
  f32(input) {
    if (typeof input !== "number" && typeof input !== "bigint") {
      return holds("f32", "numbers");
    }
    const rounded = Math.fround(Number(input));
    const finite = typeof input === "bigint" || Number.isFinite(input);
    return finite && !Number.isFinite(rounded)
      ? holds("f32", "numbers up to 3.4028235e38 in size")
      : rounded;
  },
  hash(input) {
    const hash = typeof input === "string"
      ? tryHash(input)
      : typeof input === "bigint"
      ? Number(input)
      : input;
    return typeof hash === "number" && Number.isInteger(hash) && hash >= 0 &&
        hash < HASH_END
      ? hash + 0
      : holds("hash", "a name, or a whole number of up to 10 hex digits");
  },
  str: (input) => typeof input === "string" ? input : holds("str", "text"),
  int(input) {
    if (typeof input === "bigint") {
      return Number.isSafeInteger(Number(input)) ? Number(input) : input;
    }
    if (Number.isSafeInteger(input)) return (input as number) + 0;
    return Number.isInteger(input)
      ? holds("int", "exact whole numbers: give one past 2^53 as a bigint")
      : holds("int", "whole numbers");
  },
  f64(input) {
    if (typeof input === "number") return input;
    if (typeof input !== "bigint") return holds("f64", "numbers");
    const near = Number(input);
    return Number.isFinite(near) && BigInt(near) === input
      ? near
      : holds("f64", "only about 16 digits");
  },
  null: (input) => input === null ? null : holds("null", "only null"),
  date: fitDate,
  datetime: fitDatetime,
  quantity: (input) =>
    input instanceof Quantity
      ? input
      : holds("quantity", "a number with a unit"),
};

/** Every scalar type. */
export const SCALAR_TYPES: readonly ScalarType[] = Object.keys(
  FITS,
) as ScalarType[];

/**
 * Whether text names a scalar type.
 *
 * @example
 * ```ts
 * import { isScalarType } from "@paramkit/core/plugin";
 * import assert from "node:assert/strict";
 *
 * assert.ok(isScalarType("u8") && !isScalarType("list"));
 * ```
 */
export function isScalarType(text: string): text is ScalarType {
  return Object.hasOwn(FITS, text);
}

/** Whether a type holds numbers. A hash does not count. */
export function isNumeric(type: ParamType): boolean {
  return /^([iuf]\d|int)/.test(type);
}

/** Whether only binary formats have a type: a hash, or a number of fixed width. */
export function isSized(type: ParamType): boolean {
  return /^([iu]\d+|f32|hash)$/.test(type);
}

/** The value that a node of `type` stores for `input`, or why it cannot. */
export function fit(type: ScalarType, input: unknown): Value | Misfit {
  return FITS[type](input);
}

/** The type that a plain value takes, if it is a scalar's. */
export function naturalType(input: unknown): ScalarType | undefined {
  if (typeof input === "number") {
    return Number.isSafeInteger(input) && !Object.is(input, -0) ? "int" : "f64";
  }
  if (typeof input === "string") return "str";
  if (typeof input === "boolean") return "bool";
  if (typeof input === "bigint") return "int";
  if (input === null) return "null";
  if (Array.isArray(input)) return undefined;
  if (input instanceof Quantity) return "quantity";
  if (input instanceof Temporal.PlainDate) return "date";
  const isTime = input instanceof Temporal.Instant || input instanceof Date ||
    input instanceof Temporal.ZonedDateTime;
  return isTime ? "datetime" : undefined;
}

/** Whether two values of one type are the same. NaN is NaN; 0 is not -0. */
export function sameValue(a: Value, b: Value): boolean {
  return Object.is(a, b) ||
    (typeof a === "object" && typeof b === "object" && `${a}` === `${b}`);
}
