import {
  type CodecContext,
  limits,
  Origin,
  type Param,
  type Value,
} from "../../../lib/plugin/mod.ts";
import { Columns } from "../table/flatten.ts";
import { lettersOf, MAX_COLUMNS, MAX_ROWS } from "./address.ts";
import { MAIN } from "./package.ts";
import { cellValue, MAX_TEXT, spellCell } from "./spell.ts";
import { FORMATS, type Styles } from "./styles.ts";

const WIDEST = 60;

/** Refuses a table that a sheet has no room for. */
export function checkRoom(
  table: Param,
  rows: number,
  columns: number,
  context: CodecContext,
): void {
  if (rows <= MAX_ROWS && columns <= MAX_COLUMNS) return;
  throw context.error(
    `Cannot write ${
      table.path || "the table"
    }: a sheet holds up to ${MAX_ROWS} rows and ${MAX_COLUMNS} columns`,
  );
}

/** What a cell holds for a scalar, which must fit in one. */
export function fittingValue(
  node: Param | undefined,
  context: CodecContext,
): Value {
  const value = cellValue(node);
  if (typeof value !== "string" || value.length <= MAX_TEXT) return value;
  throw context.error(
    `Cannot write ${node!.path}: a cell holds up to ${MAX_TEXT} characters`,
    { path: node!.path },
  );
}

/** Warns that a row will not be there when the sheet is read again. */
export function warnOfBlank(row: Param, context: CodecContext): void {
  context.warn(
    `The row ${row.path} has only empty cells, so it will not be read back`,
  );
}

/** The part for a table, with a frozen header and fitted columns. */
export function newSheet(
  table: Param,
  styles: Styles,
  context: CodecContext,
): string {
  const columns = new Columns(context);
  if (table.length === 0) {
    columns.named(
      (Origin.of(table) as { header?: string[] } | undefined)?.header ?? [],
    );
  }
  // Two passes, so that the cells of only one row are gathered at a time.
  const rows = [...table];
  for (const row of rows) columns.cells(row);
  const order = columns.list();
  checkRoom(table, rows.length + 1, order.length, context);
  if (rows.length * (order.length + 1) >= limits.nodes) {
    throw context.error(
      `Cannot write the table: it is past the limit of ${limits.nodes} nodes`,
    );
  }
  // In this style, what is typed over text stays text.
  const textStyle = styles.withFormat(0, FORMATS.text) ?? 0;
  const widths = order.map(() => 8);
  const spellRow = (row: Value[], at: number) => {
    const cells = row.map((value, column) => {
      if (value === null) return "";
      widths[column] = Math.max(widths[column], `${value}`.length);
      return spellCell(
        value,
        lettersOf(column + 1) + (at + 1),
        typeof value === "string" ? textStyle : 0,
        styles,
        "",
      );
    });
    for (const cell of cells) columns.budget.write(cell);
    return `<row r="${at + 1}">${cells.join("")}</row>`;
  };
  const data = [spellRow(order.map(({ name }) => name), 0)];
  let blank: Param | undefined;
  for (const row of rows) {
    const cells = columns.cells(row);
    const values = order.map((one) => fittingValue(cells.get(one), context));
    if (values.every((value) => value === null)) blank ??= row;
    data.push(spellRow(values, data.length));
  }
  if (blank) warnOfBlank(blank, context);
  const cols = widths.map((width, at) =>
    `<col min="${at + 1}" max="${at + 1}" width="${
      Math.min(width + 2, WIDEST)
    }" customWidth="1"/>`
  ).join("");
  return `<worksheet xmlns="${MAIN}"><dimension ref="A1:${
    lettersOf(order.length || 1)
  }${data.length}"/>` +
    `<sheetViews><sheetView workbookViewId="0">` +
    `<pane ySplit="1" topLeftCell="A2" activePane="bottomLeft" state="frozen"/></sheetView></sheetViews>` +
    `${cols && `<cols>${cols}</cols>`}<sheetData>${
      data.join("")
    }</sheetData></worksheet>`;
}
