// References are never rewritten, so what they point at must stay where it is.
import { type Range, rangeOf } from "./address.ts";
import type { Sheet } from "./sheet.ts";
import { attribute, find, findAll, unescape } from "./xml.ts";

/** The elements that tie something to the cells of their own sheet. */
const TIES = {
  f: "formulas",
  mergeCell: "merged cells",
  conditionalFormatting: "conditional formats",
  dataValidation: "validation rules",
  hyperlink: "links",
  "drawing|legacyDrawing": "charts, pictures or comments",
  "tablePart|autoFilter|sortState": "a table or a filter",
  "rowBreaks|protectedRange|scenario":
    "page breaks, protected ranges or scenarios",
};

/** What elsewhere in the workbook refers to a sheet, if anything does. */
export function referrerOf(sheet: Sheet): string | undefined {
  const { parts, main, sheets } = sheet.book;
  const name = sheet.name.toLowerCase().replaceAll("'", "''").replace(
    /[^\p{L}\d]/gu,
    (it) => `\\u{${it.codePointAt(0)!.toString(16)}}`,
  );
  // A sheet may lie inside a span such as Jan:Dec!A1, or be named by INDIRECT.
  const mention = new RegExp(
    `(?<![\\p{L}\\d_])${name}'?!|indirect\\(|:[^!:(),+*/]{1,32}!`,
    "iu",
  );
  const part = parts.zip.names.find((part) => {
    if (!part.endsWith(".xml") || part === sheet.link.part) return false;
    const xml = parts.get(part);
    return findAll(xml, "f|formula[12]?|definedName|calculatedColumnFormula")
      .some(({ inner }) => mention.test(unescape(inner))) ||
      findAll(xml, "hyperlink|worksheetSource").some(({ tag }) =>
        attribute(tag, "sheet") === sheet.name ||
        mention.test(attribute(tag, "location") ?? "")
      );
  });
  const other = sheets.find(({ link }) => link.part === part);
  return part === main
    ? "a defined name"
    : other
    ? `the sheet ${JSON.stringify(other.name)}`
    : part;
}

/** Why the rows of a sheet cannot move, if they cannot. */
export function whyRowsStay(sheet: Sheet): string | undefined {
  const xml = sheet.book.parts.get(sheet.link.part);
  const tie = Object.entries(TIES).find(([name]) => find(xml, name));
  if (tie) return `it has ${tie[1]}`;
  const referrer = referrerOf(sheet);
  return referrer && `${referrer} may refer to them`;
}

/** Gives a function that says why a cell with no formula of its own cannot be set. */
export function locksOf(
  sheet: Sheet,
): (row: number, column: number) => string | undefined {
  const { book: { parts }, link, table } = sheet;
  const locks = table.arrays.map((
    range,
  ): [Range, string] => [range, "an array formula fills it"]);
  for (
    const { tag } of findAll(
      parts.get(link.part).slice(table.data.end),
      "mergeCell",
    )
  ) {
    const range = rangeOf(attribute(tag, "ref"));
    const why = `it is hidden by the merged cells ${attribute(tag, "ref")}`;
    locks.push([{ ...range, top: range.top + 1 }, why], [{
      ...range,
      left: range.left + 1,
    }, why]);
  }
  for (const { kind, part } of parts.links(link.part)) {
    const tag = kind === "table" && find(parts.get(part), "table")?.tag;
    if (!tag || attribute(tag, "headerRowCount") === "0") continue;
    const range = rangeOf(attribute(tag, "ref"));
    locks.push([
      { ...range, bottom: range.top },
      "it names a column of an Excel table",
    ]);
  }
  return (row, column) =>
    locks.find(([{ top, left, bottom, right }]) =>
      row >= top && row <= bottom && column >= left && column <= right
    )?.[1];
}
