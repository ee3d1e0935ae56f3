import type { Registry } from "../../plugin/registry.ts";
import type { Codec } from "../../plugin/codec.ts";
import { decodedFrom } from "../../tree/internal.ts";
import {
  asTree,
  describe,
  fileOf,
  placed,
  printWarning,
  ValueError,
} from "../../tree/mod.ts";
import type { Param, ParamInput, WarningHandler } from "../../tree/mod.ts";
import {
  AnnotatedLikeness,
  annotationChanges,
  warnOfSome,
} from "../annotations.ts";
import type { Change, RowOptions } from "../change.ts";
import { diff } from "../diff.ts";
import { rowRules } from "../match/rules.ts";
import type { Conflict } from "./conflict.ts";
import { Merger } from "./merger.ts";
import { partialWarning } from "./partial.ts";
import { formatClaiming, isDiff, patch } from "../patch/patch.ts";
import { isStoredPatch } from "../patch/file.ts";
import { patchFormatOf } from "../../plugin/patch/names.ts";
import { Trail } from "../route.ts";

/** How edits are merged. */
export interface MergeOptions extends RowOptions {
  /** Which of the sides in a conflict wins it. Without this, none does. */
  prefer?: "first" | "last";
  /** Whether to read each side's values in the base's types where they fit. */
  ignoreTypes?: boolean;
  /** Receives each warning about a side, such as one that looks like a patch. */
  onWarning?: WarningHandler;
  /** Plugins whose patch formats count before the default ones. */
  registry?: Registry;
}

/** What a merge gives. */
export interface MergeResult {
  /** A copy of the base with every edit, unless a conflict was left unresolved. */
  readonly tree: Param | undefined;
  /** Every conflict, also those that `prefer` decided. */
  readonly conflicts: Conflict[];
}

/** Whether a side is a patch. Versions of a file that is itself a patch are not. */
export function isPatchOf(
  base: Param,
  side: Param,
  registry?: Registry,
): boolean {
  if (isStoredPatch(side)) return !isStoredPatch(base);
  return !patchFormatOf(fileOf(base), registry) &&
    !!formatClaiming(side, base, registry);
}

/** Whether a tree's file gives each number a type, as paramkit's typed JSON does. */
function hasNumberTypes(node: Param): boolean {
  while (node.parent) node = node.parent;
  const { codec } = (decodedFrom(node) ?? {}) as { codec?: Codec };
  return !!codec?.hasNumberTypes;
}

/**
 * Combines any number of edits of one base. A side is a whole tree, the result of
 * `diff`, or a loaded patch. Edits to different params combine, and so do equal
 * ones; any others are conflicts.
 *
 * @example
 * ```ts
 * import { merge } from "@paramkit/core";
 * import assert from "node:assert/strict";
 *
 * const base = { weight: 98, jumps: 2 };
 * const { tree } = merge(base, [{ ...base, weight: 90 }, { ...base, jumps: 3 }]);
 * assert.deepEqual(tree?.toJSON(), { weight: 90, jumps: 3 });
 * ```
 */
export function merge(
  base: ParamInput,
  sides: readonly (ParamInput | readonly Change[])[],
  options: MergeOptions = {},
): MergeResult {
  const { prefer, ignoreTypes, key, byPosition, onWarning, registry } = options;
  if (prefer !== undefined && prefer !== "first" && prefer !== "last") {
    throw new ValueError(
      `Cannot prefer ${describe(prefer)}: expected "first" or "last"`,
    );
  }
  if (!Array.isArray(sides)) {
    throw new ValueError(
      `Cannot merge ${describe(sides)}: expected an array of sides`,
    );
  }
  const root = asTree(base);
  const positional = new Set<number>();
  const whole = (side: ParamInput, at: number): Param => {
    // An empty array is an empty diff, except as a plain version of a plain array.
    if (isDiff(side) && (side.length > 0 || !Array.isArray(base))) {
      return patch(root, side, { onWarning });
    }
    const tree = asTree(side);
    if (isPatchOf(root, tree, registry)) {
      if (
        !isStoredPatch(tree) &&
        formatClaiming(tree, root, registry)?.isPlaceholder
      ) {
        positional.add(at);
      }
      return patch(root, tree, { onWarning, registry });
    }
    // Only a file may be a patch by mistake. A script removes keys on purpose.
    const isOwnFile = ![undefined, decodedFrom(root)].includes(
      decodedFrom(tree),
    );
    const doubt = isOwnFile && !patchFormatOf(fileOf(root), registry) &&
      partialWarning(root, tree);
    if (doubt) {
      (onWarning ?? printWarning)(placed(doubt, { file: fileOf(tree) }));
    }
    return ignoreTypes
      ? patch(
        root,
        diff(root, tree, { ignoreTypes, key, byPosition, onWarning }),
      )
      : tree;
  };
  const tree = root.clone();
  const versions = sides.map((input, side) => ({
    side,
    value: whole(input, side),
  }));
  const trees = [root, ...versions.map(({ value }) => value)];
  const rules = rowRules(
    trees,
    new AnnotatedLikeness(false, !hasNumberTypes(root)),
    options,
  );
  const merger = new Merger(prefer === "last", rules, positional);
  merger.node(tree, root, versions, new Trail(), 1);
  const { conflicts } = merger;
  // Sides that differ only in an annotation would be listed as if they agreed.
  const reasons = conflicts.flatMap(({ base, sides }) =>
    sides.flatMap(({ value }) => {
      const other = base ?? sides[0].value;
      return other && value ? annotationChanges(other, value, rules) : [];
    })
  );
  warnOfSome(reasons, onWarning ?? printWarning);
  return {
    tree: conflicts.length === 0 || prefer ? tree : undefined,
    conflicts,
  };
}
