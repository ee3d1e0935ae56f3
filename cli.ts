#!/usr/bin/env -S deno run -A
/**
 * The `paramkit` command.
 *
 * @module
 */
import "./mod.ts";
import { main } from "./lib/cli/main.ts";

if (import.meta.main) Deno.exit(await main(Deno.args));
