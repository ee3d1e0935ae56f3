import { limits, type Value } from "../../../lib/plugin/mod.ts";
import type { Budget } from "../table/budget.ts";
import {
  columnOf,
  lettersOf,
  MAX_COLUMNS,
  MAX_ROWS,
  type Range,
  rangeOf,
  relative,
} from "./address.ts";
import type { Styles } from "./styles.ts";
import {
  attribute,
  type Element,
  find,
  findAll,
  readText,
  richText,
  unescape,
} from "./xml.ts";

/** A cell, with its place in its row's content. */
export interface Cell {
  column: number;
  start: number;
  end: number;
  style: number;
  value: Value;
  isFormula: boolean;
  /** Its formula in R1C1 notation, worked out when asked for. */
  formula?: () => string;
  /** Why its value is not one that can be used. */
  fault?: string;
}

/** A row, with its place in the content of the sheet's data. */
export interface Row extends Element {
  number: number;
  cells: Cell[];
}

/** What the cells of all sheets refer to. */
export interface Shared {
  styles: Styles;
  budget: Budget;
  string(index: number): string | undefined;
}

/** The cells of a sheet. */
export interface Cells {
  data: Element;
  rows: Map<number, Row>;
  /** The ranges that one formula fills. */
  arrays: Range[];
}

function valueOf(
  kind: string,
  inner: string,
  style: number,
  shared: Shared,
): Value | undefined {
  if (kind === "inlineStr") return inner ? richText(inner) : null;
  const text = find(inner, "v")?.inner;
  if (text === undefined) return null;
  if (kind === "str" || kind === "e") return readText(text);
  if (text.trim() === "") return null;
  if (kind === "s") return shared.string(Number(text));
  if (kind === "b") return /1|true/.test(text);
  const shown = shared.styles.shown(style);
  if (kind === "d") {
    const days = shared.styles.days(
      text.replace(/T00:00:00(\.0+)?Z?$/, ""),
      "date",
    );
    return days === undefined || shown === "both"
      ? text
      : shared.styles.read(days, "date");
  }
  const number = Number(text);
  if (!Number.isFinite(number)) return undefined;
  const isLong = !Number.isSafeInteger(number) && /^-?\d+$/.test(text);
  return isLong ? BigInt(text) : shared.styles.read(number, shown);
}

/** Reads a sheet's part. What is wrong with it is a `SyntaxError`. */
export function readCells(xml: string, shared: Shared): Cells {
  const data = find(xml, "sheetData");
  if (!data) throw new SyntaxError("it has no <sheetData>");
  const [rows, arrays] = [new Map<number, Row>(), [] as Range[]];
  const filled = new Map<string | undefined, () => string>();
  let [last, count] = [0, 0];
  for (const row of findAll(data.inner, "row")) {
    const number = Number(attribute(row.tag, "r") ?? last + 1);
    if (!(Number.isInteger(number) && number > last && number <= MAX_ROWS)) {
      throw new SyntaxError(`the row after row ${last} is out of place`);
    }
    const cells: Cell[] = [];
    for (const { tag, inner, start, end } of findAll(row.inner, "c")) {
      const [address, before] = [
        attribute(tag, "r"),
        cells.at(-1)?.column ?? 0,
      ];
      const column = address ? columnOf(address) : before + 1;
      if (column <= before || column > MAX_COLUMNS) {
        throw new SyntaxError(`a cell of row ${number} is out of place`);
      }
      shared.budget.keep();
      if (++count > limits.nodes) {
        throw new SyntaxError(`it is past the limit of ${limits.nodes} nodes`);
      }
      const [kind, style] = [
        attribute(tag, "t") ?? "n",
        Number(attribute(tag, "s") ?? 0),
      ];
      const value = valueOf(kind, inner, style, shared);
      if (value === undefined) {
        throw new SyntaxError(
          `the cell ${lettersOf(column)}${number} is damaged`,
        );
      }
      const formula = find(inner, "f");
      if (
        formula && /array|dataTable/.test(attribute(formula.tag, "t") ?? "")
      ) {
        arrays.push(rangeOf(attribute(formula.tag, "ref")));
      }
      let text: Cell["formula"];
      if (formula) {
        // Of the cells that share a formula, only the first spells it.
        const group = attribute(formula.tag, "si");
        text = formula.inner
          ? () => relative(unescape(formula.inner), number, column)
          : filled.get(group);
        if (group && text) filled.set(group, text);
      }
      const fault = kind === "e" && value !== null
        ? `shows ${value} for a failed formula`
        : formula && value === null
        ? "has a formula with no stored result"
        : undefined;
      cells.push({
        column,
        start,
        end,
        style,
        value,
        isFormula: !!formula,
        formula: text,
        fault,
      });
    }
    shared.budget.keep();
    // A copy has no spare room, which in a narrow sheet is much of the memory.
    rows.set(last = number, { ...row, number, cells: cells.slice() });
  }
  return { data, rows, arrays };
}

/** The cell that a row has in a column. */
export function cellIn(row: Row | undefined, column: number): Cell | undefined {
  if (!row) return undefined;
  // Cells are in order, and none is further along than its column.
  let [low, high] = [0, Math.min(column, row.cells.length) - 1];
  for (let at = high; low <= high; at = (low + high) >> 1) {
    const cell = row.cells[at];
    if (cell.column === column) return cell;
    if (cell.column < column) low = at + 1;
    else high = at - 1;
  }
}

/** A cell's formula in words, or empty text. */
export function annotationOf(cell: Cell | undefined): string {
  return cell?.formula ? `the formula =${cell.formula()}` : "";
}
