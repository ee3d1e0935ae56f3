import {
  isBaseName,
  isPatchName,
  patchFormats,
} from "../../plugin/patch_names.ts";
import { patchInTurn } from "../../diff/patch/patch.ts";
import type { Param } from "../../tree/mod.ts";
import { type Command, UsageError } from "../command.ts";
import { OUT } from "../flags/diff.ts";
import { later } from "../../startup/later.ts";
import { isFolder } from "../folder.ts";
import { readTree } from "../input.ts";
import { saveEdit } from "../output.ts";
import { INPUT_FLAGS, type SharedFlags } from "../flags/shared.ts";
import { warn } from "../terminal.ts";

const loadFolders = later<typeof import("../mods/combine.ts")>(
  "cli/mods/combine",
);

interface PatchFlags extends SharedFlags {
  out: string;
  force?: boolean;
}

export default {
  summary: "Apply patches to a file, or mods to a game, one after another",
  details: "A patch is what diff -o writes. Each is applied to the " +
    "result of those before it, so the last one wins. To be " +
    "stopped where patches disagree, use merge. With folders, the files that " +
    "the mods touch are written as the loader would see them.",
  args: {
    "<base>": "a parameter file, the game's folder, or DB@ID",
    "<patch...>": "the patches or mods, in order",
  },
  flags: [
    OUT,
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
  ],
  writes: ([, ...names], { out }) => ({
    outputs: [out],
    supporting: { "one of the patches": names },
  }),
  async run([file, ...names], flags) {
    if ([file, ...names].some(isFolder)) {
      return await (await loadFolders()).runFolderPatch(
        [file, ...names],
        flags,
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
    const base = await readTree(file, flags);
    const patches: Param[] = [];
    for (const name of names) {
      patches.push(await readTree(name, { ...flags, format: undefined }));
    }
    const tree = patchInTurn(base, patches, {
      force: flags.force,
      onWarning: warn,
    });
    await saveEdit(base, tree, flags.out, {}, patches);
  },
} satisfies Command<PatchFlags>;
