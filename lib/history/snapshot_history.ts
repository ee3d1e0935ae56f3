import type {
  CommitEntry,
  SnapshotConnection,
  TagStore,
} from "../plugin/store.ts";
import { selectAll, type Step, ValueError } from "../tree/mod.ts";
import {
  type ClassOf,
  entryOf,
  type History,
  type LoadedCommit,
  type Matches,
  type PendingCommit,
  type Prepared,
} from "./history.ts";

type Encoded = Prepared & Omit<CommitEntry, "id"> & { data: Uint8Array };

/** A history over a store that keeps each tree whole, as ParamDB's files do. */
export class SnapshotHistory implements History {
  readonly keepsFiles = false;

  constructor(readonly store: SnapshotConnection, readonly name: string) {}

  get tags(): TagStore | undefined {
    return this.store.tagStore;
  }

  async storedJson(id: number | undefined): Promise<string | undefined> {
    const commit = await this.store.get(id);
    return commit && this.store.storedJson?.(commit);
  }

  async count(): Promise<number> {
    return await this.store.count();
  }

  async list(offset: number, limit: number): Promise<CommitEntry[]> {
    return (await this.store.list(offset, limit)).map(entryOf);
  }

  async entry(id: number | undefined): Promise<CommitEntry | undefined> {
    const commit = await this.store.get(id);
    return commit && entryOf(commit);
  }

  async load(
    id: number | undefined,
    classOf: ClassOf,
  ): Promise<LoadedCommit | undefined> {
    const commit = await this.store.get(id);
    if (!commit) return undefined;
    const tree = await this.store.decode(commit, classOf);
    return { ...entryOf(commit), kind: "tree", tree, files: () => [] };
  }

  async *#each(offset: number, limit: number, classOf: ClassOf) {
    for (const { id } of await this.store.list(offset, limit)) {
      const commit = await this.load(id, classOf);
      if (commit) yield commit;
    }
  }

  loadAll(
    offset: number,
    limit: number,
    classOf: ClassOf,
  ): Promise<LoadedCommit[]> {
    return Array.fromAsync(this.#each(offset, limit, classOf));
  }

  select(
    offset: number,
    limit: number,
    steps: readonly Step[],
    classOf: ClassOf,
  ): Promise<Matches[]> {
    // Copies, so that the rest of each tree can be let go.
    return Array.fromAsync(this.#each(offset, limit, classOf), (commit) => ({
      ...entryOf(commit),
      nodes: selectAll(commit.tree, steps).map((node) => node.clone()),
    }));
  }

  prepare({ id, message, timestamp, kind, tree }: PendingCommit): Prepared {
    if (kind === "folder") {
      throw new ValueError(
        "Cannot commit a folder: this kind of database keeps trees, not files",
        { file: this.name },
      );
    }
    const data = this.store.encode(tree);
    return { id, message, timestamp, data, size: data.length } as Encoded;
  }

  async append(
    prepared: readonly Prepared[],
    expectedHead: number | undefined,
  ): Promise<number | undefined> {
    const commits = prepared as Encoded[];
    return await this.store.append({ commits, records: [], expectedHead });
  }

  async close(): Promise<void> {
    await this.store.close();
  }
}
