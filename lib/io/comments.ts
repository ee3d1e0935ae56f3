import type { Param } from "../tree/mod.ts";
import { decodedFileOf } from "./coding.ts";

/** Comments by the end of a format's name. What may hide one comes first. */
const SYNTAX: [format: RegExp, comment: RegExp][] = [
  [/xml$/, /<!\[CDATA\[[^]*?\]\]>|(<!--[^]*?-->)/g],
  [/json$/, /"(?:[^"\\\n]+|\\.)*"|(\/\/.*|\/\*[^]*?\*\/)/g],
  [/(?<![ct]sv)$/, /"(?:[^"\\\n]+|\\.)*"|'[^'\n]*'|(?<!\S)(#.*)/g],
];

/** The comments in the text that a tree was read from. */
export function commentsOf(tree: Param): string[] {
  const { text, codec } = decodedFileOf(tree) ?? {};
  const syntax = SYNTAX.find(([format]) => format.test(codec?.name ?? ""));
  if (!text || !syntax) return [];
  return [...text.matchAll(syntax[1])]
    .flatMap(([, comment]) => comment?.replace(/\s+/g, " ").trim() ?? []);
}
