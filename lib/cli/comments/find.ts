// Finds the comments in the text that a tree was read from.
import { isPatchOf } from "../../diff/merge/merge.ts";
import { decodedFileOf } from "../../io/coding.ts";
import { TextOrigin } from "../../text/rewrite/origin.ts";
import { Origin, type Param } from "../../tree/mod.ts";

/** Where a comment starts and ends. */
export type Span = [start: number, end: number];

interface Syntax {
  format: RegExp;
  /** What starts a comment that runs to the end of its line. */
  opener?: string;
  /** What ends a comment that may have several lines. */
  closer?: string;
  /** Matches a comment as `found` or `header`. It also matches strings, to skip marks in them. */
  pattern?: RegExp;
}

const SYNTAXES: Syntax[] = [{ format: /^[ct]sv$/ }, {
  format: /xml$/,
  closer: "-->",
  pattern: /<!\[CDATA\[[^]*?\]\]>|(?<found><!--[^]*?-->)/g,
}, {
  format: /json$/,
  opener: "//",
  closer: "*/",
  pattern:
    /(?:[^"/]+|"[^"\\]*(?:\\.[^"\\]*)*"){1,99}|(?<found>\/\/.*|\/\*[^]*?\*\/)/g,
}, {
  format: /toml$/,
  opener: "#",
  pattern:
    /"""(?:\\[^]|[^\\])*?"{3,5}|'''[^]*?'{3,5}|"(?:\\.|[^"\\\n])*"|'[^'\n]*'|(?<found>#.*)/g,
}, {
  format: /yaml$/,
  opener: "#",
  // A quote counts only at the start of a value. The second choice is a block scalar.
  pattern:
    /(?<![^\s[{,])(?:"(?:\\.|[^"\\\n])*"|'(?:''|[^'\n])*')|(?<!\S)[|>][-+\d]* *(?<header>#.*)?\s*\n(?<indent> +).*(?:\s*\n\k<indent>.*)*|(?<!\S)(?<found>#.*)/g,
}];

/** For a plugin's format that gives no ranges: the usual marks, after a space. */
const USUAL = /"(?:\\.|[^"\\\n])*"|(?<!\S)(?<found>(?:[#!;%]|\/\/|--).*)/g;

function syntaxOf(tree: Param): Syntax | undefined {
  const { name } = decodedFileOf(tree)!.codec;
  return SYNTAXES.find(({ format }) => format.test(name));
}

/** The words that are in no node's range, each with the rest of its gap on that line. */
function outsideNodes(origin: TextOrigin): Span[] {
  const { text } = origin;
  const covered: Span[] = [[text.length, text.length]];
  const nodes = [0];
  for (const at of nodes) {
    const { start, end, inside } = origin.range(at);
    if (inside) covered.push([start, inside[0]], [inside[1], end]);
    else if (at > 0) covered.push([start, end]);
    for (const child of origin.children(at)) nodes.push(child);
  }
  const spans: Span[] = [];
  let from = 0;
  for (const [start, end] of covered.sort(([a], [b]) => a - b)) {
    for (const gap of text.slice(from, start).matchAll(/[^\s,].*/g)) {
      const at = from + gap.index;
      if (/[\p{L}\d]/u.test(gap[0])) spans.push([at, at + gap[0].length]);
    }
    from = Math.max(from, end);
  }
  return spans;
}

/** The comments of a tree that was read from text, in order. */
export function commentSpans(tree: Param): Span[] {
  const [syntax, origin] = [syntaxOf(tree), Origin.of(tree)];
  if (!syntax && origin instanceof TextOrigin) return outsideNodes(origin);
  const pattern = syntax ? syntax.pattern : USUAL;
  const spans: Span[] = [];
  if (!pattern) return spans;
  for (const match of decodedFileOf(tree)!.text!.matchAll(pattern)) {
    const found = match.groups!.found ?? match.groups!.header;
    if (!found) continue;
    const start = match.index + match[0].indexOf(found);
    spans.push([start, start + found.length]);
  }
  return spans;
}

/** How much of two texts is surely the same, from the start or from the end. */
function sharedLength(a: string, b: string, fromEnd: boolean): number {
  const STEP = 4096, most = Math.min(a.length, b.length) - STEP;
  const part = (text: string, at: number) =>
    fromEnd
      ? text.slice(text.length - at - STEP, text.length - at)
      : text.slice(at, at + STEP);
  let at = 0;
  while (at <= most && part(a, at) === part(b, at)) at += STEP;
  return at;
}

/** A quick test, which is false for most sides that changed only values. */
function mayDifferInComments(base: Param, side: Param): boolean {
  const [old, next] = [decodedFileOf(base), decodedFileOf(side)];
  if (!old || old.codec !== next?.codec) return false;
  const [a, b, syntax] = [old.text, next.text, syntaxOf(base)];
  if (syntax && !syntax.pattern) return false;
  // A commit's text has not been read yet.
  if (old.restore || next.restore) return true;
  if (a === undefined || b === undefined) return false;
  if (!syntax) return true;
  const { opener, closer } = syntax;
  if (closer && (a.includes(closer) || b.includes(closer))) return true;
  if (!opener || !(a.includes(opener) || b.includes(opener))) return false;
  // The difference may lie in a comment that starts earlier on its line.
  const same = sharedLength(a, b, false);
  const start = a.lastIndexOf("\n", same - 1) + 1;
  const tail = Math.min(
    sharedLength(a, b, true),
    Math.min(a.length, b.length) - same,
  );
  return [a, b].some((text) =>
    text.slice(start, text.length - tail + opener.length).includes(opener)
  );
}

/** The sides that are whole files, and may have other comments than the base. */
export function commentedSides(base: Param, sides: readonly Param[]): Param[] {
  return sides.filter((side) =>
    mayDifferInComments(base, side) && !isPatchOf(base, side)
  );
}
