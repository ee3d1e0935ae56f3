// `merge --git`: git's merge driver.
import { diff } from "../../diff/diff.ts";
import {
  merge,
  type MergeOptions,
  type MergeResult,
} from "../../diff/merge/merge.ts";
import { patchFormatOf } from "../../plugin/patch/names.ts";
import { extensionOf } from "../../io/choose.ts";
import { decode, decodedFileOf, encodeFile } from "../../io/coding.ts";
import { files } from "../../io/files.ts";
import { FormatError, type Param } from "../../tree/mod.ts";
import { withComments } from "../comments/keep.ts";
import type { SharedFlags } from "../flags/shared.ts";
import { readOptions } from "../input.ts";
import { inLayoutOf, saveEdit } from "../output.ts";
import { complain, warn } from "../print/terminal.ts";
import { askGit } from "./ask.ts";
import { guardFailedMerge, isNoBase } from "./criss_cross.ts";
import { emptyLike, isFileFault, keyFor, readVersion } from "./versions.ts";

type Flags = SharedFlags & { out: string };

/** git's merge by lines, if it has no conflict and can be read. */
async function mergedText(
  path: string,
  [base, ours, ...theirs]: string[],
  flags: Flags,
): Promise<Param | undefined> {
  const bytes = askGit("merge-file", "--stdout", "--", ours, base, ...theirs);
  const options = { ...readOptions(flags), file: path, onWarning() {} };
  return bytes && await decode(bytes, options).catch(() => undefined);
}

async function mergeVersions(
  path: string,
  versions: string[],
  flags: Flags,
  given: MergeOptions,
): Promise<MergeResult> {
  const fail = (reason: string) =>
    new FormatError(`Cannot merge ${path}: ${reason}`);
  if (versions.some(isNoBase)) {
    throw fail("the branches have several common ancestors, which conflict");
  }
  const [file, ...others] = versions;
  const old = await readVersion(
    { path, file, name: "the base", isOld: true },
    flags,
  );
  const sides: Param[] = [];
  for (const file of others) {
    const name = sides.length === 0 ? "our version" : "their version";
    const side = await readVersion({ path, file, name }, flags);
    if (!side) throw fail(`${name} is empty`);
    sides.push(side);
  }
  const [ours] = sides;
  const base = old ?? emptyLike(ours);
  const byPosition = !!patchFormatOf(path)?.isPlaceholder;
  const optionsFor = (trees: Param[]) => ({
    ...given,
    byPosition,
    key: keyFor(given.key, [base, ...trees]),
  });
  // A version of a file is never a patch to it, however much it looks like one.
  const edits = sides.map((side) => diff(base, side, optionsFor([side])));
  const result = merge(base, edits, optionsFor(sides));
  if (!result.tree) return result;

  const isText = decodedFileOf(ours)?.text !== undefined;
  let tree = isText ? await mergedText(path, versions, flags) : undefined;
  if (!tree?.equals(result.tree, { ordered: false })) {
    tree = isText || !old ? await inLayoutOf(ours, result.tree) : result.tree;
    const options = { file: path, prefer: given.prefer, onWarning: warn };
    tree = await withComments(tree, base, sides, options);
  }
  if (extensionOf(flags.out)) await saveEdit(base, tree, flags.out);
  else {
    const { bytes, format } = await encodeFile(tree, { file: path });
    await files().write(flags.out, bytes, { format });
  }
  return result;
}

/**
 * Merges the base, our version and theirs of a path, and writes the result. If one
 * cannot be read, it says so and gives nothing.
 */
export async function mergeForGit(
  path: string,
  versions: string[],
  flags: Flags,
  options: MergeOptions,
): Promise<MergeResult | undefined> {
  let result;
  try {
    result = await mergeVersions(path, versions, flags, options);
  } catch (error) {
    if (!isFileFault(error)) throw error;
    complain(error.message);
  }
  if (!result?.tree) guardFailedMerge(path, versions, flags.out);
  return result;
}
