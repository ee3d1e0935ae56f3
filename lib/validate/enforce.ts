import type { Param, WarningHandler } from "../tree/mod.ts";
import type { Checker } from "./checker.ts";
import { issueText, toReport, ValidationError } from "./issue.ts";

/** A tree that is about to be written. */
export interface Checked {
  tree: Param;
  /** The name that messages give it. */
  file: string;
  /** The tree as it was before, in which a bound of `"default"` is looked up. */
  defaults?: Param;
}

/**
 * Checks several trees, reports the warnings, and throws a `ValidationError` that
 * lists every error. A rule need match in only one of the trees.
 */
export function enforceRulesOnAll(
  trees: Iterable<Checked>,
  rules: Checker,
  warn: WarningHandler,
): void {
  const issues = [...trees].flatMap((one) => rules.check(one.tree, one));
  const { errors, warnings } = toReport([...issues, ...rules.unmatched()]);
  for (const issue of warnings) warn(issueText(issue));
  if (errors.length === 0) return;
  const found = `${errors.length} problem${errors.length === 1 ? "" : "s"}`;
  const heading = `Nothing was written, as the rules found ${found}`;
  throw new ValidationError(errors, heading);
}
