import { refuse } from "../edit.ts";
import { isContainer } from "../nodes/is_container.ts";
import type { ParamScalar } from "../nodes/scalar.ts";
import type { Param } from "../param.ts";
import type { ScalarType, Value } from "../types.ts";
import { aType, isNumeric, Misfit, sameValue } from "../values/fit.ts";
import { Quantity } from "../values/quantity.ts";
import { describe, readValue } from "../values/text.ts";
import type { Operator, Test } from "./parse.ts";

type Reader = (type: ScalarType) => Value | Misfit;

/** NaN if either is not a number, which then passes no test of order. */
function order<T>(a: T, b: T): number {
  if (a instanceof Misfit || b instanceof Misfit) return NaN;
  return a < b ? -1 : a > b ? 1 : a <= b ? 0 : NaN;
}

/** Below, at or above 0 as a scalar is before, at or after the bound. */
function compare(node: ParamScalar, bound: Reader): number {
  const { type, _value: value } = node;
  const [own, number] = [bound(type), bound("f64")];
  // A bound need not fit the type: a u8 is below 2.5 or 1000.
  if (isNumeric(type)) {
    return order(value, own instanceof Misfit ? number : own);
  }
  if (own instanceof Misfit) return NaN;
  if (type === "str") {
    return number instanceof Misfit
      ? order(value, own)
      : order(readValue("f64", value as string), number);
  }
  if (value instanceof Quantity && own instanceof Quantity) {
    if (value.unit === own.unit) return order(value.value, own.value);
    const reason = `it is ${value}, and units are never converted`;
    throw refuse(node, "compare", reason, ` with ${own}`);
  }
  if (type === "date") {
    return Temporal.PlainDate.compare(`${value}`, `${own}`);
  }
  return type === "datetime"
    ? Temporal.Instant.compare(`${value}`, `${own}`)
    : NaN;
}

const ORDERS: Record<Exclude<Operator, "!=">, (sign: number) => boolean> = {
  "<": (sign) => sign < 0,
  "<=": (sign) => sign <= 0,
  ">": (sign) => sign > 0,
  ">=": (sign) => sign >= 0,
};

/** Why a test with an operator makes no sense for a type, if it makes none. */
export function senseless(
  { text, operator }: Test,
  type: ScalarType,
): string | undefined {
  if (operator !== "!=" && (type === "bool" || type === "hash")) {
    return `${aType(type)} has no order`;
  }
  if (operator === "!=" && text === "null") return undefined;
  return readValue(isNumeric(type) ? "f64" : type, text) instanceof Misfit
    ? `${describe(text)} cannot be compared with ${aType(type)}`
    : undefined;
}

/** Whether a scalar passes a test, whose text is read in the scalar's own type. */
export function matcher({ text, operator }: Test): (node: Param) => boolean {
  const values = new Map<ScalarType, Value | Misfit>();
  const bound: Reader = (type) => {
    if (!values.has(type)) values.set(type, readValue(type, text));
    return values.get(type)!;
  };
  return (node) => {
    if (isContainer(node)) return false;
    const scalar = node as ParamScalar;
    if (operator && operator !== "!=") {
      return ORDERS[operator](compare(scalar, bound));
    }
    const value = bound(scalar.type);
    const isEqual = !(value instanceof Misfit) &&
      (value === scalar._value || sameValue(value, scalar._value));
    return operator ? !isEqual : isEqual;
  };
}
