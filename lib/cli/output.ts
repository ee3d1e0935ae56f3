import {
  isBaseName,
  isPatchName,
  OWN_PATCH,
  patchFormatOf,
} from "../plugin/patch/names.ts";
import { extensionOf } from "../io/choose.ts";
import { type CodingOptions, decodedFileOf } from "../io/coding.ts";
import { statOf } from "../io/files.ts";
import { layerOf, load, save } from "../io/load_save.ts";
import { identityOf } from "../io/replace.ts";
import { later } from "../startup/later.ts";
import { type Param, ParamError } from "../tree/mod.ts";
import { UsageError } from "./command.ts";
import { codecOf } from "./input.ts";
import { STREAM } from "./streams.ts";
import { shownWarnings, warn } from "./print/terminal.ts";

const loadPublic = later<typeof import("../diff/public.ts")>("diff/public");
const loadPatch = later<typeof import("../diff/patch/patch.ts")>(
  "diff/patch/patch",
);
const loadRowNames = later<typeof import("../diff/patch/row_names.ts")>(
  "diff/patch/row_names",
);
const loadEntries = later<typeof import("../diff/patch/entries.ts")>(
  "diff/patch/entries",
);

/** Whether a file is a kind of patch that can be stored in more than one format. */
export function isPatchInAnyFormat(file: string): boolean {
  const extensions = Object.keys(patchFormatOf(file)?.extensions ?? {});
  return new Set(extensions.map(codecOf)).size > 1;
}

/**
 * Whether an edit of `base` goes to `out` as a patch of what changed. A whole
 * file under a patch's name would overwrite every value of every other mod.
 */
export function isSavedAsPatch(base: Param, out: string): boolean {
  const file = decodedFileOf(base)?.file ?? "";
  const format = patchFormatOf(out);
  return format
    ? isBaseName(file, format) ||
      // If the patch has a file format of its own, a complete file cannot be saved
      // under its name.
      (codecOf(out)?.name === format.name && !isPatchName(file) &&
        decodedFileOf(base)?.codec !== codecOf(out) && !format.baseFormat)
    : OWN_PATCH.test(out) && !OWN_PATCH.test(file);
}

/** The format for an output. Standard output takes that of the tree's file. */
export function formatFor(out: string, root: Param): string | undefined {
  if (out !== STREAM) return undefined;
  const format = decodedFileOf(root)?.codec.name;
  if (format) return format;
  throw new UsageError(
    "Cannot tell the format for standard output: name a file, " +
      'or use "paramkit convert" with --to',
  );
}

/** A copy of `old` with the values of `next`. Saved, it keeps the text of the rest. */
export async function inLayoutOf(old: Param, next: Param): Promise<Param> {
  const { diff, patch } = await loadPublic();
  return patch(old, diff(old, next));
}

/** The patch that is at `out`, if it is text that can be read, and its warnings. */
async function textPatchAt(
  out: string,
  format: string | undefined,
): Promise<{ old: Param; warnings: string[] } | undefined> {
  if (!isPatchName(out) || !statOf(out)?.isFile) return undefined;
  const warnings: string[] = [];
  try {
    const old = await load(out, { onWarning: (text) => warnings.push(text) });
    const { text, codec } = decodedFileOf(old)!;
    if (text && codec.name === (format ?? codec.name)) return { old, warnings };
  } catch (error) {
    if (!(error instanceof ParamError)) throw error;
  }
}

/** Saves a tree. A text patch that it replaces keeps its comments and names. */
export async function saveOver(
  tree: Param,
  out: string,
  options: CodingOptions,
): Promise<void> {
  const source = decodedFileOf(tree)?.file ?? "";
  // An edit in place has the old text already, and a complete file is not a new
  // version of the patch.
  const isKept = source !== out && !isBaseName(source, patchFormatOf(out));
  const found = isKept && await textPatchAt(out, options.format);
  if (!found || found.old.type !== tree.type) {
    return await save(tree, out, options);
  }
  // The old text is kept, so the warnings about it still apply.
  for (const text of found.warnings) {
    if (!shownWarnings.includes(text)) warn(text);
  }
  await save(await inLayoutOf(found.old, tree), out, options);
}

/**
 * Saves an edit of `base`: whole, or as a patch if the file extension asks for
 * one. `sources` supply names for the patch's hashes: each is a name, or a tree
 * that counts if it is a patch of the same kind.
 */
export async function saveEdit(
  base: Param,
  edited: Param,
  out: string,
  given: CodingOptions = {},
  sources: readonly (Param | string)[] = [],
): Promise<void> {
  const options = { onWarning: warn, ...given };
  options.format ??= formatFor(out, base);
  const extension = extensionOf(decodedFileOf(base)?.file);
  if (extension && !options.format && !/\.[^\\/]*$/.test(out) && !statOf(out)) {
    warn(
      `${out}: It is written as a file, not a folder. ` +
        `Give it a name that ends in ${extension}`,
    );
  }
  if (layerOf(edited)) {
    const base = decodedFileOf(edited)!.file!;
    if (identityOf(base) === identityOf(out)) {
      throw new UsageError(`Cannot write ${out}: it is the base`);
    }
    return await save(edited, out, options);
  }
  if (!isSavedAsPatch(base, out)) return await saveOver(edited, out, options);
  const format = patchFormatOf(out);
  if (format) {
    const { makePatch } = await loadPatch();
    const patches = sources.filter((one) =>
      typeof one === "string" ||
      patchFormatOf(decodedFileOf(one)?.file) === format
    );
    let made = makePatch(format, base, edited, options, patches);
    const old = patches.filter((one) => typeof one !== "string").find((one) =>
      identityOf(decodedFileOf(one)!.file!) === identityOf(out)
    );
    if (old && format.isPlaceholder) {
      // Keep old entries that equal the base, since they override other mods.
      const fuller = (await loadEntries()).withEntriesOf(old, made, format);
      const result = (await loadPatch()).patch(base, fuller, {
        onWarning() {},
      });
      if (result.equals(edited, { ordered: false })) made = fuller;
    }
    const formatOptions = (await loadRowNames()).rowNameOptions(format, edited);
    return await saveOver(made, out, { formatOptions, ...options });
  }
  const { diff, toPatch } = await loadPublic();
  await saveOver(toPatch(diff(base, edited)), out, {
    ...options,
    format: "json",
  });
}
