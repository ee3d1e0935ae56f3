import type { Param } from "../nodes/base.ts";
import type { ScalarType, Value } from "../types.ts";
import { Misfit } from "../values/fit.ts";
import { codeForQuantity, Quantity } from "../values/quantity.ts";
import { describe, readValue, unspaced } from "../values/text.ts";

/**
 * A bare number with the unit of `model`, if that is a quantity. Any other input
 * is given back, as is NaN, which is what arithmetic on a `Quantity` gives.
 */
export function keepUnit<T>(model: Param | undefined, input: T): T | Quantity {
  if (model?._type !== "quantity") return input;
  const isBare = typeof input === "bigint" ||
    (typeof input === "number" && !Number.isNaN(input));
  return isBare
    ? new Quantity(Number(input), (model.value as Quantity).unit)
    : input;
}

/** The warning for text such as "5 GHz" that is to be stored where `model` has a quantity. */
export function textOverQuantity(
  model: Param,
  input: unknown,
): string | undefined {
  const code = model._type === "quantity" && codeForQuantity(input);
  if (!code) return undefined;
  return `${
    describe(input)
  } is stored as text, in place of a quantity. Use ${code}`;
}

/** Reads text in the type of a scalar. A bare number takes the scalar's unit. */
export function readValueLike(model: Param, text: string): Value | Misfit {
  const value = readValue(model._type as ScalarType, text);
  if (model._type === "quantity" && value instanceof Misfit) {
    return unspaced(text, (model.value as Quantity).unit);
  }
  return value instanceof Quantity && value.unit === ""
    ? new Quantity(value.value, (model.value as Quantity).unit)
    : value;
}
