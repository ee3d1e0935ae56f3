import type { CodecContext } from "../../../lib/plugin/mod.ts";
import { Budget } from "./budget.ts";
import { BOOL, isQuoted, needsQuotes } from "./cell_text.ts";
import {
  DATE_ORDERS,
  type DateOrder,
  plainDate,
  readInstant,
} from "./dates.ts";
import { warnOfDoubts } from "./doubts.ts";
import type { Grid } from "./grid.ts";
import { type Every, isAddress } from "./lookalikes.ts";
import {
  bookkeepersSize,
  type Decimal,
  isIdentifier,
  PLAIN_FRACTION,
  PLAIN_WHOLE,
  plainNumber,
} from "./numbers.ts";
import type { TableOptions } from "./options.ts";

/** A table whose cells are still text. */
export interface Sheet {
  grid: Grid;
  /** The record that names the columns, or -1. */
  headerRecord: number;
  header: string[];
  /** The record of each row. */
  rows: number[];
  /** Whether every cell is in quotes, so that they say nothing of its type. */
  quotesAll: boolean;
  options: TableOptions;
}

/** How the cells of a column are read. */
export interface ColumnType {
  type: "bool" | "int" | "f64" | "date" | "datetime" | "str";
  decimal?: Decimal;
  dates?: DateOrder;
  /** The first cell that holds anything, whose spelling new cells follow. */
  model: string;
}

/** The types of a table's columns, and the decimal mark and date order that they share. */
export interface ColumnTypes {
  columns: ColumnType[];
  decimal?: Decimal;
  dates?: DateOrder;
}

/** The decimal marks, or the date orders, under which every cell of a column can be read. */
interface Readings<Way> {
  ways: Way[];
  /** A record whose cell does not come out the same in every way. */
  doubt?: number;
}

function cellsOf({ grid, rows }: Sheet, column: number): Every {
  return (test) =>
    rows.every((record) => {
      const text = grid.text(record, column).trim();
      return text === "" || test(text, record);
    });
}

function numberReadings(
  every: Every,
  given: Decimal | undefined,
): Readings<Decimal> & { fractions: Set<Decimal> } {
  let ways: Decimal[] = given ? [given] : [".", ","];
  let doubt: number | undefined;
  const fractions = new Set<Decimal>();
  every((text, record) => {
    if (PLAIN_WHOLE.test(text)) return true;
    const isSettled = ways.length === 1 && ways[0] === "." &&
      fractions.has(".");
    if (isSettled && PLAIN_FRACTION.test(text)) return true;
    const found = new Set<string>();
    ways = ways.filter((way) => {
      const plain = plainNumber(text, way);
      if (plain === undefined || isIdentifier(text, plain)) return false;
      if (/[^\d-]/.test(plain)) fractions.add(way);
      return found.add(plain);
    });
    if (found.size > 1) doubt ??= record;
    return ways.length > 0;
  });
  // A column of nothing but (1) and (2) holds footnotes.
  if (every((text) => bookkeepersSize(text) !== undefined)) ways = [];
  if (every(isAddress)) ways = [];
  return { ways, doubt, fractions };
}

function dateReadings(
  every: Every,
  given: DateOrder | undefined,
): Readings<DateOrder> {
  let ways = given ? [given] : [...DATE_ORDERS];
  const doubts = new Map<string, number>();
  every((text, record) => {
    const days = ways.map((way) => plainDate(text, way));
    days.forEach((a, i) =>
      days.forEach((b, j) => {
        if (a === b || doubts.has(ways[i] + ways[j])) return;
        doubts.set(ways[i] + ways[j], record);
      })
    );
    ways = ways.filter((_, at) => days[at] !== undefined);
    return ways.length > 0;
  });
  return {
    ways,
    doubt: doubts.get(ways[0] + ways[1]) ?? doubts.get(ways[0] + ways[2]),
  };
}

/** Whether the user, or quotes that nothing else calls for, say "text". */
function isMarkedText(sheet: Sheet, column: number): boolean {
  const { grid, header, options, quotesAll } = sheet;
  const name = header[column].toLowerCase();
  if (options.text.includes(name) || options.text.includes("*")) return true;
  return !quotesAll &&
    cellsOf(sheet, column)((text, record) =>
      isQuoted(grid.raw(record, column)) && !needsQuotes(text, grid.separator)
    );
}

