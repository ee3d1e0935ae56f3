import type { Key, Param, Place, Plain } from "../tree/mod.ts";
import type { Level } from "./validator.ts";

export { type RateTable, readRates, roundHalfEven } from "./rates.ts";

/** One value of a parameter, with the labels that say where it applies. */
export interface ValueObject {
  /** Each label, and `_auto: true` on a value that was filled in. */
  [label: string]: Plain;
  /** The value. In an adjustment, null deletes. */
  value: Plain;
}

/** The parameters, as a dialect reads them. */
export interface ModelReader {
  /** The names of the parameters. */
  readonly names: readonly string[];
  /** A member of a parameter's record, such as `indexed` or `title`. */
  member(name: string, key: string): Plain | undefined;
  /** The labels that a parameter's values have, in the schema's order. */
  labelsOf(name: string): string[];
  /** The whole grid of a label. */
  grid(label: string): readonly Plain[];
  /** Copies of a parameter's value objects. */
  values(name: string): ValueObject[];
}

/**
 * The parameters while a dialect changes them. Validators run when it has
 * finished, and if anything is refused, all of its changes are undone. Each `at`
 * holds the keys that lead to a part of the adjustment, to give messages a line.
 */
export interface Draft extends ModelReader {
  /**
   * Checks the types of a bare value or a list of value objects. Those that are
   * wrong are reported and left out. With `type`, the value has that type.
   */
  read(name: string, input: Plain, at: Key[], type?: string): ValueObject[];
  /**
   * The parameter that a key names, if any. One of its `former_names` gets a
   * warning, and two of its names in one adjustment an error.
   */
  find(key: string, at: Key[]): string | undefined;
  /** Sets values, and touches no others. */
  write(name: string, values: readonly ValueObject[]): void;
  /** Sets values as `adjust` does, which replaces and refills all later ones. */
  adjust(name: string, values: readonly ValueObject[]): void;
  /** Removes the value objects that pass a test. */
  remove(name: string, test: (value: ValueObject) => boolean): void;
  /** Fills the gaps along the extended label, or those up to one of its points. */
  fill(name: string, through?: Plain): void;
  /** Says whether the parameter grows by its rates when it is next filled. */
  setIndexed(name: string, indexed: boolean): void;
  /** Reports a problem. An error refuses the whole adjustment. */
  report(level: Level, name: string, message: string, at: Key[]): void;
}

/** What a dialect is told when a defaults file is opened with it. */
export interface DialectContext {
  /** The `schema` of the defaults. The dialect may change it. */
  readonly schema: Record<string, Plain>;
  /** The table that the user gave as `indexRates` or `--rates`. */
  readonly rates: Param | undefined;
  /** Options for this dialect, as the user gave them. */
  readonly options: Readonly<Record<string, unknown>>;
  /** Adds a warning to the report of loading. It works only until `open` returns. */
  warn(message: string, place?: Place): void;
}

/** A dialect at work on one set of parameters. It keeps no state that changes. */
export interface DialectSession {
  /** Applies one adjustment. */
  apply(adjustment: Readonly<Record<string, Plain>>, draft: Draft): void;
  /** For a parameter that is being filled, its rate of growth from each point. */
  rates?(name: string, model: ModelReader): (from: Plain) => number;
  /**
   * The smallest adjustment that gives the values of `wanted`. `attempt` shows
   * what an adjustment would give, and keeps nothing. The result is checked.
   */
  toAdjustment?(
    wanted: ModelReader,
    attempt: (adjustment: Record<string, Plain>) => ModelReader,
  ): Record<string, Plain>;
}

/**
 * A format of adjustments, with the rules by which it is applied.
 *
 * @example
 * ```ts
 * import type { Dialect } from "@paramkit/core/plugin";
 *
 * const factors: Dialect = {
 *   name: "factors",
 *   open: () => ({
 *     apply(adjustment, draft) {
 *       for (const [name, factor] of Object.entries(adjustment)) {
 *         const scaled = draft.values(name).map((old) => ({
 *           ...old,
 *           value: Number(old.value) * Number(factor),
 *         }));
 *         draft.write(name, draft.read(name, scaled, [name]));
 *       }
 *     },
 *   }),
 * };
 * ```
 */
export interface Dialect {
  /** The name that `--dialect` and the `dialect` option take. */
  readonly name: string;
  /** Called before the defaults are read. */
  open(context: DialectContext): DialectSession;
}
