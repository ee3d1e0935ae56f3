import { isContainer, type Key, pairKeys, type Param } from "../../tree/mod.ts";
import type { TextOrigin } from "./origin.ts";
import type { PrintContext, TextPrinter } from "./printer.ts";

/** One run of the rewriter. */
export interface Rewriting {
  origin: TextOrigin;
  printer: TextPrinter;
  newline: string;
  /** The text of a value, with as much kept as can be. */
  value(node: Param, place: PrintContext): string;
}

/** Whether the node at `at` is a container with no brackets. */
export function hasLines({ origin }: Rewriting, at: number): boolean {
  const { inside, isWhole } = origin.range(at);
  return !inside && !isWhole && isContainer(origin.node(at));
}

/** How far past the last member the next is sought, before all are put in a table. */
const NEAR = 64;

/** Finds the index of a number among distinct ones. Most are asked for in order. */
function finder(numbers: number[]): (at: number) => number {
  let next = 0;
  let table: Map<number, number> | undefined;
  return (at) => {
    if (at < 0) return -1;
    const end = Math.min(next + NEAR, numbers.length);
    while (!table && next < end) if (numbers[next++] === at) return next - 1;
    if (!table) {
      table = new Map();
      for (const number of numbers) table.set(number, table.size);
    }
    return table.get(at) ?? -1;
  };
}

/**
 * For each member, the index among `old` that it was read at, or else that of
 * the member which it replaced, or else -1. Under another key, a member keeps
 * its index only if `canRename` says so.
 */
export function matchMembers(
  origin: TextOrigin,
  node: Param,
  entries: [Key, Param][],
  old: number[],
  canRename: (member: Param, at: number) => boolean,
): number[] {
  const keys = node.type === "struct" ? entries.map(([key]) => key) : undefined;
  const ranges = keys ? old.map((at) => origin.range(at)) : [];
  const isTaken = new Uint8Array(old.length);
  const take = (index: number) => {
    if (index < 0 || isTaken[index]) return -1;
    isTaken[index] = 1;
    return index;
  };
  const indexOf = finder(old);
  const own = entries.map(([, child], i) => {
    const index = indexOf(origin.positionOf(child));
    const isRenamed = keys && index >= 0 && !isTaken[index] &&
      ranges[index].key !== keys[i];
    return isRenamed && !canRename(child, old[index]) ? -1 : take(index);
  });
  const pairs = keys && pairKeys(keys, ranges.map(({ key }) => key!));
  return own.map((index, i) =>
    index >= 0
      ? index
      : take(pairs?.[i] ?? (own.length === old.length ? i : -1))
  );
}

/** The indent of the last line of some text, if the text has a line end. */
export function indentIn(text: string): string | undefined {
  // Searching forwards is many times faster, and a large file may be one line.
  if (!text.includes("\n") && !text.includes("\r")) return undefined;
  let start = text.length;
  while (!"\r\n".includes(text[start - 1])) start--;
  return /^[ \t]*/.exec(text.slice(start))![0];
}
