import { isBaseName, patchFormatOf } from "../plugin/patch_names.ts";
import { Param, type ParamInput, printWarning } from "../tree/mod.ts";
import {
  type CodingOptions,
  decodedFileOf,
  decodeOwned,
  encodeFile,
} from "./coding.ts";
import { files, toPath } from "./files.ts";
import { commentsAt, commentsIn } from "./patch_comments.ts";

/**
 * Reads a parameter file of any registered format.
 *
 * @example
 * ```ts
 * import { load } from "@paramkit/core";
 *
 * const root = await load("scripts/data/racers.prc");
 * console.log(root.at("racer_table[racer_kind=racer_kind_heron].weight"));
 * ```
 */
export async function load(
  file: string | URL,
  options: Omit<CodingOptions, "file"> = {},
): Promise<Param> {
  const path = await toPath(file);
  const { bytes, time } = files().read(path);
  return await decodeOwned(bytes, { ...options, file: path }, time);
}

/**
 * Writes a tree to a file, in the format that its extension names. A failure leaves
 * the old file whole. Missing folders are made, and the file's mode is kept.
 *
 * @example
 * ```ts
 * import { Param, save } from "@paramkit/core";
 *
 * const folder = await Deno.makeTempDir();
 * await save({ jumps: Param.u8(2) }, `${folder}/out/racer.json`);
 * await Deno.remove(folder, { recursive: true });
 * ```
 */
export async function save(
  tree: ParamInput,
  file: string | URL,
  options: Omit<CodingOptions, "file"> = {},
): Promise<void> {
  const path = await toPath(file);
  const { registry, onWarning } = options;
  const { bytes, format } = await encodeFile(tree, { ...options, file: path });
  const source = tree instanceof Param && decodedFileOf(tree)?.file;
  if (source && isBaseName(source, patchFormatOf(path, registry))) {
    (onWarning ?? printWarning)(
      `${path}: As a patch it sets every value, over those of other mods. ` +
        `For only the changes, use "paramkit diff -o"`,
    );
  }
  const comments = source === path ? [] : commentsAt(path);
  if (
    comments.length > 0 &&
    !new Set(comments).isSubsetOf(new Set(commentsIn(bytes)))
  ) {
    (onWarning ?? printWarning)(
      `${path}: The comments of the patch that was there are lost. ` +
        `To keep them, load that patch and edit it, or use "paramkit diff -o"`,
    );
  }
  await files().write(path, bytes, { format, registry, onWarning });
}
