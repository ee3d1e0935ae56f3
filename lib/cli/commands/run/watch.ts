import { changeIn } from "../../../run/inputs.ts";
import { shown } from "../../../sandbox/paths.ts";
import { MODULE_EXTENSION } from "../../../startup/later.ts";
import { catchSignals, exitCodeOf } from "../../signals.ts";
import { complain, paint, say } from "../../print/terminal.ts";
import type { RunFlags } from "./syntax.ts";
import type { Job, Memory, Outcome } from "./watch_thread.ts";

/** Makes one run on a new thread, which loads the labels and plugins afresh. */
async function runOnNewThread(job: Job, signal: AbortSignal): Promise<Outcome> {
  const url = new URL(`./watch_thread${MODULE_EXTENSION}`, import.meta.url);
  const worker = new Worker(url, { type: "module" });
  const { promise, resolve } = Promise.withResolvers<Outcome>();
  let hasStarted = false;
  // A thread that has started may be writing, so it is asked to stop. One that has
  // not may be at a prompt, where it hears nothing.
  const abort = () => hasStarted ? worker.postMessage("abort") : resolve(job);
  worker.onmessage = ({ data }: MessageEvent<Outcome | "started">) => {
    if (data === "started") hasStarted = true;
    else resolve(data);
  };
  worker.onerror = (event) => {
    event.preventDefault();
    complain(`Cannot go on watching: ${event.message}`);
    resolve({ ...job, exitCode: 1 });
  };
  signal.addEventListener("abort", abort);
  worker.postMessage(job);
  try {
    return await promise;
  } finally {
    signal.removeEventListener("abort", abort);
    worker.terminate();
  }
}

/** Runs a script whenever what it used changes, and gives the exit code. */
export async function watch(args: string[], flags: RunFlags): Promise<number> {
  const aborter = new AbortController();
  const { signal } = aborter;
  using _signals = catchSignals((name) => aborter.abort(name));
  let memory: Memory = {
    inputs: [],
    agreed: { read: [], write: [], net: [], env: [] },
  };
  while (!signal.aborted) {
    const outcome = await runOnNewThread({ args, flags, memory }, signal);
    if (signal.aborted) break;
    if (outcome.exitCode !== undefined) return outcome.exitCode;
    memory = outcome.memory;
    say(paint("dim", "Watching for changes. Press Ctrl-C to stop."));
    const changed = await changeIn(memory.inputs, signal);
    if (changed.length === 0) break;
    const name = shown(changed[0]).replaceAll("\n", "\\n");
    const more = changed.length > 1 ? ` and ${changed.length - 1} more` : "";
    say(`\n${paint("bold", `Running again, as ${name}${more} changed.`)}`);
  }
  return exitCodeOf(signal.reason);
}
