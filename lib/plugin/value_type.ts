import type { Plain } from "../tree/mod.ts";

/**
 * A custom type for the values, labels and extra members of labelled parameters.
 *
 * @example
 * ```ts
 * import type { ValueType } from "@paramkit/core/plugin";
 *
 * const colour: ValueType = {
 *   name: "colour",
 *   parse(input) {
 *     if (/^#[0-9a-f]{6}$/i.test(`${input}`)) return `${input}`.toLowerCase();
 *     throw new Error(`Not a valid colour: ${input}.`);
 *   },
 * };
 * ```
 */
export interface ValueType {
  /** What a file gives as `type`. */
  readonly name: string;
  /**
   * The value to store for some input, which is never null. It must accept its
   * own results. To refuse the input, it throws an error with the message to show.
   */
  parse(input: Plain): Plain;
  /** Below, at or above 0 as `a` comes before, with or after `b`, for queries. */
  compare?(a: Plain, b: Plain): number;
  /** The grid of a label of this type that has no validator to give one. */
  readonly grid?: readonly Plain[];
}
