import { schemeOf, toPath } from "../io/files.ts";
import type { CommitEntry } from "../plugin/store.ts";
import { type Param, type ParamInput, ValueError } from "../tree/mod.ts";
import type {
  CommitEntryWithData,
  CommitEntryWithValue,
  CommitOptions,
  LoadOptions,
  OpenOptions,
  Timestamp,
  ValueHistoryOptions,
} from "./options.ts";
import type { Session } from "./session.ts";

/**
 * A history of trees, in a SQLite file, a file of Python's ParamDB, or a
 * PostgreSQL database. `T` is the type of the roots that it loads.
 *
 * @example
 * ```ts
 * import { ParamDB } from "@paramkit/core";
 * import assert from "node:assert/strict";
 *
 * await using db = await ParamDB.open(":memory:");
 * await db.commit("Start", { gain: 1.5 });
 * const root = await db.load();
 * root.get("gain").value = 2.5;
 * await db.commit("Raise the gain", root);
 * assert.equal((await db.load(1)).get("gain").value, 1.5);
 * ```
 */
export class ParamDB<T extends Param = Param> implements AsyncDisposable {
  readonly #session: Session;

  private constructor(session: Session) {
    if (!session?.history) {
      throw new ValueError(
        "Cannot make a ParamDB with new: use await ParamDB.open(path)",
      );
    }
    this.#session = session;
  }

  /** Opens a file or a `postgres://` URL, and creates the history if need be. */
  static async open<T extends Param = Param>(
    location: string | URL,
    options: OpenOptions = {},
  ): Promise<ParamDB<T>> {
    const { Session } = await import("./session.ts");
    const scheme = schemeOf(String(location));
    const text = scheme === undefined || scheme === "file"
      ? await toPath(scheme ? new URL(location) : location)
      : String(location);
    return new ParamDB(await Session.open(text, options));
  }

  /** The path as it was given, or the URL without its password. */
  get path(): string {
    return this.#session.history.name;
  }

  /** The number of commits. */
  get numCommits(): Promise<number> {
    return this.#session.count();
  }

  /** Adds a commit. The last argument is its time, or options. */
  commit(
    message: string,
    data: ParamInput,
    options?: Timestamp | CommitOptions,
  ): Promise<CommitEntry> {
    return this.#session.commit(message, data, options);
  }

  /** A commit's tree as plain nodes, which remember their class names. */
  load(id: number | undefined, options: { classes: false }): Promise<Param>;
  /** The tree of a commit, by default the latest. Ids start at 1. */
  load(id?: number, options?: LoadOptions): Promise<T>;
  load(id?: number, options?: LoadOptions): Promise<Param> {
    return this.#session.load(id ?? undefined, options);
  }

  /** The id, message and time of a commit, by default the latest. */
  loadCommitEntry(id?: number): Promise<CommitEntry> {
    return this.#session.entry(id ?? undefined);
  }

  /** The commits, oldest first, sliced by position as Python slices a list. */
  commitHistory(start?: number, end?: number): Promise<CommitEntry[]> {
    return this.#session.list(start, end);
  }

  /** Commits with their trees as plain nodes. */
  commitHistoryWithData(
    start: number | undefined,
    end: number | undefined,
    options: { classes: false },
  ): Promise<CommitEntryWithData[]>;
  /** Like {@linkcode ParamDB.commitHistory}, with each commit's tree. */
  commitHistoryWithData(
    start?: number,
    end?: number,
    options?: LoadOptions,
  ): Promise<CommitEntryWithData<T>[]>;
  commitHistoryWithData(
    start?: number,
    end?: number,
    options?: LoadOptions,
  ): Promise<CommitEntryWithData[]> {
    return this.#session.loadAll(start, end, options);
  }

  /** What one path leads to in each commit, oldest first. */
  valueHistory(
    path: string,
    options: ValueHistoryOptions = {},
  ): Promise<CommitEntryWithValue[]> {
    return this.#session.values(path, options);
  }

  /** Closes the database. Trees that were loaded from it stay usable. */
  dispose(): Promise<void> {
    return this.#session.close();
  }

  /** Disposes at the end of an `await using` block. */
  [Symbol.asyncDispose](): Promise<void> {
    return this.dispose();
  }
}
