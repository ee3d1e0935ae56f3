import type { Plugin } from "../../lib/plugin/mod.ts";

/** The paramxml plugin. */
const paramxml: Plugin = { name: "paramxml" };

export default paramxml;
