import { aType, fit, Misfit } from "./fit.ts";
import { hashLabel } from "./hash.ts";
import { partsOfQuantity, Quantity } from "./quantity.ts";
import type { ScalarType, Value } from "../types.ts";

const DECIMAL = /^[+-]?(\d+(\.\d*)?|\.\d+)(e[+-]?\d+)?$/i;
const WHOLE = /^[+-]?\d+$/;
const SHOWN_LENGTH = 60;

/** The number with the fewest digits that rounds to the same f32. */
export function shortestF32(value: number): number {
  if (!Number.isFinite(value) || value === 0) return value;
  for (let digits = 1; digits < 9; digits++) {
    const short = Number(value.toPrecision(digits));
    if (Math.fround(short) === value) return short;
  }
  return Number(value.toPrecision(9));
}

function floatText(value: number): string {
  if (Object.is(value, -0)) return "-0.0";
  const text = String(value);
  return WHOLE.test(text) ? text + ".0" : text;
}

/** A value as text, which {@linkcode readValue} reads back exactly. */
export function valueText(type: ScalarType, value: Value): string {
  if (type === "f32") return floatText(shortestF32(value as number));
  if (type === "f64") return floatText(value as number);
  if (type === "hash") return hashLabel(value as number);
  return String(value);
}

function readFloat(text: string): number | undefined {
  if (DECIMAL.test(text)) {
    return Number.isFinite(Number(text)) ? Number(text) : undefined;
  }
  if (/^[+-]?nan$/i.test(text)) return NaN;
  if (/^[+-]?inf(inity)?$/i.test(text)) {
    return text[0] === "-" ? -Infinity : Infinity;
  }
}

/**
 * Why text is not a quantity. A unit that differs from `known` in case is spelt as
 * that.
 */
export function unspaced(text: string, known = ""): Misfit {
  const [number, unit] = partsOfQuantity(text) ?? [];
  const meant = unit?.toLowerCase() === known.toLowerCase() ? known : unit;
  const { reason } = fit("quantity", undefined) as Misfit;
  return new Misfit(
    unit ? `${reason}. Put a space between them: "${number} ${meant}"` : reason,
  );
}

/** Reads text as a value of `type`, or says why it cannot. */
export function readValue(type: ScalarType, text: string): Value | Misfit {
  if (type === "str" || type === "hash") return fit(type, text);
  const word = text.trim();
  switch (type) {
    case "bool":
      return fit(type, /^(true|false)$/i.test(word) ? word.length === 4 : word);
    case "null":
      return fit(type, word === "null" ? null : word);
    case "date":
    case "datetime":
      return fit(type, word);
    case "quantity": {
      const [number] = word.split(/\s/, 1);
      const value = readFloat(number);
      if (value === undefined) return unspaced(word);
      return new Quantity(value, word.slice(number.length).trim());
    }
    case "f32":
    case "f64": {
      const value = readFloat(word);
      // Three digits after a comma may be thousands.
      if (/^[-+]?\d+,(?!\d{3}$)\d+$/.test(word)) {
        return new Misfit(
          `${aType(type)} holds numbers: write ${word.replace(",", ".")}`,
        );
      }
      if (value !== undefined || !DECIMAL.test(word)) return fit(type, value);
      return new Misfit(`it is too large for ${aType(type)}`);
    }
    default:
      return fit(type, WHOLE.test(word) ? BigInt(word) : readFloat(word));
  }
}

/** Any input as a message quotes it, cut short if long. */
export function describe(input: unknown): string {
  const text = typeof input === "string"
    ? JSON.stringify(input)
    : typeof input === "object" || typeof input === "function"
    ? Deno.inspect(input, { depth: 0, breakLength: Infinity })
    : String(input);
  return text.length > SHOWN_LENGTH ? text.slice(0, SHOWN_LENGTH) + "…" : text;
}
