import { type CommitEntry, HistoryError } from "../../plugin/store.ts";
import { ValueError } from "../../tree/mod.ts";
import { mustAppend } from "../commits.ts";
import { type History, NO_CLASSES, type Prepared } from "../history.ts";
import { tagsOf } from "../names/tags.ts";

/** The bytes of commits that go in one transaction. */
const BATCH_BYTES = 64 * 2 ** 20;

/** The commits that are read at once from a store of records. */
const PAGE = 500;

/** What a copy did. */
export interface CopyReport {
  copied: number;
  /** The commits that the target had already. */
  skipped: number;
  /** The commits of a file whose tree was copied, but not its bytes. */
  treesOnly: number;
}

function isSame(a: CommitEntry, b: CommitEntry | undefined): boolean {
  return a.id === b?.id && a.message === b.message &&
    a.timestamp.equals(b.timestamp);
}

/**
 * The last commit that two histories seem to share, if its values differ. Times
 * can be chosen, so a history that was made again may have the same entries.
 */
async function lookalike(
  from: History,
  to: History,
  last: CommitEntry | undefined,
): Promise<CommitEntry | undefined> {
  // Another program's encoding need not give back exactly what it was given.
  if (!last || !to.keepsFiles) return undefined;
  const ours = await from.load(last.id, NO_CLASSES);
  const theirs = await to.load(last.id, NO_CLASSES);
  return ours!.tree.equals(theirs!.tree) ? undefined : last;
}

/**
 * Copies commits with their ids, messages and times. The target is empty, or
 * holds the first of them, so that a copy can be resumed or brought up to date.
 */
export async function copyHistory(
  from: History,
  to: History,
  onProgress?: (done: number, total: number) => void,
): Promise<CopyReport> {
  const entries = await from.list(0, Number.MAX_SAFE_INTEGER);
  const present = await to.list(0, entries.length + 1);
  const stranger = present.find((entry, at) => !isSame(entry, entries[at])) ??
    await lookalike(from, to, present.at(-1));
  if (stranger) {
    throw new HistoryError(
      "stale-head",
      `Cannot copy into it: its commit ${stranger.id} is not one of ${from.name}`,
      to.name,
    );
  }
  const report = { copied: 0, skipped: present.length, treesOnly: 0 };
  let head = present.at(-1)?.id ?? 0;
  let batch: Prepared[] = [];
  let size = 0;
  const flush = async () => {
    if (batch.length > 0) head = await mustAppend(to, batch, head);
    [batch, size] = [[], 0];
  };
  const page = from.keepsFiles ? PAGE : 1;
  for (let at = present.length; at < entries.length; at += page) {
    const limit = Math.min(page, entries.length - at);
    for (const commit of await from.loadAll(at, limit, NO_CLASSES)) {
      try {
        batch.push(to.prepare(commit));
      } catch (error) {
        if (!(error instanceof ValueError)) throw error;
        const reason = `commit ${commit.id}: ${error.reason}`;
        throw new ValueError(reason, { file: from.name, path: error.path });
      }
      if (commit.kind === "file" && !to.keepsFiles) report.treesOnly++;
      report.copied++;
      onProgress?.(report.skipped + report.copied, entries.length);
      size += batch.at(-1)!.size;
      if (size >= BATCH_BYTES) await flush();
    }
    // A page's records are read only as they are added, so they go now.
    if (from.keepsFiles && to.keepsFiles) await flush();
  }
  await flush();
  return report;
}

/**
 * Gives a copy the tags of its source, in place of any with the same name. Tags
 * that the source had `earlier` and has since deleted are deleted here too.
 */
export async function copyTags(
  tags: ReadonlyMap<string, number>,
  to: History,
  { earlier, onNote, onWarning }: {
    earlier?: ReadonlyMap<string, number>;
    onNote(message: string): void;
    onWarning(message: string): void;
  },
): Promise<void> {
  if (!to.tags) {
    if (tags.size > 0) onWarning(noTagsIn(to));
    return;
  }
  const present = await tagsOf(to);
  for (const [name, id] of tags) {
    const old = present.get(name);
    if (old === id) continue;
    await to.tags.set(name, id, true);
    if (old) onNote(`Moved the tag ${name} from commit ${old} to ${id}`);
  }
  for (const [name, id] of earlier ?? []) {
    if (tags.has(name) || present.get(name) !== id) continue;
    await to.tags.delete(name);
    onNote(`Removed the tag ${name} from commit ${id}`);
  }
}

/** The warning for a copy that cannot take its source's tags. */
export function noTagsIn(to: History): string {
  return `${to.name}: The tags are left out, as this kind of store holds none`;
}
