import { patchLayer } from "../plugin/patch/layer.ts";
import { later } from "../startup/later.ts";
import { hasLabels, ParamError, sendWarningsTo } from "../tree/mod.ts";
import { type Command, UsageError } from "./command.ts";
import { COMMANDS, loadCommand } from "./commands.ts";
import { type Call, parseQuickly } from "../startup/quick_parse.ts";
import { useLabelsAndPlugins } from "../run/set_up.ts";
import { disk, setFiles } from "../io/files.ts";
import { userLabelFile } from "../io/labels.ts";
import { readInput, withStreamFormat } from "./streams.ts";
import {
  ClosedPipe,
  complain,
  say,
  seen,
  shownWarnings,
  showWarning,
} from "./print/terminal.ts";

const loadParseFull = later<typeof import("./parse.ts")>("cli/parse");
const loadWrites = later<typeof import("./writes.ts")>("cli/writes");
const loadLayOver = later<typeof import("../diff/patch/lay_over.ts")>(
  "diff/patch/lay_over",
);

patchLayer.layOver ??= async (...args) =>
  (await loadLayOver()).layOver(...args);

async function parse(
  words: string[],
): Promise<(Call & { command: Command<never> }) | number> {
  if (Object.hasOwn(COMMANDS, words[0])) {
    const command = await loadCommand(words[0]);
    const call = parseQuickly(command, words.slice(1));
    if (call) return { command, ...call };
  }
  return await (await loadParseFull()).parseFully(words);
}

function report(error: unknown): number {
  if (error instanceof ClosedPipe) return 0;
  if (error instanceof ParamError || error instanceof Deno.errors.NotCapable) {
    complain(error.message);
    if (error.cause instanceof Error && Deno.env.get("PARAMKIT_DEBUG")) {
      say(String(error.cause.stack));
    }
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

async function perform(command: Command<never>, call: Call): Promise<number> {
  await useLabelsAndPlugins(call.flags);
  await using outputs = command.writes &&
    new (await loadWrites()).Outputs(command, call);
  setFiles({
    read: readInput,
    write: (...args) => (outputs ?? disk).write(...args),
  });
  const flags = withStreamFormat(command, call) as never;
  const code = await command.run(call.args, flags) ?? 0;
  if (code <= 1) outputs?.finish();
  return code;
}

/** Runs a command line, and gives 0 for success, 1 for refusal, 2 for misuse. */
export async function main(words: string[]): Promise<number> {
  shownWarnings.length = 0;
  seen.hasHex = false;
  using _warnings = sendWarningsTo(showWarning);
  try {
    const call = await parse(words);
    if (typeof call === "number") return call;
    const code = await perform(call.command, call);
    if (seen.hasHex && words[0] !== "hash" && !hasLabels()) {
      say(
        "For names in place of hex, get ParamLabels.csv from " +
          "https://github.com/ultimate-research/param-labels and save it as " +
          (userLabelFile() ?? "./ParamLabels.csv"),
      );
    }
    return code;
  } catch (error) {
    return report(error);
  } finally {
    setFiles(disk);
  }
}
