#!/usr/bin/env -S deno run -A
/**
 * The `paramkit` command.
 *
 * @module
 */
import { COMMANDS } from "./lib/cli/commands.ts";
import { BUNDLED, later, loadTogether } from "./lib/startup/later.ts";

const loadHeadStart = later<typeof import("./lib/startup/head_start.ts")>(
  "startup/head_start",
);
const loadRunSyntax = later<typeof import("./lib/cli/commands/run/syntax.ts")>(
  "cli/commands/run/syntax",
);
const loadMain = later<typeof import("./lib/cli/main.ts")>("cli/main");
const loadWrites = later<typeof import("./lib/cli/writes.ts")>("cli/writes");
const loadBuiltIns = later<typeof import("./built_ins.ts")>("../built_ins");
const loadCommon = later<typeof import("./plugins/common.ts")>(
  "../plugins/common",
);
const loadCommonFormats = later<
  typeof import("./lib/startup/common_formats.ts")
>("startup/common_formats");

/** Loads what a command line most likely needs. See "Start-up" in docs/architecture.md. */
async function loadFor([name, ...words]: string[]): Promise<void> {
  const own = [
    loadMain,
    ...Object.hasOwn(COMMANDS, name) ? [COMMANDS[name]] : [],
  ];
  if (name === "get") {
    await loadTogether([...own, loadCommon, loadCommonFormats]);
    const { COMMON_FORMATS } = await loadCommon();
    const { useFormatForGet } = await loadCommonFormats();
    if (await useFormatForGet(COMMON_FORMATS, words)) return;
    return void await loadBuiltIns();
  }
  if (name === "run") {
    // The guest starts first, so that the two processes load side by side.
    await loadTogether([loadHeadStart, loadRunSyntax]);
    const { SYNTAX } = await loadRunSyntax();
    const needsNoPlugin = (await loadHeadStart()).headStart(SYNTAX, words);
    if (needsNoPlugin) return await loadTogether(own);
  }
  await loadTogether([loadBuiltIns, ...own, loadWrites]);
}

if (import.meta.main) {
  if (BUNDLED) {
    console.error(`error: Cannot start: ${BUNDLED}`);
    Deno.exit(1);
  }
  await loadFor(Deno.args);
  Deno.exit(await (await loadMain()).main(Deno.args));
}
