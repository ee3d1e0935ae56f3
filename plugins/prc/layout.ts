import type { ScalarType } from "../../lib/plugin/basics.ts";

// A prc file is little-endian, with no padding:
//
//   0     "paracobn"
//   8     u32: the byte length of the hash table
//   12    u32: the byte length of the ref area
//   16    the hash table: a u64 for each slot
//   then  the ref area: strings that end in NUL, and the structs' key tables of
//         (u32 slot, u32 offset) pairs
//   then  the root struct
//
// A node is a tag and a payload:
//
//   1-8   a bool or a number, as in TYPES
//   9     a hash: a u32 slot
//   10    a string: a u32 offset into the ref area
//   11    a list: a u32 count, and a u32 offset for each item
//   12    a struct: a u32 count, and the u32 offset of its key table
//
// A child's offset counts from its parent's tag. A file is refused if an offset or
// a slot is out of range, if it has a cycle, or if shared offsets would expand to
// more than four nodes for each of its bytes.

export const MAGIC = "paracobn";
export const HEADER_SIZE = 16;

export const BOOL = 1;
export const F32 = 8;
export const HASH = 9;
export const STR = 10;
export const LIST = 11;
export const STRUCT = 12;

/** The scalar type of each tag, from 1. */
export const TYPES = [
  undefined,
  "bool",
  "i8",
  "u8",
  "i16",
  "u16",
  "i32",
  "u32",
  "f32",
  "hash",
  "str",
] as readonly ScalarType[];

/** The tag of each scalar type that prc has. */
export const TAGS: ReadonlyMap<string, number> = new Map(
  TYPES.map((type, tag) => [type, tag]),
);

/** The bytes that a scalar of each tag takes, with the tag. */
export const SIZES = Uint8Array.of(0, 2, 2, 2, 3, 3, 5, 5, 5, 5, 5);

/** Whether bytes start with the magic. */
export function hasMagic(bytes: Uint8Array): boolean {
  return latin1(bytes.subarray(0, MAGIC.length)) === MAGIC;
}

/** Reads the payload of a bool or a number. */
export function readNumber(view: DataView, at: number, tag: number): number {
  switch (tag) {
    case 2:
      return view.getInt8(at);
    case 4:
      return view.getInt16(at, true);
    case 5:
      return view.getUint16(at, true);
    case 6:
      return view.getInt32(at, true);
    case 7:
      return view.getUint32(at, true);
    case F32:
      return view.getFloat32(at, true);
    default:
      return view.getUint8(at);
  }
}

/** Writes the payload of a bool or a number. */
export function writeNumber(
  view: DataView,
  at: number,
  tag: number,
  n: number,
): void {
  if (tag === F32) view.setFloat32(at, n, true);
  else if (SIZES[tag] === 5) view.setUint32(at, n, true);
  else if (SIZES[tag] === 3) view.setUint16(at, n, true);
  else view.setUint8(at, n);
}

/** Whether two files have the same bytes, for some length from an offset in each. */
export function sameBytes(
  a: DataView,
  from: number,
  b: DataView,
  at: number,
  length: number,
): boolean {
  let i = 0;
  for (; i + 4 <= length; i += 4) {
    if (a.getInt32(from + i, true) !== b.getInt32(at + i, true)) return false;
  }
  for (; i < length; i++) {
    if (a.getUint8(from + i) !== b.getUint8(at + i)) return false;
  }
  return true;
}

/** Bytes as text, with one character for each. */
export function latin1(
  bytes: Uint8Array,
  start = 0,
  end: number = bytes.length,
): string {
  let text = "";
  for (let at = start; at < end; at += 4096) {
    const piece = bytes.subarray(at, Math.min(at + 4096, end));
    text += Reflect.apply(String.fromCharCode, undefined, piece);
  }
  return text;
}
