import type { Plugin } from "../../lib/plugin/mod.ts";

/** The taxcalc plugin. */
const taxcalc: Plugin = { name: "taxcalc" };

export default taxcalc;
