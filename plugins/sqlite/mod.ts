import type { Plugin } from "../../lib/plugin/mod.ts";

/** The sqlite plugin. */
const sqlite: Plugin = { name: "sqlite" };

export default sqlite;
