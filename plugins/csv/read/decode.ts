import {
  type DecodeContext,
  limits,
  lineAndColumn,
  type Param,
} from "../../../lib/plugin/mod.ts";
import {
  isNameQuoted,
  isQuoted,
  unguard,
  unquote,
} from "../table/cell_text.ts";
import { type Sheet, typeColumns } from "../table/column_types.ts";
import { CsvDocument } from "./document.ts";
import type { Grid } from "../table/grid.ts";
import { findHeader, holdsValues } from "./header.ts";
import { findSeparator } from "./separator.ts";
import {
  readOptions,
  SEPARATORS,
  type TableOptions,
} from "../table/options.ts";
import { split } from "../split.ts";

/** Excel's first line, which names the separator. */
const SEP_LINE = /^("?)sep=([^"\r\n])\1\2*(?=[\r\n]|$)/i;

function separatorOption(separator: string): string {
  const [name] = Object.entries(SEPARATORS).find(([, it]) => it === separator)!;
  return `separator=${name}`;
}

function tooLarge(context: DecodeContext): Error {
  return context.error(
    `Cannot read the table: it is past the limit of ${limits.nodes} nodes`,
  );
}

/** Refuses a text with too many cells, or too many quotes in one, before any is made. */
function checkSize(
  text: string,
  separator: string,
  context: DecodeContext,
): void {
  const most = limits.nodes;
  if (text.length <= most) return;
  const mark = separator.charCodeAt(0);
  let cells = 0, quotes = 0, inQuotes = false, last = mark;
  for (let at = 0; at < text.length; at++) {
    const code = text.charCodeAt(at);
    const isEnd = code === 13 || (code === 10 && last !== 13);
    if (code === 34) {
      const opens = last === mark || last === 34 || last === 10 || last === 13;
      inQuotes = !inQuotes && opens;
      if (++quotes > most) {
        throw context.error(
          `Cannot read the cell: it is past the limit of ${most} quotes`,
          lineAndColumn(text, at),
        );
      }
    } else if (!inQuotes && (code === mark || isEnd)) {
      if (++cells > most) throw tooLarge(context);
      quotes = 0;
    }
    last = code;
  }
}

function readGrid(
  context: DecodeContext,
  options: TableOptions,
  usual: string,
): Grid {
  const text = context.text();
  if (text.includes("\0")) {
    throw context.error(
      "Cannot read the table: it holds a zero byte, as a binary file does. " +
        "Save a workbook as CSV first",
      lineAndColumn(text, text.indexOf("\0")),
    );
  }
  const named = SEP_LINE.exec(text);
  const given = options.separator ?? named?.[2];
  const { separator, isTied } = given
    ? { separator: given, isTied: false }
    : findSeparator(text, usual);
  if (isTied) {
    context.warn(
      `The rows were split at "${separator}", but "${usual}" fits them as well. ` +
        `Say which with --format-option ${separatorOption(separator)} or ` +
        separatorOption(usual),
      { line: 1, column: 1 },
    );
  }
  checkSize(text, separator, context);
  const { grid, fault } = split(text, separator, named?.[0].length);
  if (!fault) return grid;
  throw context.error(
    `Cannot read the cell: ${fault.reason}`,
    lineAndColumn(text, fault.offset),
  );
}

function headerOf(
  grid: Grid,
  context: DecodeContext,
  options: TableOptions,
  usual: string,
): number {
  const line = options.header;
  if (line === 0) return -1;
  if (line !== undefined) {
    for (let record = 0; record < grid.length; record++) {
      if (grid.place(record).line === line) return record;
    }
    throw context.error(
      `Cannot use header=${line}: no row starts on that line`,
    );
  }
  const { record, rival } = findHeader(grid, usual);
  if (record < 0) return record;
  const advise = (message: string) => context.warn(message, grid.place(record));
  const option = (at: number) => `header=${grid.place(at).line}`;
  if (rival !== undefined) {
    const other = grid.width(rival) > 1
      ? option(rival)
      : `${separatorOption(grid.separator === "," ? ";" : ",")} for one column`;
    advise(
      (rival < record
        ? "The lines above this header were taken for a title"
        : "This line was taken for the header, but may be a title, or with header=none a row") +
        `. Say which with --format-option ${option(record)}, or ${other}`,
    );
  } else if (holdsValues(grid, record)) {
    advise(
      "This row of values was taken for the header. " +
        "If that is wrong, give --format-option header=none",
    );
  }
  return record;
}

function readSheet(
  grid: Grid,
  context: DecodeContext,
  options: TableOptions,
  usual: string,
): Sheet {
  const headerRecord = headerOf(grid, context, options, usual);
  const hasHeader = headerRecord >= 0;
  const names = hasHeader ? grid.raws(headerRecord) : [];
  const headerLine = names.length > 1 ? grid.line(headerRecord) : undefined;
  const allQuoted = (raws: string[]) =>
    raws.every((raw) => raw === "" || isQuoted(raw));
  const quotesNames = allQuoted(names) &&
    (!hasHeader ||
      names.some((raw) => !isNameQuoted(unquote(raw), grid.separator)));
  let width = names.findLastIndex((raw) => raw.trim() !== "") + 1;
  let [quotesAll, short] = [quotesNames, -1];
  const rows: number[] = [];
  for (let record = headerRecord + 1; record < grid.length; record++) {
    const used = grid.usedWidth(record);
    const line = grid.line(record);
    // Unless the file quotes everything, a line with "" is an empty row and not a blank line.
    const isBlank = used === 0 && (quotesNames || !line.includes('"'));
    if (isBlank || line === headerLine) continue;
    if (hasHeader && used > names.length) {
      throw context.error(
        `Cannot read the row: it has ${used} cells and the header has ` +
          `${names.length}. Put a cell that holds ${
            JSON.stringify(grid.separator)
          } in quotes`,
        grid.place(record, names.length),
      );
    }
    if (short < 0 && grid.width(record) < width) short = record;
    width = Math.max(width, used);
    quotesAll &&= allQuoted(grid.raws(record));
    rows.push(record);
  }
  if (1 + rows.length * (width + 1) > limits.nodes) throw tooLarge(context);
  if (short >= 0) {
    context.warn(
      `This row has ${grid.width(short)} of ${width} cells. ` +
        `Cells that a row lacks are read as empty`,
      grid.place(short),
    );
  }
  quotesAll &&= width > 0;
  const header = Array.from(
    { length: width },
    (_, at) => hasHeader ? unguard(unquote(names[at])) : `column${at + 1}`,
  );
  return { grid, headerRecord, header, rows, quotesAll, options };
}

/** Checks a whole table. Its rows become nodes when they are reached. */
export function decode(context: DecodeContext, usual: string): Param {
  const options = readOptions(context);
  const grid = readGrid(context, options, usual);
  const sheet = readSheet(grid, context, options, usual);
  return new CsvDocument(sheet, typeColumns(sheet, context), context).list(0);
}
