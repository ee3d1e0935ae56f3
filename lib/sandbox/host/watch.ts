import { after } from "../../startup/timer.ts";
import { printWarning } from "../../tree/mod.ts";
import { ScriptError } from "../frames.ts";
import type { Home } from "./home.ts";
import type { Limits } from "../limits.ts";
import { kill } from "./launch.ts";

/** The error for a script that holds too much. */
export function outOfMemory({ memory }: Limits): ScriptError {
  return new ScriptError(
    `The script passed the memory limit of ${memory} MB, which --memory raises`,
    { code: "limit" },
  );
}

/** The kilobytes of memory that a process uses, from the system's report on it. */
export function kilobytesIn(report: string, os: typeof Deno.build.os): number {
  if (os === "linux") {
    return [...report.matchAll(/^(?:RssAnon|RssShmem|VmSwap):\s*(\d+)/gm)]
      .reduce((sum, [, size]) => sum + Number(size), 0);
  }
  // Read as UTF-8, a report in UTF-16 has a NUL beside each character.
  report = report.replaceAll("\0", "");
  // The last field of tasklist groups its digits by locale: "1.024 K".
  const field = os === "windows" ? /"([^"]*)"\s*$/.exec(report)?.[1] : report;
  return Number(field?.replace(/\D/g, "") ?? 0);
}

async function memoryReport(pid: number): Promise<string> {
  const { os } = Deno.build;
  if (os === "linux") return Deno.readTextFileSync(`/proc/${pid}/status`);
  // By full path, as Windows would first look in the working folder.
  const [program, ...args] = os === "windows"
    ? [
      `${Deno.env.get("SystemRoot")}\\System32\\tasklist.exe`,
      ...["/fi", `PID eq ${pid}`, "/fo", "csv", "/nh"],
    ]
    : ["/bin/ps", "-o", "rss=", "-p", String(pid)];
  const { stdout } = await new Deno.Command(program, { args }).output();
  return new TextDecoder().decode(stdout);
}

/** The kilobytes in a process, or 0 if it has ended or cannot be measured. */
async function measure(pid: number): Promise<number> {
  return kilobytesIn(await memoryReport(pid).catch(() => ""), Deno.build.os);
}

/** More megabytes than a process can fill in a millisecond. */
const FASTEST_GROWTH = 16;

/**
 * The milliseconds until the next look at a process with so many megabytes to
 * spare. Each look slows the host's answers, so it waits while the limit is far.
 */
export function pauseFor(spare: number, os: typeof Deno.build.os): number {
  if (os !== "linux") return 250;
  return Math.floor(Math.min(Math.max(spare / FASTEST_GROWTH, 10), 100));
}

/** The milliseconds after which a run is long enough to call `startReaper`. */
const REAPER_DELAY = 400;

/**
 * Starts a process that ends the guest when the pipe from the host closes. It is
 * for a host that is killed outright, whose guest would outlive its limits.
 */
function startReaper(pid: number, denoDir: string): Deno.ChildProcess {
  // The id is an argument, or Deno's cache would gain an entry for every run.
  const code =
    'Deno.stdin.readSync(new Uint8Array(1)); Deno.kill(+Deno.args[0], "SIGKILL");';
  return new Deno.Command(Deno.execPath(), {
    args: [
      "run",
      "--no-config",
      "--no-lock",
      "--allow-run",
      `data:text/javascript,${code}`,
      String(pid),
    ],
    env: {
      DENO_DIR: denoDir,
      DENO_NO_PACKAGE_JSON: "1",
      DENO_NO_UPDATE_CHECK: "1",
    },
    stdin: "piped",
    stdout: "null",
    stderr: "null",
  }).spawn();
}

/**
 * Calls `stop` when a process passes its time or memory. V8's own cap covers
 * only its heap, so the process is measured from outside, typed arrays and all.
 */
export function watch(
  pid: number,
  { limits, home }: { limits: Limits; home: Home },
  stop: (reason: Error) => void,
): Disposable {
  const started = performance.now();
  let reaper: Deno.ChildProcess | undefined;
  let isMeasuring = false;
  let isMeasurable: boolean | undefined;
  let isOver = false;
  const wait = (spare: number) => after(pauseFor(spare, Deno.build.os), look);
  let timer = wait(limits.memory);
  async function look(): Promise<void> {
    timer = wait(0);
    const elapsed = performance.now() - started;
    if (elapsed > REAPER_DELAY) reaper ??= startReaper(pid, home.deno);
    if (elapsed > limits.timeout * 1000) {
      return stop(
        new ScriptError(
          `The script passed the time limit of ${limits.timeout} s, ` +
            `which --timeout raises`,
          { code: "limit" },
        ),
      );
    }
    if (isMeasuring || isMeasurable === false) return;
    isMeasuring = true;
    const kilobytes = await measure(pid);
    // A guest that has just ended has no report either, but the host must have one.
    isMeasurable ??= kilobytes > 0 || await measure(Deno.pid) > 0;
    isMeasuring = false;
    if (isOver) return;
    if (!isMeasurable) {
      printWarning(
        "The memory limit is off, except for the JavaScript heap: " +
          "this system does not report how much memory a process uses",
      );
    }
    const spare = limits.memory - kilobytes / 1024;
    if (spare < 0) return stop(outOfMemory(limits));
    timer[Symbol.dispose]();
    timer = wait(spare);
  }
  return {
    [Symbol.dispose]() {
      isOver = true;
      timer[Symbol.dispose]();
      if (reaper) kill(reaper);
    },
  };
}
