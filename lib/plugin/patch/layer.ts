import type { Param, WarningHandler } from "../../tree/mod.ts";
import type { Registry } from "../registry.ts";

/** Where warnings go, and whose patch formats count. */
export interface LayerOptions {
  onWarning?: WarningHandler;
  registry?: Registry;
}

/** A patch, and the options with which to encode it. */
export interface PatchToSave {
  tree: Param;
  formatOptions?: Record<string, unknown>;
}

/** A patch laid over its base. */
export interface Layered {
  /** A copy of the base with the patch applied. */
  tree: Param;
  /** The patch to save as `file`, so that the base becomes `edited`. */
  patchFor(edited: Param, file: string, options: LayerOptions): PatchToSave;
}

/**
 * How `load` reaches `lib/diff/`, which fills this in. Importing it from there
 * would slow the start of every command.
 */
export const patchLayer: {
  layOver?(
    base: Param,
    patch: Param,
    options: LayerOptions,
  ): Layered | Promise<Layered>;
} = {};
