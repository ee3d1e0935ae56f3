import { ParamError } from "../tree/mod.ts";

/** A flag of a command. */
export interface Flag {
  /** As help shows it: `--json`, `--labels <file>` or `-o, --out <file>`. */
  readonly spec: string;
  readonly help: string;
  /** Whether it may be given several times, which makes its value a list. */
  readonly repeats?: boolean;
  readonly choices?: readonly string[];
  readonly required?: boolean;
}

/** The flags that were given, by their long names in camelCase. */
export type Flags = Record<string, string | string[] | boolean | undefined>;

/** One command, as data, from which parsing, help and completions all come. */
export interface Command<F = Flags> {
  /** One line for the list of commands. */
  readonly summary: string;
  /** What help says below the summary. */
  readonly details?: string;
  /** Each argument, as `<file>`, `[path]` or `<file...>`, with its help. */
  readonly args: Readonly<Record<string, string>>;
  readonly flags: readonly Flag[];
  /** Whole command lines. */
  readonly examples: readonly string[];
  /** Whether all that follows the first argument is left unparsed, as in Deno. */
  readonly passThrough?: boolean;
  /** Does the work, and gives the exit code if it is not 0. */
  run(args: string[], flags: F): Promise<number | void> | number | void;
}

/** The command line is wrong, which exits with 2. */
export class UsageError extends ParamError {}
