// The one place that joins lib/ to the built-in plugins. It is apart from mod.ts
// so that a command loads only the parts of lib/ that it uses.
import { useLabelFile } from "./lib/io/labels.ts";
import { use } from "./lib/plugin/registry.ts";
import * as plugins from "./plugins/mod.ts";

/** The plugins that messages list first. Any other follows, by name. */
const FIRST = [
  "prc",
  "paramxml",
  "json",
  "csv",
  "validators",
  "taxcalc",
  "sqlite",
  "paramdb",
] as const;

for (const name of FIRST) use(plugins[name]);
Object.values(plugins).forEach(use);
useLabelFile();

/** The names of the built-in plugins' folders. */
export const names: string[] = Object.keys(plugins);
