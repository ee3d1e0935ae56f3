import { load } from "../io/load_save.ts";
import { roleFinder } from "../io/replace.ts";
import { later } from "../startup/later.ts";
import { ParamError } from "../tree/mod.ts";
import type { Checker } from "../validate/checker.ts";
import { type Flag, UsageError } from "./command.ts";
import { warn } from "./print/terminal.ts";

const loadChecker = later<typeof import("../validate/checker.ts")>(
  "validate/checker",
);

export const RULES: Flag = {
  spec: "--rules <file>",
  help: "a rule file or JSON Schema that the values must pass",
  role: "the rule file",
};

/** Reads a rule file, if named. A malformed one is an error that lists all its faults. */
export async function readChecker(file?: string): Promise<Checker | undefined> {
  if (file === undefined) return undefined;
  const { checkerFor } = await loadChecker();
  try {
    return await checkerFor(await load(file, { onWarning: warn }));
  } catch (error) {
    // An unknown validator whose name is near no other.
    if (
      error instanceof ParamError &&
      /is not one of range,[^?]*$/m.test(error.message)
    ) {
      error.message += ". If a plugin brings it, add --plugin";
    }
    throw error;
  }
}

/**
 * The same, but checking a file that the rules refer to is refused, as it is about
 * to be written.
 */
export async function readRules(file?: string): Promise<Checker | undefined> {
  const rules = await readChecker(file);
  if (!rules?.files?.length) return rules;
  const roleOf = roleFinder({ "part of the rules": rules.files });
  return {
    ...rules,
    check(tree, options) {
      const role = options?.file && roleOf(options.file);
      if (!role) return rules.check(tree, options);
      throw new UsageError(`Cannot write ${options.file}: it is ${role}`);
    },
  };
}
