/**
 * NumPy's arrays, read as nested lists.
 *
 * @module
 */
import type { CodecContext, Plugin } from "../../lib/plugin/mod.ts";

/** A zip archive, whose parts are unpacked when they are read. */
export interface Zip {
  /** The names of the parts, in the archive's order. */
  readonly names: readonly string[];
  /** The content of a part. */
  read(name: string): Uint8Array;
  /** The archive with some parts replaced, added or, for `null`, removed. */
  write(changes: ReadonlyMap<string, Uint8Array | null>): Uint8Array;
}

/**
 * Opens a zip archive, as `.npz` and `.xlsx` files are, or without `bytes` an
 * empty one. An archive that would unpack past the size limit is refused.
 */
export async function openZip(
  bytes: Uint8Array | undefined,
  context: CodecContext,
): Promise<Zip> {
  return (await import("./zip.ts")).open(bytes, context);
}

/** The `npy` and `npz` formats. */
const numpy: Plugin = {
  name: "numpy",
  codecs: [{
    name: "npy",
    extensions: [".npy"],
    readsBack: false,
    hasNumberTypes: true,
    detect: (bytes) =>
      String.fromCharCode(...bytes.subarray(0, 6)) === "\x93NUMPY" && "maybe",
    decode: async (bytes, context) =>
      new (await import("./array.ts")).StoredArray(bytes, context).root(),
    encode: async (root, context) =>
      (await import("./encode.ts")).encodeArray(root, context),
  }, {
    name: "npz",
    extensions: [".npz"],
    readsBack: false,
    hasNumberTypes: true,
    decode: async (bytes, context) =>
      (await import("./archive.ts")).decode(bytes, context),
    encode: async (root, context) =>
      (await import("./archive.ts")).encode(root, context),
  }],
};

export default numpy;
