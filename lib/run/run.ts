import type { Change } from "../diff/change.ts";
import { sameBytes } from "../io/bytes.ts";
import { ScriptError } from "../sandbox/frames.ts";
import type { Databases } from "../sandbox/host/databases.ts";
import { openHome } from "../sandbox/host/home.ts";
import { type Run, runGuest } from "../sandbox/host/host.ts";
import type { Limits } from "../sandbox/limits.ts";
import { loadBuiltIns } from "../sandbox/package.ts";
import {
  factsOf,
  fullPath,
  moduleUrl,
  paths,
  realPath,
  shown,
} from "../sandbox/paths.ts";
import type { OwnCommit } from "./history.ts";
import { commitStagedFiles } from "../sandbox/stage/commit.ts";
import { recover } from "../sandbox/stage/journal.ts";
import { Stage, type StagedFile } from "../sandbox/stage/stage.ts";
import { later } from "../startup/later.ts";
import { nextTurn } from "../startup/timer.ts";
import { printWarning } from "../tree/mod.ts";
import { checkReplacements } from "./replace.ts";
import type { Inputs } from "./inputs.ts";
import type { Settings } from "./options.ts";
import { type Consent, resolveLabels, resolveMod } from "./resolve.ts";
import type { RunFile, RunResult } from "./types.ts";

const loadDatabases = later<typeof import("../sandbox/host/databases.ts")>(
  "sandbox/host/databases",
);
const loadReview = later<typeof import("./review.ts")>("run/review");
const loadHistory = later<typeof import("./history.ts")>("run/history");

/** How a run talks to whoever started it. */
export interface Caller extends Pick<Run, "onPrint" | "onMessage"> {
  consent: Consent;
  signal: AbortSignal;
  /** Gathers what the run uses, for a caller that will run it again. */
  inputs?: Inputs;
  /** Called after consent, just before the script starts. */
  onStart?(): void;
  /** Called after the last warning, even in a dry run. It throws to end the run. */
  beforeWriting(): void | Promise<void>;
}

/** What a run did, with the nodes of its changes. */
export interface Report
  extends Pick<RunResult, "dryRun" | "commits" | "recorded"> {
  files: RunFile<Change>[];
}

function statusOf({ path, bytes }: StagedFile): RunFile["status"] {
  const old = factsOf(path);
  if (!old) return "created";
  try {
    const isSame = old.isFile && old.size === bytes.length &&
      sameBytes(Deno.readFileSync(path), bytes);
    return isSame ? "unchanged" : "changed";
  } catch {
    return "changed";
  }
}

/** A sentence for a file that is missing from the working folder, but is in the mod's. */
function wrongFolderHint({ message }: Error, folder: string): string {
  const file = /([^\s:]+): Cannot .*: there is no such file/.exec(message)?.[1];
  return file && factsOf(paths.resolve(folder, file))
    ? `\nPaths start from the working folder, so run the mod from inside ${
      shown(folder)
    }`
    : "";
}

async function checkAborted(signal: AbortSignal): Promise<void> {
  // Ctrl-C, or a message from another thread, is heard only on the next turn.
  await nextTurn();
  signal.throwIfAborted();
}

/**
 * Runs a mod from start to finish. The thread must already have the labels and
 * plugins that the settings name, since those are global to it.
 */
export async function runOnThisThread(
  target: string,
  settings: Settings & Limits,
  caller: Caller,
): Promise<Report> {
  const { args = [], db, dryRun = false, listChanges = dryRun } = settings;
  const { onPrint, onMessage, signal, inputs } = caller;
  const rules = settings.rules === undefined
    ? undefined
    : await (await loadReview()).readRules(settings.rules);
  if (db !== undefined) await (await loadHistory()).checkDatabase(db);
  const [mod, grants] = await resolveMod(
    target,
    settings,
    caller.consent,
    inputs,
  );
  const labels = await resolveLabels(settings.labels);
  const trusted = (settings.plugins ?? []).map(moduleUrl);
  using home = openHome();
  recover(home.journals, printWarning);
  const stage = new Stage(grants, settings.maxOutput, home.root);
  if (inputs) stage.onUse = (path, use) => inputs.note(path, use);
  let written: string[] = [];
  let databases: Databases | undefined;
  const run: Run = {
    ...{ mod, args, stage, home, trusted, labels, onPrint, onMessage, signal },
    limits: settings,
    async history(request) {
      await loadBuiltIns();
      databases ??= new (await loadDatabases()).Databases(stage);
      return await databases.answer(request);
    },
  };
  try {
    caller.onStart?.();
    await runGuest(run);
    if (mod.rules) await (await loadReview()).checkOwnRules(run, mod.rules);
    databases?.check();
    const pending = databases?.pending ?? [];
    if (rules) {
      const { checkUserRules } = await loadReview();
      await checkUserRules(stage, pending, rules);
    }
    const report: Report = { dryRun, files: [], commits: [] };
    const files: StagedFile[] = [];
    for (const staged of stage.files) {
      const status = statusOf(staged);
      const file = {
        file: shown(staged.path),
        status,
        size: staged.bytes.length,
      };
      report.files.push(file);
      if (status === "unchanged") continue;
      files.push(staged);
      if (!listChanges) continue;
      const found = await (await loadReview()).compare(stage, staged);
      Object.assign(file, found);
      if (!found.changes && staged.isTree && mod.plugins.length > 0) {
        onMessage(
          `${file.file}: Only the mod's own plugin reads this format. To see the ` +
            "changes, name that plugin with --plugin, if you trust it",
        );
      }
    }
    await checkReplacements(files, run, settings.rules, rules?.files);
    const targets = dryRun ? [] : [
      ...files.map(({ path }) => path),
      ...pending.map(({ location }) => location),
    ];
    for (const path of inputs?.readAmong(targets) ?? []) {
      printWarning(
        `${
          shown(path)
        }: The script changes what it reads, so each run builds ` +
          "on the last. Save to another file, or add --dry-run",
      );
    }
    await caller.beforeWriting();
    await checkAborted(signal);

    for (const history of pending) await history.checkHead();
    const makeCommits = async (before?: OwnCommit) => {
      for (const history of pending) {
        const database = shown(history.location);
        const own = before?.location === history.location
          ? before.id
          : undefined;
        const made = dryRun ? history.staged : await history.commitStaged(own);
        for (const { id, message } of made) {
          report.commits.push({ database, id, message });
        }
      }
    };
    const write = (last?: () => Promise<void>, before?: OwnCommit) =>
      commitStagedFiles(stage, files, home.journals, async () => {
        await makeCommits(before);
        await last?.();
      });
    if (dryRun) await makeCommits();
    else if (db === undefined || files.length === 0) await write();
    else {
      const title = settings.message ?? [target, ...args].join(" ");
      const { record } = await loadHistory();
      report.recorded = await record(db, title, { stage, files }, write);
    }
    written = db === undefined || targets.length === 0
      ? targets
      : [...targets, realPath(fullPath(db))];
    return report;
  } catch (error) {
    // Ctrl-C reaches the guest too, whose end may be seen first.
    await checkAborted(signal);
    if (error instanceof ScriptError && !mod.isLone) {
      error.message += wrongFolderHint(error, mod.folder);
    }
    throw error;
  } finally {
    await databases?.close();
    inputs?.acceptWrites(written);
  }
}
