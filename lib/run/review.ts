// Checks and compares what a script staged. The host decodes it again, with only
// the plugins that the user trusts.
import type { Change } from "../diff/change.ts";
import { diff } from "../diff/diff.ts";
import type { StagedHistory } from "../history/staged/staged.ts";
import { codecsByExtension } from "../io/choose.ts";
import { decode } from "../io/coding.ts";
import { readLimited } from "../io/files.ts";
import { load } from "../io/load_save.ts";
import { givesWay } from "../plugin/giving_way.ts";
import { defaultRegistry } from "../plugin/registry.ts";
import { detectWith } from "../plugin/run_codec.ts";
import { covers } from "../sandbox/grants.ts";
import { type Run, runGuest } from "../sandbox/host/host.ts";
import { factsOf, shown } from "../sandbox/paths.ts";
import type { Stage, StagedFile } from "../sandbox/stage/stage.ts";
import { FormatError, Param, ParamError, printWarning } from "../tree/mod.ts";
import { previousTree } from "../history/previous_tree.ts";
import { type Checked, enforceRulesOnAll } from "../validate/enforce.ts";
import { type Checker, checkerFor } from "../validate/checker.ts";

/** Reads the user's rule file. */
export async function readRules(
  file: string,
): Promise<Checker> {
  return await checkerFor(await load(file));
}

/** The file that a staged one replaces, or else seems to be made from. */
function predecessor(stage: Stage, staged: StagedFile): string | undefined {
  return factsOf(staged.path)?.isFile ? staged.path : stage.modelFor(staged);
}

/**
 * Whether a known format claims a file, by its file extension or by its content. A
 * format added after the first release claims only what was saved as a tree.
 */
function isClaimed(path: string, bytes: Uint8Array, isTree: boolean): boolean {
  return [
    ...codecsByExtension(defaultRegistry, path),
    ...defaultRegistry.all("codecs").filter((c) =>
      detectWith(c, bytes, path) === true
    ),
  ].some((codec) => isTree || !givesWay(codec));
}

/** The tree in some bytes, if they hold one. */
async function treeIn(
  path: string,
  bytes: Uint8Array,
  isTree: boolean,
): Promise<Param | undefined> {
  try {
    if (!isClaimed(path, bytes, isTree)) return undefined;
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
  pending: StagedHistory[],
  rules: Checker,
): Promise<void> {
  const trees: Checked[] = [];
  for (const staged of stage.files) {
    const { path, bytes, isTree } = staged;
    const file = shown(path);
    if (isClaimed(path, bytes, isTree)) {
      const tree = await decode(bytes, { file });
      const old = stage.modelFor(staged) ?? predecessor(stage, staged);
      const defaults = old === undefined
        ? undefined
        : await treeIn(old, readLimited(old).bytes, true);
      trees.push({ tree, file, defaults });
    } else if (isTree) {
      throw new FormatError(
        "Cannot apply --rules: only the mod's own plugin reads this format. " +
          "If you trust that plugin, name it with --plugin",
        { file },
      );
    } else {
      const reason = isClaimed(path, bytes, true)
        ? "it was not written by save() in the format that it seems to have"
        : "its format is unknown";
      printWarning(`${file}: The rules were not applied, as ${reason}`);
    }
  }
  for (const { location, staged } of pending) {
    let previous = staged[0] && await previousTree(location, staged[0].id);
    for (const { id, tree } of staged) {
      const file = `${shown(location)}@${id}`;
      trees.push({ tree, file, defaults: previous ?? tree });
      previous = tree;
    }
  }
  if (stage.files.length + pending.length > 0) {
    enforceRulesOnAll(trees, rules, printWarning);
  }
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

/** Finds how a staged file differs: as a tree if it is one, else by line. */
export async function compare(
  stage: Stage,
  staged: StagedFile,
): Promise<{ comparedWith?: string; changes?: Change[] }> {
  const { path, bytes, isTree } = staged;
  const before = predecessor(stage, staged);
  const old = before ? readLimited(before).bytes : new Uint8Array();
  let to = await treeIn(path, bytes, isTree);
  let from = before
    ? await treeIn(before, old, isTree)
    : to?.type === "struct"
    ? Param.struct()
    : Param.list();
  if (!from || !to) [from, to] = [linesIn(old), linesIn(bytes)];
  return {
    ...before && { comparedWith: shown(before) },
    ...from && to && { changes: diff(from, to) },
  };
}
