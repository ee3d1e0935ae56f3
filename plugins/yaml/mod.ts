import type { Plugin } from "../../lib/plugin/mod.ts";

const yaml: Plugin = { name: "yaml" };

export default yaml;
