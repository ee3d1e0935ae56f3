import { isContainer, type Key, pairKeys, type Param } from "../../tree/mod.ts";
import type { TextOrigin } from "./origin.ts";
import type { PrintPlace, TextPrinter } from "./printer.ts";

/** One run of the rewriter. */
export interface Rewriting {
  origin: TextOrigin;
  printer: TextPrinter;
  newline: string;
  /** The text of a value, with as much kept as can be. */
  value(node: Param, place: PrintPlace): string;
}

/** Whether the node at `at` is a container with no brackets. */
export function hasLines({ origin }: Rewriting, at: number): boolean {
  const { inside, isWhole } = origin.range(at);
  return !inside && !isWhole && isContainer(origin.node(at));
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
  const free = new Map(old.map((at, index) => [at, index]));
  const take = (index: number) => free.delete(old[index]) ? index : -1;
  const own = entries.map(([, child], i) => {
    const index = free.get(origin.positionOf(child)) ?? -1;
    const isRenamed = keys && index >= 0 && ranges[index].key !== keys[i];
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
  const start = Math.max(text.lastIndexOf("\n"), text.lastIndexOf("\r")) + 1;
  return start > 0 ? /^[ \t]*/.exec(text.slice(start))![0] : undefined;
}
