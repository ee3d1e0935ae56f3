import type { Param } from "../../tree/mod.ts";

/** What one side has at a path where the sides disagree. */
export interface ConflictSide {
  /** The side's position among those that were merged, from 0. */
  readonly side: number;
  /** Its node, or nothing if it removed the node. */
  readonly value: Param | undefined;
  /** Its position in its list, if the side moved it. */
  readonly movedTo?: number;
}

/** A place where sides of a merge disagree. */
export interface Conflict {
  /** The node's path in the base. */
  readonly path: string;
  /** The base's node, or nothing if the sides added it. */
  readonly base: Param | undefined;
  /** The sides that changed it. */
  readonly sides: readonly ConflictSide[];
  /** A field that may name a list's rows. As the `key` option, it says which is which. */
  readonly likelyKey?: string;
}
