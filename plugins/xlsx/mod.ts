import type { Plugin } from "../../lib/plugin/mod.ts";

const xlsx: Plugin = { name: "xlsx" };

export default xlsx;
