import { isPatchName } from "../../plugin/patch/names.ts";
import { CHANGE_BYTES } from "../../diff/change.ts";
import {
  merge,
  type MergeOptions,
  type MergeResult,
} from "../../diff/merge/merge.ts";
import { noteKeyNames } from "../../diff/patch/key_names.ts";
import { decodedFileOf } from "../../io/coding.ts";
import { checkRoom, type Param } from "../../tree/mod.ts";
import { type Command, UsageError } from "../command.ts";
import { commentedSides } from "../comments/find.ts";
import { later } from "../../startup/later.ts";
import { isFolder } from "../folder.ts";
import { conflictJson, conflictLines } from "../print/conflicts.ts";
import { IGNORE_TYPES, KEY, OUT } from "../flags/diff.ts";
import { codecOf, readTree, shownName } from "../input.ts";
import { printJson } from "../print/json_output.ts";
import { isSavedAsPatch, saveEdit } from "../output.ts";
import { INPUT_FLAGS, JSON_OUTPUT, type SharedFlags } from "../flags/shared.ts";
import { STREAM } from "../streams.ts";
import { complain, counted, printLines, say, warn } from "../print/terminal.ts";

const loadFolders = later<typeof import("../mods/combine.ts")>(
  "cli/mods/combine",
);
const loadGit = later<typeof import("../git/merge.ts")>("cli/git/merge");
const loadComments = later<typeof import("../comments/keep.ts")>(
  "cli/comments/keep",
);

interface MergeFlags extends SharedFlags {
  out?: string;
  dryRun?: boolean;
  prefer?: "first" | "last";
  ignoreTypes?: boolean;
  key?: string;
  git?: string;
}

/** Whether an edit of `base` goes to `out` as a patch, or in another format. */
function isConverted(base: Param, out: string): boolean {
  const { codec, file } = decodedFileOf(base)!;
  return isSavedAsPatch(base, out) ||
    ![undefined, codec, codecOf(file)].includes(codecOf(out));
}

async function mergeFiles(
  file: string,
  files: string[],
  flags: MergeFlags,
  options: MergeOptions,
): Promise<MergeResult> {
  const base = await readTree(file, flags);
  const sides: Param[] = [];
  for (const name of files) {
    const own = isPatchName(name) ? { ...flags, format: undefined } : flags;
    sides.push(await readTree(name, own));
  }
  const result = merge(base, sides, options);
  const { out, prefer } = flags;
  if (result.tree && out !== undefined) {
    const commented = commentedSides(base, sides);
    const tree = commented.length === 0
      ? result.tree
      : await (await loadComments()).withComments(
        result.tree,
        base,
        commented,
        {
          file: out,
          prefer,
          isConverted: isConverted(base, out),
          onWarning: warn,
        },
      );
    await saveEdit(base, tree, out, {}, sides);
  }
  if (result.conflicts.length > 0 && !flags.json) {
    sides.filter((_, at) => isPatchName(files[at])).forEach(noteKeyNames);
  }
  return result;
}

export default {
  summary: "Combine several edits of one file, or several mods",
  details: "Each side is a whole file or a patch. Edits to different params " +
    "combine. If sides disagree, the conflicts are listed and nothing is written. " +
    "With folders, the base is the game and each side a mod.",
  args: {
    "<base>": "the file or folder that the sides were made from, or DB@ID",
    "<side...>": "two or more edited copies of it, patches, or mods",
  },
  flags: [
    { ...OUT, required: false },
    { spec: "--dry-run", help: "only list the conflicts; -o is not needed" },
    {
      spec: "--prefer <side>",
      help: "resolve each conflict for the first or the last side in it",
      choices: ["first", "last"],
    },
    KEY,
    IGNORE_TYPES,
    JSON_OUTPUT,
    {
      spec: "--git <path>",
      help:
        "as git's merge driver for this path: sides are whole files, ours and theirs",
    },
    ...INPUT_FLAGS,
  ],
  examples: [
    "paramkit merge vanilla.prc heavier.prc faster.prcxml -o fighter_param.prc",
    "paramkit merge vanilla.prc heavier.prcxml faster.prcxml -o both.prcxml",
    "paramkit merge defaults.json ours.json theirs.json -o merged.json --prefer last",
    "paramkit merge game mods/heavy mods/fast --dry-run",
  ],
  writes: (_, { out, git, dryRun }) => ({
    outputs: dryRun ? [] : [out],
    edited: git && out,
  }),
  async run([file, ...files], given) {
    const { prefer, ignoreTypes, key, git, dryRun } = given;
    if (dryRun ? git !== undefined : given.out === undefined) {
      throw new UsageError(
        dryRun
          ? "Cannot use --dry-run with --git"
          : "Cannot merge: name the output with -o, --out <file>, or add --dry-run",
      );
    }
    const flags = { ...given, out: dryRun ? undefined : given.out };
    if (files.length < 2) {
      throw new UsageError(
        `Cannot merge ${shownName(file)} with ${shownName(files[0])} alone: ` +
          `give the file that the edits were made from, and then two or more`,
      );
    }
    if (git === undefined && [file, ...files].some(isFolder)) {
      return await (await loadFolders()).runFolderMerge(
        [file, ...files],
        flags,
      );
    }
    const options = { prefer, ignoreTypes, key, onWarning: warn };
    const result = git === undefined
      ? await mergeFiles(file, files, flags, options)
      : await (await loadGit()).mergeForGit(
        git,
        [file, ...files],
        { ...flags, out: flags.out! },
        options,
      );
    if (!result) return 1;
    const { tree, conflicts } = result;
    checkRoom(conflicts.length * CHANGE_BYTES, shownName(file));
    const names = files.map((name, at) =>
      (git && ["ours", "theirs"][at]) || shownName(name)
    );
    if (flags.json) {
      printJson({
        written: !!tree && !dryRun,
        conflicts: conflicts.map((one) => conflictJson(one, names)),
      });
    } else printLines(conflicts.flatMap((one) => conflictLines(one, names)));
    const count = counted(conflicts.length, "conflict");
    if (!tree) {
      complain(
        `Cannot merge ${
          git ?? shownName(file)
        }: ${count}, so nothing was written. ` +
          `Change a side, or use --prefer first or --prefer last`,
      );
      return 1;
    }
    if (conflicts.length > 0) say(`Settled ${count} for the ${prefer} side`);
    else if (dryRun) say("No conflicts");
    const wroteFile = !dryRun && git === undefined && flags.out !== STREAM;
    if (wroteFile && !flags.json && Deno.stderr.isTerminal()) {
      say(`Merged ${counted(files.length, "side")} into ${flags.out}`);
    }
  },
} satisfies Command<MergeFlags>;
