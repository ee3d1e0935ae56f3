// Compares two texts line by line, to see which comments came and went.
import { decodedFileOf } from "../../io/coding.ts";
import { newlineOf } from "../../text/decode.ts";
import type { Param } from "../../tree/mod.ts";
import { commonRun } from "../../diff/match/sequence.ts";
import type { Span } from "./find.ts";

/** One line of a text. */
export interface Line {
  /** The whole line, with its line end. */
  text: string;
  /** The line without its comments, trimmed. */
  code: string;
  /** Its comments. One that has several lines counts once on each. */
  comments: string[];
}

/** Some lines of one text, and those that stand in their place in another. */
export type Hunk = [old: Line[], next: Line[]];

/** The lines of the text that a tree was read from, given its comments. */
export function linesOf(tree: Param, spans: readonly Span[]): Line[] {
  const whole = decodedFileOf(tree)!.text!;
  const mark = newlineOf(whole).at(-1)!;
  const lines: Line[] = [];
  for (let start = 0, next = 0; start < whole.length;) {
    const end = whole.indexOf(mark, start) + 1 || whole.length;
    const comments: string[] = [];
    let [code, at] = ["", start];
    for (; next < spans.length && spans[next][0] < end; next++) {
      const [from, to] = spans[next];
      code += whole.slice(at, Math.max(at, from));
      const comment = whole.slice(Math.max(at, from), at = Math.min(to, end));
      if (comment.trim()) comments.push(comment.trim().replace(/\s+/g, " "));
      if (to > end) break;
    }
    code = (code + whole.slice(at, end)).trim();
    lines.push({ text: whole.slice(start, end), code, comments });
    start = end;
  }
  return lines;
}

/** The comments on some lines. */
export function commentsOn(lines: readonly Line[]): string[] {
  return lines.flatMap(({ comments }) => comments);
}

/** The items of `a` that are left when each item of `b` has taken one away. */
export function without(a: readonly string[], b: readonly string[]): string[] {
  const taken = Map.groupBy(b, (item) => item);
  return a.filter((item) => taken.get(item)?.pop() === undefined);
}

/** Lines are paired by all their code, and those left over by their first word. */
const KEYS = [
  ({ code, comments }: Line) => code || comments.join(),
  ({ code, comments }: Line) =>
    /[\p{L}\d_]+/u.exec(code)?.[0] ?? code[0] ?? comments.join(),
];

/** Cuts two texts into hunks, which hold every line of both in order. */
export function* hunksOf(old: Line[], next: Line[], pass = 0): Generator<Hunk> {
  if (old.length + next.length === 0) return;
  if (pass === KEYS.length || !old.length || !next.length) {
    return yield [old, next];
  }
  const numbers = new Map<string, number>();
  const [a, b] = [old, next].map((lines) =>
    Int32Array.from(lines, (line) => {
      const key = KEYS[pass](line);
      return numbers.get(key) ?? numbers.set(key, numbers.size).size - 1;
    })
  );
  let [from, to] = [0, 0];
  for (const [at, partner] of commonRun(a, b).entries()) {
    if (partner < 0) continue;
    yield* hunksOf(old.slice(from, partner), next.slice(to, at), pass + 1);
    yield [[old[partner]], [next[at]]];
    [from, to] = [partner + 1, at + 1];
  }
  yield* hunksOf(old.slice(from), next.slice(to), pass + 1);
}

/** The comments that a hunk adds, and those that it removes. */
export function changedComments(
  [old, next]: Hunk,
): { added: string[]; removed: string[] } {
  const [before, after] = [commentsOn(old), commentsOn(next)];
  return before.length + after.length === 0
    ? { added: after, removed: before }
    : { added: without(after, before), removed: without(before, after) };
}
