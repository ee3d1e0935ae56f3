import { anyTree, jsonTree } from "../../support/trees.ts";
import { codec, type ReaderCases } from "../target.ts";

export default {
  targets: {
    json: codec(
      "json",
      jsonTree,
      '// note\r\n{"a": [1.0, -2e3, NaN,], /* b */ "\\u00e9\\n": {"": null},}',
    ),
    "param-json": codec("param-json", anyTree),
  },
  tooLarge: {},
} satisfies ReaderCases;
