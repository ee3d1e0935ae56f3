import type { ParamError, Plain } from "../tree/mod.ts";

export { compareValues, readDate, valueKey } from "./plain_values.ts";

/** How much a problem matters. A warning is reported, and blocks nothing. */
export type Level = "error" | "warn";

/** What a check found wrong with one value. */
export interface Finding {
  /** The whole message, which starts by naming the value. */
  readonly message: string;
  /** Without it, the `level` that the user gave the validator. */
  readonly level?: Level;
  /** The bound that was passed, if that is the fault. */
  readonly bound?: { readonly side: "min" | "max"; readonly text: string };
}

/** A value, as messages name it. */
export interface Named {
  /** The parameter's name, or the node's path. */
  readonly name: string;
  /** Its labels, as in `[year=2026]`, or nothing. */
  readonly labels: string;
  /** The text of the value, or of one of its elements. */
  show(value: Plain): string;
}

/** Another value that a check depends on. */
export interface Related extends Named {
  /** The value. */
  readonly value: Plain;
  /** A literal as this value's type would hold it, where that differs. */
  literal?(input: Plain): Plain;
}

/** The value being checked. It is valid only until the check returns. */
export interface Subject extends Named {
  /**
   * The values that a name given to `refer` stands for here: a parameter's
   * values with the same labels, or a node's siblings. There may be none.
   */
  related(name: string): readonly Related[];
  /**
   * A labelled parameter's values here as its defaults were loaded, whereas
   * `related("default")` gives those before the last change. In a rule, the
   * earlier value with its rows in their present order.
   */
  loaded?(): readonly Related[];
}

/**
 * Checks one value. A list arrives whole, as an array. It gives a message or
 * findings, or nothing if all is well. It cannot be async.
 */
export type Check = (
  value: Plain,
  subject: Subject,
) => string | readonly Finding[] | undefined;

/** The check of a whole map of validators, whose findings each have a level. */
export type JoinedCheck = (
  value: Plain,
  subject: Subject,
) => Finding[] | undefined;

/** What a validator is told when it reads its options. */
export interface ValidatorContext {
  /** The type of the values or their elements, such as `float` or `u8`. */
  readonly type: string;
  /** A literal as a value of that type would hold it: a date for its text. */
  literal(input: Plain): Plain;
  /** A value of the options, by its keys, as messages show it: `1.0` stays so. */
  show(...keys: (string | number)[]): string;
  /** Whether text may name another value, as a parameter or `default` does. */
  isName(text: string): boolean;
  /** Declares that the check depends on another value. Throws if it is unknown. */
  refer(name: string): void;
  /** Reads a map of validators that lies in the options under `key`. */
  nested(key: string): JoinedCheck;
  /** Makes the error to throw for bad options, with their file and line. */
  error(reason: string): ParamError;
}

/** The points of a label, in order. An array will do. */
export interface Grid {
  /** The number of points. */
  readonly length: number;
  /** The point at a position from 0. */
  at(position: number): Plain | undefined;
  /** The position of a value, or -1. With this, points are made only on demand. */
  positionOf?(value: Plain): number;
}

/** A validator's options, as the user wrote them. */
export type ValidatorOptions = Readonly<Record<string, Plain>>;

/**
 * A named check, which serves in rule files and in labelled parameters alike.
 * Every validator also takes `level` and `message`, with no work of its own.
 *
 * @example
 * ```ts
 * import type { Validator } from "@paramkit/core/plugin";
 *
 * const multiple: Validator = {
 *   name: "multiple",
 *   options: ["of"],
 *   compile: ({ of }) => (value, { name, labels }) =>
 *     Number(value) % Number(of) === 0
 *       ? undefined
 *       : `${name}${labels} ${value} is not a multiple of ${of}`,
 * };
 * ```
 */
export interface Validator {
  /** The key by which files ask for it. */
  readonly name: string;
  /** The names of its options. With this list, any other name is refused. */
  readonly options?: readonly string[];
  /** Reads the options, once, and gives the check. */
  compile(options: ValidatorOptions, context: ValidatorContext): Check;
  /** Every value that passes, in order, for use as a label's grid. */
  grid?(options: ValidatorOptions, context: ValidatorContext): Grid;
}
