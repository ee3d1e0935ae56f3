import { decode } from "../../io/coding.ts";
import { load } from "../../io/load_save.ts";
import { FileError, printWarning } from "../../tree/mod.ts";
import {
  type Issue,
  issueText,
  toReport,
  ValidationError,
} from "../../validate/issue.ts";
import { checkerFor } from "../../validate/checker.ts";
import { fullPath } from "../paths.ts";
import { ask } from "./channel.ts";
import type { GuestTask } from "../task.ts";

/** Checks staged files against a mod's own rules, which may need its plugins. */
export async function checkRules(
  check: GuestTask["check"] & object,
): Promise<void> {
  const rules = await checkerFor(await load(check.rules));
  const issues: Issue[] = [];
  for (const { file, before } of check.files) {
    if (rules.files?.some((one) => fullPath(one) === fullPath(file))) {
      const reason = "Cannot write the file: it is part of the rules";
      throw new FileError(reason, { file });
    }
    const defaults = before === undefined ? undefined : await decode(
      ask({ op: "readDisk", path: before }).body,
      { file: before },
    ).catch(() => undefined);
    for (const issue of rules.check(await load(file), { file, defaults })) {
      issues.push(issue);
    }
  }
  const { errors, warnings } = toReport([...issues, ...rules.unmatched()]);
  for (const issue of warnings) printWarning(issueText(issue));
  if (errors.length === 0) return;
  throw new ValidationError(errors, "The mod's own rules refuse what it saved");
}
