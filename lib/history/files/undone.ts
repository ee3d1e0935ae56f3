// Finds the edits that a stale file would undo. A file does not say which commit
// it came from, so this looks at the commits that were made without it: those of
// `set -m`, `restore` and scripts, since a file was last committed. Earlier ones
// are left out, because a setting may well go back and forth from run to run.
import { type Change, diff } from "../../diff/public.ts";
import { childrenOf } from "../../tree/internal.ts";
import { isContainer, Origin, type Param, selectAll } from "../../tree/mod.ts";
import { type History, type LoadedCommit, NO_CLASSES } from "../history.ts";
import { ifReadable } from "../losses.ts";

/** How many commits are searched, so that a long history stays quick. */
const SEARCHED = 50;
/** How many paths a warning names. */
const NAMED = 3;

function timeOf(node: Param): number {
  return Origin.stampOf(node) ?? Origin.of(node)?.time ?? 0;
}

/** Whether a stored tree was edited. One read from a file has only that file's time. */
function wasEdited(history: History, root: Param): boolean {
  // Records give a root a stamp of its own only then, so no more need be read.
  if (history.keepsFiles) return Origin.stampOf(root) !== undefined;
  const time = timeOf(root);
  const differs = (node: Param): boolean =>
    timeOf(node) !== time ||
    (isContainer(node) && childrenOf(node).some(differs));
  return differs(root);
}

/** Whether `tree`, unlike `latest`, has what a change back in time leads to. */
function goesBack({ kind, path, after }: Change, tree: Param, latest: Param) {
  const [[own], [current]] = [selectAll(tree, path), selectAll(latest, path)];
  if (kind === "moved") return false;
  return after
    ? !!own?.equals(after) && !current?.equals(after)
    : !own && !!current;
}

/** The warning for a file's tree that undoes edits made in the history, if it does. */
export async function undoneWarning(
  history: History,
  latest: LoadedCommit,
  tree: Param,
  file: string,
): Promise<string | undefined> {
  const count = await history.count();
  const commits = [latest];
  /** The commit that lies some steps before the latest. */
  const back = async (steps: number): Promise<LoadedCommit | undefined> =>
    steps >= Math.min(count, SEARCHED + 1)
      ? undefined
      : commits[steps] ??=
        (await history.loadAll(count - 1 - steps, 1, NO_CLASSES))[0];
  /** Whether a commit repeats an earlier one with its time, as a restore does. */
  async function isRestored(steps: number): Promise<boolean> {
    const { tree } = commits[steps];
    if (timeOf(tree) >= timeOf(commits[steps + 1].tree)) return false;
    for (let old; (old = (await back(++steps))?.tree);) {
      if (timeOf(old) === timeOf(tree)) return old.equals(tree);
    }
    return false;
  }

  const undone = new Map<string, number>();
  for (let steps = 0, old; (old = await back(steps + 1)); steps++) {
    const next = commits[steps];
    if (!wasEdited(history, next.tree) && !await isRestored(steps)) break;
    for (const change of diff(next.tree, old.tree, { onWarning() {} })) {
      if (undone.has(change.path)) continue;
      if (await ifReadable(() => goesBack(change, tree, latest.tree))) {
        undone.set(change.path, next.id);
      }
    }
  }
  if (undone.size === 0) return undefined;
  const named = [...undone].slice(0, NAMED)
    .map(([path, id]) => `${path || "the root"} (commit ${id})`).join(", ");
  const more = undone.size > NAMED ? ` and ${undone.size - NAMED} more` : "";
  return `${history.name}: ${file} undoes the change to ${named}${more}. ` +
    `If that is meant, commit it without --strict. ` +
    `To bring one back, use: paramkit restore DB@ID PATH -m TEXT`;
}
