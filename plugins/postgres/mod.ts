import type { Plugin } from "../../lib/plugin/mod.ts";

/** The postgres plugin. */
const postgres: Plugin = { name: "postgres" };

export default postgres;
