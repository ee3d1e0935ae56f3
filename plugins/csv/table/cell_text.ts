import { isDate, readInstant } from "./dates.ts";
import { isErrorCell } from "./error_cells.ts";
import { isNumber } from "./numbers.ts";

/** What a spreadsheet would run as a formula, or take for an instruction. */
const FORMULA = /^(?:[\t\r]|\s*[=+\-@＝＋－＠]|sep=)/i;
/** What a spreadsheet would turn into a number, a date or a time. */
const DIGITS = /^(?=.*\d)[\d\s.,:/%-]+(?:e[+-]?\d+)?$/i;

/** What a spreadsheet would take for a month and a day, such as SEPT2. */
const MONTH_DAY =
  /^(?:jan|feb|mar|march|apr|may|june?|july?|aug|sept?|oct|nov|dec)[ -]?\d{1,4}$/i;

export const BOOL = /^(?:true|false)$/i;

/** Whether a cell, as the file has it, is in quotes. */
export function isQuoted(raw: string): boolean {
  const cell = raw.trim();
  return cell.length > 1 && cell[0] === '"' && cell.endsWith('"');
}

/** A cell's text, without the padding around it or its quotes. */
export function unquote(raw: string): string {
  const cell = raw.trim();
  return cell[0] === '"' && isQuoted(cell)
    ? cell.slice(1, -1).replaceAll('""', '"')
    : cell;
}

/** Text in quotes. */
export function quote(text: string): string {
  return `"${text.replaceAll('"', '""')}"`;
}

/** Whether text can stand in a cell only in quotes. */
export function needsQuotes(text: string, separator: string): boolean {
  return text.includes(separator) || /["\r\n]|^\s|\s$/.test(text);
}

/** Whether this reader or a spreadsheet would take text for a value. */
export function looksTyped(cell: string): boolean {
  const text = cell.trim();
  return DIGITS.test(text) || MONTH_DAY.test(text) || BOOL.test(text) ||
    isNumber(text) ||
    isDate(text) || readInstant(text) !== undefined;
}

/** Whether text holds a mark that a reader might take for the separator. */
export function hasMark(text: string): boolean {
  return /[,;\t|]/.test(text);
}

/** Whether a bare name would start a line that is not taken for the header. */
export function startsPreamble(name: string): boolean {
  return /^(#|\/\/)/.test(name);
}

/** Whether a name is one that is written in quotes in any table. */
export function isNameQuoted(name: string, separator: string): boolean {
  return name === "" || needsQuotes(name, separator) || hasMark(name) ||
    startsPreamble(name) || looksTyped(name);
}

/** Whether text starts with an apostrophe that is there to keep it text. */
export function isGuarded(text: string): boolean {
  if (text[0] !== "'") return false;
  const rest = text.replace(/^'+/, "");
  return FORMULA.test(rest) || isErrorCell(rest) || looksTyped(rest);
}

/** Whether text needs an apostrophe in front, wherever it is written. */
export function needsGuard(text: string): boolean {
  return FORMULA.test(text) || isErrorCell(text) || isGuarded(text);
}

/** Text without the apostrophe that kept it text. */
export function unguard(text: string): string {
  return isGuarded(text) ? text.slice(1) : text;
}
