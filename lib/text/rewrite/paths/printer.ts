import type { Param, Place } from "../../../tree/mod.ts";

/** The part of a codec's `EncodeContext` that printing needs. */
export interface TextOutput {
  /** The text that this format read the tree from. */
  readonly originalText: string | undefined;
  /** Makes the error to throw. */
  error(message: string, place?: Place): Error;
  /** Tells the user of something that does not stop the work. */
  warn(message: string, place?: Place): void;
}

/** What is known about a value that is being printed. */
export interface ValueHints {
  /** How the value that it replaces, or one beside it, is spelled. Else empty. */
  sample: string;
  /** The text of each of a container's members, with its key in a struct. */
  members: string[];
  /** For errors and warnings. */
  context: TextOutput;
}

/** How a format whose keys may be paths spells new text. Use one object for all files. */
export interface PathPrinter {
  /** Matches one comment. */
  comment: RegExp;
  /** What stands between members on one line in brackets. */
  separator?: string;
  /** What goes before a member's value, such as `a.b = `. */
  key(path: string[]): string;
  /**
   * The header of a section, which may be an item of a list. Leave it out if the
   * format has no sections: each value is then written under its whole path.
   */
  header?(path: string[], isItem: boolean): string;
  /** A scalar, or a container in brackets. It may throw to refuse the node. */
  value(node: Param, hints: ValueHints): string;
}
