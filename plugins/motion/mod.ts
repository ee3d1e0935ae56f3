/**
 * Motion lists: motion_list.bin, its YAML form, and its two kinds of patch.
 *
 * @module
 */
import { peekText, type Plugin } from "../../lib/plugin/mod.ts";
import { apply, FAILS, make } from "./motdiff.ts";
import { apply as applyMotionPatch } from "./motion_patch.ts";

/** The hash of `motion`, as it starts a binary list. */
const SIGNATURE = [0xe8, 0xa1, 0xfe, 0xf5, 0x06, 0, 0, 0];

function isYamlList(bytes: Uint8Array): boolean {
  const text = peekText(bytes);
  return /^list:[^]*\bgame_script:/m.test(text) ||
    (/^list: *\{\}/m.test(text) && /^motion_path:/m.test(text));
}

/**
 * The formats `motion-list`, `motion-yaml` and `motdiff`, and the patch formats
 * `motdiff` and `motion_patch`.
 */
const motion: Plugin = {
  name: "motion",
  codecs: [{
    name: "motion-list",
    // Many other files end in .bin, so a list is known by its name or content.
    extensions: ["motion_list.bin"],
    readsBack: false,
    detect: (bytes) => SIGNATURE.every((byte, at) => bytes[at] === byte),
    decode: async (bytes, context) =>
      (await import("./binary.ts")).decode(bytes, context),
    encode: async (root, context) =>
      (await import("./binary.ts")).encode(root, context),
  }, {
    name: "motion-yaml",
    extensions: ["motion_list.yml"],
    readsBack: false,
    detect: isYamlList,
    decode: async (bytes, context) =>
      (await import("./yaml.ts")).decodeList(bytes, context),
    encode: async (root, context) =>
      (await import("./yaml.ts")).encodeList(root, context),
  }, {
    name: "motdiff",
    extensions: [".motdiff"],
    readsBack: false,
    decode: async (bytes, context) =>
      (await import("./yaml.ts")).decodeDiff(bytes, context),
    encode: async (root, context) =>
      (await import("./yaml.ts")).encodeDiff(root, context),
  }],
  patchFormats: [{
    name: "motdiff",
    extensions: { ".motdiff": ".bin" },
    refusal: { words: FAILS, effect: "fail" },
    apply,
    make,
  }, {
    name: "motion_patch",
    // As the base is named in full, a mod's motion_list.yml stands for it.
    extensions: { "motion_patch.yaml": "motion_list.bin" },
    apply: applyMotionPatch,
  }],
};

export default motion;
