// Warns of columns whose type may not be the one that was meant.
import type { CodecContext } from "../../../lib/plugin/mod.ts";
import type { ColumnType, Sheet } from "./column_types.ts";
import { DATE_ORDERS, type DateOrder, isDate, plainDate } from "./dates.ts";
import { isErrorCell } from "./error_cells.ts";
import {
  type Every,
  findFalseGroup,
  isAddress,
  namesCodes,
  otherReading,
} from "./lookalikes.ts";
import { type Decimal, isNumber, PLAIN_WHOLE, plainNumber } from "./numbers.ts";

/** How far text may outnumber values before a column is plainly one of text. */
const STRAYS = 8;

/** What was found out about a column on the way to its type. */
export interface Findings {
  type: ColumnType["type"];
  every: Every;
  /** Whether it is text because no other type fits, and not because the user said so. */
  isLeftOver: boolean;
  /** The decimal mark, if its cells allow only one. */
  mark?: Decimal;
}

/** The record of the first cell that passes a test. */
function find(
  every: Every,
  test: (text: string) => boolean,
): number | undefined {
  let found: number | undefined;
  every((text, record) => {
    if (test(text)) found = record;
    return found === undefined;
  });
  return found;
}

/** The record of a cell that makes text of a column of numbers or dates. */
function findStray(every: Every, { options }: Sheet): number | undefined {
  let lead = 0;
  let stray: number | undefined;
  let [marks, orders]: [Decimal[], DateOrder[]] = [
    options.decimal ? [options.decimal] : [".", ","],
    options.dates ? [options.dates] : [...DATE_ORDERS],
  ];
  // A few cells show that a column is text. One with ids or addresses is meant as text.
  const isMostlyValues = every((text, record) => {
    if (/^\+?\d+$/.test(text) && !PLAIN_WHOLE.test(text)) return false;
    if (isAddress(text)) return false;
    lead += isNumber(text) || isDate(text) ? 1 : -1;
    marks = marks.filter((mark) => plainNumber(text, mark));
    orders = orders.filter((order) => plainDate(text, order));
    if (marks.length + orders.length === 0) stray ??= record;
    return lead > -STRAYS;
  });
  return isMostlyValues && lead > 0 ? stray : undefined;
}

/** Gives each column at most one warning, with the option that settles it. */
export function warnOfDoubts(
  sheet: Sheet,
  columns: Findings[],
  context: CodecContext,
): void {
  const { grid, header, options } = sheet;
  const { separator } = grid;
  const shown = (mark: Decimal) =>
    columns.filter((it) => it.mark === mark).length;
  const counts = { ".": shown("."), ",": shown(",") };
  columns.forEach(({ type, every, isLeftOver, mark }, column) => {
    const name = header[column];
    if (
      options.text.includes(name.toLowerCase()) || options.text.includes("*")
    ) return;
    const warn = (
      record: number,
      what: string,
      why: (cell: string) => string,
    ) =>
      context.warn(
        `The column ${JSON.stringify(name)} was read as ${what}` +
          why(JSON.stringify(grid.text(record, column).slice(0, 60))) +
          `. If it is text, give --format-option text=${name}`,
        grid.place(record, column),
      );
    const firstOdd = () => find(every, (text) => !PLAIN_WHOLE.test(text))!;
    if (type === "str") {
      const stray = isLeftOver ? findStray(every, sheet) : undefined;
      if (stray !== undefined) {
        return warn(
          stray,
          "text",
          (cell) => `, because ${cell} is unlike its other cells`,
        );
      }
      const error = find(every, isErrorCell);
      if (error === undefined) return;
      warn(
        error,
        "text",
        (cell) =>
          `, but ${cell} is what a spreadsheet shows for a failed formula`,
      );
    } else if (type === "date" && !options.dates && namesCodes(name)) {
      warn(
        firstOdd(),
        "dates",
        (cell) =>
          `, but ${cell} may be a version or a code. Any dates= option confirms a date`,
      );
    } else if ((type === "int" || type === "f64") && !options.decimal) {
      const marks = ([".", ","] as const).filter((it) =>
        counts[it] > +(it === mark)
      );
      // Of two marks in one table, the odd one is that which its separator does not suggest.
      const hasBoth = mark !== undefined && marks.some((it) => it !== mark);
      if (hasBoth && mark === (separator === ";" ? "." : ",")) {
        return warn(
          firstOdd(),
          "numbers",
          (cell) => `, but ${cell} has another decimal mark than other columns`,
        );
      }
      const grouped = mark && findFalseGroup(every, mark);
      if (grouped !== undefined) {
        return warn(
          grouped,
          "numbers",
          (cell) =>
            `, and ${cell} as thousands, but it may be a fraction with another ` +
            `decimal mark. The option decimal=${
              mark === "," ? "comma" : "point"
            } confirms thousands`,
        );
      }
      const isOnlyColumn = columns.length === 1;
      const other = otherReading(every, {
        name,
        separator,
        isOnlyColumn,
        marks,
      });
      if (!other) return;
      const option = `decimal=${
        (mark ?? marks[0]) === "," ? "comma" : "point"
      }`;
      warn(
        firstOdd(),
        "numbers",
        (cell) =>
          `, but cells like ${cell} may be ${other}. The option ${option} confirms a number`,
      );
    }
  });
}
