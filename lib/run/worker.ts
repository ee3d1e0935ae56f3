// The thread of one call of `runMod`. Labels, plugins and module hooks are global
// to a thread, so here they touch neither the caller nor another run.
import { format } from "node:util";
import type { Change } from "../diff/change.ts";
import { ScriptError } from "../sandbox/frames.ts";
import { loadBuiltIns } from "../sandbox/package.ts";
import { type Param, sendWarningsTo } from "../tree/mod.ts";
import { type FromThread, packError, type ToThread } from "./messages.ts";
import { runOnThisThread } from "./run.ts";
import { useLabelsAndPlugins } from "./set_up.ts";
import type { RunChange } from "./types.ts";

const thread = self as unknown as Worker;
const send = (message: FromThread) => thread.postMessage(message);
const sender = (type: "stdout" | "stderr") => (...parts: unknown[]) =>
  send({ type, text: format(...parts) });
const [stdout, stderr] = [sender("stdout"), sender("stderr")];
const aborter = new AbortController();
const consent = Promise.withResolvers<boolean>();
const mayWrite = Promise.withResolvers<void>();
let firstWarning: string | undefined;

sendWarningsTo((text) => {
  firstWarning ??= text;
  send({ type: "warning", text });
});

// What a plugin prints goes to the caller too.
Object.assign(console, {
  log: stdout,
  info: stdout,
  debug: stdout,
  warn: stderr,
  error: stderr,
});

// Exiting would end this thread with no word to the caller, who would wait for ever.
Deno.exit = () => {
  throw new Error("Cannot exit from a plugin");
};

function plainValue(node: Param): unknown {
  try {
    return node.toJSON();
  } catch {
    // An object cannot hold a repeated key, so such a container becomes pairs.
    return node.entries().map(([key, child]) =>
      node.type === "list" ? plainValue(child) : [key, plainValue(child)]
    );
  }
}

function plainChange(
  { kind, path, before, after, from, to }: Change,
): RunChange {
  return {
    ...{ kind, path },
    ...before && { before: plainValue(before) },
    ...after && { after: plainValue(after) },
    ...from !== undefined && { from },
    ...to !== undefined && { to },
  };
}

thread.onmessage = async ({ data }: MessageEvent<ToThread>) => {
  if (data.type === "consent") return consent.resolve(data.isGiven);
  if (data.type === "proceed") return mayWrite.resolve();
  if (data.type === "abort") {
    aborter.abort();
    mayWrite.resolve();
    return consent.resolve(false);
  }
  const { script, settings } = data;
  try {
    await loadBuiltIns();
    await useLabelsAndPlugins({ ...settings, plugin: settings.plugins });
    const report = await runOnThisThread(script, settings, {
      onPrint: stdout,
      onMessage: stderr,
      async beforeWriting() {
        send({ type: "ready" });
        await mayWrite.promise;
        if (!settings.strict || firstWarning === undefined) return;
        throw new ScriptError(
          `Nothing was written, because of the option "strict" and a warning: ${firstWarning}`,
          { code: "strict" },
        );
      },
      signal: aborter.signal,
      consent(request) {
        send({ type: "consent", request });
        return consent.promise;
      },
    });
    const files = report.files.map(({ changes, ...file }) => ({
      ...file,
      ...changes && { changes: changes.map(plainChange) },
    }));
    send({ type: "done", report: { ...report, files } });
  } catch (error) {
    send({ type: "failed", error: packError(error) });
  }
};
