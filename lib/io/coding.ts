import type { Codec } from "../plugin/codec.ts";
import { defaultRegistry } from "../plugin/registry.ts";
import {
  asTree,
  describe,
  FormatError,
  isContainer,
  nameOf,
  now,
  type Param,
  type ParamInput,
  strayProperties,
  warnOfLostEdits,
} from "../tree/mod.ts";
import {
  codecForBytes,
  codecsByExtension,
  extensionOf,
  onlyCodec,
} from "./choose.ts";
import { UTF8 } from "../text/decode.ts";
import { encodeText } from "../text/encode.ts";
import {
  checkSize,
  type CodingOptions,
  contextFor,
  decodedFileOf,
  decodeWith,
  encodeWith,
} from "../plugin/run_codec.ts";

export {
  type CodingOptions,
  type DecodedFile,
  decodedFileOf,
  isPristine,
} from "../plugin/run_codec.ts";

/** Decodes bytes that nobody else will change. `time` is when they were saved. */
export async function decodeOwned(
  bytes: Uint8Array,
  options: CodingOptions,
  time: number = now(),
): Promise<Param> {
  const { file, format, registry = defaultRegistry } = options;
  checkSize(bytes, "read the input", contextFor(options));
  const codec = format === undefined
    ? codecForBytes(registry, bytes, file)
    : registry.get("codecs", format);
  return await decodeWith(codec, bytes, options, time);
}

/**
 * Reads a tree from bytes or text. It needs no permissions.
 *
 * @example
 * ```ts
 * import { decode } from "@paramkit/core";
 * import assert from "node:assert/strict";
 *
 * const root = await decode('{ "gain": 1.0 }', { format: "json" });
 * assert.equal(root.get("gain").type, "f64");
 * ```
 */
export async function decode(
  input: Uint8Array | string,
  options: CodingOptions = {},
): Promise<Param> {
  if (typeof input !== "string") {
    if (!(input as unknown instanceof Uint8Array)) {
      throw new FormatError(
        `Cannot decode ${describe(input)}: expected a Uint8Array or text`,
      );
    }
    return await decodeOwned(new Uint8Array(input), options);
  }
  const bytes = encodeText(input, UTF8, options.file);
  return await decodeOwned(bytes, { ...options, encoding: "utf-8" });
}

/** By name, else by the file's extension, else the codec that read the tree. */
function codecForWriting(root: Param, options: CodingOptions): Codec {
  const { file, format, registry = defaultRegistry } = options;
  if (format !== undefined) return registry.get("codecs", format);
  const source = decodedFileOf(root);
  const found = codecsByExtension(registry, file);
  if (!source && found.length === 0) {
    const extensions = registry.all("codecs").map((codec) =>
      codec.extensions[0]
    );
    throw new FormatError(
      `Cannot tell the format to write: expected a name that ends in one of ${
        extensions.join(" ")
      }`,
      { file },
    );
  }
  if (!source) return onlyCodec(found, registry, file);
  const extension = extensionOf(file);
  const isAlike = extension === extensionOf(source.file);
  if (found.length === 0 && extension !== "" && !isAlike) {
    contextFor(options).warn(
      `No format has the file extension ${extension}, so it is written as ${source.codec.name}`,
    );
  }
  // A file keeps the format it was found to have, whatever its extension says.
  const keeps = found.length === 0 || found.includes(source.codec) ||
    (isAlike && codecsByExtension(registry, source.file).includes(found[0]));
  return keeps ? source.codec : onlyCodec(found, registry, file);
}

/**
 * Writes a tree as bytes, by default in the format that it was read from. It
 * needs no permissions.
 *
 * @example
 * ```ts
 * import { encode, Param } from "@paramkit/core";
 *
 * const bytes = await encode({ jumps: Param.u8(2) }, { format: "json" });
 * ```
 */
export async function encode(
  tree: ParamInput,
  options: CodingOptions = {},
): Promise<Uint8Array> {
  return (await encodeFile(tree, options)).bytes;
}

/** Encodes a tree, and says in which format. */
export async function encodeFile(
  tree: ParamInput,
  options: CodingOptions,
): Promise<{ bytes: Uint8Array; format: string }> {
  const given = asTree(tree);
  const root = await decodedFileOf(given)?.restore?.(given) ?? given;
  const codec = codecForWriting(root, options);
  warnOfLostEdits(given, options.onWarning);
  for (const [node, name] of strayProperties(given)) {
    const key = node.type === "list" && /^\d+$/.test(name)
      ? name
      : describe(name);
    const way = isContainer(node) ? `set(${key}, …)` : "value";
    contextFor(options).warn(
      `The property ${name} that was assigned on ${nameOf(node)} is no part ` +
        `of the tree, and is not saved. Use ${way}`,
    );
  }
  return { bytes: await encodeWith(codec, root, options), format: codec.name };
}
