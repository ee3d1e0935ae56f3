import { MAX_DEPTH } from "../tree/mod.ts";

/**
 * The sizes past which input is refused. Each is far above real use.
 *
 * @example
 * ```ts
 * import { limits } from "@paramkit/core/plugin";
 *
 * console.log(`Trees nest up to ${limits.depth} deep`);
 * ```
 */
export const limits: {
  /** The bytes in one file, or in one record once it is decompressed. */
  readonly fileBytes: number;
  /** The levels of lists and structs, the root being the first. */
  readonly depth: number;
  /** The nodes in one tree. */
  readonly nodes: number;
  /** The points in one label's grid, or the cells in one array. */
  readonly gridPoints: number;
} = Object.freeze({
  fileBytes: 256 * 2 ** 20,
  depth: MAX_DEPTH,
  nodes: 10_000_000,
  gridPoints: 10_000_000,
});
