import {
  hashLabel,
  makeScalar,
  parseValue,
  type ScalarType,
  type Value,
  ValueError,
} from "../../../lib/plugin/mod.ts";
import { BOOL, isGuarded, isQuoted, unguard, unquote } from "./cell_text.ts";
import { askDates, askDecimal } from "./column_types.ts";
import { DATE_ORDERS, type DateOrder, plainDate } from "./dates.ts";
import { isErrorCell } from "./error_cells.ts";
import { isMadeDate } from "./made_dates.ts";
import { type Decimal, isPlain, PLAIN_WHOLE, plainNumber } from "./numbers.ts";

/** What is known of the table that a cell is in. */
export interface Habits {
  decimal: Decimal | undefined;
  dates: DateOrder | undefined;
  exact: boolean;
  quotesAll: boolean;
}

/** The fewest digits to which a spreadsheet shortens a number by itself. */
const DIGITS_KEPT = 6;
/** A fraction this long may have been cut to fit its column, whatever its size. */
const CUT_DECIMALS = 9;
const WHOLE_TYPES = new Set(["int", "i8", "u8", "i16", "u16", "i32", "u32"]);
/** The words for true and false in the commonest languages of spreadsheets. */
const TRUE = /^(true|1|wahr|vrai|verdadero|vero|verdadeiro|waar)$/i;
const FALSE = /^(false|0|falsch|faux|falso|onwaar)$/i;

function numberText(text: string, decimal: Decimal | undefined): string {
  if (PLAIN_WHOLE.test(text)) return text;
  if (decimal) return plainNumber(text, decimal) ?? text;
  const [point, comma] = [plainNumber(text, "."), plainNumber(text, ",")];
  if (!point || !comma || point === comma) return point ?? comma ?? text;
  throw new ValueError(askDecimal(text));
}

function dateText(text: string, order: DateOrder | undefined): string {
  const ways = (order ? [order] : DATE_ORDERS)
    .filter((way) => plainDate(text, way));
  const days = new Set(ways.map((way) => plainDate(text, way)));
  if (days.size > 1) throw new ValueError(askDates(text, ways));
  return [...days][0] ?? text;
}

/** Whether a number's text is what a spreadsheet shows for `exact`. */
function isShortened(text: string, exact: number): boolean {
  const shown = Number(text);
  if (shown === exact) return true;
  if (text === "" || !Number.isFinite(shown) || shown === 0) return false;
  const [digits, exponent] = text.split(/e/i);
  const count = digits.replace(/^[-0.]+|\./g, "").length;
  // Whole numbers are shown in full until they need an exponent.
  if (exponent === undefined && Number.isInteger(exact)) {
    return Math.abs(exact) >= 1e15 && shown === Number(exact.toPrecision(15));
  }
  const isCut = exponent === undefined
    ? (digits.split(".")[1]?.length ?? 0) >= CUT_DECIMALS
    : count >= 3;
  const fewest = isCut ? Math.min(count, DIGITS_KEPT) : DIGITS_KEPT;
  // Half a unit of the last digit, and a little, as a tie may round either way.
  const unit = 10 ** (Math.floor(Math.log10(Math.abs(exact))) + 1 -
    Math.max(fewest, Math.min(count, 15)));
  return Math.abs(shown - exact) <= unit * 0.5000001;
}

/** Whether a cell is what a spreadsheet makes of the text `old`. */
function isRespelt(cell: string, old: string, habits: Habits): boolean {
  if (cell === old.trim()) return true;
  if (cell === old.replace(/\r\n?/g, "\n")) return true;
  if (isMadeDate(cell, old)) return true;
  if (old.endsWith("%") && cell.endsWith("%")) {
    return isRespelt(cell.slice(0, -1).trim(), old.slice(0, -1).trim(), habits);
  }
  if (BOOL.test(old)) return (old.length === 4 ? TRUE : FALSE).test(cell);
  if (/^[+-]?(\d+(\.\d*)?|\.\d+)(e[+-]?\d+)?$/i.test(old)) {
    const shown = plainNumber(cell, habits.decimal ?? ",") ??
      plainNumber(cell, ".");
    return shown !== undefined && isShortened(shown, Number(old));
  }
  const day = plainDate(old, "ymd");
  return day !== undefined &&
    DATE_ORDERS.some((order) => plainDate(cell, order) === day);
}

function readText(
  raw: string,
  type: "str" | "hash",
  current: Value | undefined,
  habits: Habits,
): Value {
  const cell = unquote(raw);
  const text = unguard(cell);
  const isLiteral = habits.exact || isGuarded(cell) ||
    (isQuoted(raw) && !habits.quotesAll && !/[,\r\n]/.test(cell));
  if (current !== undefined) {
    const old = type === "hash" ? hashLabel(current as number) : `${current}`;
    if (text === old || raw === old) return current;
    if (!isLiteral && isRespelt(text, old, habits)) return current;
  }
  if (!isLiteral && isErrorCell(text)) {
    throw new ValueError("it is what a spreadsheet shows for a failed formula");
  }
  return type === "str" ? text : parseValue(type, text.replace(/^0X/, "0x"));
}

/**
 * Reads a cell as a type. It gives `current`, the value that the cell would
 * replace, if the cell is only what a spreadsheet makes of that. `fill` checks
 * that a whole number is in its type's range.
 */
export function readCellAs(
  raw: string,
  type: ScalarType,
  current: Value | undefined,
  habits: Habits,
): Value {
  if (type === "str" || type === "hash") {
    return readText(raw, type, current, habits);
  }
  if (type === "bool" && (raw === "true" || raw === "false")) {
    return raw === "true";
  }
  // Most cells are plain numbers, which need a closer look only if they may be shortened.
  if (WHOLE_TYPES.has(type) && PLAIN_WHOLE.test(raw)) return Number(raw);
  if ((type === "f32" || type === "f64") && isPlain(raw, habits.decimal)) {
    const value = type === "f32" ? Math.fround(Number(raw)) : Number(raw);
    if (current === undefined || Object.is(value, current)) return value;
    const isFar =
      Math.abs(value / Number(current) - 1) > 10 ** (2 - DIGITS_KEPT);
    if (isFar && raw.length <= CUT_DECIMALS) return value;
  }
  const text = unguard(unquote(raw)).trim();
  if (type === "bool" && (TRUE.test(text) || FALSE.test(text))) {
    return TRUE.test(text);
  }
  if (type === "date") return parseValue(type, dateText(text, habits.dates));
  if (type === "quantity") {
    return parseValue(
      type,
      text.replace(/^\S+/, (number) => numberText(number, habits.decimal)),
    );
  }
  if (!/^([iuf]\d|int)/.test(type)) return parseValue(type, text);
  const number = numberText(text, habits.decimal);
  if (
    current !== undefined && Number.isNaN(Number(number)) &&
    isMadeDate(text, String(makeScalar(type, current)))
  ) {
    throw new ValueError(
      "a spreadsheet took the number for a date. Make the table again, and " +
        "open it as English, or make it with --to-option separator=semicolon",
    );
  }
  if (current !== undefined && !habits.exact) {
    if (type === "f32" && Math.fround(Number(number)) === current && number) {
      return current;
    }
    const isWhole = type[0] !== "f" && /^-?\d{1,15}$/.test(number);
    const shown = type === "f32"
      ? Number(String(makeScalar(type, current)))
      : Number(current);
    const isExact = typeof current === "bigint" && /^-?\d+$/.test(number) &&
      !number.endsWith("0");
    if (!isWhole && !isExact && isShortened(number, shown)) return current;
  }
  return parseValue(type, number);
}
