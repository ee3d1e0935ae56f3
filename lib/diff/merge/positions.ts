// Merges lists in which position is identity, as in versions of a patch.
import { childrenOf } from "../../tree/internal.ts";
import type { Param, ParamContainer } from "../../tree/mod.ts";
import { setChildren } from "../reshape.ts";

/**
 * Gives `target`, a copy of the base's list, a merged row at each position. A
 * placeholder counts as a missing row. False means that rows would have to shift
 * into a hole.
 */
export function mergePositions(
  target: ParamContainer,
  sides: readonly ParamContainer[],
  isPlaceholder: (item: Param) => boolean,
  mergeRow: (
    at: number,
    own: Param | undefined,
    theirs: (Param | undefined)[],
  ) => Param | undefined,
): boolean {
  const [old, ...lists] = [target, ...sides].map(childrenOf);
  const held = [old, ...lists].flat().find(isPlaceholder);
  const lengths = lists.map(({ length }) => length);
  const [least, most] = [Math.min(...lengths), Math.max(...lengths)];
  const rowAt = (items: readonly Param[], at: number) =>
    items[at] && !isPlaceholder(items[at]) ? items[at] : undefined;
  const rows = Array.from(
    { length: Math.max(most, old.length) },
    (_, at) => mergeRow(at, rowAt(old, at), lists.map((one) => rowAt(one, at))),
  );
  rows.length = Math.max(
    rows.findLastIndex(Boolean) + 1,
    !held ? 0 : most > old.length ? most : least,
  );
  if (!held && rows.includes(undefined)) return false;
  const blank = (at: number) =>
    old[at] && !rowAt(old, at) ? old[at] : held!.clone();
  setChildren(target, rows.map((row, at) => ({ node: row ?? blank(at) })));
  return true;
}
