import type { Param } from "../tree/mod.ts";
import { decodedFileOf } from "./coding.ts";

/** Finds comments, by the format's name. Strings and CDATA match first, so a mark in one is skipped. */
const SYNTAX: [format: RegExp, comment: RegExp][] = [
  [/xml$/, /<!\[CDATA\[[^]*?\]\]>|(<!--[^]*?-->)/g],
  [/json$/, /"[^"\\\n]*(?:\\.[^"\\\n]*)*"|(\/\/.*|\/\*[^]*?\*\/)/g],
  [/(?<![ct]sv)$/, /"[^"\\\n]*(?:\\.[^"\\\n]*)*"|'[^'\n]*'|(?<!\S)(#.*)/g],
];

/** The comments in the text that a tree was read from. */
export function commentsOf(tree: Param): string[] {
  const { text, codec } = decodedFileOf(tree) ?? {};
  const syntax = SYNTAX.find(([format]) => format.test(codec?.name ?? ""));
  if (!text || !syntax) return [];
  return [...text.matchAll(syntax[1])]
    .flatMap(([, comment]) => comment?.replace(/\s+/g, " ").trim() ?? []);
}
