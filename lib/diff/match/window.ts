import { initChildren, positionInOrigin } from "../../tree/internal.ts";
import { Origin } from "../../tree/mod.ts";
import type { Key, Param, ParamContainer } from "../../tree/mod.ts";
import { shell } from "../reshape.ts";

/** Some items of a stored list that lie together, and can be compared unread. */
export interface Stretch {
  /** Text that two stretches share only if their items are equal. */
  readonly print: string;
  /** How many items it has. */
  readonly count: number;
  /** The shorter stretches that make it up, or nothing if it is not cut further. */
  parts(): Stretch[] | undefined;
  /** The items of a stretch that has no parts. */
  nodes(): Param[];
}

/** The keys of a stored struct, of which none repeats. */
export interface StoredKeys {
  /** Text that two structs share only if their keys are the same, in order. */
  readonly print: string;
  /** The keys from one position up to another. */
  between(from: number, to: number): readonly Key[];
}

/** What an origin has if it stores long containers in stretches. */
interface Stretched {
  stretch?(at: number): Stretch;
  distinctKeys?(at: number): StoredKeys | undefined;
}

/** The parts of two long containers outside which they are the same. */
export interface Window {
  a: ParamContainer;
  b: ParamContainer;
  /** How many items come before the window. */
  offset: number;
  /** How many items the whole of the first list has. */
  length: number;
}

/** A list up to this long is read whole. */
const SHORT = 256;

function stored(node: ParamContainer): Stretched | undefined {
  return !Origin.isEdited(node) ? Origin.of(node) as Stretched : undefined;
}

/**
 * Narrows two stored lists, or structs with the same keys, to where they differ, so
 * that a diff takes no longer when they are long. Some equal items stay at each
 * end, to hold the others in place and to show what identifies a row.
 */
export function windowOf(
  a: ParamContainer,
  b: ParamContainer,
): Window | undefined {
  const tops = [a, b].map((node) =>
    stored(node)?.stretch?.(positionInOrigin(node))
  );
  if (!tops[0] || !tops[1] || tops[0].count <= SHORT) return undefined;
  const [keys, others] = [a, b].map((n) =>
    stored(n)!.distinctKeys?.(positionInOrigin(n))
  );
  if (a.type === "struct" && (!keys || keys.print !== others?.print)) {
    return undefined;
  }
  let [old, next] = [[tops[0]], [tops[1]]];
  let offset = 0;
  for (let isCut = true; isCut;) {
    isCut = false;
    [old, next] = [old, next].map((stretches) =>
      stretches.flatMap((stretch) => {
        const parts = stretch.parts();
        isCut ||= parts !== undefined;
        return parts ?? stretch;
      })
    );
    const most = Math.min(old.length, next.length);
    let [head, tail] = [0, 0];
    while (head < most && old[head].print === next[head].print) head++;
    while (
      head + tail < most &&
      old.at(-1 - tail)!.print === next.at(-1 - tail)!.print
    ) tail++;
    [head, tail] = [Math.max(0, head - 1), Math.max(0, tail - 1)];
    for (const { count } of old.slice(0, head)) offset += count;
    [old, next] = [old, next].map((all) => all.slice(head, all.length - tail));
  }
  const { count: length } = tops[0];
  // A wide window saves little, and a store reads a whole list in fewer requests.
  if (old.reduce((sum, { count }) => sum + count, 0) * 2 > length) {
    return undefined;
  }
  const [first, second] = [old, next].map((stretches) => {
    const part = shell(a.type);
    const nodes = stretches.flatMap((stretch) => stretch.nodes());
    initChildren(part, nodes, keys?.between(offset, offset + nodes.length));
    return part;
  });
  return { a: first, b: second, offset, length };
}
