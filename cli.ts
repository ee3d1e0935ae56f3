#!/usr/bin/env -S deno run -A
/**
 * The `paramkit` command.
 *
 * @module
 */
import { BUNDLED, later } from "./lib/startup/later.ts";

const loadHeadStart = later<typeof import("./lib/startup/head_start.ts")>(
  "startup/head_start",
);
const loadRunSyntax = later<typeof import("./lib/cli/commands/run/syntax.ts")>(
  "cli/commands/run/syntax",
);
const loadMain = later<typeof import("./lib/cli/main.ts")>("cli/main");
const loadBuiltIns = later<typeof import("./built_ins.ts")>("../built_ins");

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
  const [{ main }] = await Promise.all([loadMain(), isBare || loadBuiltIns()]);
  Deno.exit(await main(Deno.args));
}
