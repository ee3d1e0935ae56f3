import type { PatchFormat } from "../../plugin/patch/format.ts";
import type { Registry } from "../../plugin/registry.ts";
import { decodedFrom, setDecodedFrom } from "../../tree/internal.ts";
import {
  asTree,
  describe,
  fileOf,
  Param,
  type ParamInput,
  PluginError,
  printWarning,
  ValueError,
  type WarningHandler,
} from "../../tree/mod.ts";
import { applyChanges } from "./apply.ts";
import type { Change } from "../change.ts";
import { fromPatch, isStoredPatch } from "./file.ts";
import { borrowKeyNames } from "./key_names.ts";
import { holdsPlaceholder } from "./placeholders.ts";
import { PatchLog } from "./log.ts";
import { patchFormatOf, patchFormats } from "../../plugin/patch/names.ts";

/** How a patch is applied. */
export interface PatchOptions {
  /** Whether to overwrite a value that is not the one a diff was made from. */
  force?: boolean;
  /** Receives each warning. Without it, warnings go to standard error. */
  onWarning?: WarningHandler;
  /** Plugins whose patch formats count before the default ones. */
  registry?: Registry;
}

/** Whether a value is what `diff` gives. */
export function isDiff(input: unknown): input is readonly Change[] {
  return Array.isArray(input) &&
    input.every((change) => Array.isArray(change?.route) && "kind" in change);
}

/** The format that claims a tree as a patch, by its file's name or its content. */
export function formatClaiming(
  tree: Param,
  base: Param,
  registry?: Registry,
): PatchFormat | undefined {
  return patchFormatOf(fileOf(tree), registry) ??
    patchFormats(registry).findLast((format) =>
      format.detect &&
      (!format.isPlaceholder ||
        holdsPlaceholder(tree, base, (item) => format.isPlaceholder!(item))) &&
      format.detect(tree, base)
    );
}

/** The patch in a plugin's format that turns one tree into another. */
export function makePatch(
  format: PatchFormat,
  base: ParamInput,
  edited: ParamInput,
  { onWarning = printWarning }: PatchOptions,
  namedIn: readonly (Param | string)[] = [],
): Param {
  if (!format.make) {
    throw new PluginError(
      `Cannot make a ${format.name} patch: its plugin only applies them`,
    );
  }
  const log = new PatchLog(onWarning);
  const made = log.record(
    undefined,
    () => format.make!(asTree(base), asTree(edited), log.context("compare")),
  );
  // A patch that was cut from a copy of a whole file is no longer that file.
  const source = decodedFrom(made);
  if (source) setDecodedFrom(made, { ...source, file: undefined });
  borrowKeyNames(made, namedIn);
  return made;
}

/** Applies patches in turn to a copy of a tree, and warns where one undoes another. */
export function patchInTurn(
  base: Param,
  patches: readonly (readonly Change[] | Param)[],
  { force = false, onWarning = printWarning, registry }: PatchOptions,
): Param {
  const root = base.clone();
  const log = new PatchLog(onWarning);
  for (const one of patches) {
    if (one instanceof Param && isStoredPatch(one)) {
      log.record(one, () => applyChanges(root, fromPatch(one), log, force));
    } else if (one instanceof Param) {
      const format = formatClaiming(one, root, registry) ??
        patchFormats(registry).findLast(({ isDefault }) => isDefault);
      if (!format) {
        throw new PluginError(
          "Cannot apply the patch: no plugin knows its format",
          { file: fileOf(one) },
        );
      }
      log.record(one, () => format.apply(root, one, log.context("patch")));
    } else if (isDiff(one)) {
      log.record(
        undefined,
        () => applyChanges(root, one.map((change) => [change]), log, force),
      );
    } else {
      throw new ValueError(
        `Cannot use ${
          describe(one)
        } as a patch: expected the result of diff, or a tree`,
      );
    }
  }
  return root;
}

/**
 * A copy of a tree with a patch applied. Saved, it keeps all of the base's file
 * that the patch does not touch. The patch is the result of `diff`, a tree from
 * `toPatch`, or a patch in a plugin's format. Any other tree is laid over the base
 * by key and position.
 *
 * @example
 * ```ts
 * import { diff, Param, patch } from "@paramkit/core";
 * import assert from "node:assert/strict";
 *
 * const a = Param.from({ angles: [0, 90] });
 * const b = Param.from({ angles: [0, 45, 90], gain: 1.5 });
 * assert.ok(patch(a, diff(a, b)).equals(b));
 * ```
 */
export function patch(
  base: ParamInput,
  changes: readonly Change[] | Param,
  options: PatchOptions = {},
): Param {
  return patchInTurn(asTree(base), [changes], options);
}
