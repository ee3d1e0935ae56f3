import type { Plugin } from "../../lib/plugin/mod.ts";

/** The validators plugin. */
const validators: Plugin = { name: "validators" };

export default validators;
