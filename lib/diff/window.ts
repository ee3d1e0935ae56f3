import type { Param, ParamContainer } from "../tree/mod.ts";
import { shell } from "./reshape.ts";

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

/** The parts of two long lists outside which they are the same. */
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

/** An origin that stores long lists in stretches says so with this method. */
function stretchOf(list: ParamContainer): Stretch | undefined {
  if (list._type !== "list" || list._state !== 0) return undefined;
  const origin = list._origin as { stretch?(at: number): Stretch } | undefined;
  return origin?.stretch?.(list._at);
}

/**
 * Narrows two stored lists to where they differ, so that the time of a diff does
 * not follow their length. Some equal items stay at each end, to hold the others
 * in place and to show what identifies a row.
 */
export function windowOf(
  a: ParamContainer,
  b: ParamContainer,
): Window | undefined {
  const tops = [stretchOf(a), stretchOf(b)];
  if (!tops[0] || !tops[1] || tops[0].count <= SHORT) return undefined;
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
    const list = shell("list", undefined);
    list._fill(stretches.flatMap((stretch) => stretch.nodes()));
    return list;
  });
  return { a: first, b: second, offset, length };
}
