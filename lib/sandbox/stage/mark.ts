// A journal knows a file by its content. On FAT, a rename or a new mount changes a
// file's id, and its time is kept only to two seconds.
import { whenFree } from "../../io/windows.ts";
import { factsOf } from "../paths.ts";

/**
 * A length and a 64-bit hash. It only has to notice an edit and is no security
 * check, so it is not worth the time that loading node:crypto takes.
 */
export function markOfBytes(bytes: Uint8Array): string {
  // Whole words and no calls, since this mostly runs before V8 has optimised it.
  const words = new Int32Array(Math.ceil(bytes.length / 4));
  new Uint8Array(words.buffer).set(bytes);
  let a = 1, b = 0;
  for (let at = 0, end = words.length; at < end; at++) {
    a = ((a << 5 | a >>> 27) + words[at]) | 0;
    b = (b + a) | 0;
  }
  return `${bytes.length}/${a >>> 0}/${b >>> 0}`;
}

/** The mark of what is at a path. Empty if nothing is. */
export function markOf(path: string): string {
  const facts = factsOf(path);
  if (!facts?.isFile) return facts ? "no file" : "";
  return markOfBytes(whenFree(() => Deno.readFileSync(path)));
}

/** Whether a path holds what a mark stands for. */
export function holds(path: string, mark: string | undefined): boolean {
  // A journal of version 0.1.0 has `id:size:time`.
  if (!mark?.includes(":")) return mark !== undefined && markOf(path) === mark;
  const facts = factsOf(path);
  return mark.endsWith(`:${facts?.size}:${facts?.mtime?.getTime()}`);
}
