// The one place that joins lib/ to the built-in plugins. It is apart from mod.ts
// so that a command loads only the parts of lib/ that it uses.
import { letGiveWay } from "./lib/plugin/giving_way.ts";
import { use } from "./lib/plugin/registry.ts";
import { ruleFiles } from "./lib/plugin/rules/files.ts";
import * as plugins from "./plugins/mod.ts";

/** The plugins of the first release. Messages list any other after them, by name. */
const FIRST = [
  "prc",
  "paramxml",
  "json",
  "csv",
  "validators",
  "taxcalc",
  "sqlite",
  "paramdb",
  "postgres",
] as const;
const FIRST_VALIDATORS = ["range", "date_range", "choice", "when"];

// Users may have written their own plugin for anything added since, and theirs
// wins.
for (const [name, plugin] of Object.entries(plugins)) {
  if (FIRST.some((first) => first === name)) continue;
  Object.values(plugin).filter(Array.isArray).flat().forEach(letGiveWay);
}
for (const validator of plugins.validators.validators ?? []) {
  if (!FIRST_VALIDATORS.includes(validator.name)) letGiveWay(validator);
}

for (const name of FIRST) use(plugins[name]);
Object.values(plugins).forEach(use);
ruleFiles.load = async (file, options) =>
  (await import("./lib/io/load_save.ts")).load(file, options);

/** The names of the built-in plugins' folders. */
export const names: string[] = Object.keys(plugins);
