import { ValueError } from "../errors.ts";

/** The number and the unit that text such as `5.1GHz` seems to mean. */
export function partsOfQuantity(text: unknown): [number, string] | undefined {
  const parts = typeof text === "string" &&
    /^([+-]?(?:\d+(?:\.\d*)?|\.\d+)(?:e[+-]?\d+)?)\s*([\p{L}%°].*)$/iu
      .exec(text.trim());
  return parts ? [Number(parts[1]), parts[2]] : undefined;
}

/** The code that makes the quantity which text seems to mean. */
export function codeForQuantity(text: unknown): string | undefined {
  const parts = partsOfQuantity(text);
  return parts && `new Quantity(${parts[0]}, ${JSON.stringify(parts[1])})`;
}

/**
 * A number with a unit. The unit is text, and is never converted.
 *
 * @example
 * ```ts
 * import { Param, Quantity } from "@paramkit/core";
 *
 * const frequency = Param.quantity(5.1, "GHz");
 * frequency.value = new Quantity(5.2, "GHz");
 * ```
 */
export class Quantity {
  /** The magnitude. */
  readonly value: number;
  /** The unit, such as `mV / s`; empty when there is none. */
  readonly unit: string;

  /** Makes a quantity, which cannot be changed afterwards. */
  constructor(value: number, unit: string) {
    if (typeof value !== "number" || typeof unit !== "string") {
      throw new ValueError(
        "Cannot make a quantity: expected a number and the unit as text",
      );
    }
    this.value = value;
    this.unit = unit;
    Object.freeze(this);
  }

  /** The magnitude, a space and the unit. */
  toString(): string {
    const value = Object.is(this.value, -0) ? "-0" : String(this.value);
    return this.unit ? `${value} ${this.unit}` : value;
  }
}
