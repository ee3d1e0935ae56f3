/**
 * YAML, with its comments, layout, tags and anchors kept through edits.
 *
 * @module
 */
import type { Plugin } from "../../lib/plugin/mod.ts";

/** The `yaml` format. */
const yaml: Plugin = {
  name: "yaml",
  codecs: [{
    name: "yaml",
    extensions: [".yaml", ".yml"],
    readsBack: false,
    hasAnnotations: true,
    decode: async (_bytes, context) =>
      (await import("./document.ts")).decode(context),
    encode: async (root, context) =>
      (await import("./encode.ts")).encode(root, context),
  }],
};

export default yaml;
