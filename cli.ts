#!/usr/bin/env -S deno run -A
/**
 * The `paramkit` command.
 *
 * @module
 */
import { canRead, fileOfPlainGet } from "./lib/startup/few_formats.ts";
import { BUNDLED, later } from "./lib/startup/later.ts";

const loadHeadStart = later<typeof import("./lib/startup/head_start.ts")>(
  "startup/head_start",
);
const loadRunSyntax = later<typeof import("./lib/cli/commands/run/syntax.ts")>(
  "cli/commands/run/syntax",
);
const loadMain = later<typeof import("./lib/cli/main.ts")>("cli/main");
const loadBuiltIns = later<typeof import("./built_ins.ts")>("../built_ins");
const loadPrc = later<typeof import("./plugins/prc/mod.ts")>(
  "../plugins/prc/mod",
);
const loadJson = later<typeof import("./plugins/json/mod.ts")>(
  "../plugins/json/mod",
);
const loadRegistry = later<typeof import("./lib/plugin/registry.ts")>(
  "plugin/registry",
);
const loadLabels = later<typeof import("./lib/io/labels.ts")>("io/labels");

/** Loads the built-in plugins, or only the two that a plain `get` needs. */
async function loadPlugins(): Promise<unknown> {
  const file = fileOfPlainGet(Deno.args);
  if (file === undefined) return await loadBuiltIns();
  const modules = await Promise.all([loadPrc(), loadJson()]);
  const few = modules.map((module) => module.default);
  if (!canRead(few, file)) return await loadBuiltIns();
  few.forEach((await loadRegistry()).use);
  (await loadLabels()).useLabelFile();
}

if (import.meta.main) {
  if (BUNDLED) {
    console.error(`error: Cannot start: ${BUNDLED}`);
    Deno.exit(1);
  }
  // `run` starts its guest first, so that the two processes load side by side.
  const isBare = Deno.args[0] === "run" &&
    (await loadHeadStart()).headStart(
      (await loadRunSyntax()).SYNTAX,
      Deno.args.slice(1),
    );
  const [{ main }] = await Promise.all([loadMain(), isBare || loadPlugins()]);
  Deno.exit(await main(Deno.args));
}
