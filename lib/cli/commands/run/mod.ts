import { checkLimits } from "../../../run/options.ts";
import { type Caller, runOnThisThread } from "../../../run/run.ts";
import { ScriptError } from "../../../sandbox/frames.ts";
import { type Kind, splitList } from "../../../sandbox/grants.ts";
import { type Command, UsageError } from "../../command.ts";
import {
  ClosedPipe,
  complain,
  print,
  say,
  warn,
} from "../../print/terminal.ts";
import { askConsent } from "./consent.ts";
import { printReport } from "./report.ts";
import { type RunFlags, SYNTAX } from "./syntax.ts";
import { catchSignals, exitCodeOf } from "../../signals.ts";
import { outputs } from "../../writes.ts";
import { later } from "../../../startup/later.ts";

const loadWatch = later<typeof import("./watch.ts")>("cli/commands/run/watch");

function granted(kind: Kind, values: string[] = []): string[] {
  const items = values.flatMap(splitList);
  if (!items.some((item) => item.startsWith("--"))) return items;
  throw new UsageError(
    `Cannot use --allow-${kind} alone: name what it grants, as --allow-${kind}=…`,
  );
}

/** Prints a script's line. A closed pipe does not stop the run. */
function passOn(line: string): void {
  try {
    print(line);
  } catch (error) {
    if (!(error instanceof ClosedPipe)) throw error;
  }
}

/** Runs a script, and prints what it did. */
export async function runOnce(
  [target, ...args]: string[],
  flags: RunFlags,
  caller: Pick<Caller, "consent" | "signal" | "onStart" | "inputs">,
): Promise<void> {
  const limits = checkLimits(
    (key) => [`--${key.replace("maxOutput", "max-output")}`, flags[key]],
  );
  const late = args.find((arg) =>
    /^--(dry-run$|(allow-\w+|rules|db)(=|$))/.test(arg)
  );
  // A script may take such a flag itself, so this is no error.
  if (late) {
    const effect = late === "--dry-run" && !flags.dryRun
      ? ", so this is no dry run"
      : "";
    warn(`${late} goes to the script. Flags of run come before it${effect}`);
  }
  const { dryRun, rules, db, labels, plugin: plugins } = flags;
  const settings = {
    ...{ ...limits, args, dryRun, rules, db, labels, plugins },
    listChanges: dryRun || flags.watch,
    read: granted("read", flags.allowRead),
    write: granted("write", flags.allowWrite),
    net: granted("net", flags.allowNet),
    env: granted("env", flags.allowEnv),
  };
  const report = await runOnThisThread(target, settings, {
    ...caller,
    onPrint: flags.json ? say : passOn,
    onMessage: say,
    beforeWriting: () => outputs().checkStrict(),
  });
  await printReport(report, flags);
}

async function run(args: string[], flags: RunFlags) {
  if (flags.watch) return await (await loadWatch()).watch(args, flags);
  const aborter = new AbortController();
  let failureCode = 1;
  const interrupt = (signal: Deno.Signal) => {
    failureCode = exitCodeOf(signal);
    aborter.abort(new ScriptError("The run was interrupted"));
  };
  using listening = new DisposableStack();
  try {
    await runOnce(args, flags, {
      consent: (request) => askConsent(request, flags.yes),
      signal: aborter.signal,
      // No sooner, so that Ctrl-C still ends the command at the consent prompt.
      onStart: () => listening.use(catchSignals(interrupt)),
    });
  } catch (error) {
    if (!(error instanceof ScriptError)) throw error;
    complain(error.message);
    say("Nothing was written.");
    return failureCode;
  }
}

export default {
  summary: "Run a script or a mod in the sandbox",
  details:
    "The script can use only what is granted. Its saves are staged, and are put " +
    "in place together once it has ended well and the rules pass. Flags come " +
    "before the script.",
  ...SYNTAX,
  examples: [
    "paramkit run --allow-read=in --allow-write=out mod.ts",
    "paramkit run --dry-run --yes downloads/floaty",
    "paramkit run --watch --dry-run --allow-read=in --allow-write=out mod.ts",
    "paramkit run --rules fair.json --db undo.db --yes downloads/floaty 0.8",
  ],
  writes: (_, { db }) => ({ histories: [db] }),
  run,
} satisfies Command<RunFlags>;
