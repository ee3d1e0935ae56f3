import { isPatchName } from "../../plugin/patch_names.ts";
import {
  merge,
  type MergeOptions,
  type MergeResult,
} from "../../diff/merge/merge.ts";
import type { Conflict, ConflictSide } from "../../diff/merge/conflict.ts";
import { noteKeyNames } from "../../diff/patch/key_names.ts";
import { brief, typedBrief, typeName } from "../../diff/summary.ts";
import { type Param, quote, withTypedNames } from "../../tree/mod.ts";
import { type Command, UsageError } from "../command.ts";
import { IGNORE_TYPES, KEY, OUT } from "../flags/diff.ts";
import { mergeForGit } from "../git/merge.ts";
import { readTree, shownName } from "../input.ts";
import { printJson } from "../json_output.ts";
import { saveEdit } from "../output.ts";
import { INPUT_FLAGS, JSON_OUTPUT, type SharedFlags } from "../flags/shared.ts";
import {
  complain,
  counted,
  paint,
  printLines,
  say,
  warn,
} from "../terminal.ts";

interface MergeFlags extends SharedFlags {
  out: string;
  prefer?: "first" | "last";
  ignoreTypes?: boolean;
  key?: string;
  git?: string;
}

function conflictLines(
  { path, base, sides, likelyKey }: Conflict,
  names: string[],
): string[] {
  const nodes = [base, ...sides.map(({ value }) => value)];
  const types = new Set(nodes.flatMap((node) => node ? typeName(node) : []));
  const show = (node: Param) =>
    types.size > 1 ? typedBrief(node) : brief(node, 72);
  const sideText = ({ value, movedTo }: ConflictSide): string =>
    !value
      ? "(removed)"
      : movedTo === undefined
      ? show(value)
      : `(moved to position ${movedTo})`;
  const rows = [
    ["base", base ? show(base) : "(absent)"],
    ...sides.map((side) => [names[side.side], sideText(side)]),
  ];
  const width = Math.max(...rows.map(([name]) => name.length));
  return [
    `${paint("red", "conflict")}  ${withTypedNames(path) || "."}`,
    ...rows.map(([name, text]) =>
      `  ${paint("dim", name.padEnd(width))}  ${text}`
    ),
    ...likelyKey === undefined ? [] : [
      `  If ${quote(likelyKey)} names the rows, add --key ${quote(likelyKey)}`,
    ],
  ];
}

function conflictJson(
  { path, base, sides, likelyKey }: Conflict,
  names: string[],
) {
  return {
    path,
    ...base && { base },
    ...likelyKey !== undefined && { likelyKey },
    sides: sides.map(({ side, value, movedTo }) => ({
      file: names[side],
      ...value && { value },
      ...movedTo !== undefined && { movedTo },
    })),
  };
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
  if (result.tree) await saveEdit(base, result.tree, flags.out, {}, sides);
  if (result.conflicts.length > 0 && !flags.json) {
    sides.filter((_, at) => isPatchName(files[at])).forEach(noteKeyNames);
  }
  return result;
}

export default {
  summary: "Combine several edits of one file",
  details: "Each side is a whole file or a patch. Edits to different params " +
    "combine. If sides disagree, the conflicts are listed and nothing is written.",
  args: {
    "<base>": "the file that the sides were made from, or DB@ID",
    "<side...>": "two or more edited copies of it, or patches",
  },
  flags: [
    OUT,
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
  ],
  writes: (_, { out, git }) => ({ outputs: [out], edited: git && out }),
  async run([file, ...files], flags) {
    const { prefer, ignoreTypes, key, git } = flags;
    if (files.length < 2) {
      throw new UsageError(
        `Cannot merge ${shownName(file)} with ${shownName(files[0])} alone: ` +
          `give the file that the edits were made from, and then two or more`,
      );
    }
    const options = { prefer, ignoreTypes, key, onWarning: warn };
    const result = git === undefined
      ? await mergeFiles(file, files, flags, options)
      : await mergeForGit(git, [file, ...files], flags, options);
    if (!result) return 1;
    const { tree, conflicts } = result;
    const names = files.map((name, at) =>
      (git && ["ours", "theirs"][at]) || shownName(name)
    );
    if (flags.json) {
      printJson({
        written: !!tree,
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
  },
} satisfies Command<MergeFlags>;
