import { FormatError, type RawJson } from "../../lib/plugin/mod.ts";
import { decodeRow } from "./decode.ts";
import { encodeRow } from "./encode.ts";

/** A row's JSON, outside any database. */
export const rawJson: RawJson = {
  encode: encodeRow,
  decode: (bytes, file) =>
    decodeRow(bytes, {
      file,
      time: Date.now() * 1000,
      classOf: () => undefined,
      fail: (reason) =>
        new FormatError(`Cannot read ParamDB's raw JSON: ${reason}`, { file }),
    }),
};
