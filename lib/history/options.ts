import type { Registry } from "../plugin/registry.ts";
import type { CommitEntry } from "../plugin/store.ts";
import type { Param, ParamClass } from "../tree/mod.ts";

/** Options of the methods that load trees. */
export interface LoadOptions {
  /**
   * The classes to load instances of, besides those that their fields name and
   * those that the program has constructed. With `false`, every node is a plain
   * one that remembers its `className`.
   */
  classes?: false | readonly ParamClass[];
}

/** Options of `ParamDB.open`. */
export interface OpenOptions extends LoadOptions {
  /** The store for a new file: `sqlite`, or `paramdb` for one that Python opens. */
  store?: string;
  /** Whether to create nothing and refuse commits. */
  readOnly?: boolean;
  /** The milliseconds to wait for a lock or a server. The default is 10,000. */
  timeout?: number;
  /** The plugins to choose stores and formats from. */
  registry?: Registry;
  /** Takes each warning, in place of standard error. */
  onWarning?: (message: string) => void;
}

/** A commit's time. One without a zone is taken as UTC. */
export type Timestamp =
  | Temporal.Instant
  | Temporal.ZonedDateTime
  | Temporal.PlainDateTime
  | Date
  | string;

/**
 * A commit: its id, `-1` for the one before the latest, a tag, or a time for the
 * state as of then. A date means the end of that day, and text with no zone is local.
 */
export type CommitRef =
  | number
  | string
  | Date
  | Temporal.Instant
  | Temporal.ZonedDateTime;

/** The times between which commits are listed. Both are included. */
export interface TimeRange {
  /** The earliest. A date means the start of that local day. */
  since?: Exclude<CommitRef, number>;
  /** The latest. A date means the end of that local day. */
  until?: Exclude<CommitRef, number>;
}

/** A value with the commit that last changed it. */
export interface BlameEntry extends CommitEntry {
  /** Where it is, with rows by name. */
  readonly path: string;
  /** A scalar, or an empty list or struct. */
  readonly value: Param;
}

/** Options of `commit`. */
export interface CommitOptions {
  /** The commit's time, in place of the present. */
  timestamp?: Timestamp;
  /**
   * Refuses the commit unless this is the latest id, or 0 for no commits. After
   * a load of the latest commit, the default refuses to undo another writer's.
   */
  expectedHead?: number;
}

/** Options of `valueHistory`. */
export interface ValueHistoryOptions extends LoadOptions {
  /** The position of the first commit, as in `commitHistory`. */
  start?: number;
  /** The position after the last. */
  end?: number;
}

/** A commit with its tree. */
export interface CommitEntryWithData<T = Param> extends CommitEntry {
  /** The tree. */
  readonly data: T;
}

/** A commit with what one path led to in it. */
export interface CommitEntryWithValue extends CommitEntry {
  /** The node, if there was one. `[*]`, or several matches, gives a list. */
  readonly value: Param | undefined;
}
