// The versions of a file that git gives a driver, under temporary names.
import { shell } from "../../diff/reshape.ts";
import { fieldOf } from "../../fill/mod.ts";
import { commitNamed } from "../../history/names/commit_name.ts";
import { decodeOwned } from "../../io/coding.ts";
import { readLimited } from "../../io/files.ts";
import { isContainer, Param, ParamError } from "../../tree/mod.ts";
import { UsageError } from "../command.ts";
import type { SharedFlags } from "../flags/shared.ts";
import { readOptions, readTree } from "../input.ts";

/** One version of a file. */
export interface GitVersion {
  /** Its path in the repository, which gives its format and shows if it is a patch. */
  path: string;
  /** Where git has put its bytes. */
  file: string;
  /** What a message calls it. */
  name: string;
  /** Whether its warnings are of no use, as it is in the past. */
  isOld?: boolean;
}

/** Whether an error is a fault of one file, and not of the command line. */
export function isFileFault(error: unknown): error is ParamError {
  return error instanceof ParamError && !(error instanceof UsageError);
}

/** Reads a version. An empty file, which is also git's word for none, gives nothing. */
export async function readVersion(
  { path, file, name, isOld }: GitVersion,
  flags: SharedFlags,
): Promise<Param | undefined> {
  try {
    if (commitNamed(file)) return await readTree(file, flags);
    const { bytes, time } = readLimited(file);
    if (bytes.length === 0) return undefined;
    return await decodeOwned(bytes, {
      ...readOptions(flags),
      // To git, a file named - is not standard input.
      format: flags.format ?? flags.streamFormat,
      file: path,
      ...isOld && { onWarning() {} },
    }, time);
  } catch (error) {
    if (isFileFault(error)) error.message += ` (in ${name})`;
    throw error;
  }
}

/** What stands for a missing version beside one that is there. */
export function emptyLike(tree: Param | undefined): Param {
  return tree && isContainer(tree)
    ? shell(tree.type, tree.className)
    : Param.null();
}

/** The `--key`, if these trees have rows with it. One driver serves many files. */
export function keyFor(
  key: string | undefined,
  trees: Param[],
): string | undefined {
  const has = (node: Param): boolean =>
    isContainer(node) &&
    [...node].some((child) =>
      (node.type === "list" && !!fieldOf(child, key!)) || has(child)
    );
  return key !== undefined && trees.some(has) ? key : undefined;
}
