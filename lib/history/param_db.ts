import { schemeOf, toPath } from "../io/files.ts";
import { type CommitEntry, HistoryError } from "../plugin/store.ts";
import { type Param, type ParamInput, ValueError } from "../tree/mod.ts";
import type { History } from "./history.ts";
import type {
  BlameEntry,
  CommitEntryWithData,
  CommitEntryWithValue,
  CommitOptions,
  CommitRef,
  LoadOptions,
  OpenOptions,
  TimeRange,
  Timestamp,
  ValueHistoryOptions,
} from "./options.ts";
import type { Session } from "./session.ts";

type Work<T> = (
  tools: typeof import("./edit/mod.ts"),
  history: History,
) => Promise<T>;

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

  /** Does work after the calls that came before it. */
  #use<R>(work: Work<R>): Promise<R> {
    return this.#session.inTurn(async (history) =>
      await work(await import("./edit/mod.ts"), history)
    );
  }

  async #change<R>(work: Work<R>): Promise<R> {
    if (!this.#session.options.readOnly) return await this.#use(work);
    const reason = "Cannot change the history: it was opened read-only";
    throw new HistoryError("read-only", reason, this.path);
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
  load(id: CommitRef | undefined, options: { classes: false }): Promise<Param>;
  /** The tree of a commit, by default the latest. Ids start at 1. */
  load(id?: CommitRef, options?: LoadOptions): Promise<T>;
  load(id?: CommitRef, options?: LoadOptions): Promise<Param> {
    return this.#session.load(id ?? undefined, options);
  }

  /** The id, message and time of a commit, by default the latest. */
  loadCommitEntry(id?: CommitRef): Promise<CommitEntry> {
    return this.#session.entry(id ?? undefined);
  }

  /** The commits, oldest first, sliced by position as Python slices a list. */
  commitHistory(start?: number, end?: number): Promise<CommitEntry[]> {
    return this.#session.list(start, end);
  }

  /** The commits between two times, oldest first. */
  commitsBetween(range: TimeRange): Promise<CommitEntry[]> {
    return this.#use(async ({ checkOptions, within }, history) => {
      checkOptions(range, ["since", "until"]);
      const isWithin = within(range?.since, range?.until);
      return (await history.list(0, Number.MAX_SAFE_INTEGER)).filter(isWithin);
    });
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

  /** Each value under a path with the commit that last changed it, as of a commit. */
  blame(path?: string, id?: CommitRef): Promise<BlameEntry[]> {
    return this.#use(({ blame }, history) => blame(history, id, path));
  }

  /** Commits an earlier commit again, or only one part of it. */
  restore(message: string, id: CommitRef, path?: string): Promise<CommitEntry> {
    const { registry, onWarning } = this.#session.options;
    return this.#change(({ restore }, history) =>
      restore(history, message, id, path, { registry, onWarning })
    );
  }

  /** Every tag with its commit's id. */
  tags(): Promise<Map<string, number>> {
    return this.#use(({ tagsOf }, history) => tagsOf(history));
  }

  /** Names a commit, by default the latest. `move` takes the tag from another. */
  tag(
    name: string,
    id?: CommitRef,
    options: { move?: boolean } = {},
  ): Promise<CommitEntry> {
    return this.#change(async ({ addTag, checkOptions, mustFind }, history) => {
      checkOptions(options, ["move"]);
      const entry = await mustFind(history, id, (id) => history.entry(id));
      await addTag(history, name, entry.id, options.move);
      return entry;
    });
  }

  /** Removes a tag, and leaves its commit. */
  async deleteTag(name: string): Promise<void> {
    await this.#change(({ deleteTag }, history) => deleteTag(history, name));
  }

  /** A commit as the text that Python's `load(raw_json=True)` gives. */
  loadRawJson(id?: CommitRef): Promise<string> {
    const { registry } = this.#session.options;
    return this.#use(({ loadRawJson }, history) =>
      loadRawJson(history, id, registry)
    );
  }

  /** Commits such text, after checking it. It needs none of the text's classes. */
  async commitRawJson(
    message: string,
    text: string,
    options?: Timestamp | CommitOptions,
  ): Promise<CommitEntry> {
    const { rawJsonOf } = await import("./edit/mod.ts");
    const { decode } = await rawJsonOf(this.#session.options.registry);
    const tree = await decode(new TextEncoder().encode(text), this.path);
    return await this.commit(message, tree, options);
  }

  /**
   * Closes the database. Trees that were loaded from it stay usable, because
   * what has not been reached in them is read first.
   */
  dispose(): Promise<void> {
    return this.#session.close();
  }

  /** Disposes at the end of an `await using` block. */
  [Symbol.asyncDispose](): Promise<void> {
    return this.dispose();
  }
}
