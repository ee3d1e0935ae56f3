import type { Plugin } from "../../lib/plugin/mod.ts";

/** The csv plugin. */
const csv: Plugin = { name: "csv" };

export default csv;
