import type { Key, Param, WarningHandler } from "../tree/mod.ts";

/** The bytes that it takes to print or store a change or a conflict, roughly. */
export const CHANGE_BYTES = 500;

/** What happened to a node. */
export type ChangeKind = "changed" | "added" | "removed" | "moved" | "retyped";

/** One step from a container to a child. It never depends on a label file. */
export type RouteStep =
  /** A struct's member, and which repeat of its key it is, if the key repeats. */
  | { readonly key: Key; readonly repeat?: number }
  /** A list's item, and the fields that identify it, if any do. */
  | {
    readonly index: number;
    readonly where?: readonly { readonly key: Key; readonly text: string }[];
    /** For an item that no field identifies, how many items the list had. */
    readonly length?: number;
  };

/** One difference between two trees. */
export interface Change {
  /** What happened. */
  readonly kind: ChangeKind;
  /** The node's path in the first tree. An addition ends as in the second. */
  readonly path: string;
  /** The same path as steps. */
  readonly route: readonly RouteStep[];
  /** A copy of the old node, unless it was added, or is a container that moved. */
  readonly before?: Param;
  /** A copy of the new node, unless it was removed or moved. */
  readonly after?: Param;
  /** The old position of what was moved. */
  readonly from?: number;
  /** The new position of what was added or moved. */
  readonly to?: number;
  /** Whether what was added or moved comes after all that stayed in place. */
  readonly last?: boolean;
  /** For an addition to a list, how many items the list had. */
  readonly length?: number;
  /** A checksum of the old list, if its rows have no names and were paired by a guess. */
  readonly digest?: number;
}

/** How the rows of lists are matched. */
export interface RowOptions {
  /** The field that names rows, in each list whose rows have it. */
  key?: string;
  /** Whether position is identity and no row moves, as in versions of a patch. */
  byPosition?: boolean;
}

/** How trees are compared. */
export interface DiffOptions extends RowOptions {
  /** Whether a new order of a struct's members counts, as moves. */
  ordered?: boolean;
  /**
   * Whether to read each new value in the type of the old one where it fits, as
   * when a binary file is compared with plain JSON.
   */
  ignoreTypes?: boolean;
  /** Keeps only the changes in what this path matches, in either tree. */
  at?: string;
  /** Leaves out the changes in what these paths match, in either tree. */
  ignore?: readonly string[];
  /** Leaves out a number's change up to an amount, or a share of the old value: `"1%"`. */
  tolerance?: number | string;
  /** Receives the warning for a path that matches nothing. */
  onWarning?: WarningHandler;
}
