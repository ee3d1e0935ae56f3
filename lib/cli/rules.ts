import { load } from "../io/load_save.ts";
import { later } from "../startup/later.ts";
import type { Param } from "../tree/mod.ts";
import {
  type Issue,
  issueText,
  toReport,
  ValidationError,
} from "../validate/issue.ts";
import type { RuleSet } from "../validate/rule_set.ts";
import type { Flag } from "./command.ts";
import { counted, warn } from "./terminal.ts";

const loadRuleSet = later<typeof import("../validate/rule_set.ts")>(
  "validate/rule_set",
);

export type { RuleSet };

export const RULES: Flag = {
  spec: "--rules <file>",
  help: "a rule file that the values must pass",
};

/** A tree that is about to be written. */
export interface Checked {
  tree: Param;
  /** The name that messages give it. */
  file: string;
  /** The tree as it was before, in which a bound of `"default"` is looked up. */
  defaults?: Param;
}

/** Reads a rule file. A malformed one is an error that lists all its faults. */
export async function readRules(file: string): Promise<RuleSet> {
  const { RuleSet } = await loadRuleSet();
  return new RuleSet(await load(file, { onWarning: warn }));
}

/**
 * Checks several trees, prints the warnings, and throws a `ValidationError` that
 * lists every error. A rule need match in only one of the trees.
 */
export function enforceRulesOnAll(
  trees: Iterable<Checked>,
  rules: RuleSet,
): void {
  const issues: Issue[] = [...trees].flatMap((one) =>
    rules.check(one.tree, one)
  );
  const { errors, warnings } = toReport([...issues, ...rules.unmatched()]);
  for (const issue of warnings) warn(issueText(issue));
  if (errors.length === 0) return;
  throw new ValidationError(
    errors,
    `Nothing was written, as the rules found ${
      counted(errors.length, "problem")
    }`,
  );
}

/** Does the same for one tree. */
export function enforceRules(
  tree: Param,
  rules: RuleSet,
  file: string,
  defaults?: Param,
): void {
  enforceRulesOnAll([{ tree, file, defaults }], rules);
}
