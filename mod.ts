/**
 * Load, edit, validate, compare and commit parameter files.
 *
 * @example
 * ```ts
 * import { load } from "@paramkit/core";
 *
 * const root = await load("scripts/data/racers.prc");
 * for (const weight of root.select("racer_table[*].weight")) {
 *   weight.update((w: number) => w * 1.1);
 * }
 * ```
 *
 * @module
 */
import "./built_ins.ts";

export * from "./lib/tree/public.ts";
export {
  type Checks,
  type Dataclass,
  type DataclassBase,
  type DataclassFields,
  type DataclassInput,
  type DataclassOptions,
  type Defaulted,
  type FieldInput,
  type Fields,
  type FieldType,
  type FieldValue,
  ParamDataclass,
  ParamDict,
  type ParamDictClass,
  type ParamDictMethods,
  type WarningHandler,
  withDefault,
} from "./lib/tree/mod.ts";
export { fill, type FillOptions, type FillReport } from "./lib/fill/mod.ts";
export { type CodingOptions, decode, encode } from "./lib/io/coding.ts";
export { load, save } from "./lib/io/load_save.ts";
export { loadLabels } from "./lib/io/labels.ts";
export type { Plugin } from "./lib/plugin/plugin.ts";
export { Registry, use } from "./lib/plugin/registry.ts";
export * from "./lib/validate/public.ts";
export * from "./lib/model/public.ts";
export * from "./lib/diff/public.ts";
export * from "./lib/history/public.ts";
export * from "./lib/sandbox/public.ts";
