import type { Supporting } from "../io/replace.ts";
import type { Flags, Syntax } from "../startup/quick_parse.ts";

export { UsageError } from "../run/usage_error.ts";
export type { Flag, Flags } from "../startup/quick_parse.ts";

/** What one call of a command writes, and what it must not replace. */
export interface Writes {
  /** The files and folders to write. `-` is standard output. */
  outputs?: readonly (string | undefined)[];
  /** The databases to commit to. */
  histories?: readonly (string | undefined)[];
  /** The supporting files, besides those of the flags that have a `role`. */
  supporting?: Supporting;
  /** The file that is edited in place, whatever other role it has. */
  edited?: string;
  /**
   * Marks the output as an edit of the first argument. `sets` is a path whose old
   * values the edit replaces, whatever they are.
   */
  edit?: { sets?: string };
  /** Whether each file is written as it comes, unless `--strict` holds them all. */
  oneByOne?: boolean;
}

/** One command, as data, from which parsing, help and completions all come. */
export interface Command<F = Flags> extends Syntax {
  /** One line for the list of commands. */
  readonly summary: string;
  /** What help says below the summary. */
  readonly details?: string;
  /** Whole command lines. */
  readonly examples: readonly string[];
  /** Marks a command that writes, which gives it `--strict` and the checks. */
  writes?(args: string[], flags: F): Writes;
  /** Does the work, and gives the exit code if it is not 0. */
  run(args: string[], flags: F): Promise<number | void> | number | void;
}
