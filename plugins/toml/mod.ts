import type { Plugin } from "../../lib/plugin/mod.ts";

const toml: Plugin = { name: "toml" };

export default toml;
