// The keywords that JavaScript's numbers would get wrong: for big integers, which
// they round, and for NaN, which would pass every bound.
import { DIGITS, type Schema } from "./documents.ts";
import { bigintOf, type View } from "./view.ts";

type Exact = number | bigint;

const isEqual = (a: Exact, b: Exact): boolean => a >= b && a <= b;
const isWhole = (a: Exact): boolean => Number.isInteger(Number(a));

const TESTS: Record<string, (value: Exact, given: Exact) => boolean> = {
  minimum: (value, bound) => value >= bound,
  maximum: (value, bound) => value <= bound,
  exclusiveMinimum: (value, bound) => value > bound,
  exclusiveMaximum: (value, bound) => value < bound,
  const: isEqual,
  enum: isEqual,
  multipleOf: (value, step) =>
    isWhole(value) &&
    (isWhole(step)
      ? BigInt(value) % BigInt(step) === 0n
      : isWhole(Number(value) / Number(step))),
};

/** The values of a keyword, with big integers exact. */
export function valuesOf(schema: Schema, keyword: string): unknown[] {
  const digits = (schema[DIGITS] as Record<string, string[]>)?.[keyword];
  const values = keyword === "enum" ? schema.enum : [schema[keyword]];
  return (values as unknown[]).map((value, at) =>
    digits?.[at] ? BigInt(digits[at]) : value
  );
}

/** Whether a value passes a keyword, or nothing if the library can tell. */
export function passesExactly(
  keyword: string,
  schema: Schema,
  data: unknown,
  pointer: string,
  { nodes }: View,
): boolean | undefined {
  if (keyword === "uniqueItems" && Array.isArray(data)) {
    const items = data.map((item, at) =>
      bigintOf(nodes.get(`${pointer}/${at}`)) ?? item
    );
    return items.some((item) => typeof item === "bigint") &&
        items.every((item) => Object(item) !== item)
      ? new Set(items).size === items.length
      : undefined;
  }
  const test = TESTS[keyword];
  if (!test || typeof data !== "number") return undefined;
  if (Number.isNaN(data)) return false;
  if (Math.abs(data) <= Number.MAX_SAFE_INTEGER) return undefined;
  const exact = bigintOf(nodes.get(pointer));
  if (exact === undefined || Number(exact) !== data) return undefined;
  return valuesOf(schema, keyword).some((given) =>
    (typeof given === "number" || typeof given === "bigint") &&
    test(exact, given)
  );
}
