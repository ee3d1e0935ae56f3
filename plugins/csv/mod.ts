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
    decode: async (_, context) =>
      (await import("./read/decode.ts")).decode(context, separator),
    encode: async (root, context) =>
      (await import("./write/encode.ts")).encode(root, context, separator),
  };
}

/** The `csv` and `tsv` formats. */
const csv: Plugin = {
  name: "csv",
  codecs: [table("csv", [".csv"], ","), table("tsv", [".tsv", ".tab"], "\t")],
};

export default csv;
