import { MODULE_EXTENSION } from "../../../startup/later.ts";
import { type Files, files } from "../../../io/files.ts";
import { defaultRegistry } from "../../../plugin/registry.ts";
import { ParamError, sendWarningsTo } from "../../../tree/mod.ts";
import { type Conversion, convertFile, type ConvertFlags } from "./file.ts";
import { readOptions } from "../../input.ts";
import { nextTurn } from "../../../startup/timer.ts";
// Tells `deno install` and `deno pack` that the module is used.
import type {} from "./worker.ts";

/** How one file went. */
export interface ConversionResult {
  job: number;
  warnings: string[];
  error?: string;
  /** What another thread made. Only the command's own thread writes. */
  output?: Parameters<Files["write"]>;
}

/** The work that threads share. Each takes the next job from one counter. */
export interface Batch {
  jobs: Conversion[];
  flags: ConvertFlags;
  counter: Int32Array;
  /** The module that brings the built-in plugins. */
  entry: string;
  /** How many plugins the command has. A thread with any other count takes no job. */
  plugins: number;
}

/** Work that ends sooner than this, in milliseconds, is not worth a thread. */
const ALONE = 60;
/** Each thread holds a whole tree, so more would cost memory for little. */
const MOST_THREADS = 4;

function errorText(error: unknown, file: string): string {
  const isNamed = error instanceof ParamError && error.file === file;
  const message = error instanceof Error ? error.message : String(error);
  return isNamed ? message : `${file}: ${message}`;
}

async function attempt(
  { jobs, flags }: Batch,
  job: number,
): Promise<ConversionResult> {
  const warnings: string[] = [];
  using _warnings = sendWarningsTo((message) => warnings.push(message));
  try {
    await convertFile(jobs[job], flags, true);
    return { job, warnings };
  } catch (error) {
    return { job, warnings, error: errorText(error, jobs[job].input) };
  }
}

/** Takes jobs until none is left. */
export async function work(
  batch: Batch,
  tell: (result: ConversionResult) => void | Promise<void>,
): Promise<void> {
  for (let job; (job = Atomics.add(batch.counter, 0, 1)) < batch.jobs.length;) {
    await tell(await attempt(batch, job));
  }
}

/**
 * Converts files, on more threads if it takes long, and tells of each in order.
 * Whatever a thread that fails had taken is done on this one.
 */
export async function convertAll(
  jobs: Conversion[],
  flags: ConvertFlags,
  tell: (result: ConversionResult) => void,
  {
    threads = Math.min(navigator.hardwareConcurrency, MOST_THREADS),
    entry =
      new URL(`../../../../built_ins${MODULE_EXTENSION}`, import.meta.url).href,
  }: { threads?: number; entry?: string } = {},
): Promise<void> {
  readOptions(flags); // Wrong usage is told once, and not for each file.
  const counter = new Int32Array(new SharedArrayBuffer(4));
  const plugins = defaultRegistry.plugins.length;
  const batch = { jobs, flags, counter, entry, plugins };
  const results = new Map<number, ConversionResult>();
  const workers = new Set<Worker>();
  let told = 0;
  let isBroken = false;
  let wake = () => {};
  const arrived: ConversionResult[] = [];

  /** Writes what has arrived, and tells of it. Never called during a job. */
  async function receive(...own: ConversionResult[]): Promise<void> {
    arrived.push(...own);
    for (let next; (next = arrived.shift());) {
      const { output, ...result } = next;
      try {
        if (output) await files().write(...output);
      } catch (error) {
        result.error = errorText(error, jobs[result.job].input);
      }
      results.set(result.job, result);
    }
    for (; results.has(told); told++) tell(results.get(told)!);
  }

  function startWorker(): void {
    const url = new URL(`./worker${MODULE_EXTENSION}`, import.meta.url);
    const worker = new Worker(url, { type: "module" });
    worker.onmessage = ({ data }) => {
      arrived.push(data);
      wake();
    };
    worker.onerror = (event) => {
      event.preventDefault();
      isBroken = true;
      wake();
    };
    worker.postMessage(batch);
    workers.add(worker);
  }

  let [spare, pausedAt] = [threads - 1, performance.now()];
  try {
    await work(batch, async (result) => {
      await receive(result);
      if (performance.now() - pausedAt < ALONE) return;
      for (; spare > 0 && jobs.length - counter[0] > 2; spare--) startWorker();
      // Lets in what the other threads have sent, and a signal.
      await nextTurn();
      pausedAt = performance.now();
    });
    while (told < jobs.length && !isBroken) {
      if (arrived.length === 0) await new Promise<void>((go) => wake = go);
      await receive();
    }
  } finally {
    for (const worker of workers) worker.terminate();
  }
  while (told < jobs.length) await receive(await attempt(batch, told));
}
