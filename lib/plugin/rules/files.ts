// Rules may name other files, but lib/validate/ reads none itself.
import type { Param } from "../../tree/mod.ts";
import type { Registry } from "../registry.ts";

/** How the files that rules name are read. built_ins.ts sets it. */
export const ruleFiles = {} as {
  load(file: string, options: { registry: Registry }): Promise<Param>;
};
