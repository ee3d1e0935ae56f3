import { type Param, type ParamClass, ParamError } from "../tree/mod.ts";

/** Which way a use of a history failed. */
export type HistoryErrorCode =
  | "unknown-commit"
  | "empty"
  | "unknown-class"
  | "stale-head"
  | "not-a-database"
  | "newer-version"
  | "damaged"
  | "locked"
  | "read-only"
  | "unavailable"
  | "closed"
  | "tag-exists"
  | "unsupported";

/**
 * A history cannot be opened, read or added to.
 *
 * @example
 * ```ts
 * import { HistoryError, ParamDB } from "@paramkit/core";
 * import assert from "node:assert/strict";
 *
 * await using db = await ParamDB.open(":memory:");
 * const error = await db.load().catch((error) => error);
 * assert.ok(error instanceof HistoryError && error.code === "empty");
 * ```
 */
export class HistoryError extends ParamError {
  /** Which way it failed. */
  readonly code: HistoryErrorCode;
  /** Whether trying again will not help, as with a wrong password. */
  declare readonly isPermanent?: boolean;

  /** Makes an error whose message is `reason` with the database in front. */
  constructor(
    code: HistoryErrorCode,
    reason: string,
    database?: string,
    options?: ErrorOptions,
  ) {
    super(reason, { file: database }, options);
    this.code = code;
  }
}

/** A commit, without its data. */
export interface CommitEntry {
  /** The commit's number. The first is 1. */
  readonly id: number;
  /** The message that it was given. */
  readonly message: string;
  /** When it was made, to the microsecond. */
  readonly timestamp: Temporal.Instant;
}

/** A commit as a store keeps it. */
export interface StoredCommit extends CommitEntry {
  /** The bytes that stand for its data. */
  readonly data: Uint8Array;
}

/** A piece of data that commits share. */
export interface StoredRecord {
  /** The first 32 hex digits of the SHA-256 of `data`. */
  readonly address: string;
  /** The record's bytes. */
  readonly data: Uint8Array;
  /** The addresses of the records that it refers to. */
  readonly links: readonly string[];
}

/** What one transaction adds to a store. */
export interface StoreAddition {
  /** At least one commit. Either each has an id or each takes the next. */
  readonly commits: readonly (Omit<StoredCommit, "id"> & {
    id?: number;
    /** In a store of records, the addresses that the commit's data refers to. */
    links?: readonly string[];
  })[];
  /** Records that they need. One that is already there is kept once. */
  readonly records: readonly StoredRecord[];
  /** The highest id that the store must hold beforehand, or 0 for none. */
  readonly expectedHead?: number;
}

/** The names of a store's commits. Any method may give a promise. */
export interface TagStore {
  /** Every tag with its commit's id, in any order. */
  list():
    | { name: string; id: number }[]
    | Promise<{ name: string; id: number }[]>;
  /** Adds a tag. One of that name is left as it is, unless `move` is true. */
  set(name: string, id: number, move: boolean): void | Promise<void>;
  /** Removes a tag. */
  delete(name: string): void | Promise<void>;
}

/** Trees as the JSON of Python's ParamDB. `file` is for messages. */
export interface RawJson {
  /** A tree's text. It refuses what Python could not load. */
  encode(root: Param, file: string): string;
  /** The tree of some text in UTF-8, as plain nodes with their class names. */
  decode(bytes: Uint8Array, file: string): Promise<Param>;
}

/** What every open store does. Any method may give a promise. */
export interface StoreConnection {
  /** The number of commits. */
  count(): number | Promise<number>;
  /** The commit with an id, or with the highest id. */
  get(
    id: number | undefined,
  ): StoredCommit | undefined | Promise<StoredCommit | undefined>;
  /**
   * Adds all or nothing, durably, and gives the last new id. It gives
   * `undefined` when the head is not the expected one.
   */
  append(
    addition: StoreAddition,
  ): number | undefined | Promise<number | undefined>;
  /** Its tags. A store that leaves this out holds none. */
  readonly tagStore?: TagStore;
  /** Closes the file or the connection. */
  close(): void | Promise<void>;
}

/** An open store that keeps paramkit's own records, and need not read them. */
export interface RecordConnection extends StoreConnection {
  /** Up to `limit` commits in order of id, after skipping `offset`. */
  list(offset: number, limit: number): StoredCommit[] | Promise<StoredCommit[]>;
  /**
   * The data of those records that are there, in any order. With `deep`, the
   * records that they link to are wanted next, and may be included.
   */
  read(
    addresses: readonly string[],
    deep: boolean,
  ): Uint8Array[] | Promise<Uint8Array[]>;
  /** Whether `read` never gives a promise, so that trees can load lazily. */
  readonly isSync: boolean;
}

/** An open store that keeps each tree whole, in an encoding of its own. */
export interface SnapshotConnection extends StoreConnection {
  /** Up to `limit` commits in order of id, after skipping `offset`. */
  list(offset: number, limit: number): CommitEntry[] | Promise<CommitEntry[]>;
  /** A tree as a commit's data. It refuses what it cannot keep. */
  encode(root: Param): Uint8Array;
  /** A commit's tree. `classOf` gives the class for a stored name, or throws. */
  decode(
    commit: StoredCommit,
    classOf: (name: string) => ParamClass | undefined,
  ): Param | Promise<Param>;
  /** A commit's raw JSON, if that is what the store keeps. */
  storedJson?(commit: StoredCommit): string;
}

/** What a store is told when it is opened. */
export interface StoreOptions {
  /** The location as messages may show it, which is without any password. */
  readonly name: string;
  /** Whether nothing may be created or changed. */
  readonly readOnly: boolean;
  /** The milliseconds to wait for a lock or a server. */
  readonly timeout: number;
  /** Takes a warning about the database. */
  readonly onWarning?: (message: string) => void;
}

/** A place to keep a history. */
export interface Store {
  /** The name that `--store` and the `store` option take. */
  readonly name: string;
  /** The schemes of its URLs, such as `postgres`. */
  readonly schemes?: readonly string[];
  /** Whether a file that starts with these bytes, 100 at most, is its own. */
  detect?(head: Uint8Array): boolean;
  /** Loads the reader and writer of raw JSON, which then serve every store. */
  rawJson?(): Promise<RawJson>;
  /** Opens a path or a URL, and creates what is missing unless `readOnly`. */
  open(
    location: string,
    options: StoreOptions,
  ): Promise<RecordConnection | SnapshotConnection>;
}
