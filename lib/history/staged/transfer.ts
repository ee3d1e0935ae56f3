// Commits as bytes, to carry them between processes with all that a store keeps.
import type { RecordConnection, StoreAddition } from "../../plugin/store.ts";
import { childrenOf } from "../../tree/internal.ts";
import { FormatError, isContainer, type Param } from "../../tree/mod.ts";
import { checkMessage, commitTime } from "../commits.ts";
import { attachmentOf } from "../files/attachment.ts";
import {
  type ClassOf,
  type LoadedCommit,
  NO_CLASSES,
  type PendingCommit,
  type Prepared,
} from "../history.ts";
import { RecordHistory } from "../record_history.ts";

/** The header: each commit with its size, and the size of each record. */
interface Contents {
  commits: [id: number, message: string, timestamp: string, size: number][];
  records: number[];
}

function historyOver(part: Partial<RecordConnection>, name: string) {
  return new RecordHistory({ isSync: true, ...part } as RecordConnection, name);
}

/** Encodes a commit now, for {@linkcode pack}. */
export function prepare(commit: PendingCommit): Prepared {
  return historyOver({}, "").prepare(commit);
}

/** Prepared commits as bytes. */
export async function pack(prepared: readonly Prepared[]): Promise<Uint8Array> {
  let addition: StoreAddition;
  const append = (given: StoreAddition) => void (addition = given);
  await historyOver({ append }, "").append(prepared, undefined);
  const { commits, records } = addition!;
  const contents: Contents = {
    commits: commits.map((
      c,
    ) => [c.id ?? 0, c.message, `${c.timestamp}`, c.data.length]),
    records: records.map(({ data }) => data.length),
  };
  const parts = [...commits, ...records].map(({ data }) => data);
  parts.unshift(new TextEncoder().encode(JSON.stringify(contents) + "\n"));
  return await new Blob(parts as BlobPart[]).bytes();
}

/** The inverse of {@linkcode pack}. `name` is the history, for messages. */
export async function unpack(
  bytes: Uint8Array,
  name: string,
  classOf: ClassOf = NO_CLASSES,
): Promise<LoadedCommit[]> {
  let at = bytes.indexOf(10) + 1;
  const take = (size: number) => {
    if (!(size > 0 && at + size <= bytes.length)) throw new RangeError();
    return bytes.subarray(at, at += size);
  };
  let commits, records;
  try {
    const head = new TextDecoder().decode(bytes.subarray(0, at));
    const contents: Contents = JSON.parse(head);
    commits = contents.commits.map(([id, message, time, size]) => ({
      id: Number(id),
      message: checkMessage(message),
      timestamp: commitTime(String(time)),
      data: take(size),
    }));
    records = contents.records.map(take);
  } catch (cause) {
    const reason = "Cannot read the commits: they are malformed";
    throw new FormatError(reason, { file: name }, { cause });
  }
  const store = { list: () => commits, read: () => records.splice(0) };
  return await historyOver(store, name).loadAll(0, commits.length, classOf);
}

/** Reads all of a commit, so that any flaw in it is found now. */
export function checkWhole(commit: PendingCommit): void {
  const visit = (node: Param): void => {
    if (!isContainer(node)) return;
    attachmentOf(node);
    childrenOf(node).forEach(visit);
  };
  visit(commit.tree);
  for (const file of commit.files()) file.bytes();
}
