import type { Command } from "./command.ts";

/** Every command, each loaded only when it is wanted. */
export const COMMANDS: Record<
  string,
  () => Promise<{ default: Command<never> }>
> = {
  run: () => import("./run.ts"),
  show: () => import("./show.ts"),
  get: () => import("./get.ts"),
  set: () => import("./set.ts"),
  convert: () => import("./convert.ts"),
  validate: () => import("./validate.ts"),
  adjust: () => import("./adjust.ts"),
  diff: () => import("./diff.ts"),
  patch: () => import("./patch.ts"),
  merge: () => import("./merge.ts"),
  commit: () => import("./commit.ts"),
  log: () => import("./log.ts"),
  checkout: () => import("./checkout.ts"),
  copy: () => import("./copy.ts"),
  hash: () => import("./hash.ts"),
  init: () => import("./init.ts"),
  completions: () => import("./completions.ts"),
};

/** Every command with its name. */
export async function allCommands(): Promise<[string, Command<never>][]> {
  return await Promise.all(
    Object.entries(COMMANDS).map(async ([name, load]) =>
      [name, (await load()).default] as [string, Command<never>]
    ),
  );
}
