// Fills a list of rows from a table, once the rows of the two are matched.
import { childAt, childrenOf, spliceChildren } from "../tree/internal.ts";
import {
  isContainer,
  Misfit,
  nameOf,
  type Param,
  type ParamContainer,
  placeOf,
  ValueError,
} from "../tree/mod.ts";
import { assign, countMoved } from "./assign.ts";
import { isEmpty, read, RowBuilder } from "./cells.ts";
import type { FillReport } from "./options.ts";
import type { Overlay } from "./overlay.ts";
import { reviewCells, warnOfRespelt } from "./review.ts";
import type { Matching } from "./rows.ts";

/** Fewer rows than this may well be deleted by hand, even if they are most of a list. */
const MANY_ROWS = 5;

/** Whether the list keeps its own order of rows, and not the table's. */
function keepsOrder(table: Overlay, matching: Matching): boolean {
  const { target, source, options, shapes, shape } = table;
  const { id, isMoved, pairs } = matching;
  const refuse = (reason: string) =>
    new ValueError(
      `Cannot match the rows with those of ${nameOf(target)}: ${reason}`,
      placeOf(source),
    );
  const isPartial = shape.cells().some((cell) => cell.column < 0);
  if (id === undefined && isPartial && pairs.length !== target.length) {
    if (pairs.length === 0) throw refuse("the table has no rows");
    throw refuse(
      "rows were added or removed, and none of the table's columns tells them " +
        "apart. Keep every column, or one that names the rows",
    );
  }
  const lost = target.length - pairs.filter((old) => old >= 0).length;
  const shrink = target.length - pairs.length;
  if (isPartial && shrink > 0) {
    table.warn(
      `${lost} of the rows of ${nameOf(target)} ${lost === 1 ? "is" : "are"} ` +
        `removed. A column that the table lacks stays, but a row does not`,
    );
  } else if (shrink >= MANY_ROWS && shrink > pairs.length) {
    table.warn(
      `${lost} of the ${target.length} rows of ${
        nameOf(target)
      } are removed. ` +
        `If the sheet was filtered, save it with all its rows`,
    );
  }
  if (!isMoved || options.rowOrder) {
    return isMoved && options.rowOrder === "keep";
  }
  if (id !== undefined) {
    table.warn(
      `The rows are in another order. They were matched by ${
        shapes[id].name
      }, ` +
        `and ${
          nameOf(target)
        } keeps its order. To move them, give --row-order table`,
    );
    return true;
  }
  if (!table.looksSorted(matching)) return false;
  throw refuse(
    "they seem to have been sorted, and no column names them. Give " +
      "--row-order keep to undo the sorting, or --row-order table to keep it",
  );
}

/** A node of the list, or nothing for a new row, and what it is to become. */
type Edit = [old: Param | undefined, next: Param];

/** The edits to an old row, if all that the `dirty` columns do is set its own scalars. */
function scalarEdits(
  table: Overlay,
  row: number,
  oldRow: ParamContainer,
  dirty: readonly number[],
): Edit[] | undefined {
  const [shapes, columns] = [table.shape.shapesIn(oldRow), new Set(dirty)];
  const edits: Edit[] = [];
  for (const [at, old] of childrenOf(oldRow).entries()) {
    const { column } = shapes[at];
    if (!columns.has(column)) continue;
    const cell = table.next[column].get(row)!;
    if (isContainer(old) || isEmpty(cell)) return undefined;
    const next = read(cell, shapes[at], old);
    if (next instanceof Misfit) return undefined;
    edits.push([old, next]);
  }
  // A copy has no spare room, which counts when every row is edited.
  return edits.length === dirty.length ? edits.slice() : undefined;
}

/** Fills a list of rows from a table whose cells are read by the list's types. */
export function fillTable(table: Overlay): FillReport {
  const { target, source, options } = table;
  const { length } = target;
  const matching = table.match();
  // What only looks like a move among unnamed rows is edits to rows in place.
  const isInPlace = matching.isMoved && matching.id === undefined &&
    !options.rowOrder && length === source.length;
  const pairs = isInPlace ? [...matching.pairs.keys()] : matching.pairs;
  reviewCells(table, pairs);
  const isKept = keepsOrder(table, matching);
  const report = { changed: 0, added: 0, removed: length, moved: 0 };

  // Nothing is changed until every row is read, as a cell may yet be refused.
  const edits = pairs.map((from, row): Edit[] | undefined => {
    const { dirty } = table.compare(row, from);
    if (from < 0) report.added++;
    else {
      report.changed += dirty.length;
      report.removed--;
      if (dirty.length === 0) return undefined;
    }
    const old = childAt(target, from) as ParamContainer | undefined;
    return old && scalarEdits(table, row, old, dirty) ||
      [[old, new RowBuilder(table, row, from, dirty).build(table.shape, old)!]];
  });
  warnOfRespelt(table, pairs);

  const order = [...pairs.keys()];
  const rank = (row: number) => pairs[row] < 0 ? length : pairs[row];
  if (isKept) order.sort((a, b) => rank(a) - rank(b));
  report.moved = countMoved(order.map((row) => pairs[row]));
  for (const row of order) {
    edits[row]?.forEach(([old, next]) => old && assign(old, next));
  }
  if (report.added + report.removed + report.moved > 0) {
    const olds = childrenOf(target);
    const nodes = order.map((row) => olds[pairs[row]] ?? edits[row]![0][1]);
    spliceChildren(target, 0, length, nodes);
  }
  return report;
}
