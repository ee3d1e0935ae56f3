import { defaultRegistry, type Registry } from "../plugin/registry.ts";
import { ruleFiles } from "../plugin/rules/files.ts";
import type { RuleFormat, RuleIssue } from "../plugin/rules/format.ts";
import { FileError, type Param } from "../tree/mod.ts";
import { type Issue, ValidationError } from "./issue.ts";
import { type CheckOptions, RuleSet } from "./rule_set.ts";

/** A rule file in any language, read and ready. */
export interface Checker {
  /** The other files that the rules were read from. */
  readonly files?: readonly string[];
  /** Every value in a tree that breaks a rule. */
  check(tree: Param, options?: CheckOptions): Issue[];
  /** The rules that have matched nothing, or compared nothing, in any tree. */
  unmatched(): Issue[];
}

function toIssue(fault: RuleIssue, file = fault.file): Issue {
  return { ...fault, file, level: "error" };
}

async function compile(
  format: RuleFormat,
  rules: Param,
  registry: Registry,
): Promise<Checker> {
  const files: string[] = [];
  const check = await format.compile(rules, {
    async load(file) {
      if (/^([a-z][a-z\d+.-]+:|[\\/]{2})/i.test(file)) {
        throw new FileError("Only a local file is read, never the network");
      }
      files.push(file);
      return await ruleFiles.load(file, { registry });
    },
    error: (issues) => new ValidationError(issues.map((one) => toIssue(one))),
  });
  return {
    files,
    check: (tree, { file } = {}) => check(tree).map((f) => toIssue(f, file)),
    unmatched: () => [],
  };
}

/** Reads rules, and throws one error for all that is wrong with them. */
export async function checkerFor(
  rules: Param,
  registry: Registry = defaultRegistry,
): Promise<Checker> {
  const saying = (answer: true | "maybe") =>
    registry.all("ruleFormats").find((one) => one.detect(rules) === answer);
  let format = saying(true);
  try {
    if (!format) return new RuleSet(rules, registry);
  } catch (error) {
    format = saying("maybe");
    if (!format) throw error;
  }
  return await compile(format, rules, registry);
}
