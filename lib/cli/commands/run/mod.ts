import { later } from "../../../startup/later.ts";
import { DEFAULT_LIMITS, type Limits } from "../../../sandbox/host/watch.ts";
import type { Databases } from "../../../sandbox/host/databases.ts";
import { ScriptError } from "../../../sandbox/frames.ts";
import { openHome } from "../../../sandbox/host/home.ts";
import { type Run, runGuest } from "../../../sandbox/host/host.ts";
import { recover } from "../../../sandbox/stage/journal.ts";
import { loadBuiltIns } from "../../../sandbox/package.ts";
import { place } from "../../../sandbox/stage/commit.ts";
import { Stage } from "../../../sandbox/stage/stage.ts";
import { type Command, UsageError } from "../../command.ts";
import { type RunFlags, settle } from "../../../run/options.ts";
import { outcomeOf, report, type Result } from "./report.ts";
import { JSON_OUTPUT, LABELS, PLUGIN } from "../../flags/shared.ts";
import { ClosedPipe, complain, print, say, warn } from "../../terminal.ts";

const loadDatabases = later<
  typeof import("../../../sandbox/host/databases.ts")
>(
  "sandbox/host/databases",
);

class Interrupted extends ScriptError {}

/** The signals that end a run. Windows has only the first two. */
const SIGNALS: Deno.Signal[] = Deno.build.os === "windows"
  ? ["SIGINT", "SIGBREAK"]
  : ["SIGINT", "SIGTERM", "SIGHUP"];

function limitsOf(flags: RunFlags): Limits {
  const read = (key: keyof Limits, flag: string, least: number): number => {
    const value = Number(flags[key] ?? DEFAULT_LIMITS[key]);
    if (value > 0 && value >= least && value <= 1e9) return value;
    throw new UsageError(
      `Cannot use ${flag} ${flags[key]}: expected a number ` +
        (least ? `of at least ${least}` : "above 0"),
    );
  };
  return {
    timeout: read("timeout", "--timeout", 0),
    memory: read("memory", "--memory", 32),
    maxOutput: read("maxOutput", "--max-output", 0),
  };
}

/** Prints a script's line. If nobody reads on, its files are still wanted. */
function passOn(line: string): void {
  try {
    print(line);
  } catch (error) {
    if (!(error instanceof ClosedPipe)) throw error;
  }
}

/**
 * Catches the signals that would end the host and leave its guest running. It
 * starts with the guest, so that Ctrl-C at a prompt works as ever.
 */
function catchSignals() {
  let interrupted: Interrupted | undefined;
  let stop: ((reason: Error) => void) | undefined;
  const listener = () => {
    interrupted = new Interrupted("The run was interrupted");
    stop?.(interrupted);
  };
  return {
    onStart(stopGuest: (reason: Error) => void): void {
      if (!stop) {
        SIGNALS.forEach((one) => Deno.addSignalListener(one, listener));
      }
      stop = stopGuest;
    },
    async check(): Promise<void> {
      // A signal is heard only once the event loop has turned.
      await new Promise((resolve) => setTimeout(resolve));
      if (interrupted) throw interrupted;
    },
    [Symbol.dispose](): void {
      if (stop) {
        SIGNALS.forEach((one) => Deno.removeSignalListener(one, listener));
      }
    },
  };
}

const review = later<typeof import("../../../run/review.ts")>("run/review");
const history = later<typeof import("../../../run/history.ts")>("run/history");

/** Puts the files in place and makes the commits, or does neither. */
async function land(
  { stage, home }: Run,
  result: Result,
  database: string | undefined,
  title: string,
): Promise<void> {
  const files = result.outcomes.filter(({ status }) => status !== "unchanged")
    .map(({ staged }) => staged);
  const placeThen = (last?: () => Promise<void>) =>
    place(stage, files, home.journals, async () => {
      for (const pending of result.pending) {
        result.landed.set(pending, await pending.land());
      }
      await last?.();
    });
  if (database === undefined || files.length === 0) return await placeThen();
  const { record } = await history();
  result.recorded = await record(database, title, { stage, files }, placeThen);
}

