import type { Plugin } from "../../lib/plugin/mod.ts";

const msbt: Plugin = { name: "msbt" };

export default msbt;
