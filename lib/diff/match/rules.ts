import { checkKey } from "../../fill/mod.ts";
import type { Registry } from "../../plugin/registry.ts";
import { childAt, keysOf } from "../../tree/internal.ts";
import { fileOf, type Param, type ParamContainer } from "../../tree/mod.ts";
import type { RowOptions } from "../change.ts";
import { patchFormatOf, patchFormats } from "../../plugin/patch/names.ts";
import type { Likeness } from "./likeness.ts";
import { eachRow, rowsOf, typesOf } from "./rows.ts";

/** What decides which row is which, throughout one diff or merge. */
export interface RowRules extends RowOptions {
  likeness: Likeness;
  /** Whether the order of a struct's members counts. */
  ordered?: boolean;
  /** Whether unnamed rows stay in place wherever a list keeps its length. */
  staysInPlace?: boolean;
  /** Whether an item only holds a place, in some format of patch. */
  isPlaceholder(item: Param): boolean;
}

/** The rules for some versions of a tree, the original first. */
export function rowRules(
  trees: readonly Param[],
  likeness: Likeness,
  options: RowOptions & { ordered?: boolean; registry?: Registry } = {},
): RowRules {
  const { key, ordered, registry } = options;
  if (key !== undefined) checkKey(key, trees);
  const formats = patchFormats(registry).filter((one) => one.isPlaceholder);
  return {
    likeness,
    key,
    ordered,
    byPosition: options.byPosition ||
      !!patchFormatOf(fileOf(trees[0]), registry)?.isPlaceholder,
    isPlaceholder: (item) => formats.some((one) => one.isPlaceholder!(item)),
  };
}

/** Whether position is identity in some versions of a list, as it is in a patch. */
export function isPositional(
  lists: readonly Param[],
  { byPosition, isPlaceholder }: RowRules,
): boolean {
  if (byPosition) return true;
  const items = lists.map((list) => rowsOf(list as ParamContainer));
  // Among items of its own type, a placeholder may be an ordinary value.
  const types = new Set(items.flatMap((rows) => [...typesOf(rows)]));
  return types.size > 1 &&
    items.some((rows) => eachRow(rows).some(isPlaceholder));
}

/** Whether a list is among hashed keys. Programs read such files by index. */
export function isIndexed(list: ParamContainer): boolean {
  let owner = list.parent;
  while (owner?.type === "list") owner = owner.parent;
  owner ??= childAt(list, 0);
  return owner?.type === "struct" &&
    typeof keysOf(owner as ParamContainer)[0] === "number";
}
