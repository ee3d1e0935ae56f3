import { later } from "../io/later.ts";
import type { Command } from "./command.ts";

/** Every command, each loaded only when it is wanted. */
export const COMMANDS: Record<
  string,
  () => Promise<{ default: Command<never> }>
> = {
  run: later<typeof import("./run.ts")>("cli/run"),
  show: later<typeof import("./show.ts")>("cli/show"),
  get: later<typeof import("./get.ts")>("cli/get"),
  set: later<typeof import("./set.ts")>("cli/set"),
  convert: later<typeof import("./convert.ts")>("cli/convert"),
  validate: later<typeof import("./validate.ts")>("cli/validate"),
  adjust: later<typeof import("./adjust.ts")>("cli/adjust"),
  diff: later<typeof import("./diff.ts")>("cli/diff"),
  patch: later<typeof import("./patch.ts")>("cli/patch"),
  merge: later<typeof import("./merge.ts")>("cli/merge"),
  commit: later<typeof import("./commit.ts")>("cli/commit"),
  log: later<typeof import("./log.ts")>("cli/log"),
  checkout: later<typeof import("./checkout.ts")>("cli/checkout"),
  copy: later<typeof import("./copy.ts")>("cli/copy"),
  hash: later<typeof import("./hash.ts")>("cli/hash"),
  init: later<typeof import("./init.ts")>("cli/init"),
  completions: later<typeof import("./completions.ts")>("cli/completions"),
};

/** Every command with its name. */
export async function allCommands(): Promise<[string, Command<never>][]> {
  return await Promise.all(
    Object.entries(COMMANDS).map(async ([name, load]) =>
      [name, (await load()).default] as [string, Command<never>]
    ),
  );
}
