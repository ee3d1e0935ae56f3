import type { Flags, Syntax } from "../startup/quick_parse.ts";

export { UsageError } from "../run/usage_error.ts";
export type { Flag, Flags } from "../startup/quick_parse.ts";

/** One command, as data, from which parsing, help and completions all come. */
export interface Command<F = Flags> extends Syntax {
  /** One line for the list of commands. */
  readonly summary: string;
  /** What help says below the summary. */
  readonly details?: string;
  /** Whole command lines. */
  readonly examples: readonly string[];
  /** Does the work, and gives the exit code if it is not 0. */
  run(args: string[], flags: F): Promise<number | void> | number | void;
}
