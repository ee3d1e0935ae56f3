#!/usr/bin/env -S deno run -A
/**
 * The `paramkit` command.
 *
 * @module
 */
import type { main } from "./lib/cli/main.ts";

/**
 * Deno reads every module that a literal import names before it runs a line.
 * A computed one lets `run` start its guest first, so that the two load together.
 */
function load(module: string): Promise<unknown> {
  // `deno pack` turns each `.ts` into `.js`.
  return import(module + (import.meta.url.endsWith(".js") ? ".js" : ".ts"));
}

if (import.meta.main) {
  const isBare = Deno.args[0] === "run" &&
    (await import("./lib/sandbox/head_start.ts")).headStart(Deno.args.slice(1));
  const [cli] = await Promise.all([
    load("./lib/cli/main"),
    isBare || load("./built_ins"),
  ]);
  Deno.exit(await (cli as { main: typeof main }).main(Deno.args));
}
