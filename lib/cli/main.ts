import { later } from "../startup/later.ts";
import { ParamError } from "../tree/mod.ts";
import { type Command, UsageError } from "./command.ts";
import { COMMANDS } from "./commands.ts";
import { type Call, parseQuickly } from "../startup/quick_parse.ts";
import { useLabelsAndPlugins } from "../run/set_up.ts";
import { ClosedPipe, complain, say } from "./terminal.ts";

const loadParseFull = later<typeof import("./parse.ts")>("cli/parse");

async function parse(
  words: string[],
): Promise<(Call & { command: Command<never> }) | number> {
  if (Object.hasOwn(COMMANDS, words[0])) {
    const command = (await COMMANDS[words[0]]()).default;
    const call = parseQuickly(command, words.slice(1));
    if (call) return { command, ...call };
  }
  return await (await loadParseFull()).parseFully(words);
}

function report(error: unknown): number {
  if (error instanceof ClosedPipe) return 0;
  if (error instanceof ParamError || error instanceof Deno.errors.NotCapable) {
    complain(error.message);
    return error instanceof UsageError ? 2 : 1;
  }
  complain(`Unexpected fault: ${error}`);
  say(
    Deno.env.get("PARAMKIT_DEBUG")
      ? String((error as Error)?.stack)
      : "This is a bug in paramkit or a plugin. Set PARAMKIT_DEBUG=1 to see where.",
  );
  return 1;
}

/** Runs a command line, and gives 0 for success, 1 for refusal, 2 for misuse. */
export async function main(words: string[]): Promise<number> {
  try {
    const call = await parse(words);
    if (typeof call === "number") return call;
    await useLabelsAndPlugins(call.flags);
    return await call.command.run(call.args, call.flags as never) ?? 0;
  } catch (error) {
    return report(error);
  }
}
