// Looks over a table's cells for what fits, but may not be what was meant.
import {
  Misfit,
  type Param,
  type ParamScalar,
  pathOf,
  printWarning,
  sameValue,
} from "../tree/mod.ts";
import { isExact, readScalar } from "./assign.ts";
import { differs, isEmpty, read } from "./cells.ts";
import { doubtOf } from "./doubts.ts";
import { type Change, checkMisread } from "./misread.ts";
import type { Overlay } from "./table.ts";

function pathAt(table: Overlay, row: number, column: number): string {
  return table.shapes[column].pathIn(`${pathOf(table.target)}[${row}]`);
}

/** Checks the cells that change something. `pairs` has each row's old one. */
export function reviewCells(table: Overlay, pairs: readonly number[]): void {
  const changes: Change[] = [];
  const doubts: [string, Param][] = [];
  pairs.forEach((from, row) =>
    table.dirty(row, from).forEach((isDirty, column) => {
      const [cell, old] = [table.next[row][column]!, table.old[from]?.[column]];
      if (!isDirty || isEmpty(cell)) return;
      const next = read(cell, table.shapes[column], old);
      if (next instanceof Misfit) return;
      const path = () => pathAt(table, from, column);
      if (old) changes.push({ cell, column, old, next, path });
      const others = () =>
        table.old.values().flatMap((cells) =>
          cells[column] ? [cells[column]] : []
        );
      const doubt = doubtOf({
        cell,
        next,
        old,
        column: others,
        isNewRow: from < 0,
      }, path);
      if (doubt) doubts.push([doubt, cell]);
    })
  );
  if (!isExact(table.source)) {
    checkMisread(changes, table.options.onWarning ?? printWarning);
  }
  for (const [doubt, cell] of doubts) table.warn(doubt, cell);
}

/** Tells of cells that were taken for a spreadsheet's spelling of the old value. */
export function warnOfRespelt(table: Overlay, pairs: readonly number[]): void {
  let [count, first] = [0, undefined as [Param, string] | undefined];
  pairs.forEach((from, row) =>
    table.old[from]?.forEach((node, column) => {
      const [old, cell] = [node as ParamScalar, table.next[row][column]];
      if (!/^(f|str|hash|int)/.test(old.type) || isEmpty(cell)) return;
      const alone = readScalar(cell!, old.type);
      if (alone === old.value || sameValue(alone as number, old.value)) return;
      if (differs(cell, table.shapes[column], old)) return;
      count++;
      first ??= [cell!, `${pathAt(table, from, column)} stays ${old}`];
    })
  );
  if (!first) return;
  table.warn(
    `${count} ${count === 1 ? "cell differs" : "cells differ"} only as a ` +
      `spreadsheet shortens values, so ${first[1]}` +
      `${count === 1 ? "" : " and so on"}. ` +
      `To take every cell to the letter, give --format-option exact=true`,
    first[0],
  );
}
