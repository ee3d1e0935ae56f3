// The numbers of the stored format, which docs/history-format.md describes. None of
// them may change without a new format version.
import type { ParamType } from "../../tree/mod.ts";

/** The bytes of an address. */
export const ADDRESS_SIZE = 16;

/** A record's first byte, which says what kind of item it holds. */
export const VALUES = 0;
export const KEYS = 1;
export const BYTES = 2;
export const FILES = 3;
export const INDEX = 4;

/** The types, each at the number that the low bits of a node's tag give. */
export const TYPES: readonly ParamType[] = [
  "null",
  "bool",
  "i8",
  "u8",
  "i16",
  "u16",
  "i32",
  "u32",
  "int",
  "hash",
  "f32",
  "f64",
  "str",
  "date",
  "datetime",
  "quantity",
  "list",
  "struct",
];
/** Further tags, for values that may be of any length. */
export const LONG_STR = 18;
export const BIG_INT = 19;
export const TYPE_BITS = 0x1f;

/** In a tag: the node's own last-updated time follows. */
export const STAMPED = 0x20;
/** In a container's tag: its base time follows, as it is not its parent's. */
export const REBASED = 0x40;
/** In a scalar's tag: true, negative, or for long text, UTF-16. */
export const MARKED = 0x80;

/** In the first byte of a container's body: what else it has. */
export const HAS_CLASS = 1;
export const HAS_FILE = 2;
/** A wide struct is known to repeat no key, so a part of it can be named alone. */
export const DISTINCT = 4;

/** The most levels of index above a sequence's runs. */
export const MAX_LEVEL = 16;

/** What a commit was made from, each at its number. */
export const KINDS = ["tree", "file", "folder"] as const;

/** The roles of a commit's files, each at its number. */
export const ROLES = ["file", "original", "folder", "absent"] as const;

/** What text adds to a tree's weight, in which a node counts as one. */
export function weightOf(length: number): number {
  return Math.floor(length / 64);
}
