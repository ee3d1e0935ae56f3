// Checks a table's cells for what fits, but may not be what was meant.
import {
  Misfit,
  type Param,
  type ParamScalar,
  printWarning,
  sameValue,
} from "../tree/mod.ts";
import { readScalar, takesCellsLiterally } from "./assign.ts";
import { differs, isEmpty, read } from "./cells.ts";
import { doubtOf } from "./doubts.ts";
import { type Change, checkMisread, isSuspect } from "./misread.ts";
import type { Overlay } from "./overlay.ts";

/** Checks the cells that change something. `pairs` has each row's old one. */
export function reviewCells(table: Overlay, pairs: readonly number[]): void {
  const doubts: [text: string, row: number, column: number][] = [];
  const others = table.old.map((column) => () => column.all());
  const changes: Change[] = [];
  pairs.forEach((from, row) => {
    for (const column of table.compare(row, from).dirty) {
      const [cell, shape] = [
        table.next[column].get(row)!,
        table.shapes[column],
      ];
      if (isEmpty(cell)) continue;
      const old = table.old[column].get(from);
      const next = read(cell, shape, old);
      if (next instanceof Misfit) continue;
      const path = () => table.pathOf(from, shape);
      if (old && isSuspect({ old, next })) {
        changes.push({
          get cell() {
            return table.cellAt(row, column);
          },
          column,
          old,
          next,
          path,
        });
      }
      const doubt = doubtOf(
        { cell, next, old, column: others[column], isNewRow: from < 0 },
        path,
      );
      if (doubt) doubts.push([doubt, row, column]);
    }
  });
  if (!takesCellsLiterally(table.source)) {
    checkMisread(changes, table.options.onWarning ?? printWarning);
  }
  for (const [doubt, row, column] of doubts) {
    table.warn(doubt, table.cellAt(row, column));
  }
}

/** Warns of cells that were taken for a spreadsheet's spelling of the old value. */
export function warnOfRespelt(table: Overlay, pairs: readonly number[]): void {
  let [count, first] = [0, undefined as [Param, string] | undefined];
  pairs.forEach((from, row) => {
    if (from < 0 || !table.compare(row, from).isRespelt) return;
    table.shapes.forEach((shape, column) => {
      const old = table.old[column].get(from) as ParamScalar | undefined;
      const cell = table.next[column].get(row);
      if (!old || !/^(f|str|hash|int)/.test(old.type) || isEmpty(cell)) return;
      const alone = readScalar(cell!, old.type);
      if (alone === old.value || sameValue(alone as number, old.value)) return;
      if (differs(cell, shape, old)) return;
      count++;
      first ??= [
        table.cellAt(row, column),
        `${table.pathOf(from, shape)} stays ${old}`,
      ];
    });
  });
  if (!first) return;
  table.warn(
    `${count} ${count === 1 ? "cell differs" : "cells differ"} only as a ` +
      `spreadsheet shortens values, so ${first[1]}` +
      `${count === 1 ? "" : " and so on"}. ` +
      `To take every cell to the letter, give --format-option exact=true`,
    first[0],
  );
}
