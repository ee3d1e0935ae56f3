import { isBaseName, OWN_PATCH, patchFormatOf } from "../diff/patch/names.ts";
import { type CodingOptions, decodedFileOf } from "../io/coding.ts";
import { save } from "../io/load_save.ts";
import { later } from "../startup/later.ts";
import type { Param } from "../tree/mod.ts";
import { UsageError } from "./command.ts";
import { codecOf } from "./input.ts";
import { STREAM } from "./streams.ts";
import { warn } from "./terminal.ts";

const loadPublic = later<typeof import("../diff/public.ts")>("diff/public");
const loadPatch = later<typeof import("../diff/patch/patch.ts")>(
  "diff/patch/patch",
);

/** Whether a file is a patch of a kind that several formats hold, under any of its names. */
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
    ? isBaseName(file, format)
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

/** Saves an edit of `base`: whole, or as a patch if the file extension asks for one. */
export async function saveEdit(
  base: Param,
  edited: Param,
  out: string,
  given: CodingOptions = {},
): Promise<void> {
  const options = { onWarning: warn, ...given };
  options.format ??= formatFor(out, base);
  if (!isSavedAsPatch(base, out)) return await save(edited, out, options);
  const format = patchFormatOf(out);
  if (format) {
    const { makePatch } = await loadPatch();
    return await save(makePatch(format, base, edited, options), out, options);
  }
  const { diff, toPatch } = await loadPublic();
  await save(toPatch(diff(base, edited)), out, { ...options, format: "json" });
}
