import type { Param } from "../../../lib/plugin/mod.ts";
import {
  hasMark,
  looksTyped,
  needsGuard,
  needsQuotes,
  quote,
  startsPreamble,
} from "../table/cell_text.ts";
import type { ColumnType } from "../table/column_types.ts";
import { isDate, plainDate, spellDate } from "../table/dates.ts";
import type { Column } from "../table/flatten.ts";
import { type Decimal, spellFloat } from "../table/numbers.ts";

/** How a table is written. */
export interface Style {
  separator: string;
  decimal: Decimal;
  newline: string;
  /** Whether every cell goes in quotes. */
  quotesAll: boolean;
}

function wrap(text: string, style: Style, isForced = false): string {
  return isForced || style.quotesAll || needsQuotes(text, style.separator)
    ? quote(text)
    : text;
}

/**
 * Text as a cell that reads back as that text. Quotes keep `12` from being a
 * number. An apostrophe is used instead for a formula, for a cell that needs quotes
 * anyway, and for a table that may go through a spreadsheet, which drops quotes.
 */
function spellText(text: string, style: Style, isHashed: boolean): string {
  if (needsGuard(text)) return wrap(`'${text}`, style, hasMark(text));
  if (!looksTyped(text)) {
    return wrap(text, style, text === "" || hasMark(text));
  }
  const isDoubtful = /[,.]\d{3}$/.test(text) ||
    (isDate(text) && plainDate(text, "dmy") !== plainDate(text, "mdy"));
  return isHashed || isDoubtful || style.quotesAll || hasMark(text) ||
      needsQuotes(text, style.separator)
    ? wrap(`'${text}`, style, hasMark(text))
    : quote(text);
}

/** A column's name as a cell of the header. */
export function spellName(
  { name, isHashed, next }: Column,
  style: Style,
): string {
  // A header with an empty last name looks like a title, so the name is written as a path.
  if (name === "" && !next) return quote('[""]');
  if (startsPreamble(name)) return quote(name);
  return spellText(name, style, isHashed);
}

/** A scalar as a cell, spelt like the others of its column if that was read. */
export function spellCell(
  node: Param,
  style: Style,
  { isHashed }: Column,
  column?: ColumnType,
): string {
  const text = String(node);
  const model = column?.type === node.type ? column.model : "";
  switch (node.type) {
    case "null":
      return "";
    case "str":
    case "hash":
    case "quantity":
      return spellText(text, style, isHashed || node.type === "hash");
    case "f32":
    case "f64": {
      const decimal = column?.decimal ?? style.decimal;
      const mayBeGroup = decimal === "," || style.separator === ";";
      return wrap(spellFloat(text, decimal, mayBeGroup), style);
    }
    case "bool": {
      const capitals = /^[A-Z]{2}/.test(model) ? 5 : +/^[A-Z]/.test(model);
      const word = text.slice(0, capitals).toUpperCase() + text.slice(capitals);
      return wrap(word, style);
    }
    case "date": {
      const date = node.value as Temporal.PlainDate;
      return wrap(spellDate(date, model, column?.dates), style);
    }
    default:
      return wrap(text, style);
  }
}

/** A row's line, changed if a reader would pass it over as blank or a header. */
export function rowLine(cells: string[], header: string, style: Style): string {
  const line = cells.join(style.separator);
  if (cells.every((cell) => cell.trim() === "")) return `""${line}`;
  if (line !== header || cells.length < 2) return line;
  const bare = cells.findIndex((cell) => !cell.includes('"'));
  return bare < 0
    ? line + style.separator
    : cells.with(bare, quote(cells[bare].trim())).join(style.separator);
}
