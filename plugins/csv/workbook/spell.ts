import type { Param, Value } from "../../../lib/plugin/mod.ts";
import { DIGITS } from "./sheet.ts";
import { FORMATS, type Styles } from "./styles.ts";
import { element, spellText } from "./xml.ts";

/** The most characters in a cell. */
export const MAX_TEXT = 32_767;

/** What a cell holds for a scalar. Whatever a spreadsheet would spoil is text. */
export function cellValue(node: Param | undefined): Value {
  if (!node || node.type === "null") return null;
  if (node.type === "bool" || node.type === "date") return node.value;
  if (!/^([iuf]\d|int)/.test(node.type)) return String(node);
  const number = Number(String(node));
  const limit = node.type === "int" ? 10 ** DIGITS : Infinity;
  return Math.abs(number) < limit ? number : String(node);
}

/** Whether a scalar is the value that a cell was read with. */
export function isSame(node: Param | undefined, old: Value): boolean {
  const value = cellValue(node);
  return value === old || (node?.type === "int" && node.value === old) ||
    (value instanceof Temporal.PlainDate && old instanceof Temporal.PlainDate &&
      value.equals(old));
}

/** A cell's XML. It keeps its style, unless that would show a date as a number or the reverse. */
export function spellCell(
  value: Value,
  address: string,
  style: number,
  styles: Styles,
  prefix: string,
): string {
  const tagged = (name: string, inner: string, more = "") =>
    `<${prefix}${name}${more}>${inner}</${prefix}${name}>`;
  const cell = (style: number | undefined, kind: string, inner: string) =>
    element(
      `<${prefix}c r="${address}"${style ? ` s="${style}"` : ""}${
        kind && ` t="${kind}"`
      }>`,
      inner,
    );
  const shown = styles.shown(style);
  if (value === null) return cell(style, "", "");
  if (typeof value === "boolean") {
    return cell(style, "b", tagged("v", `${+value}`));
  }
  if (typeof value === "number") {
    const isNumber = styles.read(value, shown) === value;
    return cell(
      isNumber ? style : styles.withFormat(style, FORMATS.general),
      "",
      tagged("v", Object.is(value, -0) ? "-0" : `${value}`),
    );
  }
  const isDate = typeof value !== "string";
  const days = isDate || `${value}`.includes(":")
    ? styles.days(`${value}`, isDate ? "date" : shown)
    : undefined;
  if (days !== undefined) {
    const dated = isDate && shown !== "date"
      ? styles.withFormat(style, FORMATS.date)
      : style;
    if (dated !== undefined) return cell(dated, "", tagged("v", `${days}`));
  }
  return cell(
    style,
    "inlineStr",
    tagged("is", tagged("t", spellText(`${value}`), ' xml:space="preserve"')),
  );
}
