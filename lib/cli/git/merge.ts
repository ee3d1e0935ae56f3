// `merge --git`: git's merge driver.
import { diff } from "../../diff/diff.ts";
import {
  merge,
  type MergeOptions,
  type MergeResult,
} from "../../diff/merge/merge.ts";
import { patchFormatOf } from "../../plugin/patch/names.ts";
import { extensionOf } from "../../io/choose.ts";
import { commentsOf } from "../../io/comments.ts";
import { decode, decodedFileOf, encodeFile } from "../../io/coding.ts";
import { files } from "../../io/files.ts";
import { FormatError, type Param } from "../../tree/mod.ts";
import type { SharedFlags } from "../flags/shared.ts";
import { readOptions } from "../input.ts";
import { inLayoutOf, saveEdit } from "../output.ts";
import { complain, warn } from "../print/terminal.ts";
import { askGit } from "./ask.ts";
import { guardFailedMerge, isNoBase } from "./criss_cross.ts";
import { emptyLike, isFileFault, keyFor, readVersion } from "./versions.ts";

type Flags = SharedFlags & { out: string };

/** git's merge by lines, if it can be read. `how` may settle lines that conflict. */
async function mergedText(
  path: string,
  [base, ours, ...theirs]: string[],
  flags: Flags,
  ...how: string[]
): Promise<Param | undefined> {
  const names = [ours, base, ...theirs];
  const bytes = askGit("merge-file", "--stdout", ...how, "--", ...names);
  const options = { ...readOptions(flags), file: path, onWarning() {} };
  return bytes && await decode(bytes, options).catch(() => undefined);
}

/** A merged tree in the text that keeps most of the sides' new comments. */
async function withComments(
  tree: Param,
  [base, ...sides]: Param[],
  path: string,
  byLines: (...how: string[]) => Promise<Param | undefined>,
): Promise<Param> {
  const clean = await byLines();
  if (clean?.equals(tree, { ordered: false })) return clean;
  const added = new Set(sides.flatMap(commentsOf))
    .difference(new Set(commentsOf(base)));
  async function laidIn(text: Param) {
    const laid = await inLayoutOf(text, tree);
    if (added.size === 0) return { laid, lost: [] };
    const options = { file: path, onWarning() {} };
    const { bytes, format } = await encodeFile(laid, options);
    const encoding = decodedFileOf(text)!.style?.encoding;
    const written = await decode(bytes, { ...options, format, encoding });
    return { laid, lost: [...added.difference(new Set(commentsOf(written)))] };
  }
  let best = await laidIn(sides[0]);
  for (const how of ["--ours", "--theirs", "--union"]) {
    const text = best.lost.length > 0 && await byLines(how);
    const other = text && await laidIn(text);
    if (other && other.lost.length < best.lost.length) best = other;
  }
  for (const comment of best.lost) {
    warn(`${path}: The merge has no place for the comment ${comment}`);
  }
  return best.laid;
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
  const tree = isText
    ? await withComments(
      result.tree,
      [base, ...sides],
      path,
      (...how) => mergedText(path, versions, flags, ...how),
    )
    : old
    ? result.tree
    : await inLayoutOf(ours, result.tree);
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
