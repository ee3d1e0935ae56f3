import {
  type DecodeContext,
  hash40,
  type Key,
  lineAndColumn,
  ParamError,
  parseValue,
  type ScalarType,
  toHash,
} from "../../lib/plugin/mod.ts";
import { START, type XmlDocument } from "./document.ts";
import { isPatchFile } from "./elements.ts";
import { nearestF32 } from "./float_text.ts";

const DECIMAL = /^[+-]?(\d+(\.\d*)?|\.\d+)(e[+-]?\d+)?$/i;
const COMMA_DECIMAL = /^[+-]?\d+,\d+(e[+-]?\d+)?$/i;
/** A number whose decimal mark could also be a thousands separator. */
const GROUPED = /^[+-]?[1-9]\d{0,2}[.,]\d{3}$/;
const REFERENCE = /&(?:#(\d{1,8});|#x([\da-fA-F]{1,8});|([\w.:-]{1,64});)?/g;
const ENTITIES = new Map(
  Object.entries({ amp: "&", lt: "<", gt: ">", quot: '"', apos: "'" }),
);
const RANGES: Record<string, [number, number]> = {
  i8: [-128, 127],
  u8: [0, 255],
  i16: [-32768, 32767],
  u16: [0, 65535],
  i32: [-(2 ** 31), 2 ** 31 - 1],
  u32: [0, 2 ** 32 - 1],
};

/** Text as a message quotes it. */
export function quoted(text: string): string {
  return JSON.stringify(text.length > 40 ? `${text.slice(0, 40)}…` : text);
}

/** Text without XML's white space at its ends. */
export function trimmed(text: string): string {
  let [start, end] = [0, text.length];
  while (start < end && text.charCodeAt(start) <= 32) start++;
  while (end > start && text.charCodeAt(end - 1) <= 32) end--;
  return text.slice(start, end);
}

/** Reads the keys and values of one document, and notes its dialect. */
export class ValueReader {
  readonly #isPatch: boolean;
  readonly #warned = new Set<string>();
  /** The first float of each spelling, with its position. */
  readonly #floats = new Map<string, [string, number]>();
  /** The strings with white space at an end, as paracobNET would read them. */
  readonly #padded: { at: number; whole: string }[] = [];

  constructor(readonly document: XmlDocument, readonly context: DecodeContext) {
    this.#isPatch = isPatchFile(context.file);
  }

  fail(reason: string, position: number): ParamError {
    const place = lineAndColumn(this.document.text, position);
    return this.context.error(`Cannot read the XML: ${reason}`, place);
  }

  /** The error for text that is not what was `wanted`. */
  #misfit(text: string, wanted: string, position: number): ParamError {
    return this.fail(`${quoted(text)} is not ${wanted}`, position);
  }

  /** Gives each warning once for a file. */
  warn(message: string, position: number): void {
    if (this.#warned.has(message)) return;
    this.#warned.add(message);
    this.context.warn(message, lineAndColumn(this.document.text, position));
  }

  /** Notes something that prc-rs cannot read, which matters in a patch. */
  unportable(what: string, position: number): void {
    this.document.dialect.isPortable = false;
    if (!this.#isPatch) return;
    this.warn(
      `ARCropolis cannot read ${what}. ` +
        `"paramkit convert IN OUT --to prcxml" writes a file that it can`,
      position,
    );
  }

  /** Text with its references replaced. Only XML's own five entities exist. */
  unescape(raw: string, position: number): string {
    if (!raw.includes("&")) return raw;
    return raw.replace(REFERENCE, (all, decimal, hex, name, offset) => {
      const at = position + offset;
      if (all === "&" && this.#isPatch) {
        this.warn(
          'A bare "&" is not XML. It was kept, as ARCropolis keeps it',
          at,
        );
        return all;
      }
      const code = decimal ? +decimal : parseInt(hex, 16);
      const isCharacter = code <= 0x10ffff && (code < 0xd800 || code > 0xdfff);
      const text = isCharacter
        ? String.fromCodePoint(code)
        : ENTITIES.get(name);
      if (text === undefined) {
        throw this.fail(
          all === "&"
            ? 'a bare "&" must be written as &amp;'
            : `${all} is neither a character nor one of XML's own five entities`,
          at,
        );
      }
      this.document.dialect.isPortable = false;
      if (this.#isPatch) {
        this.warn(
          "ARCropolis does not decode entities, and will keep this one as it is spelt",
          at,
        );
      }
      return text;
    });
  }

  /** ARCropolis loads no labels, so in a patch a name is always hashed. */
  #hash(text: string, position: number): number {
    if (text === "") return 0;
    if (this.#isPatch && !text.startsWith("0x")) return hash40(text);
    try {
      return toHash(text);
    } catch (error) {
      if (!(error instanceof ParamError)) throw error;
      const wanted = "a name, or 0x and up to 10 hex digits";
      throw this.#misfit(text, `a hash: expected ${wanted}`, position);
    }
  }

  /** A key stays a name where it can, so that it prints without a label file. */
  key(raw: string, position: number): Key {
    const text = this.unescape(raw, position);
    const hash = this.#hash(text, position);
    const name = text.replace(/[A-Z]/g, (letter) => letter.toLowerCase());
    const isName = name !== "" && !name.startsWith("0x") &&
      hash40(name) === hash && toHash(name) === hash;
    return isName ? name : hash;
  }

  #float(text: string, position: number): number {
    const hasComma = COMMA_DECIMAL.test(text);
    if (!hasComma && !DECIMAL.test(text)) {
      const word = text.replace("∞", "inf");
      if (/^[+-]?(nan|inf|infinity)$/i.test(word)) {
        if (word !== text) this.unportable('"∞"', position);
        return parseValue("f32", word) as number;
      }
      throw this.#misfit(text, "a float, such as 1.5", position);
    }
    if (hasComma || text.includes(".")) {
      const spelling = (hasComma ? "," : ".") + (GROUPED.test(text) ? "?" : "");
      if (!this.#floats.has(spelling)) {
        this.#floats.set(spelling, [text, position]);
      }
    }
    const value = nearestF32(hasComma ? text.replace(",", ".") : text);
    if (Number.isFinite(value)) return value;
    throw this.fail(`${quoted(text)} is too large for a float`, position);
  }

  #number(type: ScalarType, text: string, position: number): number {
    if (type === "hash") return this.#hash(text, position);
    text = trimmed(text); // CDATA may hold padding.
    if (text === "") {
      this.warn("An empty element was read as 0 or false", position);
      return 0;
    }
    if (type === "f32") return this.#float(text, position);
    if (type === "bool") {
      if (text === "true" || text === "false") return +(text === "true");
      if (!/^(true|false)$/i.test(text)) {
        throw this.#misfit(text, "true or false", position);
      }
      this.document.dialect.capitals = true;
      this.unportable("bools with capitals", position);
      return +(text.length === 4);
    }
    const [least, most] = RANGES[type];
    const value = /^[+-]?\d+$/.test(text) ? Number(text) + 0 : NaN;
    if (value >= least && value <= most) return value;
    throw this.#misfit(
      text,
      `a whole number from ${least} to ${most}`,
      position,
    );
  }

  /** Stores a scalar's value. `padding` is the white space around its text. */
  store(at: number, text: string, position: number, padding?: string[]): void {
    const { document } = this;
    const type = document.type(at) as ScalarType;
    if (type !== "str") {
      document.values[at] = this.#number(type, text, position);
    } else {
      document.values[at] = document.strings.push(text) - 1;
      if (padding) this.#padded.push({ at, whole: padding.join(text) });
    }
  }

  /** Decides what only the whole file can tell. */
  finish(hasMark: boolean): void {
    const { document } = this;
    const { dialect } = document;
    if (hasMark) this.unportable("a byte-order mark or UTF-16", 0);
    const keepsSpace = !this.#isPatch &&
      (hasMark || dialect.sizes || dialect.capitals);
    for (const { at, whole } of this.#padded) {
      if (keepsSpace) {
        document.strings[document.values[at]] = whole;
        dialect.isPortable = false;
      } else {
        this.warn(
          "The white space around a string was dropped, as prc-rs drops it",
          document.get(at, START),
        );
      }
    }
    this.#settleDecimalMark();
  }

  #settleDecimalMark(): void {
    const { decimal } = this.context.options;
    if (decimal !== undefined && decimal !== "comma" && decimal !== "point") {
      throw this.context.error(
        `Cannot use the option decimal=${decimal}: expected comma or point`,
      );
    }
    const [comma, unsureComma, point, unsurePoint] = [",", ",?", ".", ".?"]
      .map((spelling) => this.#floats.get(spelling));
    const first = comma ?? unsureComma;
    if (!first) return;
    if (decimal === "point") {
      throw this.#misfit(first[0], "a float, such as 1.5", first[1]);
    }
    const isSure = decimal === "comma" || (comma && !point);
    const unsure = (isSure ? undefined : unsureComma) ??
      (point ? undefined : unsurePoint);
    if (unsure) {
      const [text, position] = unsure;
      throw this.fail(
        `${quoted(text)} could mean ${text.replace(",", ".")} or ` +
          `${text.replace(/[.,]/, "")}. ` +
          (unsure === unsureComma
            ? "Write a decimal point, or give the format option decimal=comma"
            : "Other floats here have a decimal comma: use one mark throughout"),
        position,
      );
    }
    this.document.dialect.commas = !point;
    this.unportable("decimal commas", first[1]);
    if (decimal === undefined) {
      this.warn(
        `The comma in ${quoted(first[0])} was read as a decimal mark`,
        first[1],
      );
    }
  }
}
