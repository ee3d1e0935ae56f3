// A model of what a spreadsheet does to a CSV file that it opens and saves.
import { unquote } from "../../../plugins/csv/table/cell_text.ts";
import { loadQuoteParser, split } from "../../../plugins/csv/split.ts";

await loadQuoteParser();

/** The cells of a comma-separated text, without their quotes. */
export function cellsOf(text: string): string[][] {
  const { grid } = split(text, ",");
  return Array.from(
    { length: grid.length },
    (_, record) =>
      grid.raws(record).map((raw) => raw[0] === '"' ? unquote(raw) : raw),
  );
}

/** A number as a General cell shows it: in at most eleven characters. */
function general(value: number): string {
  const size = Math.abs(value);
  if (size !== 0 && (size >= 1e11 || size < 1e-4)) {
    return value.toExponential(5).toUpperCase().replace(/\.?0*E/, "E")
      .replace(/([+-])(\d)$/, "$10$2");
  }
  const whole = String(Math.trunc(size)).length;
  return String(Number(value.toFixed(Math.max(0, 10 - whole))));
}

export interface Habits {
  /** Semicolons, decimal commas and German truth values. */
  german?: boolean;
  /** Shortens numbers to this many digits. */
  digits?: number;
  /** Changes the cells, header first, before they are saved. */
  edit?(rows: string[][]): void;
}

/** The text that comes of opening a table and saving it again. */
export function resave(text: string, { german, digits, edit }: Habits = {}) {
  const rows = cellsOf(text);
  edit?.(rows);
  const separator = german ? ";" : ",";
  const shown = (cell: string) => {
    if (/^[+-]?(\d+\.?\d*|\.\d+)(e[+-]?\d+)?$/i.test(cell)) {
      const value = Number(cell);
      const isCut = digits && !Number.isInteger(value);
      const number = general(isCut ? +value.toPrecision(digits) : value);
      return german ? number.replace(".", ",") : number;
    }
    if (/^true$/i.test(cell)) return german ? "WAHR" : "TRUE";
    if (/^false$/i.test(cell)) return german ? "FALSCH" : "FALSE";
    if (/^[=+@-]/.test(cell)) return "#NAME?";
    return cell.includes(separator) || /["\r\n]/.test(cell)
      ? `"${cell.replaceAll('"', '""')}"`
      : cell;
  };
  return "\ufeff" +
    rows.map((row) => row.map(shown).join(separator) + "\r\n").join("");
}

/** An edit that sorts the rows by a column, downwards. */
export function sortBy(column: number) {
  return (rows: string[][]) => {
    const [header, ...body] = rows;
    const order = (a: string, b: string) => +a - +b || (a < b ? -1 : +(a > b));
    body.sort((a, b) => order(b[column], a[column]));
    rows.length = 0;
    for (const row of [header, ...body]) rows.push(row);
  };
}
