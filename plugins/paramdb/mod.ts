import type { Plugin } from "../../lib/plugin/mod.ts";

/** The paramdb plugin. */
const paramdb: Plugin = { name: "paramdb" };

export default paramdb;
