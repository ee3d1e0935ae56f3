import type { Key, Param } from "../../tree/mod.ts";

/** Where a node is being written. */
export interface PrintContext {
  /** Its key, or its index in a list. The root has none. */
  key?: Key;
  /** The key or index that it was read under, if that was in this container. */
  oldKey?: Key;
  /** The origin's number for the node whose text it replaces, if there is one. */
  replacedAt?: number;
  /** The indent of its first line, which is already written. */
  indent: string;
  /** Its level, the root being the first. */
  depth: number;
  /** Whether it shares a line with the bracket or member before it. */
  isInline: boolean;
}

/** How a format spells new text. Any method may throw to refuse a node. */
export interface TextPrinter {
  /** Matches one comment. */
  comment: RegExp;
  /** What stands between members on one line in brackets, such as `", "`. */
  separator?: string;
  /** One level of indent. The default is none. */
  indent?: string;
  /** The line end. The default is the text's own. */
  newline?: string;
  /** A new or changed value, or the whole file for a root that is new. */
  value(node: Param, place: PrintContext): string;
  /**
   * What goes before the value of a new member, such as `speed = ` or `- `.
   *
   * A container may have no header or brackets, as `d` has none in `d.a = 1`. Its
   * new member goes beside the others, so give the whole path from the header
   * above: `d.c = `. If the others are all sections, give a header too, or throw.
   * `rewritePaths` does this for you.
   */
  key?(node: Param, place: PrintContext): string;
  /** Whether `key` is asked again for a member on its own line whose key or index changed. */
  renames?: boolean;
  /** The members to write, where they differ from a container's own entries. */
  members?(node: Param): [Key, Param][] | undefined;
  /** Whether a new member is a section, and so goes after those that are not. */
  isSection?(node: Param): boolean;
  /**
   * Whether a new member, read unedited from some text, may bring its lines and
   * comments from there. They are copied only under the same key and indent.
   */
  copiesLines?(node: Param): boolean;
  /**
   * Lets the printer change text that would be kept. It is called for a scalar or
   * a bracketed container from the original text, when that node or its container
   * was edited. Return `kept()` to change nothing.
   */
  revise?(node: Param, place: PrintContext, kept: () => string): string;
}
