/**
 * JSON as people write it, and a typed form that holds any tree.
 *
 * @module
 */
import { peekText, type Plugin } from "../../lib/plugin/mod.ts";
import { JsonDocument } from "./document.ts";
import { encode } from "./encode.ts";
import { decodeTyped } from "./typed_decode.ts";
import { encodeTyped } from "./typed_encode.ts";

/** The `json` and `param-json` formats. */
const json: Plugin = {
  name: "json",
  codecs: [{
    name: "json",
    extensions: [".json", ".jsonc"],
    readsBack: false,
    detect: (bytes) => /^\s*([[{]|\/[/*])/.test(peekText(bytes)) && "maybe",
    decode: (bytes, context) =>
      new JsonDocument(context.text(), bytes, context).node(0),
    encode: (root, context) => encode(root, context),
  }, {
    name: "param-json",
    extensions: [".param.json"],
    readsBack: false,
    detect: (bytes) =>
      /^\s*\{\s*"paramkit":\s*\d+,\s*"root":\s*\{/.test(peekText(bytes)),
    hasNumberTypes: true,
    decode: decodeTyped,
    encode: encodeTyped,
  }],
};

export default json;
