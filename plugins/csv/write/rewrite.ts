import { Origin, type Param, type ParamList } from "../../../lib/plugin/mod.ts";
import { isQuoted, quote } from "../table/cell_text.ts";
import type { CsvDocument } from "../read/document.ts";
import type { Column, Columns } from "../table/flatten.ts";
import { rowLine, spellCell, spellName, type Style } from "./spell.ts";

/** A new cell with the padding of the one that it replaces, and its quotes. */
function inPlaceOf(old: string, cell: string, isText: boolean): string {
  if (old.trim() === "") return cell === "" ? old : cell;
  const start = old.length - old.trimStart().length;
  const keepsQuotes = isText && isQuoted(old) && !isQuoted(cell);
  return old.slice(0, start) + (keepsQuotes ? quote(cell) : cell) +
    old.slice(old.trimEnd().length);
}

/** Writes a table over the text that it was read from. */
export function rewrite(
  root: ParamList,
  document: CsvDocument,
  style: Style,
  columns: Columns,
  checkSize: () => void,
): string {
  const { grid, rows: records, headerRecord, header } = document.sheet;
  const { source } = grid;
  const nodes = root.slice();
  /** For each node, the row that it was read from, or -1. */
  const rows = nodes.map((node) => {
    const at = document.positionOf(node);
    return at > 0 ? document.rowOf(at) : -1;
  });
  const isIntact = (at: number) => rows[at] >= 0 && !Origin.isEdited(nodes[at]);

  // A column stays while any row has it. The order stays while any row has its original keys.
  const keepsAll = rows.length === 0 || records.length === 0 ||
    nodes.some((node, at) => rows[at] >= 0 && !Origin.isReshaped(node));
  if (keepsAll) columns.named(header);
  nodes.forEach((node, at) => {
    if (!isIntact(at)) columns.cells(node);
    checkSize();
  });
  const used = new Set(columns.list());
  const read = columns.named(header);
  const places = new Map(read.map((column, at) => [column, at]));
  const kept = read.filter((column) => used.has(column));
  // New rows may list their keys in any order without moving the columns.
  const isMoved = rows.some((row) => row >= 0);
  const order = isMoved || used.size > kept.length ? [...used] : kept;
  if (order.length === 0) {
    throw columns.context.error(
      "Cannot write the table: its rows hold no values",
    );
  }
  const isSame = order.length === read.length &&
    order.every((column, at) => column === read[at]);

  /** A record's cells in the new order, and then its spare empty ones. */
  function arranged(
    record: number,
    cell: (column: Column, old: string | undefined) => string,
  ): string[] {
    const old = record < 0 ? [] : grid.raws(record);
    const cells = order.map((column) => cell(column, old[places.get(column)!]));
    // A short row stays short.
    while (isSame && record >= 0 && cells.length > old.length) {
      if (cells.at(-1) !== "") break;
      cells.pop();
    }
    return cells.concat(old.slice(read.length));
  }

  function cellText(column: Column, node: Param | undefined, old = ""): string {
    if (!node) return inPlaceOf(old, "", false);
    const place = places.get(column);
    const at = document.positionOf(node);
    const isOwn = at > 0 && document.columnOf(at) === place;
    const isKept = isOwn && (!Origin.isEdited(node) || isSameValue(node, at));
    if (isKept) return document.raw(at);
    const cell = spellCell(node, style, column, document.types.columns[place!]);
    return inPlaceOf(old, columns.budget.write(cell), node.type === "str");
  }

  function isSameValue(node: Param, at: number): boolean {
    const old = document.value(at);
    return Object.is(node.value, old) ||
      (node.type === "date" && String(node) === String(old));
  }

  const headerLine = headerRecord < 0 ? "" : arranged(
    headerRecord,
    (column, old) => old ?? spellName(column, style),
  ).join(style.separator);

  function line(at: number): string {
    const record = records[rows[at]] ?? -1;
    columns.budget.keep();
    if (isIntact(at) && isSame) return grid.line(record);
    const cells = isIntact(at) ? undefined : columns.cells(nodes[at]);
    const texts = arranged(
      record,
      (column, old) =>
        cells ? cellText(column, cells.get(column), old) : old ?? "",
    );
    return rowLine(texts, headerLine, style);
  }

  /** The text between two offsets, with any repeat of the header kept in step. */
  function between(start: number, end?: number): string {
    const text = source.slice(start, end);
    return isSame || headerRecord < 0
      ? text
      : text.replaceAll(grid.line(headerRecord), () => headerLine);
  }

  // Line ends and blank lines stay at their positions, whichever rows are there.
  const top = headerRecord < 0 ? records[0] : headerRecord;
  const parts = [source.slice(0, grid.start(top)), headerLine];
  const endOf = (row: number) =>
    row >= 0
      ? grid.end(records[row])
      : headerRecord < 0
      ? grid.start(top)
      : grid.end(headerRecord);
  const isSorted = rows.filter((row) => row >= 0)
    .every((row, at, all) => at === 0 || all[at - 1] < row);
  const slotOf = (at: number) =>
    isSorted ? rows[at] : at < records.length ? at : -1;
  const isAsRead = (at: number) =>
    isSame && isIntact(at) && slotOf(at) === rows[at];
  for (let at = 0; at < rows.length; at++) {
    const slot = slotOf(at);
    const gap = slot < 0
      ? ""
      : between(endOf(slot - 1), grid.start(records[slot]));
    const isFirstLine = at === 0 && headerRecord < 0;
    parts.push(isFirstLine ? "" : gap || style.newline, line(at));
    // The untouched rows that follow in the text are copied in one piece.
    const first = at;
    while (slot >= 0 && rows[at + 1] === slotOf(at) + 1 && isAsRead(at + 1)) {
      at++;
    }
    if (at > first) parts.push(source.slice(endOf(slot), endOf(rows[at])));
  }
  parts.push(between(endOf(records.length - 1)));
  return parts.join("");
}
