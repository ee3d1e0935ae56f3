import type { Quantity } from "./values/quantity.ts";

/** The type of a node that holds one value. */
export type ScalarType =
  | "bool"
  | "i8"
  | "u8"
  | "i16"
  | "u16"
  | "i32"
  | "u32"
  | "f32"
  | "hash"
  | "str"
  | "int"
  | "f64"
  | "null"
  | "date"
  | "datetime"
  | "quantity";

/** The type of any node. */
export type ParamType = ScalarType | "list" | "struct";

/** What a scalar holds. A hash is a number; an `int` past 2^53 is a bigint. */
export type Value =
  | boolean
  | number
  | bigint
  | string
  | null
  | Temporal.PlainDate
  | Temporal.Instant
  | Quantity;

/** A tree as plain JavaScript values. */
export type Plain = Value | Plain[] | { [key: string]: Plain };

/**
 * Anything that can become a node: a node, a scalar's value, a `Date`, an array,
 * a `Map`, a plain object, or an object with a `toTree()` method.
 */
export type ParamInput = Value | object;

/** A struct's key: a name, or a hash as a number. */
export type Key = string | number;

/** The deepest nesting of a tree that is read or written. */
export const MAX_DEPTH = 256;
