import type { CommitEntry, TagStore } from "../plugin/store.ts";
import type { Param, ParamClass, Step } from "../tree/mod.ts";

/** Gives the class to load a stored name as, or nothing, or throws. */
export type ClassOf = (name: string) => ParamClass | undefined;

/** Loads every container as a plain one that remembers its class's name. */
export const NO_CLASSES: ClassOf = () => undefined;

/** A name in a commit that was made from files. */
export interface CommittedFile {
  /** Its path from the folder, with `/` between the parts. */
  readonly name: string;
  /**
   * A `file`; the `original` that the commit's tree was read from and has been
   * edited since; an empty `folder`; or a file that was `absent`.
   */
  readonly role: "file" | "original" | "folder" | "absent";
  /** The options with which it was read, as JSON, or empty if it was not. */
  readonly reading: string;
  bytes(): Uint8Array;
}

/** What a commit holds. A folder's tree has a member for each of its files. */
export interface Snapshot {
  readonly kind: "tree" | "file" | "folder";
  readonly tree: Param;
  files(): readonly CommittedFile[];
}

/** A commit that is yet to be made. Only a copy brings its own id. */
export type PendingCommit = Omit<CommitEntry, "id"> & Snapshot & {
  id?: number;
};

/** A commit with what it holds. */
export type LoadedCommit = CommitEntry & Snapshot;

/** A commit with the nodes that a path leads to in it. */
export type Matches = CommitEntry & { nodes: Param[] };

/** A commit in the form that one history stores. */
export interface Prepared {
  /** About how many bytes of memory it holds. */
  readonly size: number;
}

/** An open history, whichever way its store keeps trees. */
export interface History {
  /** The location without any password. */
  readonly name: string;
  /** Whether files are kept as bytes too, and not only as trees. */
  readonly keepsFiles: boolean;
  /** Unset if the store holds no tags. */
  readonly tags?: TagStore;
  /** A commit's raw JSON, if that is what the store keeps. */
  storedJson?(id: number | undefined): Promise<string | undefined>;
  count(): Promise<number>;
  /** Up to `limit` commits in order of id, after skipping `offset`. */
  list(offset: number, limit: number): Promise<CommitEntry[]>;
  /** The commit with an id, or the latest. */
  entry(id: number | undefined): Promise<CommitEntry | undefined>;
  load(
    id: number | undefined,
    classOf: ClassOf,
  ): Promise<LoadedCommit | undefined>;
  loadAll(
    offset: number,
    limit: number,
    classOf: ClassOf,
  ): Promise<LoadedCommit[]>;
  select(
    offset: number,
    limit: number,
    steps: readonly Step[],
    classOf: ClassOf,
  ): Promise<Matches[]>;
  /** Encodes a commit now, so that later edits to its tree do not count. */
  prepare(commit: PendingCommit): Prepared;
  /** Adds all or none. It gives the last id, unless the head is another. */
  append(
    commits: readonly Prepared[],
    expectedHead: number | undefined,
  ): Promise<number | undefined>;
  /** Unless `isFinal`, trees that were loaded are first read whole. */
  close(isFinal?: boolean): Promise<void>;
}

/** False for a file that could not be read, of which only the bytes are kept. */
export function hasValues({ kind, files }: Snapshot): boolean {
  return kind !== "file" || files()[0].reading !== "";
}

/** A commit's id, message and time, without its data. */
export function entryOf({ id, message, timestamp }: CommitEntry): CommitEntry {
  return { id, message, timestamp };
}
