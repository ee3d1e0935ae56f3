import type { Codec, UnsupportedFormat } from "./codec.ts";
import type { Dialect } from "./dialect.ts";
import type { PatchFormat } from "./patch/format.ts";
import type { RuleFormat } from "./rules/format.ts";
import type { Store } from "./store.ts";
import type { Validator } from "./validator.ts";
import type { ValueType } from "./value_type.ts";

export type * from "./rules/format.ts";

/**
 * A bundle of formats, checks and stores. The built-in ones are plugins too.
 *
 * @example
 * ```ts
 * import { Param, type Plugin } from "@paramkit/core/plugin";
 *
 * const lines = {
 *   name: "lines",
 *   codecs: [{
 *     name: "lines",
 *     extensions: [".txt"],
 *     decode: (_bytes, context) => Param.list(context.text().split("\n")),
 *     encode: (root) => [...root].join("\n"),
 *   }],
 * } satisfies Plugin;
 * ```
 */
export interface Plugin {
  /** The name that messages use for the plugin. */
  readonly name: string;
  /** File formats. */
  readonly codecs?: readonly Codec[];
  /** Formats that nothing reads, with advice for those who try. */
  readonly unsupportedFormats?: readonly UnsupportedFormat[];
  /** Languages for rule files. */
  readonly ruleFormats?: readonly RuleFormat[];
  /** Kinds of patch. */
  readonly patchFormats?: readonly PatchFormat[];
  /** Checks for rule files and labelled parameters. */
  readonly validators?: readonly Validator[];
  /** Custom types of value for labelled parameters. */
  readonly types?: readonly ValueType[];
  /** Formats of adjustments. */
  readonly dialects?: readonly Dialect[];
  /** Places to keep a history. */
  readonly stores?: readonly Store[];
}

/** One of the lists that a plugin may bring. */
export type PartKind = Exclude<keyof Plugin, "name">;

/** An item of such a list. */
export type Part<K extends PartKind> = NonNullable<Plugin[K]>[number];
