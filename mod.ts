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
import "./lib/io/usual_labels.ts";
import { makePatch } from "./lib/diff/patch/patch.ts";
import type { Param, ParamInput, WarningHandler } from "./lib/tree/mod.ts";
import arcropolis from "./plugins/arcropolis/mod.ts";

export * from "./lib/tree/public.ts";
export * from "./lib/tree/classes/public.ts";
export { nodeOf, view } from "./lib/tree/view/view.ts";
export type { WarningHandler } from "./lib/tree/mod.ts";
export * from "./lib/fill/public.ts";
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

/**
 * The ARCropolis patch that turns one tree into another, to be saved as `.prcx`,
 * `.prcxml` or the like. What such a patch cannot do, such as removing a row or
 * changing a type, is refused by path.
 *
 * @example
 * ```ts
 * import { load, patch, toPrcx } from "@paramkit/core";
 * import assert from "node:assert/strict";
 *
 * const base = await load("scripts/data/racers.prc");
 * const mod = base.clone();
 * mod.at("racer_table[1].weight").value = 120;
 * assert.ok(patch(base, toPrcx(base, mod)).equals(mod));
 * ```
 */
export function toPrcx(
  a: ParamInput,
  b: ParamInput,
  options: { onWarning?: WarningHandler } = {},
): Param {
  return makePatch(arcropolis.patchFormats![0], a, b, options);
}
