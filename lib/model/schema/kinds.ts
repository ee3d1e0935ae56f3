import { pythonText, readDate } from "../../plugin/plain_values.ts";
import type { Registry } from "../../plugin/registry.ts";
import type { ValueType } from "../../plugin/value_type.ts";
import { Misfit, type Plain, suggest } from "../../tree/mod.ts";
import { copyOf } from "../input.ts";
import { areNumbers } from "../table/array.ts";

/** A type of value, built in or from a plugin. */
export interface Kind extends Omit<ValueType, "parse"> {
  /** With `loose`, as for a label, a whole number may be given as text. */
  parse(input: unknown, loose?: boolean): Plain | Misfit;
}

const DIGITS = String.raw`\d+(?:_\d+)*`;
const WHOLE = new RegExp(`^[+-]?${DIGITS}$`);
const DECIMAL = new RegExp(
  `^[+-]?(${DIGITS}(\\.(${DIGITS})?)?|\\.${DIGITS})(e[+-]?${DIGITS})?$`,
);

/** ParamTools' message for a value of the wrong type. */
export function notValid(noun: string, input: unknown): Misfit {
  const text = pythonText(input, false);
  const shown = text.length > 60 ? `${text.slice(0, 60)}…` : text;
  return new Misfit(`Not a valid ${noun}: ${shown}.`);
}

function parseInteger(input: unknown, loose?: boolean): Plain | Misfit {
  if (Number.isSafeInteger(input)) return input as number + 0;
  const whole = loose && typeof input === "string" && WHOLE.test(input.trim())
    ? BigInt(input.replaceAll("_", ""))
    : input;
  if (typeof whole !== "bigint" || BigInt.asIntN(64, whole) !== whole) {
    return notValid("integer", input);
  }
  return Number.isSafeInteger(Number(whole)) ? Number(whole) : whole;
}

function parseNumber(input: unknown): Plain | Misfit {
  if (typeof input === "number" || typeof input === "bigint") {
    return Number(input);
  }
  const text = typeof input === "string" ? input.trim().toLowerCase() : "";
  if (DECIMAL.test(text)) return Number(text.replaceAll("_", ""));
  if (/^[+-]?nan$/.test(text)) return NaN;
  if (!/^[+-]?inf(inity)?$/.test(text)) return notValid("number", input);
  return text[0] === "-" ? -Infinity : Infinity;
}

function parseBool(input: unknown): Plain | Misfit {
  if (typeof input === "boolean") return input;
  const text = typeof input === "object" ? "" : String(input);
  if (/^(1|t|true|y|yes|on)$/i.test(text)) return true;
  return /^(0|f|false|n|no|off)$/i.test(text)
    ? false
    : notValid("boolean", input);
}

/** The types that need no plugin. */
export const KINDS = {
  int: { name: "int", parse: parseInteger },
  float: { name: "float", parse: parseNumber },
  bool: { name: "bool", parse: parseBool },
  str: {
    name: "str",
    parse: (input) =>
      typeof input === "string" ? input : new Misfit("Not a valid string."),
  },
  date: {
    name: "date",
    parse: (input) => readDate(input) ?? notValid("date", input),
  },
} satisfies Record<string, Kind>;

/** The type of values that nothing checks. */
export const UNCHECKED: Kind = {
  name: "any",
  parse: (input) => copyOf(input as Plain),
};

/** The type with a name, or why there is none. */
export function findKind(name: unknown, registry: Registry): Kind | Misfit {
  if (Object.hasOwn(KINDS, name as string)) return KINDS[name as "int"];
  const type = registry.find("types", name as string);
  if (!type) {
    const custom = registry.all("types").map((type) => type.name);
    const names = [...Object.keys(KINDS), ...custom];
    return new Misfit(
      `Received unknown type: ${name}. Expected one of ${names.join(", ")}` +
        (suggest(String(name), names) || "."),
    );
  }
  return {
    name: type.name,
    grid: type.grid,
    compare: type.compare?.bind(type),
    parse(input) {
      try {
        const value = type.parse(copyOf(input as Plain));
        return value ?? notValid(type.name, input);
      } catch (error) {
        return new Misfit(error instanceof Error ? error.message : `${error}`);
      }
    },
  };
}

/** A node, an array class or a typed array as plain values; else the input. */
export function unwrap(input: unknown): unknown {
  if (typeof input !== "object" || input === null) return input;
  if (ArrayBuffer.isView(input)) return Array.from(input as Float64Array);
  const isWrapper = Symbol.iterator in input && "toJSON" in input;
  return isWrapper ? (input as { toJSON(): unknown }).toJSON() : input;
}

/** Reads a value that nests `dims` deep. Each fault goes to `fail`, with its indexes. */
export function parseNested(
  kind: Kind,
  dims: number,
  given: unknown,
  fail: (message: string, trail: number[]) => void,
  loose = false,
): Plain {
  const input = Array.isArray(given) ? given : unwrap(given);
  if (input === null) return null;
  if (dims === 0 || !Array.isArray(input)) {
    const value = dims === 0
      ? kind.parse(input, loose)
      : new Misfit("Not a valid list.");
    if (!(value instanceof Misfit)) return value;
    fail(value.reason, []);
    return null;
  }
  if (dims === 1 && kind === KINDS.float && areNumbers(input)) {
    return input.slice();
  }
  const items: Plain[] = [];
  const failItem: typeof fail = (message, trail) =>
    fail(message, [items.length, ...trail]);
  for (const item of input) {
    items.push(parseNested(kind, dims - 1, item, failItem, loose));
  }
  return items;
}
