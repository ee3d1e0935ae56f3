import type { Plugin } from "../../lib/plugin/mod.ts";

const motion: Plugin = { name: "motion" };

export default motion;
