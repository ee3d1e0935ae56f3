/**
 * Game text: MSBT files, and the XMSBT patches that ARCropolis lays over them.
 *
 * @module
 */
import { peekText, type Plugin } from "../../lib/plugin/mod.ts";
import { apply, make, SKIPS } from "./patch.ts";

/** The formats `msbt` and `xmsbt`, and the patch format `xmsbt`. */
const msbt: Plugin = {
  name: "msbt",
  codecs: [{
    name: "msbt",
    extensions: [".msbt"],
    readsBack: false,
    detect: (bytes) =>
      String.fromCharCode(...bytes.subarray(0, 8)) === "MsgStdBn",
    isTextOnly: true,
    decode: async (bytes, context) =>
      (await import("./binary.ts")).decode(bytes, context),
    encode: async (root, context) =>
      (await import("./binary.ts")).encode(root, context),
  }, {
    name: "xmsbt",
    extensions: [".xmsbt"],
    detect: (bytes) => /^\s*(<\?[^>]*>\s*)?<xmsbt[\s/>]/.test(peekText(bytes)),
    isTextOnly: true,
    decode: async (_bytes, context) =>
      (await import("./xml.ts")).decode(context),
    encode: async (root, context) =>
      (await import("./xml.ts")).encode(root, context),
  }],
  patchFormats: [{
    name: "xmsbt",
    extensions: { ".xmsbt": ".msbt" },
    baseFormat: "msbt",
    refusal: { words: SKIPS, effect: "skip" },
    apply,
    make,
  }],
};

export default msbt;
