import type {
  CommitEntry,
  RecordConnection,
  StoredCommit,
  StoredRecord,
  TagStore,
} from "../plugin/store.ts";
import type { Step } from "../tree/mod.ts";
import {
  type ClassOf,
  entryOf,
  type History,
  type LoadedCommit,
  type Matches,
  type PendingCommit,
  type Prepared,
} from "./history.ts";
import { type Chunk, chunksIn, type Mention } from "./records/chunk.ts";
import {
  CommitData,
  seal,
  verify,
  writeSnapshot,
} from "./records/commit_data.ts";
import { mentionsOf } from "./records/items.ts";
import { RecordReader } from "./records/reader.ts";
import type { Piece } from "./records/writer.ts";

type Written = Prepared & Piece & Omit<CommitEntry, "id"> & { id?: number };

/** Past this many bytes, records that were read stay only with their trees. */
const CACHE_BYTES = 64 * 2 ** 20;

function linksIn(mentions: readonly Mention[]): string[] {
  return [...new Set(chunksIn(mentions).map(({ address }) => address))];
}

/** A history over any store of records: all that SQLite and PostgreSQL share. */
export class RecordHistory implements History {
  readonly keepsFiles = true;
  readonly tags?: TagStore;
  readonly #store: RecordConnection;
  #reader: RecordReader;
  readonly #earlier: WeakRef<RecordReader>[] = [];
  /** The records that were added through this history. */
  readonly #added = new Set<string>();
  /** Every class that may occur under a record that is known to be stored. */
  readonly #classes = new Set<string>();

  constructor(store: RecordConnection, readonly name: string) {
    this.#store = store;
    this.tags = store.tagStore;
    this.#reader = new RecordReader(store, name);
  }

  #open(commits: readonly StoredCommit[]): CommitData[] {
    if (this.#reader.size > CACHE_BYTES) {
      this.#earlier.push(new WeakRef(this.#reader));
      this.#reader = new RecordReader(this.#store, this.name);
    }
    return commits.map((commit) => {
      const data = new CommitData(commit, this.#reader);
      for (const name of data.classes) this.#classes.add(name);
      return data;
    });
  }

  #entry(commit: StoredCommit): CommitEntry {
    verify(commit, this.#reader);
    return entryOf(commit);
  }

  async count(): Promise<number> {
    return await this.#store.count();
  }

  async list(offset: number, limit: number): Promise<CommitEntry[]> {
    return (await this.#store.list(offset, limit)).map((c) => this.#entry(c));
  }

  async entry(id: number | undefined): Promise<CommitEntry | undefined> {
    const commit = await this.#store.get(id);
    return commit && this.#entry(commit);
  }

  async load(
    id: number | undefined,
    classOf: ClassOf,
  ): Promise<LoadedCommit | undefined> {
    const commit = await this.#store.get(id);
    return commit && (await this.#load([commit], classOf))[0];
  }

  async loadAll(
    offset: number,
    limit: number,
    classOf: ClassOf,
  ): Promise<LoadedCommit[]> {
    return await this.#load(await this.#store.list(offset, limit), classOf);
  }

  async #load(
    commits: readonly StoredCommit[],
    classOf: ClassOf,
  ): Promise<LoadedCommit[]> {
    const opened = this.#open(commits);
    const reader = this.#reader;
    const mentions = opened.flatMap((data) => data.mentions());
    await reader.promise(chunksIn(mentions));
    try {
      for (const { classes } of opened) classes.forEach((n) => classOf(n));
    } catch {
      // An unknown class may be one that has since left the tree.
      for (const name of mentions) if (typeof name === "string") classOf(name);
      const found = await reader.readWhole(chunksIn(mentions), true);
      for (const name of found) classOf(name);
    }
    return opened.map((data, at) => ({
      ...entryOf(commits[at]),
      ...data.snapshot(classOf),
    }));
  }

  async select(
    offset: number,
    limit: number,
    steps: readonly Step[],
    classOf: ClassOf,
  ): Promise<Matches[]> {
    const { Selection } = await import("./records/select.ts");
    const commits = await this.#store.list(offset, limit);
    const opened = this.#open(commits);
    const selection = new Selection(this.#reader, steps, classOf);
    const found = await Promise.all(opened.map((data) => selection.in(data)));
    return found.map((nodes, at) => ({ ...entryOf(commits[at]), nodes }));
  }

  prepare(commit: PendingCommit): Prepared {
    const { id, message, timestamp } = commit;
    return { id, message, timestamp, ...writeSnapshot(commit) } as Written;
  }

  #isStored({ address, reader }: Chunk): boolean {
    return reader?.store === this.#store || this.#added.has(address) ||
      this.#reader.has(address);
  }

  /** Gathers the records that the store may lack, and gives the classes met. */
  async #gather(
    mentions: readonly Mention[],
    records: Map<string, StoredRecord>,
    classesSoFar: Set<string>,
  ): Promise<void> {
    const waiting = [...mentions];
    let sharesRecords = false;
    for (let next; (next = waiting.pop()) !== undefined;) {
      if (typeof next === "string") classesSoFar.add(next);
      else if (this.#isStored(next)) sharesRecords = true;
      else if (!records.has(next.address)) {
        if (!next.isWhole) await next.reader!.readWhole([next]);
        const below = mentionsOf(next);
        const { address, data } = next;
        records.set(address, { address, data: data!, links: linksIn(below) });
        for (const mention of below) waiting.push(mention);
      }
    }
    if (sharesRecords) {
      for (const name of this.#classes) classesSoFar.add(name);
    }
  }

  async append(
    prepared: readonly Prepared[],
    expectedHead: number | undefined,
  ): Promise<number | undefined> {
    const records = new Map<string, StoredRecord>();
    const classes = new Set<string>();
    const commits = [];
    for (const written of prepared as Written[]) {
      await this.#gather(written.mentions, records, classes);
      const { id, message, timestamp, bytes } = written;
      const data = seal(written, classes, bytes);
      const links = linksIn(written.mentions);
      commits.push({ id, message, timestamp, data, links });
    }
    const id = await this.#store.append({
      commits,
      records: [...records.values()],
      expectedHead,
    });
    if (id === undefined) return undefined;
    for (const address of records.keys()) this.#added.add(address);
    for (const name of classes) this.#classes.add(name);
    return id;
  }

  async close(isFinal = false): Promise<void> {
    try {
      const readers = [this.#reader, ...this.#earlier.map((s) => s.deref())];
      if (!isFinal) { for (const reader of readers) await reader?.close(); }
    } finally {
      await this.#store.close();
    }
  }
}
