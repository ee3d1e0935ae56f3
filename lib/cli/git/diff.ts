// `diff --git`: git's external diff.
import type { Change, DiffOptions } from "../../diff/change.ts";
import { diff } from "../../diff/diff.ts";
import { patchFormatOf } from "../../plugin/patch/names.ts";
import { readLimited } from "../../io/files.ts";
import { Param } from "../../tree/mod.ts";
import { UsageError } from "../command.ts";
import type { SharedFlags } from "../flags/shared.ts";
import { paint, print, warn } from "../print/terminal.ts";
import {
  emptyLike,
  type GitVersion,
  isFileFault,
  keyFor,
  readVersion,
} from "./versions.ts";

/** The mode of a version that does not exist. */
const ABSENT = ".";
/** The modes of a symbolic link and a submodule, whose bytes say where they lead. */
const POINTER = /^1[26]0000$/;

async function readSide(
  version: GitVersion,
  mode: string,
  flags: SharedFlags,
): Promise<Param | undefined> {
  if (mode === ABSENT) return undefined;
  if (!POINTER.test(mode)) return await readVersion(version, flags);
  return Param.from(new TextDecoder().decode(readLimited(version.file).bytes));
}

/**
 * Prints a file's heading and compares its versions. git gives a path, then a file,
 * an id and a mode for each version, and on a rename the new path and maybe a note.
 * A file that cannot be compared gives nothing, as an error would end git's whole diff.
 */
export async function compareForGit(
  args: string[],
  flags: SharedFlags,
  options: DiffOptions,
): Promise<{ a: Param; b: Param; changes: Change[] } | undefined> {
  if (args.length === 1) {
    print(`* Unmerged path ${args[0]}`);
    return { a: Param.null(), b: Param.null(), changes: [] };
  }
  if (args.length < 7 || args.length > 9) {
    throw new UsageError(
      `Cannot use --git with ${args.length} arguments: git gives 7, 8 or 9`,
    );
  }
  const [path, oldFile, , oldMode, newFile, , newMode, newPath = path] = args;
  print(paint("bold", `diff --paramkit a/${path} b/${newPath}`));
  if (
    oldMode !== newMode && ![oldMode, newMode].includes(ABSENT) && !flags.json
  ) {
    print(`old mode ${oldMode}\nnew mode ${newMode}`);
  }
  try {
    const old = await readSide(
      { path, file: oldFile, name: "the old version", isOld: true },
      oldMode,
      flags,
    );
    const next = await readSide(
      { path: newPath, file: newFile, name: "the new version" },
      newMode,
      flags,
    );
    const [a, b] = [old ?? emptyLike(next), next ?? emptyLike(old)];
    const key = keyFor(options.key, [a, b]);
    const byPosition = !!patchFormatOf(newPath)?.isPlaceholder;
    return { a, b, changes: diff(a, b, { ...options, key, byPosition }) };
  } catch (error) {
    if (!isFileFault(error)) throw error;
    warn(error.message);
    print("* Not compared. To see its text, use git diff --no-ext-diff");
  }
}
