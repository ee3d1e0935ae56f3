import type { Key, Param } from "../../tree/mod.ts";

/** What a patch format is given when it applies or makes a patch. */
export interface PatchContext {
  /** The path of a node, or of a key in it, with rows by name. For messages. */
  pathOf(node: Param, key?: Key): string;
  /** A node's type for a message, such as `an i32`. */
  describeType(node: Param): string;
  /** The hash that a key stands for, whatever labels are loaded. */
  hashOf(key: Key): number;
  /**
   * For each child of `from`, the position of its counterpart in `to`, or -1.
   * Members are paired by key and repeat, and rows as `diff` pairs them.
   */
  pair(from: Param, to: Param): number[];
  /** Throws if a walk has gone deeper than trees may nest. */
  checkDepth(depth: number): void;
  /** Gives a node of the base a value, and warns if that undoes an earlier patch. */
  set(target: Param, value: Param): void;
  /**
   * Warns, at the node `at` of the patch if one is given. `group` is a plural such
   * as `keys were added`. After ten warnings of one group the rest are only
   * counted, and a `message` that is a function is not called.
   */
  warn(
    message: string | (() => string),
    options?: { at?: Param; group?: string },
  ): void;
}

/**
 * A kind of patch. A patch is a tree, which the codec for its file extension
 * reads and writes. Of two formats that claim a patch, the later one wins.
 */
export interface PatchFormat {
  /** The name that messages use. */
  readonly name: string;
  /**
   * How a patch's file name ends, and how that of the file it patches does, as
   * in `{ ".inipatch": ".ini" }`. Case is ignored, and the longest match wins.
   */
  readonly extensions: Readonly<Record<string, string>>;
  /** The format that `convert` gives the patched files, whatever the input had. */
  readonly baseFormat?: string;
  /** Whether `patch` applies in this format a tree that no format claims. */
  readonly isDefault?: boolean;
  /** The regions that its loader knows in a name such as `menu+REGION.ini`. */
  readonly regions?: readonly string[];
  /**
   * The words with which a codec warns of a file that the loader refuses, and
   * whether the loader then skips that patch or fails to load the patched file.
   */
  readonly refusal?: {
    readonly words: string;
    readonly effect: "skip" | "fail";
  };
  /**
   * Whether a tree without a patch's file name is such a patch to `base`. A format
   * with `isPlaceholder` is asked only if the tree has one in a list that it changes.
   */
  detect?(tree: Param, base: Param): boolean;
  /**
   * Whether a list's item only holds a place. In a format that has such items,
   * position is identity: `diff` and `merge` never move the rows of its patches.
   */
  isPlaceholder?(item: Param): boolean;
  /** Edits `base`, which is a copy, as the patch says. */
  apply(base: Param, patch: Param, context: PatchContext): void;
  /** The patch that turns `base` into `edited`. Without this, none is written. */
  make?(base: Param, edited: Param, context: PatchContext): Param;
}
