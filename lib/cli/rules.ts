import { load } from "../io/load_save.ts";
import { later } from "../startup/later.ts";
import type { RuleSet } from "../validate/rule_set.ts";
import type { Flag } from "./command.ts";
import { warn } from "./terminal.ts";

const loadRuleSet = later<typeof import("../validate/rule_set.ts")>(
  "validate/rule_set",
);

export const RULES: Flag = {
  spec: "--rules <file>",
  help: "a rule file that the values must pass",
  role: "the rule file",
};

/** Reads a rule file, if named. A malformed one is an error that lists all its faults. */
export async function readRules(file?: string): Promise<RuleSet | undefined> {
  if (file === undefined) return undefined;
  const { RuleSet } = await loadRuleSet();
  return new RuleSet(await load(file, { onWarning: warn }));
}
