import { type CommitEntry, HistoryError } from "../plugin/store.ts";
import { detach, initChildren, restoreStamp } from "../tree/internal.ts";
import {
  fromPlain,
  isPlainObject,
  Origin,
  Param,
  parsePath,
  printWarning,
  selectAll,
} from "../tree/mod.ts";
import {
  checkMessage,
  checkOptions,
  classesFor,
  commitTime,
  mustFind,
  sliceOf,
} from "./commits.ts";
import { Committer } from "./committer.ts";
import { liveFilesIn, REFRESH } from "./files/attachment.ts";
import { treeOf } from "./files/origin.ts";
import {
  type ClassOf,
  entryOf,
  type History,
  type Matches,
} from "./history.ts";
import { ifReadable } from "./losses.ts";
import { idOf } from "./names/resolve.ts";
import { openHistory } from "./open.ts";
import type {
  CommitEntryWithData,
  CommitEntryWithValue,
  CommitOptions,
  CommitRef,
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
  // A history follows steps up to a `**` or a comparison, and the tree the rest.
  const at = steps.findIndex((s) => s.kind === "all" && (s.isDeep || s.tests));
  const stem = at < 0 ? steps : steps.slice(0, at);
  const found = await history.select(offset, limit, stem, classOf);
  return found.map((matches) => {
    if (at < 0) return withValue(matches, isWide);
    const nodes = matches.nodes
      .flatMap((node) => selectAll(node, steps.slice(at)))
      .map((node) => node.clone());
    return withValue({ ...matches, nodes }, isWide);
  });
}

/** A commit's entry with its one match, or a list of them if there may be several. */
export function withValue(
  { id, message, timestamp, nodes }: Matches,
  isWide: boolean,
): CommitEntryWithValue {
  const isOne = nodes.length === 0 || (nodes.length === 1 && !isWide);
  return { id, message, timestamp, value: isOne ? nodes[0] : listOf(nodes) };
}

/** A list whose items keep their last-updated times. */
function listOf(nodes: Param[]): Param {
  const list = Param.list();
  initChildren(list, nodes);
  return list;
}

/** The nodes that plain data holds, which a commit borrows and gives back. */
class Borrowed extends Set<Param> {
  readonly stamps = new Map<Param, number | undefined>();

  override add(node: Param): this {
    this.stamps.set(node, Origin.stampOf(node));
    return super.add(node);
  }
}

/** Does work on data as a tree, and leaves any nodes in the data as they were. */
function withTree<T>(data: unknown, work: (tree: Param) => T): T {
  if (data instanceof Param) return work(data);
  const borrowed = new Borrowed();
  const restoreTimes = () =>
    borrowed.stamps.forEach((stamp, node) => restoreStamp(node, stamp));
  let tree;
  try {
    tree = fromPlain(data, borrowed);
    restoreTimes();
    return work(tree);
  } finally {
    if (!tree) restoreTimes();
    for (const node of borrowed) detach(node);
  }
}

const OPEN_OPTIONS = [
  "store",
  "readOnly",
  "timeout",
  "classes",
  "registry",
  "onWarning",
];

/** The work behind `ParamDB`, which is loaded only when a history is opened. */
export class Session {
  /** The calls so far. Each waits its turn, so that commits keep their order. */
  #queue: Promise<unknown> = Promise.resolve();
  #closing: Promise<void> | undefined;
  readonly #committer: Committer;

  constructor(readonly history: History, readonly options: OpenOptions) {
    this.#committer = new Committer(history, options.onWarning ?? printWarning);
  }

  static async open(location: string, options: OpenOptions): Promise<Session> {
    checkOptions(options, OPEN_OPTIONS);
    classesFor(options.classes, "");
    return new Session(await openHistory(location, options), options);
  }

  /** Does work once the calls before it have ended. */
  inTurn<T>(work: (history: History) => Promise<T>): Promise<T> {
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

  #classOf(options: LoadOptions | undefined, ...others: string[]): ClassOf {
    checkOptions(options, ["classes", ...others]);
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
    checkOptions(options, ["timestamp", "expectedHead"]);
    const { expectedHead } = options;
    const timestamp = commitTime(options.timestamp);
    const entry = { message: checkMessage(message), timestamp };
    const append = withTree(data, (tree) => {
      if (history.keepsFiles) liveFilesIn(tree).forEach((f) => f[REFRESH]());
      return this.#committer.begin(entry, tree, expectedHead);
    });
    return { id: await this.inTurn(append), ...entry };
  }

  count(): Promise<number> {
    return this.inTurn((history) => history.count());
  }

  load(name: CommitRef | undefined, options?: LoadOptions): Promise<Param> {
    return this.inTurn(async (history) => {
      const id = await idOf(history, name);
      const classOf = this.#classOf(options);
      const load = (id?: number) => history.load(id, classOf);
      const isLatest = id === undefined ||
        id === (await ifReadable(() => history.entry(undefined)))?.id;
      const commit = await mustFind(history, id, load);
      this.#committer.noteLoad(commit, isLatest);
      return treeOf(commit, this.options.registry);
    });
  }

  entry(id: CommitRef | undefined): Promise<CommitEntry> {
    return this.inTurn((history) =>
      mustFind(history, id, (id) => history.entry(id))
    );
  }

  list(start?: number, end?: number): Promise<CommitEntry[]> {
    return this.inTurn(async (history) =>
      history.list(...await sliceOf(history, start, end))
    );
  }

  loadAll(
    start?: number,
    end?: number,
    options?: LoadOptions,
  ): Promise<CommitEntryWithData[]> {
    return this.inTurn(async (history) => {
      const slice = await sliceOf(history, start, end);
      const commits = await history.loadAll(...slice, this.#classOf(options));
      const last = commits.at(-1);
      for (const commit of commits) {
        const isLatest = commit === last && commits.length < slice[1];
        this.#committer.noteLoad(commit, isLatest);
      }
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
    return this.inTurn(async (history) => {
      const classOf = this.#classOf(options, "start", "end");
      const slice = await sliceOf(history, options.start, options.end);
      return await valuesOf(history, path, slice, classOf);
    });
  }

  close(): Promise<void> {
    return this.#closing ??= this.#queue.then(() => this.history.close());
  }
}
