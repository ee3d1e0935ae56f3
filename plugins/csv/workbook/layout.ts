// Finds the table in a sheet.
import { findHeader, holdsValues } from "../read/header.ts";
import { quote } from "../table/cell_text.ts";
import { Grid } from "../table/grid.ts";
import { lettersOf } from "./address.ts";
import type { Cell, Row } from "./cells.ts";

/** How many rows are looked at to find the header. */
const SAMPLE_ROWS = 40;

/** Which cells of a sheet make its table. */
export interface Layout {
  /** The number of the header's row, or 0 if columns are named by letter. */
  header: number;
  names: string[];
  /** The sheet's column for each name. */
  columns: number[];
  /** The sheet's row for each of the table's. */
  numbers: number[];
}

function filled(row: Row): Cell[] {
  return row.cells.filter((cell) => cell.value !== null || cell.isFormula);
}

/** Rows as the text that a spreadsheet would save, for the rules that CSV has. */
function gridOf(rows: Row[], columns: number[]): Grid {
  const records = rows.map((row) => {
    const values = new Map(
      row.cells.map(({ column, value }) => [column, value]),
    );
    return columns.map((column) => values.get(column) ?? null)
      .map((value) =>
        typeof value === "string" ? quote(value) : `${value ?? ""}`
      );
  });
  const ends = rows.map((row, at) =>
    rows[at + 1]?.number > row.number + 1 ? "\n\n" : "\n"
  );
  const grid = new Grid(
    records.map((cells, at) => cells.join() + ends[at]).join(""),
    ",",
  );
  let offset = 0;
  records.forEach((cells, at) => {
    for (const cell of cells) {
      grid.addCell(offset);
      offset += cell.length + 1;
    }
    grid.endRecord(offset - 1);
    offset += ends[at].length - 1;
  });
  return grid;
}

/** The row that names every column, if there is no doubt of it. */
function headerOf(
  rows: Row[],
  columns: number[],
  frozen: number,
): Row | undefined {
  if (rows.length === 0) return undefined;
  const isText = ({ value }: Cell) => typeof value === "string";
  const isFull = (row: Row) => filled(row).length === columns.length;
  if (
    rows[0].number === frozen && isFull(rows[0]) &&
    filled(rows[0]).every(isText)
  ) return rows[0];
  const grid = gridOf(rows.slice(0, SAMPLE_ROWS), columns);
  const { record, rival } = findHeader(grid, ",");
  if (
    record < 0 || rival !== undefined || !isFull(rows[record]) ||
    holdsValues(grid, record)
  ) return undefined;
  // Only a title may be left out of the tree.
  const isTitle = (row: Row) =>
    filled(row).length === 1 && filled(row).every(isText);
  return rows.slice(0, record).every(isTitle) ? rows[record] : undefined;
}

/** Lays a table over a sheet. `given` is the user's header row, and `frozen` the last frozen one. */
export function layoutOf(
  all: Iterable<Row>,
  given: number | undefined,
  frozen: number,
): Layout {
  const rows = [...all].filter((row) =>
    row.number >= (given ?? 0) && filled(row).length > 0
  );
  const used = new Set<number>();
  for (const row of rows) {
    for (const { column } of filled(row)) used.add(column);
  }
  const columns = [...used].sort((a, b) => a - b);
  if (given && rows.length > 0 && rows[0].number !== given) {
    throw new SyntaxError(
      `row ${given}, which the option header names, is empty`,
    );
  }
  const header = given === undefined
    ? headerOf(rows, columns, frozen)
    : given
    ? rows[0]
    : undefined;
  if (!header) {
    const numbers = Array.from(
      { length: rows.at(-1)?.number ?? 0 },
      (_, at) => at + 1,
    );
    return { header: 0, names: columns.map(lettersOf), columns, numbers };
  }
  const names = new Map(
    header.cells.map(({ column, value }) => [column, value]),
  );
  return {
    header: header.number,
    names: columns.map((column) => `${names.get(column) ?? lettersOf(column)}`),
    columns,
    numbers: rows.map(({ number }) => number).filter((number) =>
      number > header.number
    ),
  };
}
