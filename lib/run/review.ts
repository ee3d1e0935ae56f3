// Looks into what a script staged. The host decodes it all afresh, with only the
// plugins that the user trusts.
import { diff } from "../diff/diff.ts";
import { codecsByEnding } from "../io/choose.ts";
import { decode } from "../io/coding.ts";
import { readLimited } from "../io/files.ts";
import { defaultRegistry } from "../plugin/registry.ts";
import { covers } from "../sandbox/grants.ts";
import { type Run, runGuest } from "../sandbox/host/host.ts";
import { factsOf, shown } from "../sandbox/paths.ts";
import type { Stage, StagedFile } from "../sandbox/stage/stage.ts";
import { FormatError, Param, ParamError } from "../tree/mod.ts";
import { changeJson, diffTable } from "../cli/diff_table.ts";
import { printJson } from "../cli/json_output.ts";
import { type Checked, enforceRulesOnAll, type RuleSet } from "../cli/rules.ts";
import type { RunFlags } from "./options.ts";
import {
  commitLine,
  commitsOf,
  headline,
  type Outcome,
  type Result,
} from "../cli/commands/run/report.ts";
import { printLines, warn } from "../cli/terminal.ts";

export { readRules } from "../cli/rules.ts";

/** The file that a staged one replaces, or else seems to be made from. */
function predecessor(stage: Stage, staged: StagedFile): string | undefined {
  return factsOf(staged.path)?.isFile ? staged.path : stage.modelFor(staged);
}

/** Whether a known format claims a file, by its ending or by its content. */
function isClaimed(path: string, bytes: Uint8Array): boolean {
  return codecsByEnding(defaultRegistry, path).length > 0 ||
    defaultRegistry.all("codecs").some((one) => one.detect?.(bytes) === true);
}

/** The tree in some bytes, if they hold one. */
async function treeIn(
  path: string,
  bytes: Uint8Array,
): Promise<Param | undefined> {
  try {
    if (!isClaimed(path, bytes)) return undefined;
    return await decode(bytes, { file: shown(path), onWarning() {} });
  } catch (error) {
    if (error instanceof ParamError) return undefined;
    throw error;
  }
}

/** Runs a mod's own rules, in a new guest since they are no more trusted than it. */
export async function checkOwnRules(run: Run, rules: string): Promise<void> {
  const { stage } = run;
  const files = stage.files.filter(({ isTree }) => isTree).map((staged) => {
    const before = stage.modelFor(staged);
    const mayRead = before && covers(stage.grants, "read", before);
    return { file: shown(staged.path), before: mayRead ? before : undefined };
  });
  if (files.length > 0) await runGuest(run, { rules: shown(rules), files });
}

/** Throws unless every staged parameter file and commit passes the user's rules. */
export async function checkUserRules(
  stage: Stage,
  { pending }: Result,
  rules: RuleSet,
): Promise<void> {
  const trees: Checked[] = [];
  for (const staged of stage.files) {
    const { path, bytes, isTree } = staged;
    const file = shown(path);
    if (isClaimed(path, bytes)) {
      const tree = await decode(bytes, { file, onWarning: warn });
      const old = stage.modelFor(staged) ?? predecessor(stage, staged);
      const defaults = old === undefined
        ? undefined
        : await treeIn(old, readLimited(old).bytes);
      trees.push({ tree, file, defaults });
    } else if (isTree) {
      throw new FormatError(
        "Cannot apply --rules: only the mod's own plugin reads this format. " +
          "If you trust that plugin, name it with --plugin",
        { file },
      );
    } else {
      warn(
        `${file}: The rules were not applied, as its format is unknown`,
      );
    }
  }
  for (const { location, staged } of pending) {
    for (const { id, tree } of staged) {
      trees.push({ tree, file: `${shown(location)}@${id}` });
    }
  }
  if (stage.files.length + pending.length > 0) enforceRulesOnAll(trees, rules);
}

/** Text as a list of lines. Bytes that are not text give nothing. */
function linesIn(bytes: Uint8Array): Param | undefined {
  try {
    const text = new TextDecoder("utf-8", { fatal: true }).decode(bytes);
    if (text.includes("\0")) return undefined;
    return Param.list(text ? text.replace(/\r?\n$/, "").split(/\r?\n/) : []);
  } catch {
    return undefined;
  }
}

/** Finds how each staged file differs: as a tree if it is one, else by line. */
export async function compare(
  stage: Stage,
  outcomes: Outcome[],
): Promise<void> {
  for (const outcome of outcomes) {
    if (outcome.status === "unchanged") continue;
    const { path, bytes } = outcome.staged;
    const before = predecessor(stage, outcome.staged);
    const old = before ? readLimited(before).bytes : new Uint8Array();
    let to = await treeIn(path, bytes);
    let from = before
      ? await treeIn(before, old)
      : to?.type === "struct"
      ? Param.struct()
      : Param.list();
    if (!from || !to) [from, to] = [linesIn(old), linesIn(bytes)];
    outcome.before = before;
    outcome.changes = from && to && diff(from, to);
  }
}

function* diffLines(outcome: Outcome): Generator<string> {
  const { staged, status, before, changes } = outcome;
  const isBeside = before && before !== staged.path;
  yield headline(outcome) +
    (isBeside ? `, compared with ${shown(before)}` : "");
  if (status === "unchanged") return;
  if (!changes) yield "  Its content is neither parameters nor text.";
  else if (changes.length === 0) yield "  No value differs.";
  else yield* diffTable(changes).map((line) => `  ${line}`);
}

/** Prints the result of a dry run, or of any run with `--json`. */
export function printResult(result: Result, flags: RunFlags): void {
  const { outcomes, recorded } = result;
  const commits = commitsOf(result);
  if (!flags.json) {
    printLines(outcomes.values().flatMap(diffLines));
    return printLines(commits.map(commitLine));
  }
  printJson({
    dryRun: flags.dryRun ?? false,
    files: outcomes.map(({ staged, status, before, changes }) => ({
      file: shown(staged.path),
      status,
      bytes: staged.bytes.length,
      ...before && { comparedWith: shown(before) },
      ...changes && { changes: changes.map(changeJson) },
    })),
    commits,
    ...recorded && { recorded },
  });
}
