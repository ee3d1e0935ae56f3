import type { CodingOptions } from "../../io/coding.ts";
import { type CommitEntry, HistoryError } from "../../plugin/store.ts";
import { type Param, ValueError } from "../../tree/mod.ts";
import { checkMessage, commitTime, mustFind } from "../commits.ts";
import { treeOf } from "../files/origin.ts";
import { hasValues, NO_CLASSES } from "../history.ts";
import type { History, LoadedCommit, Snapshot } from "../history.ts";
import { withPythonTypes } from "../python_types.ts";
import { editedFiles, type Taken } from "./files.ts";

/** Edits a tree in place, or returns a replacement. It may be called again. */
export type Edit = (root: Param) => Param | void | Promise<Param | void>;

/** How an edit is loaded and written. */
export interface EditOptions
  extends Pick<CodingOptions, "registry" | "onWarning"> {
  /** What the edit has taken from another commit, whose text comes with it. */
  taken?: Taken;
  /** Sees what is about to be committed on top of `latest`, and may throw. */
  check?(next: Snapshot, latest: LoadedCommit | undefined): void;
}

/** Refuses a commit that kept only a file's bytes. `advice` ends the message. */
export function checkHasValues(
  history: History,
  commit: LoadedCommit,
  advice: string,
): void {
  if (hasValues(commit)) return;
  throw new ValueError(
    `Cannot use the values of ${commit.files()[0].name}: the commit has its ` +
      `bytes, but no values. ${advice}`,
    { file: `${history.name}@${commit.id}` },
  );
}

const ATTEMPTS = 50;
/** The longest wait between attempts, in milliseconds. */
const MOST_WAIT = 250;

/**
 * Commits an edit on top of the latest commit. If another writer comes first, the
 * edit is made again on top of theirs.
 */
export async function editLatest(
  history: History,
  message: string,
  edit: Edit,
  { taken, check, ...options }: EditOptions = {},
): Promise<CommitEntry> {
  checkMessage(message);
  const load = (id?: number) => history.load(id, NO_CLASSES);
  for (let attempt = 1; attempt <= ATTEMPTS; attempt++) {
    const head = await mustFind(history, undefined, load);
    checkHasValues(
      history,
      head,
      "Restore an earlier commit, or commit a readable file",
    );
    const before = { ...head, tree: head.tree.clone() };
    const root = treeOf(head, options.registry, `${history.name}@${head.id}`);
    let tree = await edit(root) ?? root;
    if (!history.keepsFiles) tree = withPythonTypes(tree, before.tree);
    const files = await editedFiles(before, tree, options, taken);
    const entry = { message, timestamp: commitTime(undefined) };
    const next = { ...entry, kind: head.kind, tree, files: () => files };
    check?.(next, before);
    const id = await history.append([history.prepare(next)], head.id);
    if (id !== undefined) return { id, ...entry };
    // At random, so that writers who met once do not meet again.
    const wait = Math.random() * Math.min(2 ** attempt, MOST_WAIT);
    await new Promise((resolve) => setTimeout(resolve, wait));
  }
  throw new HistoryError(
    "stale-head",
    `Cannot commit the edit: other writers came first ${ATTEMPTS} times. Try again`,
    history.name,
  );
}
