import type { Plugin } from "../../lib/plugin/mod.ts";

const numpy: Plugin = { name: "numpy" };

export default numpy;
