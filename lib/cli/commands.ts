import { later, type Loader, loadTogether } from "../startup/later.ts";
import type { Command } from "./command.ts";
import { STRICT } from "./flags/shared.ts";

/** Every command, each loaded only when it is wanted. */
export const COMMANDS: Record<string, Loader<{ default: Command<never> }>> = {
  run: later<typeof import("./commands/run/mod.ts")>("cli/commands/run/mod"),
  show: later<typeof import("./commands/show.ts")>("cli/commands/show"),
  get: later<typeof import("./commands/get.ts")>("cli/commands/get"),
  find: later<typeof import("./commands/find.ts")>("cli/commands/find"),
  set: later<typeof import("./commands/set.ts")>("cli/commands/set"),
  add: later<typeof import("./commands/add.ts")>("cli/commands/add"),
  remove: later<typeof import("./commands/remove.ts")>("cli/commands/remove"),
  edit: later<typeof import("./commands/edit.ts")>("cli/commands/edit"),
  convert: later<typeof import("./commands/convert/mod.ts")>(
    "cli/commands/convert/mod",
  ),
  validate: later<typeof import("./commands/validate.ts")>(
    "cli/commands/validate",
  ),
  adjust: later<typeof import("./commands/adjust.ts")>("cli/commands/adjust"),
  compare: later<typeof import("./commands/compare.ts")>(
    "cli/commands/compare",
  ),
  diff: later<typeof import("./commands/diff/mod.ts")>("cli/commands/diff/mod"),
  patch: later<typeof import("./commands/patch.ts")>("cli/commands/patch"),
  merge: later<typeof import("./commands/merge.ts")>("cli/commands/merge"),
  commit: later<typeof import("./commands/history/commit.ts")>(
    "cli/commands/history/commit",
  ),
  log: later<typeof import("./commands/history/log.ts")>(
    "cli/commands/history/log",
  ),
  tag: later<typeof import("./commands/history/tag.ts")>(
    "cli/commands/history/tag",
  ),
  blame: later<typeof import("./commands/history/blame.ts")>(
    "cli/commands/history/blame",
  ),
  checkout: later<typeof import("./commands/history/checkout.ts")>(
    "cli/commands/history/checkout",
  ),
  restore: later<typeof import("./commands/history/restore.ts")>(
    "cli/commands/history/restore",
  ),
  copy: later<typeof import("./commands/history/copy.ts")>(
    "cli/commands/history/copy",
  ),
  hash: later<typeof import("./commands/hash.ts")>("cli/commands/hash"),
  types: later<typeof import("./commands/types.ts")>("cli/commands/types"),
  init: later<typeof import("./commands/init/mod.ts")>("cli/commands/init/mod"),
  completions: later<typeof import("./commands/completions.ts")>(
    "cli/commands/completions",
  ),
};

/** A command by its name. One that writes has `--strict`. */
export async function loadCommand(name: string): Promise<Command<never>> {
  const command = (await COMMANDS[name]()).default;
  const { writes, flags } = command;
  return !writes || flags.some(({ spec }) => spec === STRICT.spec)
    ? command
    : { ...command, flags: [...flags, STRICT] };
}

/** Every command with its name. */
export async function allCommands(): Promise<[string, Command<never>][]> {
  await loadTogether(Object.values(COMMANDS));
  return await Promise.all(
    Object.keys(COMMANDS).map(async (name) =>
      [name, await loadCommand(name)] as [string, Command<never>]
    ),
  );
}
