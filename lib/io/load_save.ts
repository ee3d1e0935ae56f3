import { type Layered, patchLayer } from "../plugin/patch/layer.ts";
import {
  isBaseName,
  isPatchName,
  patchFormatOf,
} from "../plugin/patch/names.ts";
import {
  FileError,
  Param,
  type ParamInput,
  printWarning,
} from "../tree/mod.ts";
import { findBase } from "./base.ts";
import {
  type CodingOptions,
  decodedFileOf,
  decodeOwned,
  encodeFile,
} from "./coding.ts";
import { files, toPath } from "./files.ts";
import { commentsAt, commentsIn } from "./patch_comments.ts";

/** The patches that are laid over their bases, by the file of each base. */
const layers = new WeakMap<object, Layered>();

/** The patch that a tree, or the tree that it is a copy of, was loaded with. */
export function layerOf(tree: ParamInput): Layered | undefined {
  const source = tree instanceof Param && decodedFileOf(tree);
  return source ? layers.get(source) : undefined;
}

async function loadOverBase(
  file: string,
  base: string,
  options: Omit<CodingOptions, "file">,
): Promise<Param> {
  const { registry, onWarning } = options;
  if (!isPatchName(file) && !patchFormatOf(file, registry)) {
    throw new FileError(
      "Cannot lay the file over a base: its name is not that of a patch",
      { file },
    );
  }
  if (!patchLayer.layOver) {
    throw new FileError(
      'Cannot lay the file over a base: import "patch" from paramkit as well',
      { file },
    );
  }
  const patch = await load(file, options).catch((error) => {
    if (!(error instanceof FileError && /no such file/.test(error.reason))) {
      throw error;
    }
    throw new FileError(
      `${error.reason}. To start a patch, edit its base and name the patch as the output: ` +
        `paramkit set BASE PATH VALUE -o ${file}`,
      { file },
    );
  });
  const shared = { registry, onWarning };
  const under = await load(
    findBase(file, base, registry, onWarning ?? printWarning),
    shared,
  );
  const layered = await patchLayer.layOver(under, patch, shared);
  layers.set(decodedFileOf(under)!, layered);
  return layered.tree;
}

/**
 * Reads a parameter file of any registered format. With `base`, the file is a
 * patch, and the tree is that patch laid over its base: a file, or a folder that
 * has it under the patch's path. Saving the tree to the patch puts edits into it.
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
  options: Omit<CodingOptions, "file"> & { base?: string | URL } = {},
): Promise<Param> {
  const path = await toPath(file);
  if (options.base !== undefined) {
    const { base, ...rest } = options;
    return await loadOverBase(path, await toPath(base), rest);
  }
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
  const layer = layerOf(tree);
  if (layer && (isPatchName(path) || patchFormatOf(path, registry))) {
    const made = layer.patchFor(tree as Param, path, options);
    const formatOptions = made.formatOptions
      ? { ...made.formatOptions, ...options.formatOptions }
      : options.formatOptions;
    [tree, options] = [made.tree, { ...options, formatOptions }];
  }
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
