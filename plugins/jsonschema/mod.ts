import type { Plugin } from "../../lib/plugin/mod.ts";

const jsonschema: Plugin = { name: "jsonschema" };

export default jsonschema;
