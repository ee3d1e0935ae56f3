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
import { useLabelFile } from "./lib/io/labels.ts";
import { use } from "./lib/plugin/registry.ts";
import csv from "./plugins/csv/mod.ts";
import json from "./plugins/json/mod.ts";
import paramdb from "./plugins/paramdb/mod.ts";
import paramxml from "./plugins/paramxml/mod.ts";
import postgres from "./plugins/postgres/mod.ts";
import prc from "./plugins/prc/mod.ts";
import sqlite from "./plugins/sqlite/mod.ts";
import taxcalc from "./plugins/taxcalc/mod.ts";
import validators from "./plugins/validators/mod.ts";

[prc, paramxml, json, csv, validators, taxcalc, sqlite, paramdb, postgres]
  .forEach(use);
useLabelFile();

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
  fill,
  type FillOptions,
  type FillReport,
  ParamDataclass,
  ParamDict,
  type ParamDictClass,
  type ParamDictMethods,
  withDefault,
} from "./lib/tree/mod.ts";
export { type CodingOptions, decode, encode } from "./lib/io/coding.ts";
export { load, save } from "./lib/io/load_save.ts";
export { loadLabels } from "./lib/io/labels.ts";
export type { WarningHandler } from "./lib/io/warnings.ts";
export type { Plugin } from "./lib/plugin/plugin.ts";
export { Registry, use } from "./lib/plugin/registry.ts";
export * from "./lib/validate/public.ts";
export * from "./lib/model/public.ts";
export * from "./lib/diff/public.ts";
export * from "./lib/history/public.ts";
export * from "./lib/sandbox/public.ts";
