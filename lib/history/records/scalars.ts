import { limits } from "../../plugin/limits.ts";
import {
  fit,
  HASH_END,
  type Key,
  Misfit,
  type Param,
  type ParamScalar,
  type ParamType,
  Quantity,
  refuse,
  type ScalarType,
  type Value,
} from "../../tree/mod.ts";
import { type Cursor, textFrom } from "./cursor.ts";
import {
  BIG_INT,
  LONG_STR,
  MARKED,
  TYPE_BITS,
  TYPES,
  weightOf,
} from "./format.ts";
import { readBytes, readSpan, type Span } from "./sequence_read.ts";
import { writeBytes } from "./sequence_write.ts";
import { textBytes, type Writer } from "./writer.ts";

/** Longer text is a sequence, so that it is shared and edited in pieces. */
const SHORT_TEXT = 128;

/** The tag of each type. */
export const TAGS = new Map<ParamType, number>(TYPES.map((t, at) => [t, at]));

const FIRST_WHOLE = TAGS.get("i8")!;
const LAST_WHOLE = TAGS.get("hash")!;
const F64 = TAGS.get("f64")!;

function writeLong(out: Writer, node: ParamScalar, text: string): number {
  const [bytes, isWide] = textBytes(text);
  if (bytes.length > limits.fileBytes) {
    throw refuse(node, "commit", "it is past the size limit");
  }
  writeBytes(out, bytes);
  out.weight += weightOf(bytes.length);
  return isWide ? MARKED : 0;
}

/** Writes a scalar's value, and gives the tag that goes in front of it. */
export function writeScalar(out: Writer, node: ParamScalar): number {
  const { type, value } = node;
  const tag = TAGS.get(type)!;
  if (type === "f64") out.f64(value as number);
  else if (type === "f32") out.f32(value as number);
  else if (typeof value === "number") {
    out.uint(Math.abs(value));
    return value < 0 ? tag | MARKED : tag;
  } else if (typeof value === "string") {
    if (value.length > SHORT_TEXT) {
      return LONG_STR | writeLong(out, node, value);
    }
    out.text(value);
  } else if (typeof value === "bigint") {
    writeLong(out, node, (value < 0 ? -value : value).toString(16));
    return value < 0 ? BIG_INT | MARKED : BIG_INT;
  } else if (value instanceof Quantity) {
    out.f64(value.value);
    out.text(checkName(node, "unit", value.unit));
  } else if (typeof value === "boolean") return value ? tag | MARKED : tag;
  else if (value !== null) out.text(String(value));
  return tag;
}

/** The most characters in a unit or a class's name. */
export const MAX_NAME = 255;

/** Refuses a unit or a class's name that is too long to be read back. */
export function checkName(node: Param, what: string, name: string): string {
  if (name.length <= MAX_NAME) return name;
  throw refuse(node, "commit", `its ${what} is past ${MAX_NAME} characters`);
}

/** Reads text that is never long: a name, a short string or a date. */
export function readName(cursor: Cursor): string {
  const name = cursor.text();
  return name.length <= MAX_NAME ? name : cursor.fail("a name is too long");
}

/** The type that a tag gives. */
export function typeOf(cursor: Cursor, tag: number): ParamType {
  const code = tag & TYPE_BITS;
  if (code < TYPES.length) return TYPES[code];
  if (code > BIG_INT) cursor.fail("a node has an unknown type");
  return code === LONG_STR ? "str" : "int";
}

/** Whether a scalar's value is a sequence of bytes. */
export function isLong(tag: number): boolean {
  return (tag & TYPE_BITS) >= LONG_STR;
}

/** The value of a scalar that is a sequence of bytes. */
export function longValue(span: Span, tag: number): Value {
  const isMarked = (tag & MARKED) !== 0;
  const isText = (tag & TYPE_BITS) === LONG_STR;
  const text = textFrom(readBytes(span), isText && isMarked);
  if (isText) return text;
  if (!/^[\da-f]+$/.test(text)) {
    throw span.chunk.reader!.damaged("an integer is not in hex");
  }
  return fit("int", BigInt("0x" + text) * (isMarked ? -1n : 1n)) as Value;
}

/** Reads the value of any other scalar, and checks that it fits its type. */
export function shortValue(cursor: Cursor, tag: number): Value {
  const code = tag & TYPE_BITS;
  if (code === F64) return cursor.f64();
  const type = TYPES[code] as ScalarType;
  let value: Value | Misfit;
  if (code >= FIRST_WHOLE && code <= LAST_WHOLE) {
    value = tag & MARKED ? 0 - cursor.uint() : cursor.uint();
    if (type !== "int") value = fit(type, value);
  } else if (type === "f32") return cursor.f32();
  else if (type === "str") return readName(cursor);
  else if (type === "bool") return (tag & MARKED) !== 0;
  else if (type === "null") return null;
  else if (type === "quantity") {
    return new Quantity(cursor.f64(), readName(cursor));
  } else value = fit(type, readName(cursor));
  return value instanceof Misfit ? cursor.fail(value.reason) : value;
}

/** Moves past a scalar's value. If it is a sequence, that is given. */
export function skipScalar(cursor: Cursor, tag: number): Span | undefined {
  if (isLong(tag)) return readSpan(cursor);
  shortValue(cursor, tag);
}

export function writeKey(out: Writer, key: Key): void {
  out.byte(typeof key === "string" ? 0 : 1);
  if (typeof key === "string") out.text(key);
  else out.uint(key);
}

export function readKey(cursor: Cursor): Key {
  if (cursor.byte() === 0) return cursor.text();
  const hash = cursor.uint();
  return hash < HASH_END ? hash : cursor.fail("a key is too large for a hash");
}
