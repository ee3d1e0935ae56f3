/**
 * TOML 1.0 and 1.1, with comments and layout kept through edits.
 *
 * @module
 */
import type { Plugin } from "../../lib/plugin/mod.ts";

/** The `toml` format. */
const toml: Plugin = {
  name: "toml",
  codecs: [{
    name: "toml",
    extensions: [".toml"],
    readsBack: "reshaped",
    hasAnnotations: true,
    decode: async (bytes, context) =>
      (await import("./read.ts")).decode(bytes, context),
    encode: async (root, context) =>
      (await import("./write.ts")).encode(root, context),
  }],
};

export default toml;
