import { load } from "../io/load_save.ts";
import { later } from "../startup/later.ts";
import type { Param } from "../tree/mod.ts";
import { enforceRulesOnAll } from "../validate/enforce.ts";
import type { RuleSet } from "../validate/rule_set.ts";
import type { Flag } from "./command.ts";
import { warn } from "./terminal.ts";

const loadRuleSet = later<typeof import("../validate/rule_set.ts")>(
  "validate/rule_set",
);

export type { RuleSet };

export const RULES: Flag = {
  spec: "--rules <file>",
  help: "a rule file that the values must pass",
};

/** Reads a rule file. A malformed one is an error that lists all its faults. */
export async function readRules(file: string): Promise<RuleSet> {
  const { RuleSet } = await loadRuleSet();
  return new RuleSet(await load(file, { onWarning: warn }));
}

/** Prints a tree's warnings, and throws an error that lists its errors. */
export function enforceRules(
  tree: Param,
  rules: RuleSet,
  file: string,
  defaults?: Param,
): void {
  enforceRulesOnAll([{ tree, file, defaults }], rules, warn);
}