/** The one way that every column which can tell agrees on. */
function agreed<Way>(all: (Readings<Way> | undefined)[]): Way | undefined {
  const sure = new Set(all.flatMap((r) => r?.ways.length === 1 ? r.ways : []));
  return sure.size === 1 ? [...sure][0] : undefined;
}

/** The end of the error for an ambiguous number such as 1,234. */
export function askDecimal(text: string): string {
  return `it is ${plainNumber(text, ".")} with a decimal point and ` +
    `${plainNumber(text, ",")} with a decimal comma. Say which with ` +
    `--format-option decimal=point or decimal=comma`;
}

/** The end of the error for an ambiguous date such as 03/04/2026. */
export function askDates(text: string, ways: readonly DateOrder[]): string {
  return `it could be ${
    ways.map((way) => plainDate(text, way)).join(" or ")
  }. ` +
    `Say which with --format-option ${
      ways.map((way) => `dates=${way}`).join(" or ")
    }`;
}

/** Gives each column the one type that suits all of its cells. */
export function typeColumns(sheet: Sheet, context: CodecContext): ColumnTypes {
  const { grid, header, options } = sheet;
  const budget = new Budget(context);
  const surveys = header.map((_, column) => {
    budget.keep();
    const every = cellsOf(sheet, column);
    let model = "";
    every((text) => !(model = text));
    if (isMarkedText(sheet, column) || model === "") return { model };
    if (every((text) => BOOL.test(text))) return { model, isBool: true };
    // A table of names and values may have bools in the same column as its numbers.
    const numbers = numberReadings(
      (test) => every((text, record) => BOOL.test(text) || test(text, record)),
      options.decimal,
    );
    // 1.200.300 is no number unless the file shows decimal commas.
    const isDotted = numbers.ways.join("") === "," && !options.decimal &&
      !numbers.fractions.has(",") && grid.separator !== ";";
    if (numbers.ways.length > 0) {
      return isDotted ? { model, dotted: numbers } : { model, numbers };
    }
    const dates = dateReadings(every, options.dates);
    return dates.ways.length > 0 ? { model, dates } : { model, every };
  });
  const decimal = options.decimal ?? agreed(surveys.map((s) => s.numbers));
  const order = options.dates ?? agreed(surveys.map((s) => s.dates));

  function ask(record: number, column: number, how: (text: string) => string) {
    const text = grid.text(record, column).trim();
    return context.error(
      `Cannot read ${text} in the column ${JSON.stringify(header[column])}: ` +
        `${how(text)}, or keep it as text with text=${header[column]}`,
      grid.place(record, column),
    );
  }

  function markOf({ ways, doubt }: Readings<Decimal>, column: number) {
    if (ways.length === 1) return ways[0];
    if (doubt === undefined) return decimal;
    const hasComma = !cellsOf(sheet, column)((text) => !text.includes(","));
    // Without semicolons, 1.234 is a fraction unless the file suggests otherwise.
    if (!hasComma && grid.separator !== ";" && decimal !== ",") return ".";
    if (decimal && (hasComma || grid.separator !== ",")) return decimal;
    throw ask(doubt, column, askDecimal);
  }

  const columns = surveys.map((survey, column): ColumnType => {
    budget.keep();
    const { model, dates, every } = survey;
    const numbers = survey.numbers ??
      (decimal === "," ? survey.dotted : undefined);
    if (numbers) {
      const mark = markOf(numbers, column);
      const type = numbers.fractions.has(mark ?? ".") ? "f64" : "int";
      return { type, decimal: mark, model };
    }
    if (dates) {
      const { ways, doubt } = dates;
      const way = ways.find((way) => way === order);
      if (way || doubt === undefined) {
        return { type: "date", dates: way ?? ways[0], model };
      }
      throw ask(doubt, column, (text) => askDates(text, ways));
    }
    if (survey.isBool) return { type: "bool", model };
    const isTime = every?.((text) => readInstant(text) !== undefined);
    return { type: isTime ? "datetime" : "str", model };
  });
  const findings = surveys.map(({ numbers, every }, column) => {
    budget.keep();
    return {
      type: columns[column].type,
      every: cellsOf(sheet, column),
      isLeftOver: every !== undefined,
      mark: numbers?.ways.length === 1 ? numbers.ways[0] : undefined,
    };
  });
  warnOfDoubts(sheet, findings, context);
  return { columns, decimal, dates: order };
}
