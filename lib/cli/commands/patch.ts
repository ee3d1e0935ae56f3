import {
  isBaseName,
  isPatchName,
  patchFormats,
} from "../../plugin/patch/names.ts";
import { patchInTurn } from "../../diff/patch/patch.ts";
import type { Param } from "../../tree/mod.ts";
import { type Command, UsageError } from "../command.ts";
import {
  editDatabase,
  type EditFlags,
  enforceOnSave,
  MESSAGE,
} from "../edit_file.ts";
import { OUT } from "../flags/diff.ts";
import { later } from "../../startup/later.ts";
import { isFolder } from "../folder.ts";
import { readTree } from "../input.ts";
import { saveEdit } from "../output.ts";
import { INPUT_FLAGS } from "../flags/shared.ts";
import { readRules, RULES } from "../rules.ts";
import { say, warn } from "../print/terminal.ts";

const loadFolders = later<typeof import("../mods/combine.ts")>(
  "cli/mods/combine",
);

interface PatchFlags extends EditFlags {
  force?: boolean;
}

export default {
  summary: "Apply patches to a file, or mods to a game, one after another",
  details: "A patch is what diff -o writes. Each is applied to the " +
    "result of those before it, so the last one wins. To stop " +
    "where patches disagree, use merge. With folders, the files that " +
    "the mods touch are written as the loader would see them.",
  args: {
    "<base>": "a parameter file, the game's folder, DB@ID, or DB with -m",
    "<patch...>": "the patches or mods, in order",
  },
  flags: [
    { ...OUT, required: false },
    MESSAGE,
    RULES,
    {
      spec: "--force",
      help: "overwrite values that are not as a .patch.json expects",
    },
    ...INPUT_FLAGS,
  ],
  examples: [
    "paramkit patch vl.prc vl.prcxml -o out/vl.prc",
    "paramkit patch defaults.json reform.patch.json -o reform.json",
    "paramkit patch game mods/heavy mods/fast -o patched",
    'paramkit patch lab.db retune.patch.json -m "Retune"',
  ],
  writes: ([file, ...names], { out, message }) => ({
    ...message === undefined ? { outputs: [out] } : { histories: [file] },
    supporting: { "one of the patches": names },
  }),
  async run([file, ...names], flags) {
    const { out, message, force } = flags;
    if (out === undefined && message === undefined) {
      throw new UsageError(
        "Cannot patch: name what to write with -o, --out <file>, or commit to a database with -m TEXT",
      );
    }
    if ([file, ...names].some(isFolder)) {
      if (out === undefined || (message ?? flags.rules) !== undefined) {
        throw new UsageError(
          'Cannot use -m or --rules with folders: write the result with -o, then use "paramkit validate" or "paramkit commit"',
        );
      }
      return await (await loadFolders()).runFolderPatch(
        [file, ...names],
        { ...flags, out },
      );
    }
    if (
      isPatchName(file) &&
      patchFormats().some((format) => isBaseName(names[0], format))
    ) {
      throw new UsageError(
        `Cannot apply ${names[0]} to the patch ${file}: the base comes first`,
      );
    }
    const patches: Param[] = [];
    for (const name of names) {
      patches.push(await readTree(name, { ...flags, format: undefined }));
    }
    const apply = (base: Param) =>
      patchInTurn(base, patches, { force, onWarning: warn });
    if (out === undefined || message !== undefined) {
      const commit = await editDatabase(file, flags, apply);
      if (commit) say(`Applied ${names.join(", ")} as ${commit}`);
      return;
    }
    const rules = await readRules(flags.rules);
    const base = await readTree(file, flags);
    const tree = apply(base);
    if (rules) {
      await enforceOnSave(base, tree, out, rules);
    }
    await saveEdit(base, tree, out, {}, patches);
  },
} satisfies Command<PatchFlags>;
