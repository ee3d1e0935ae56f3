import { amended } from "../../tree/classes/typed_struct.ts";
import { type Key, now, Origin, type Param } from "../../tree/mod.ts";
import type { Layout, Run } from "./sequence_write.ts";

/** How a wide container was cut when it was last committed or loaded. */
export interface ContainerLayout {
  base: number;
  keys: Layout<Key> | undefined;
  values: Layout<Param> | undefined;
}

/** With fewer runs than this, a container is simply written again. */
export const WIDE = 4;

/** The layouts of wide containers, by their live arrays of children. */
export const layouts = new WeakMap<readonly Param[], ContainerLayout>();

/** The layout of some children, unless one has changed without a new stamp. */
export function layoutOf(nodes: readonly Param[]): ContainerLayout | undefined {
  if (amended.delete(nodes)) layouts.delete(nodes);
  return layouts.get(nodes);
}

/**
 * The stamps of nodes, by which a later edit shows. A stamp that is not yet in
 * the past could be given again, so it is noted as NaN, which matches nothing.
 */
export function marks(nodes: readonly Param[]): number[] {
  const present = now();
  // Begun with a float, so that the array holds bare numbers and not objects.
  const found = [NaN];
  nodes.forEach((node, at) => {
    const stamp = Origin.stampOf(node) ?? 0;
    found[at] = stamp < present ? stamp : NaN;
  });
  return found;
}

/** Whether a run's nodes are still in place, and not edited since. */
export function holds(
  run: Run<Param>,
  nodes: readonly Param[],
  from: number,
): boolean {
  const { items, marks } = run;
  for (let i = 0; i < items.length; i++) {
    const node = nodes[from + i];
    if (node !== items[i] || (Origin.stampOf(node) ?? 0) !== marks![i]) {
      return false;
    }
  }
  return true;
}
