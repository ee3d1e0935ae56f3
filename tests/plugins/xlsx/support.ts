import { decode, encode } from "../../../mod.ts";
import { openZip } from "../../../plugins/numpy/mod.ts";
import { textOf, utf8 } from "../../support/mod.ts";

export const SHEET = "xl/worksheets/sheet1.xml";
export const zipOf = (bytes: Uint8Array) =>
  openZip(bytes, {
    file: undefined,
    options: {},
    error: (text) => new Error(text) as never,
    warn() {},
  });
export const partOf = async (bytes: Uint8Array, name = SHEET) =>
  textOf((await zipOf(bytes)).read(name));
export const write = (tree: object) => encode(tree, { format: "xlsx" });

/** A workbook whose sheet S has the given content. Its style 2 shows dates. */
export async function workbook(
  sheet: string | Uint8Array,
  editMain = (xml: string) => xml,
) {
  const bytes = await write({
    S: [{ a: Temporal.PlainDate.from("2020-01-01") }],
  });
  return (await zipOf(bytes)).write(
    new Map([
      [
        SHEET,
        typeof sheet === "string"
          ? utf8(`<worksheet>${sheet}</worksheet>`)
          : sheet,
      ],
      [
        "xl/workbook.xml",
        utf8(editMain(await partOf(bytes, "xl/workbook.xml"))),
      ],
    ]),
  );
}

/** A sheet's data, from the XML of each row's cells. */
export const data = (...rows: string[]) =>
  `<sheetData>${
    rows.map((row, at) => `<row r="${at + 1}">${row}</row>`).join("")
  }</sheetData>`;
export const text = (text: string) =>
  `<c t="inlineStr"><is><t>${text}</t></is></c>`;
export const number = (value: number | string, style = 0) =>
  `<c s="${style}"><v>${value}</v></c>`;

export async function read(
  bytes: Uint8Array,
  formatOptions?: Record<string, unknown>,
) {
  const warnings: string[] = [];
  const root = await decode(bytes, {
    file: "t.xlsx",
    formatOptions,
    onWarning: (w) => warnings.push(w),
  });
  return { root, warnings };
}