async function run([target, ...args]: string[], flags: RunFlags) {
  const limits = limitsOf(flags);
  const late = args.find((arg) =>
    /^--(dry-run$|(allow-\w+|rules|db)(=|$))/.test(arg)
  );
  if (late) warn(`${late} goes to the script. Flags of run come before it`);
  const rules = flags.rules === undefined
    ? undefined
    : await (await review()).readRules(flags.rules);
  if (flags.db !== undefined) await (await history()).checkDatabase(flags.db);
  const { mod, grants, labels, trusted } = await settle(target, flags);
  using home = openHome();
  using signals = catchSignals();
  recover(home.journals, warn);
  const stage = new Stage(grants, limits.maxOutput, home.root);
  let databases: Databases | undefined;
  const job: Run = {
    ...{ mod, args, stage, limits, home, trusted, labels },
    onOutput: flags.json ? say : passOn,
    onMessage: say,
    onStart: signals.onStart,
    async history(request) {
      await loadBuiltIns();
      databases ??= new (await loadDatabases()).Databases(
        stage,
      );
      return await databases.answer(request);
    },
  };
  try {
    await runGuest(job);
    if (mod.rules) await (await review()).checkOwnRules(job, mod.rules);
    databases?.check();
    const result: Result = {
      outcomes: stage.files.map(outcomeOf),
      pending: databases?.pending ?? [],
      landed: new Map(),
    };
    if (rules) await (await review()).checkUserRules(stage, result, rules);
    if (flags.dryRun) await (await review()).compare(stage, result.outcomes);
    await signals.check();
    if (!flags.dryRun) {
      await land(job, result, flags.db, [target, ...args].join(" "));
    }
    await report(result, flags);
  } catch (error) {
    // Ctrl-C reaches the guest too, whose end may be seen first.
    const cause = await signals.check().then(() => error, (signal) => signal);
    if (!(cause instanceof ScriptError)) throw cause;
    complain(cause.message);
    say("Nothing was written.");
    return cause instanceof Interrupted ? 130 : 1;
  } finally {
    await databases?.close();
  }
}

const grant = (kind: string, items: string, help: string) => ({
  spec: `--allow-${kind} <${items}>`,
  help,
  repeats: true,
});

export default {
  summary: "Run a script or a mod in the sandbox",
  details:
    "The script can use only what is granted. Its saves are staged, and are put " +
    "in place together once it has ended well and the rules pass. Flags come " +
    "before the script.",
  args: {
    "<script>": "a script, or a mod's folder with a paramkit.json",
    "[arg...]": "arguments for the script, which it finds in Deno.args",
  },
  passThrough: true,
  flags: [
    grant(
      "read",
      "paths",
      "files and folders it may read, with commas between",
    ),
    grant("write", "paths", "files and folders it may save to"),
    grant("net", "hosts", "hosts it may reach, each as host or host:port"),
    grant("env", "names", "environment variables it may read"),
    { spec: "-y, --yes", help: "grant what the mod's paramkit.json asks for" },
    { spec: "--dry-run", help: "print what would change, and write nothing" },
    { spec: "--rules <file>", help: "a rule file that the saves must pass" },
    { spec: "--db <db>", help: "commit the files before and after the run" },
    {
      spec: "--timeout <seconds>",
      help: `the time it may take (default: ${DEFAULT_LIMITS.timeout})`,
    },
    {
      spec: "--memory <mb>",
      help: `the memory it may hold (default: ${DEFAULT_LIMITS.memory})`,
    },
    {
      spec: "--max-output <mb>",
      help:
        `the size of all it may save (default: ${DEFAULT_LIMITS.maxOutput})`,
    },
    JSON_OUTPUT,
    LABELS,
    PLUGIN,
  ],
  examples: [
    "paramkit run --allow-read=in --allow-write=out mod.ts",
    "paramkit run --dry-run --yes downloads/floaty",
    "paramkit run --rules fair.json --db undo.db --yes downloads/floaty 0.8",
  ],
  run,
} satisfies Command<RunFlags>;
