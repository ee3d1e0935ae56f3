/**
 * Tables as spreadsheets save them, read as a list of structs with typed columns.
 *
 * @module
 */
import type { Codec, Plugin } from "../../lib/plugin/mod.ts";

export { column, columnNames } from "./table/column.ts";

function table(name: string, extensions: string[], separator: string): Codec {
  return {
    name,
    extensions,
    readsBack: false,
    async decode(bytes, context) {
      const { decode } = await import("./read/decode.ts");
      const hasQuotes = bytes.includes(0x22);
      if (hasQuotes) await (await import("./split.ts")).loadQuoteParser();
      return decode(context, separator);
    },
    encode: async (root, context) =>
      (await import("./write/encode.ts")).encode(root, context, separator),
  };
}

/** Workbooks, whose sheets are tables too. The xlsx plugin registers it. */
export const xlsxCodec: Codec = {
  name: "xlsx",
  extensions: [".xlsx"],
  readsBack: false,
  hasAnnotations: true,
  decode: async (bytes, context) =>
    (await import("./workbook/book.ts")).decode(bytes, context),
  encode: async (root, context) =>
    (await import("./workbook/encode.ts")).encode(root, context),
};

/** The `csv` and `tsv` formats. */
const csv: Plugin = {
  name: "csv",
  codecs: [table("csv", [".csv"], ","), table("tsv", [".tsv", ".tab"], "\t")],
};

export default csv;
