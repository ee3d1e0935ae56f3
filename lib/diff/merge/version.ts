import type { ParamContainer } from "../../tree/mod.ts";
import type { Alignment } from "../match/align.ts";

/** One side's version of a container, matched with the base's. */
export interface Version extends Alignment {
  side: number;
  node: ParamContainer;
  /** For each child of the base, its position here, or -1. */
  places: Int32Array;
  /** For each child here, the place in the base's order that it comes before. */
  gaps: Int32Array;
}

/** A side's container under one alignment with the base's. */
export function versionOf(
  base: ParamContainer,
  { side, node }: Pick<Version, "side" | "node">,
  alignment: Alignment,
): Version {
  const places = new Int32Array(base.length).fill(-1);
  const { pairs, stable } = alignment;
  const gaps = new Int32Array(pairs.length);
  for (let at = 0, gap = 0; at < pairs.length; at++) {
    if (pairs[at] >= 0) places[pairs[at]] = at;
    if (stable[at] >= 0) gap = stable[at] + 1;
    gaps[at] = gap;
  }
  return { ...alignment, side, node, places, gaps };
}
