import type { Param, Place } from "../../tree/mod.ts";

/** One way in which a tree breaks the rules, and where. */
export interface RuleIssue extends Place {
  /** What is wrong, without the file and line. */
  readonly message: string;
}

/** What a rule format is told when it reads a rule file. */
export interface RuleContext {
  /** Reads another local file that the rules name. A URL is refused. */
  load(file: string): Promise<Param>;
  /** Makes the error to throw for all that is wrong with the rules. */
  error(issues: readonly RuleIssue[]): Error;
}

/** Another language for rule files, such as JSON Schema. */
export interface RuleFormat {
  /** The name that messages use. */
  readonly name: string;
  /**
   * Whether a rule file is in this language. `"maybe"` counts only when the file
   * cannot be read as paramkit's own rules.
   */
  detect(rules: Param): boolean | "maybe";
  /** Reads the rules, and gives the function that checks a tree against them. */
  compile(
    rules: Param,
    context: RuleContext,
  ): Promise<(tree: Param) => RuleIssue[]>;
}
