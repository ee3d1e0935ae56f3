/**
 * Excel workbooks, read as a struct of tables.
 *
 * @module
 */
import type { Plugin } from "../../lib/plugin/mod.ts";
import { xlsxCodec } from "../csv/mod.ts";

/** The `xlsx` format. Its code is in csv/workbook, beside the rules for tables. */
const xlsx: Plugin = { name: "xlsx", codecs: [xlsxCodec] };

export default xlsx;
