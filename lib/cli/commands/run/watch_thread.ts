// The thread of one run under `--watch`. It prints as the command itself does.
import { disk, setFiles } from "../../../io/files.ts";
import { findLabelFile } from "../../../io/labels.ts";
import { type Input, Inputs } from "../../../run/inputs.ts";
import { useLabelsAndPlugins } from "../../../run/set_up.ts";
import type { ConsentRequest } from "../../../run/types.ts";
import { ScriptError } from "../../../sandbox/frames.ts";
import { covers, type Grants, KINDS } from "../../../sandbox/grants.ts";
import { loadBuiltIns } from "../../../sandbox/package.ts";
import { moduleUrl, paths } from "../../../sandbox/paths.ts";
import { sendWarningsTo } from "../../../tree/mod.ts";
import { UsageError } from "../../command.ts";
import {
  ClosedPipe,
  complain,
  say,
  showWarning,
} from "../../print/terminal.ts";
import { Outputs } from "../../writes.ts";
import { askConsent } from "./consent.ts";
import command, { runOnce } from "./mod.ts";
import type { RunFlags } from "./syntax.ts";

/** What one run hands to the next. */
export interface Memory {
  inputs: Input[];
  /** All that the user has consented to. */
  agreed: Grants;
}

/** What the thread is to run. */
export interface Job {
  args: string[];
  flags: RunFlags;
  memory: Memory;
}

/**
 * How a run ended. With an exit code, the watch ends too. It also ends if a plugin
 * or label file cannot be loaded at the start, since main.ts loads those first.
 */
export interface Outcome {
  memory: Memory;
  exitCode?: number;
}

const thread = self as unknown as Worker;
const aborter = new AbortController();

/** Asks only if a mod wants more than has been agreed to. */
function consent(request: ConsentRequest, job: Job): boolean {
  const { agreed } = job.memory;
  const isCovered = KINDS.every((kind) =>
    request.missing[kind].every((what) => covers(agreed, kind, what))
  );
  if (isCovered && job.memory.inputs.length > 0) return true;
  if (!askConsent(request, job.flags.yes)) return false;
  for (const kind of KINDS) agreed[kind].push(...request.missing[kind]);
  return true;
}

async function run(job: Job): Promise<Outcome> {
  const { args, flags, memory } = job;
  const inputs = new Inputs(memory.inputs);
  const ended = (hasFailed: boolean, exitCode?: number): Outcome => ({
    memory: { ...memory, inputs: inputs.toWatch(hasFailed) },
    exitCode,
  });
  // The rules, and the files that they refer to, are read through this.
  setFiles({
    write: (...all) => disk.write(...all),
    read(path) {
      inputs.note(path);
      return disk.read(path);
    },
  });
  try {
    inputs.note(args[0]);
    for (const file of flags.labels ?? [findLabelFile() ?? "ParamLabels.csv"]) {
      inputs.note(file);
    }
    for (const url of (flags.plugin ?? []).map(moduleUrl)) {
      if (url.startsWith("file:")) inputs.note(paths.fromUrl(url));
    }
    await loadBuiltIns();
    await useLabelsAndPlugins(flags);
    await using _outputs = new Outputs(command, { args, flags: { ...flags } });
    await runOnce(args, flags, {
      inputs,
      signal: aborter.signal,
      consent: (request) => consent(request, job),
      onStart: () => thread.postMessage("started"),
    });
    return ended(false);
  } catch (error) {
    if (error instanceof ClosedPipe) return ended(true, 0);
    complain(error instanceof Error ? error.message : String(error));
    if (error instanceof ScriptError) say("Nothing was written.");
    return ended(true, error instanceof UsageError ? 2 : undefined);
  }
}

sendWarningsTo(showWarning);

// Exiting would end this thread with no word to the watch, which would wait for ever.
Deno.exit = () => {
  throw new Error("Cannot exit from a plugin");
};

thread.onmessage = async ({ data }: MessageEvent<Job | "abort">) => {
  if (data !== "abort") thread.postMessage(await run(data));
  else aborter.abort(new ScriptError("The run was interrupted"));
};
