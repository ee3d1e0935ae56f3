import { ScriptError } from "../sandbox/frames.ts";
import { BUNDLED, MODULE_EXTENSION } from "../startup/later.ts";
import { ParamError } from "../tree/mod.ts";
import { type FromThread, type ToThread, unpackError } from "./messages.ts";
import { checkArguments } from "./options.ts";
import type { ConsentRequest, RunOptions, RunResult } from "./types.ts";
// Tells `deno pack` that the module is used.
import type {} from "./worker.ts";

/** The most characters of output that a result holds. */
const MOST_KEPT = 2 ** 24;

async function hasConsent(
  request: ConsentRequest,
  { consent }: RunOptions,
): Promise<boolean> {
  const wanted = Object.entries(request.missing)
    .flatMap(([kind, items]) => items.map((item: string) => `${kind} ${item}`));
  if (wanted.length === 0) return true;
  if (consent) return await consent(request) === true;
  throw new ScriptError(
    `Cannot run the mod without consent: pass the option "consent", or grant ${
      wanted.join(", ")
    }`,
    { code: "permission" },
  );
}

/**
 * Runs a script or a mod's folder in the sandbox, as `paramkit run` does, and
 * returns what changed. It prints nothing. If it throws, no file was written.
 * The calling program needs all permissions (`-A`). Calls may overlap, and do not
 * share that program's labels or plugins.
 *
 * @example
 * ```ts
 * import { runMod } from "@paramkit/core/run";
 * import assert from "node:assert/strict";
 *
 * const folder = await Deno.makeTempDir();
 * await Deno.writeTextFile(`${folder}/mod.ts`, "console.log(Deno.args[0]);");
 * const { stdout, files } = await runMod(`${folder}/mod.ts`, { args: ["hi"] });
 * assert.deepEqual([stdout, files], ["hi\n", []]);
 * await Deno.remove(folder, { recursive: true });
 * ```
 */
export async function runMod(
  script: string | URL,
  options: RunOptions = {},
): Promise<RunResult> {
  const [path, settings] = checkArguments(script, options);
  const { signal, onPrint, onWarning } = options;
  signal?.throwIfAborted();
  if (BUNDLED) throw new ParamError(`Cannot run the mod: ${BUNDLED}`);
  const url = new URL(`./worker${MODULE_EXTENSION}`, import.meta.url);
  const worker = new Worker(url, { type: "module" });
  const send = (message: ToThread) => worker.postMessage(message);
  const { promise, resolve, reject } = Promise.withResolvers<RunResult>();
  const kept = { stdout: "", stderr: "", warnings: [] as string[] };
  let room = MOST_KEPT;
  let stopped: { reason: unknown } | undefined;
  // The thread is asked to stop, and not ended, as it may be writing files.
  const stop = (reason: unknown) => {
    stopped ??= { reason };
    send({ type: "abort" });
  };
  const abort = () => stop(signal!.reason);

  /** The promises from callbacks that have not settled. */
  const pending = new Set<Promise<unknown>>();

  function watch(result: unknown): void {
    if (result === undefined) return;
    const settled = Promise.resolve(result).catch(stop)
      .finally(() => pending.delete(settled));
    pending.add(settled);
  }

  async function receive(data: FromThread): Promise<void> {
    switch (data.type) {
      case "done":
        return resolve({ ...data.report, ...kept });
      case "failed":
        return reject(stopped ? stopped.reason : unpackError(data.error));
      case "consent":
        return send({
          type: "consent",
          isGiven: await hasConsent(data.request, options),
        });
      case "ready":
        // A callback that rejects must still find nothing written.
        await Promise.all(pending);
        return send({ type: "proceed" });
      case "warning":
        if ((room -= data.text.length + 1) > 0) kept.warnings.push(data.text);
        return watch(onWarning?.(data.text));
    }
    for (const line of data.text.split("\n")) {
      if ((room -= line.length + 1) > 0) kept[data.type] += `${line}\n`;
      watch(onPrint?.(line, data.type));
    }
  }

  worker.onmessage = ({ data }) => receive(data).catch(stop);
  worker.onerror = (event) => {
    event.preventDefault();
    reject(new ParamError(`Cannot run the mod: ${event.message}`));
  };
  signal?.addEventListener("abort", abort);
  send({ type: "start", script: path, settings });
  try {
    return await promise;
  } finally {
    signal?.removeEventListener("abort", abort);
    worker.terminate();
  }
}
