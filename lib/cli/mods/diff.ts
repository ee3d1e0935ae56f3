import type { DiffOptions } from "../../diff/change.ts";
import type { Narrower } from "../../diff/narrow.ts";
import { files } from "../../io/files.ts";
import { diffFolders, type FileDiff } from "../../mods/compare.ts";
import {
  type Folder,
  type FolderOptions,
  holdsParams,
  treeOf,
} from "../../mods/folder.ts";
import { makeMod } from "../../mods/make_mod.ts";
import { isPatchName } from "../../plugin/patch/names.ts";
import { ParamError } from "../../tree/mod.ts";
import { UsageError } from "../command.ts";
import {
  checkComplete,
  checkMatched,
  leftOutNote,
  narrowerFor,
} from "../commands/diff/narrowing.ts";
import {
  changeJson,
  countsJson,
  diffTable,
  statTable,
} from "../print/diff_table.ts";
import type { SharedFlags } from "../flags/shared.ts";
import { printJson } from "../print/json_output.ts";
import { counted, paint, printLines, say } from "../print/terminal.ts";
import { openFolders, runJob, writeFolder } from "./folders.ts";

/** The flags of `diff` that apply to folders. */
export interface FolderDiffFlags extends SharedFlags, DiffOptions {
  out?: string;
  html?: string;
  exitCode?: boolean;
  overlay?: boolean;
  complete?: boolean;
  stat?: boolean;
}

function tallyFiles(diffs: readonly FileDiff[]): string {
  const counts = [...Map.groupBy(diffs, ({ kind }) => kind)]
    .map(([kind, some]) => `${counted(some.length, "file")} ${kind}`);
  return counts.join(", ") || "No differences";
}

/** Looks for `--at` in the files that were not compared, until one has it. */
async function seekAt(
  narrower: Narrower,
  folders: Folder[],
  options: FolderOptions,
): Promise<void> {
  for (const folder of folders) {
    for (const name of folder.names) {
      if (narrower.unmatchedAt === undefined) return;
      if (!holdsParams(name)) continue;
      try {
        const tree = await treeOf({ folder, name }, {
          ...options,
          onWarning() {},
        });
        narrower.narrow([], tree, tree);
      } catch (error) {
        if (!(error instanceof ParamError)) throw error;
      }
    }
  }
}

/** Runs `diff` on two folders. */
export async function runFolderDiff(
  args: string[],
  flags: FolderDiffFlags,
): Promise<number> {
  const { out, html, ordered, ignoreTypes, key } = flags;
  if (flags.overlay && flags.complete) {
    throw new UsageError("Cannot use both --overlay and --complete");
  }
  if (out !== undefined && (isPatchName(out) || ignoreTypes)) {
    throw new UsageError(
      ignoreTypes
        ? "Cannot use --ignore-types to write a mod"
        : `Cannot write one patch, ${out}, for two folders: name a folder`,
    );
  }
  const overlay = flags.overlay ?? (out !== undefined && !flags.complete);
  const narrower = narrowerFor(flags);
  const [a, b] = await openFolders(args, flags);
  const all = await runJob(
    flags,
    (options) =>
      diffFolders(a, b, { ...options, overlay, ordered, ignoreTypes, key }),
  );
  const diffs = all.flatMap((file) => {
    if (!file.trees) return [file];
    const changes = narrower.narrow(file.changes, ...file.trees);
    return changes.length > 0 || file.kind !== "changed"
      ? [{ ...file, changes }]
      : [];
  });
  if (narrower.unmatchedAt !== undefined) {
    await runJob(flags, (options) => seekAt(narrower, [a, b], options));
  }
  checkMatched(narrower);
  if (all.length > 0) narrower.warnOfUnmatched("in the files that changed");
  checkComplete(narrower, out);
  const total = tallyFiles(diffs) + leftOutNote(narrower);
  const made = out === undefined
    ? undefined
    : await runJob(flags, (options) => makeMod(diffs, options));
  if (made) await writeFolder(out!, made);
  if (html !== undefined) {
    const { folderDiffHtml } = await import("../../pages/diff.ts");
    const page = folderDiffHtml(
      diffs,
      `${a.label} → ${b.label}`,
      total,
    );
    await files().write(html, new TextEncoder().encode(page));
  }
  if (flags.json) {
    printJson(diffs.map(({ name, kind, changes }) => ({
      file: name,
      kind,
      ...flags.stat
        ? countsJson(changes)
        : { changes: changes.map(changeJson) },
    })));
  } else {
    if (flags.stat) {
      printLines(
        statTable(
          diffs.map((
            { name, kind, changes },
          ) => [name, changes.length > 0 ? changes : `file ${kind}`]),
        ),
      );
    } else if (!made && html === undefined) {
      printLines(diffs.flatMap(({ name, kind, changes }) => [
        paint("bold", `${kind.padEnd(9)}  ${name}`),
        ...diffTable(changes).map((line) => `  ${line}`),
      ]));
    }
    say(total);
    if (made) {
      const patches = made.filter(({ name }) => isPatchName(name)).length;
      say(
        `Wrote ${counted(made.length, "file")} to ${out}: ` +
          `${patches} as patches, ${made.length - patches} whole`,
      );
    }
    if (!flags.complete && diffs.some(({ kind }) => kind === "removed")) {
      say(
        `If ${b.label} is a mod, which holds only what it changes, add --overlay`,
      );
    }
  }
  return flags.exitCode && diffs.some(({ kind }) => kind !== "rewritten")
    ? 1
    : 0;
}
