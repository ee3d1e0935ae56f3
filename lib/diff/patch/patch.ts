import {
  asTree,
  describe,
  Param,
  type ParamInput,
  printWarning,
  ValueError,
  type WarningHandler,
} from "../../tree/mod.ts";
import { applyChanges } from "./apply.ts";
import type { Change } from "../change.ts";
import { fromPatch, isStoredPatch } from "./file.ts";
import { PatchLog } from "./log.ts";
import { applyPrcx } from "./prcx_apply.ts";

/** How a patch is applied. */
export interface PatchOptions {
  /** Whether to overwrite a value that is not the one a diff was made from. */
  force?: boolean;
  /** Receives each warning. Without it, warnings go to standard error. */
  onWarning?: WarningHandler;
}

/** Whether a value is what `diff` gives. */
export function isDiff(input: unknown): input is readonly Change[] {
  return Array.isArray(input) &&
    input.every((change) => Array.isArray(change?.route) && "kind" in change);
}

/** Applies patches in turn to a copy of a tree, and warns where one undoes another. */
export function patchInTurn(
  base: Param,
  patches: readonly (readonly Change[] | Param)[],
  { force = false, onWarning = printWarning }: PatchOptions,
): Param {
  const root = base.clone();
  const log = new PatchLog(onWarning);
  for (const one of patches) {
    if (one instanceof Param) {
      log.record(
        one,
        () =>
          isStoredPatch(one)
            ? applyChanges(root, fromPatch(one), log, force)
            : applyPrcx(root, one, log),
      );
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
 * `toPatch`, or any other tree, which is applied as ARCropolis applies a `.prcx`.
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
