import { namedPath } from "../../diff/match/align.ts";
import { findBase } from "../../io/base.ts";
import { load } from "../../io/load_save.ts";
import { holdsParams, pathOf, treeOf } from "../../mods/folder.ts";
import { straysOf } from "../../mods/strays.ts";
import { isAboutMod, resolve, targetsOf } from "../../mods/targets.ts";
import {
  type Param,
  ParamError,
  parsePath,
  selectAll,
} from "../../tree/mod.ts";
import type { Issue } from "../../validate/issue.ts";
import type { SharedFlags } from "../flags/shared.ts";
import { isFolder } from "../folder.ts";
import { readOptions, readTree } from "../input.ts";
import { shownWarnings, warn } from "../print/terminal.ts";
import { openFolder } from "./folders.ts";

/** A file for `validate` to check. `read` gives its tree, with any patches applied. */
export interface Subject {
  file: string;
  read(): Promise<Param>;
  /** Whether a patch was applied, so that the tree's line numbers are not this file's. */
  isPatched: boolean;
  /** The tree before the mod, for the rules that compare with it. */
  original?(): Promise<Param>;
}

/** What a path selects, or nothing if it leads nowhere. */
function found(tree: Param, path: string): Param[] {
  try {
    return selectAll(tree, parsePath(path));
  } catch (error) {
    if (error instanceof ParamError) return [];
    throw error;
  }
}

/** Rewrites an issue of a patched tree to name its rows, and drops the base's line number. */
export function inPatch(issue: Issue, tree: Param): Issue {
  const { path, message } = issue;
  const [node] = path ? found(tree, path) : [];
  return {
    ...issue,
    line: undefined,
    column: undefined,
    offset: undefined,
    ...node &&
      {
        path: namedPath(node),
        message: message.replace(path!, () => namedPath(node)),
      },
  };
}

/** What `validate --base` checks: each file that a mod touches, once patched. */
export async function subjectsOver(
  base: string,
  args: readonly string[],
  flags: SharedFlags,
): Promise<Subject[]> {
  const options = {
    ...readOptions(flags),
    // A patch is read once for each file that it covers, but each warning is shown once.
    onWarning: (text: string) =>
      void (shownWarnings.includes(text) || warn(text)),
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
        isPatched: true,
        read: () => readTree(file, flags, base),
        original: () => load(findBase(file, base), { onWarning() {} }),
      });
      continue;
    }
    const mod = await openFolder(file);
    for (const text of straysOf(game, mod)) warn(text);
    for (const target of targetsOf(game, [mod])) {
      const { name, base, wholes, patches } = target;
      if (isAboutMod(target)) continue;
      if (patches.length === 0 && !holdsParams(name)) continue;
      subjects.push({
        file: pathOf(patches.at(-1) ?? wholes[0]),
        isPatched: patches.length > 0,
        read: () => resolve(target, options),
        original: base && (() => treeOf(base, { ...options, onWarning() {} })),
      });
    }
  }
  return subjects;
}
