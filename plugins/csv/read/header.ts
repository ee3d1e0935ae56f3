// Tells a table's header from the titles above it and the rows below it.
import { BOOL, unquote } from "../table/cell_text.ts";
import { isDate } from "../table/dates.ts";
import { isErrorCell } from "../table/error_cells.ts";
import type { Grid } from "../table/grid.ts";
import { isNumber } from "../table/numbers.ts";

/** How many records are looked at to find the separator and the header. */
const SAMPLE_LINES = 40;
const COMMENT = /^\s*(#|\/\/)/;
const NO_VALUE = /^(n\/?a|none|null|tbd|[-?]*)$/i;

/** The record that names the columns, or -1 in an empty file. */
export interface Header {
  record: number;
  /** Another record that may as well be the header. */
  rival?: number;
}

/** The first records that hold anything. */
export function firstRecords(grid: Grid): number[] {
  const found: number[] = [];
  for (let at = 0; at < grid.length && found.length < SAMPLE_LINES; at++) {
    if (grid.usedWidth(at) > 0) found.push(at);
  }
  return found;
}

/** The cells of a record that hold anything. */
function filledCells(grid: Grid, record: number): string[] {
  return grid.raws(record).map(unquote).filter((text) => text !== "");
}

/** Whether a cell holds a number or a date, as a name seldom does. */
function isValue(text: string): boolean {
  return isNumber(text) || isDate(text);
}

/** Whether a cell is a year or a date, which often names a column of amounts. */
function isPeriod(text: string): boolean {
  return /^(19|20)\d\d$/.test(text) || isDate(text);
}

/** Whether a record is a header or a row, if the cells below it tell. */
function roleOf(grid: Grid, record: number): "header" | "row" | undefined {
  const rows = firstRecords(grid).filter((other) => other > record);
  const isTyped = (text: string) =>
    isValue(text) || BOOL.test(text) || /^\W?\d[\d.,]*\s?\S{0,3}$/.test(text);
  let role: "row" | undefined;
  for (let column = 0; column < grid.usedWidth(record); column++) {
    const name = grid.text(record, column);
    if (NO_VALUE.test(name) || isErrorCell(name)) continue;
    const cells = rows.map((row) => grid.text(row, column)).filter(Boolean);
    const isName = !isTyped(name) || (isPeriod(name) && !cells.some(isPeriod));
    if (isName && cells.filter(isTyped).length * 2 > cells.length) {
      return "header";
    }
    const repeats = rows.some((row) =>
      grid.text(row, column) === name && grid.line(row) !== grid.line(record)
    );
    if (!isName || repeats) role = "row";
  }
  return role;
}

/** Whether a blank line stands between a record and the next that holds anything. */
function isBlankAfter(grid: Grid, record: number, next: number): boolean {
  const gap = grid.source.slice(grid.end(record), grid.start(next));
  return gap.split(/\r\n?|\n/).length > 2;
}

/** How many of the first records are comments, or too narrow for what follows. */
function countTitles(grid: Grid, records: number[]): number {
  const widths = records.map((record) => grid.usedWidth(record));
  const isNames = (record: number) => {
    const cells = filledCells(grid, record);
    return cells.length > 1 && !isValue(cells[0]);
  };
  const count = records.findIndex((record, i) => {
    const below = widths.slice(i + 1);
    const wider = below.filter((width) => width > widths[i]).length;
    const isComment = COMMENT.test(grid.raw(record, 0)) &&
      i + 2 < records.length && isNames(records[i + 1]) &&
      !filledCells(grid, records[i + 1]).some(isValue) &&
      filledCells(grid, records[i + 2]).some(isValue);
    const isLone = widths[i] === 1 && wider > 0 && grid.width(record) > 1;
    return !(isComment || isLone || (wider > 1 && wider * 2 > below.length));
  });
  return count > 0 && isNames(records[count]) ? count : 0;
}

/**
 * Finds the header. A narrow first line may be a title, a header whose last
 * names are empty, or the header of one column whose cells hold the separator.
 * `usual` is the separator that the file's format has.
 */
export function findHeader(grid: Grid, usual: string): Header {
  const records = firstRecords(grid);
  const count = countTitles(grid, records);
  const record = records[count] ?? -1;
  if (count === 0) return { record };
  const width = grid.usedWidth(record);
  // A comment counts only if it has a name for each column, as in #id,name.
  const above = records.slice(0, count).filter((line) =>
    !COMMENT.test(grid.raw(line, 0)) ||
    (grid.usedWidth(line) === width && !/, /.test(grid.line(line)))
  );
  if (above.length === 0) return { record };
  const top = above.reduce((a, b) =>
    grid.usedWidth(b) > grid.usedWidth(a) ? b : a
  );
  const isPadded = grid.width(top) >= width;
  const role = roleOf(grid, record);
  const rows = records.slice(count + 1);
  const isRow = role === "row" || (role === undefined && isPadded &&
    rows.filter((row) => grid.usedWidth(row) < width).length * 2 > rows.length);
  if (filledCells(grid, top).length > 1) {
    if (!isPadded || role === "header") return { record, rival: top };
    return { record: top, rival: isRow ? undefined : record };
  }

  const title = filledCells(grid, top)[0];
  const words = title.split(/\s+/).length;
  // Some files have a blank line after every row.
  const isSetOff = isBlankAfter(grid, records[count - 1], record) &&
    !isBlankAfter(grid, record, rows[0] ?? record);
  if (role === "header" || isSetOff || (words > 2 && !isRow)) return { record };
  const mayBeName = isRow || /^\p{Ll}/u.test(title);
  if (isPadded) {
    if (width > 2 && !mayBeName) return { record };
    return words > 1 && !isRow
      ? { record, rival: top }
      : { record: top, rival: record };
  }
  const mayBeOneColumn = mayBeName || grid.separator !== usual ||
    grid.line(record).includes(", ");
  return { record, rival: mayBeOneColumn ? top : undefined };
}

/** Whether the record that stands where a header would is a row of values. */
export function holdsValues(grid: Grid, record: number): boolean {
  const cells = grid.raws(record).map((raw) => raw.trim());
  const values = cells.filter(isValue);
  if (values.length === cells.length) return true;
  // Columns may be numbered, or named by periods or by the steps of a sweep.
  const isScale = values.length > 1
    ? values.every((text, at) => at === 0 || +text > +values[at - 1])
    : values[0] === "0";
  return !isScale && !values.every(isPeriod) && !cells.includes("") &&
    record + 1 < grid.length && roleOf(grid, record) === "row";
}
