/**
 * ParamXML: prc files as text, in the dialects of prc-rs and paracobNET, and
 * ARCropolis' XML patches.
 *
 * @module
 */
import { type Codec, peekText, type Plugin } from "../../lib/plugin/mod.ts";

const PROLOG = /^(\s+|<\?[^]*?(\?>|$)|<!--[^]*?(-->|$)|<!DOCTYPE[^]*)*/;

/** Whether the root is a struct, or comes after more than can be seen of the file. */
function detect(bytes: Uint8Array): boolean {
  const text = peekText(bytes);
  const { length } = PROLOG.exec(text)![0];
  return length === text.length
    ? /<!(--|DOCTYPE\s+struct\b)/.test(text) &&
      !/<!DOCTYPE\s+(?!struct\b)\S/.test(text)
    : /^<struct[\s/>]/.test(text.slice(length));
}

const decode: Codec["decode"] = async (bytes, context) =>
  (await import("./decode.ts")).decode(bytes, context);

function encoder(asPatch: boolean): Codec["encode"] {
  return async (root, context) =>
    (await import("./encode.ts")).encode(root, context, asPatch);
}

/**
 * The `paramxml` format, and `prcxml`, which reads the same but writes only what
 * ARCropolis reads.
 */
const paramxml: Plugin = {
  name: "paramxml",
  codecs: [{
    name: "paramxml",
    extensions: [".xml"],
    readsBack: false,
    detect,
    decode,
    encode: encoder(false),
  }, {
    name: "prcxml",
    extensions: [".prcxml", ".stprmxml", ".stdatxml"],
    readsBack: false,
    decode,
    encode: encoder(true),
  }],
};

export default paramxml;
