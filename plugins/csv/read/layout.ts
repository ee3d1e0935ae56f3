import { unquote } from "../table/cell_text.ts";
import { isDate } from "../table/dates.ts";
import type { Grid } from "../table/grid.ts";
import { isNumber } from "../table/numbers.ts";
import { SEPARATORS } from "../table/options.ts";
import { split } from "../split.ts";

/** How much of a file is looked at to find its separator and its header. */
const SAMPLE_LENGTH = 32_768;
const SAMPLE_LINES = 40;

/** The first records that hold anything. */
function firstRecords(grid: Grid): number[] {
  const found: number[] = [];
  for (let at = 0; at < grid.length && found.length < SAMPLE_LINES; at++) {
    if (grid.usedWidth(at) > 0) found.push(at);
  }
  return found;
}

/** The cells of a record that hold anything. */
export function filledCells(grid: Grid, record: number): string[] {
  return grid.raws(record).map(unquote).filter((text) => text !== "");
}

/** Whether a cell holds a number or a date, as a name seldom does. */
export function isValue(text: string): boolean {
  return isNumber(text) || isDate(text);
}

/**
 * The record that names the columns, or -1 in an empty file. Records above it
 * are a title only if they are too narrow for most of what follows.
 */
export function findHeader(grid: Grid): number {
  const records = firstRecords(grid);
  const widths = records.map((record) => grid.usedWidth(record));
  const isNames = (record: number) => {
    const cells = filledCells(grid, record);
    return cells.length > 1 && !isValue(cells[0]);
  };
  for (let i = 0; i < records.length; i++) {
    const below = widths.slice(i + 1);
    const wider = below.filter((width) => width > widths[i]).length;
    const isComment = /^\s*(#|\/\/)/.test(grid.raw(records[i], 0)) &&
      i + 2 < records.length && isNames(records[i + 1]) &&
      !filledCells(grid, records[i + 1]).some(isValue) &&
      filledCells(grid, records[i + 2]).some(isValue);
    const isLone = widths[i] === 1 && wider > 0 &&
      grid.width(records[i]) > 1;
    if (isComment || isLone || (wider > 1 && wider * 2 > below.length)) {
      continue;
    }
    return i === 0 || isNames(records[i]) ? records[i] : records[0];
  }
  return records[0] ?? -1;
}

/** How well a separator explains a text: 0 for not at all. */
function score(sample: string, separator: string): number {
  const { grid, fault } = split(sample, separator);
  const header = findHeader(grid);
  if (header < 0 || grid.width(header) < 2) return 0;
  const width = grid.width(header);
  const rows = firstRecords(grid).filter((record) => record >= header);
  const even = rows.filter((row) => grid.width(row) === width).length;
  const isCut = fault?.reason.includes("never") ?? true;
  // Commas also stand in text and in numbers, so in a tie they lose.
  const isRare = separator !== "," && separator !== "|";
  return even / (rows.length + (isCut ? 0 : 1)) + (isRare ? 0.001 : 0) +
    even * 0.01;
}

/** The separator of a text's cells. `usual` is the one that its format has. */
export function findSeparator(text: string, usual: string): string {
  const firstLine = text.search(/[\r\n]/);
  const sample = text.slice(
    0,
    SAMPLE_LENGTH + Math.min(firstLine * 3, 2 ** 20),
  );
  let [best, bestScore] = [usual, 0];
  for (const separator of new Set([usual, ...Object.values(SEPARATORS)])) {
    const found = sample.includes(separator) ? score(sample, separator) : 0;
    if (found > 0 && separator === "\t" && usual === "\t") return usual;
    if (found > bestScore) [best, bestScore] = [separator, found];
  }
  if (bestScore > 0 || usual !== ",") return best;
  // One column of numbers with decimal commas has no separator to show.
  const lines = sample.replace(/"[^"]*"/g, "").split(/[\r\n]+/).filter((line) =>
    line.includes(",")
  );
  return lines.length > 0 && lines.every((line) => isNumber(line.trim()))
    ? ";"
    : usual;
}
