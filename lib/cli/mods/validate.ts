import { findBase } from "../../io/base.ts";
import { load } from "../../io/load_save.ts";
import { holdsParams, pathOf, treeOf } from "../../mods/folder.ts";
import { isAboutMod, resolve, targetsOf } from "../../mods/targets.ts";
import type { Param } from "../../tree/mod.ts";
import type { SharedFlags } from "../flags/shared.ts";
import { isFolder } from "../folder.ts";
import { readOptions, readTree } from "../input.ts";
import { warn } from "../terminal.ts";
import { openFolder } from "./folders.ts";

/** A file for `validate` to check, and the way to its patched tree. */
export interface Subject {
  file: string;
  read(): Promise<Param>;
  /** The tree before the mod, for the rules that compare with it. */
  original?(): Promise<Param>;
}

/** What `validate --base` checks: each file that a mod touches, once patched. */
export async function subjectsOver(
  base: string,
  args: readonly string[],
  flags: SharedFlags,
): Promise<Subject[]> {
  const options = {
    ...readOptions(flags),
    onWarning: warn,
    onError(error: Error) {
      throw error;
    },
  };
  const subjects: Subject[] = [];
  const game = args.some(isFolder) ? await openFolder(base) : undefined;
  for (const file of args) {
    if (!game || !isFolder(file)) {
      subjects.push({
        file,
        read: () => readTree(file, flags, base),
        original: () => load(findBase(file, base), { onWarning() {} }),
      });
      continue;
    }
    for (const target of targetsOf(game, [await openFolder(file)])) {
      const { name, base, wholes, patches } = target;
      if (isAboutMod(target)) continue;
      if (patches.length === 0 && !holdsParams(name)) continue;
      subjects.push({
        file: pathOf(patches.at(-1) ?? wholes[0]),
        read: () => resolve(target, options),
        original: base && (() => treeOf(base, { ...options, onWarning() {} })),
      });
    }
  }
  return subjects;
}
