import { type CommitEntry, HistoryError } from "../plugin/store.ts";
import { isPlainObject, Param, parsePath } from "../tree/mod.ts";
import { liveFilesIn } from "./attachment.ts";
import {
  checkMessage,
  classesFor,
  commitTime,
  mustAppend,
  mustFind,
  sliceOf,
} from "./commits.ts";
import { snapshotOf, treeOf } from "./file_source.ts";
import { type ClassOf, entryOf, type History } from "./history.ts";
import { openHistory } from "./open.ts";
import type {
  CommitEntryWithData,
  CommitEntryWithValue,
  CommitOptions,
  LoadOptions,
  OpenOptions,
  Timestamp,
  ValueHistoryOptions,
} from "./options.ts";

/** The values of a path in some commits, as `valueHistory` gives them. */
export async function valuesOf(
  history: History,
  path: string,
  [offset, limit]: [number, number],
  classOf: ClassOf,
): Promise<CommitEntryWithValue[]> {
  const steps = parsePath(path);
  const isWide = steps.some(({ kind }) => kind === "all");
  const found = await history.select(offset, limit, steps, classOf);
  return found.map(({ id, message, timestamp, nodes }) => {
    const isOne = nodes.length === 0 || (nodes.length === 1 && !isWide);
    return { id, message, timestamp, value: isOne ? nodes[0] : listOf(nodes) };
  });
}

/** A list whose items keep their last-updated times. */
function listOf(nodes: Param[]): Param {
  const list = Param.list();
  list._fill(nodes);
  return list;
}

/** The work behind `ParamDB`, which is loaded only when a history is opened. */
export class Session {
  /** The calls so far. Each waits its turn, so that commits keep their order. */
  #queue: Promise<unknown> = Promise.resolve();
  #closing: Promise<void> | undefined;

  constructor(readonly history: History, readonly options: OpenOptions) {}

  static async open(location: string, options: OpenOptions): Promise<Session> {
    classesFor(options.classes, "");
    return new Session(await openHistory(location, options), options);
  }

  #inTurn<T>(work: (history: History) => Promise<T>): Promise<T> {
    if (this.#closing) {
      const reason = "Cannot use the history: it has been disposed of";
      return Promise.reject(
        new HistoryError("closed", reason, this.history.name),
      );
    }
    const result = this.#queue.then(() => work(this.history));
    this.#queue = result.catch(() => {});
    return result;
  }

  #classOf(options: LoadOptions | undefined): ClassOf {
    const [usual, given] = [this.options.classes, options?.classes];
    const classes = Array.isArray(given) && usual
      ? [...given, ...usual]
      : given ?? usual;
    return classesFor(classes, this.history.name);
  }

  async commit(
    message: string,
    data: unknown,
    given: Timestamp | CommitOptions | undefined,
  ): Promise<CommitEntry> {
    const { history } = this;
    if (this.options.readOnly) {
      const reason = "Cannot commit: the history was opened read-only";
      throw new HistoryError("read-only", reason, history.name);
    }
    const options: CommitOptions = isPlainObject(given)
      ? given
      : { timestamp: given as Timestamp };
    const timestamp = commitTime(options.timestamp);
    const entry = { message: checkMessage(message), timestamp };
    const tree = Param.from(data);
    const prepare = () => history.prepare({ ...entry, ...snapshotOf(tree) });
    const files = history.keepsFiles ? liveFilesIn(tree) : [];
    const prepared = files.length === 0 ? prepare() : undefined;
    return await this.#inTurn(async () => {
      for (const file of files) await file._refresh();
      const commits = [prepared ?? prepare()];
      const id = await mustAppend(history, commits, options.expectedHead);
      return { id, ...entry };
    });
  }

  count(): Promise<number> {
    return this.#inTurn((history) => history.count());
  }

  load(id: number | undefined, options?: LoadOptions): Promise<Param> {
    return this.#inTurn(async (history) => {
      const classOf = this.#classOf(options);
      const commit = await mustFind(
        history,
        id,
        (id) => history.load(id, classOf),
      );
      return treeOf(commit, this.options.registry);
    });
  }

  entry(id: number | undefined): Promise<CommitEntry> {
    return this.#inTurn((history) =>
      mustFind(history, id, (id) => history.entry(id))
    );
  }

  list(start?: number, end?: number): Promise<CommitEntry[]> {
    return this.#inTurn(async (history) =>
      history.list(...await sliceOf(history, start, end))
    );
  }

  loadAll(
    start?: number,
    end?: number,
    options?: LoadOptions,
  ): Promise<CommitEntryWithData[]> {
    return this.#inTurn(async (history) => {
      const slice = await sliceOf(history, start, end);
      const commits = await history.loadAll(...slice, this.#classOf(options));
      return commits.map((commit) => ({
        ...entryOf(commit),
        data: treeOf(commit, this.options.registry),
      }));
    });
  }

  values(
    path: string,
    options: ValueHistoryOptions,
  ): Promise<CommitEntryWithValue[]> {
    return this.#inTurn(async (history) => {
      const slice = await sliceOf(history, options.start, options.end);
      return await valuesOf(history, path, slice, this.#classOf(options));
    });
  }

  close(): Promise<void> {
    return this.#closing ??= this.#queue.then(() => this.history.close());
  }
}
