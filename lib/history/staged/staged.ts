import { type CommitEntry, HistoryError } from "../../plugin/store.ts";
import { Origin, parsePath, selectAll, ValueError } from "../../tree/mod.ts";
import type { Param } from "../../tree/mod.ts";
import { mustAppend, staleHead } from "../commits.ts";
import { entryOf, NO_CLASSES } from "../history.ts";
import type { History, LoadedCommit, Prepared } from "../history.ts";
import { openIfThere, openStore } from "../open.ts";
import type { HistoryReply, HistoryRequest } from "./remote.ts";
import { checkWhole, pack, prepare, unpack } from "./transfer.ts";

function whole(value: unknown): number {
  if (Number.isSafeInteger(value)) return value as number;
  throw new ValueError("Cannot use the history: the request is malformed");
}

function entries(found: (CommitEntry | undefined)[]): HistoryReply {
  const rows = found.filter((entry) => entry !== undefined);
  return {
    head: { entries: rows.map((e) => [e.id, e.message, `${e.timestamp}`]) },
  };
}

async function commits(
  found: (LoadedCommit | undefined)[],
): Promise<HistoryReply> {
  const prepared = found.filter((commit) => commit !== undefined).map(prepare);
  return { head: {}, body: await pack(prepared) };
}

function asList(entry: CommitEntry, nodes: Param[]): LoadedCommit {
  const members = { nodes: nodes.map((node) => node.clone()) };
  const tree = new Origin().list(0, { members });
  return { ...entryOf(entry), kind: "tree", tree, files: () => [] };
}

/**
 * A database with commits held back. It answers a `remoteOpener`, whose script
 * sees the commits that were there at first and then its own. Nothing is created
 * or written before `commitStaged`. Whether the script may do so is for the caller to check.
 */
export class StagedHistory {
  /** The commits that wait, with the ids that they will have if none comes between. */
  readonly staged: LoadedCommit[] = [];
  readonly #prepared: Prepared[] = [];
  #base: History | undefined;
  #store: string | undefined;
  #count = 0;
  #head = 0;
  /** Whether the script's commits depend on the head that it saw. */
  #insistsOnHead = false;

  constructor(readonly location: string) {}

  /** About how many bytes the waiting commits hold. */
  get size(): number {
    return this.#prepared.reduce((sum, { size }) => sum + size, 0);
  }

  async #open({ store, readOnly }: HistoryRequest): Promise<History> {
    if (this.#base) return this.#base;
    const base = readOnly
      ? await openStore(this.location, { store, readOnly })
      : await openIfThere(this.location, store);
    this.#store = store;
    this.#count = await base.count();
    this.#head = (await base.entry(undefined))?.id ?? 0;
    return this.#base = base;
  }

  /** Answers one request. A refusal that the script can catch is in the reply. */
  async answer(
    request: HistoryRequest,
    body?: Uint8Array,
  ): Promise<HistoryReply> {
    try {
      return await this.#answer(await this.#open(request), request, body);
    } catch (error) {
      if (!(error instanceof HistoryError || error instanceof ValueError)) {
        throw error;
      }
      const { code, reason } = error as HistoryError;
      return { head: { refusal: { code, reason } } };
    }
  }

  async #answer(
    base: History,
    request: HistoryRequest,
    body: Uint8Array = new Uint8Array(),
  ): Promise<HistoryReply> {
    const { call } = request;
    if (call === "open") {
      return { head: { keepsFiles: base.keepsFiles, holdsTags: !!base.tags } };
    }
    if (call === "tags") {
      const tags = await base.tags?.list() ?? [];
      return { head: { tags: tags.filter(({ id }) => id <= this.#head) } };
    }
    if (call === "count") {
      return { head: { number: this.#count + this.staged.length } };
    }
    if (call === "append") {
      return { head: { number: await this.#stage(base, body, request) } };
    }
    if (call === "entry" || call === "load") {
      const id = whole(request.id ?? this.#head + this.staged.length);
      const own = this.staged[id - this.#head - 1];
      const isOld = id <= this.#head;
      return call === "entry"
        ? entries([isOld ? await base.entry(id) : own])
        : commits([isOld ? await base.load(id, NO_CLASSES) : own]);
    }
    const offset = Math.max(0, whole(request.offset));
    const end = offset + Math.max(0, whole(request.limit));
    const limit = Math.max(0, Math.min(end, this.#count) - offset);
    const own = this.staged.slice(
      ...[offset, end].map((at) => Math.max(0, at - this.#count)),
    );
    if (call === "list") {
      return entries([...await base.list(offset, limit), ...own]);
    }
    if (call === "loadAll") {
      const old = await base.loadAll(offset, limit, NO_CLASSES);
      return commits([...old, ...own]);
    }
    const steps = parsePath(request.path!);
    const old = await base.select(offset, limit, steps, NO_CLASSES);
    return commits([
      ...old.map((commit) => asList(commit, commit.nodes)),
      ...own.map((commit) => asList(commit, selectAll(commit.tree, steps))),
    ]);
  }

  async #stage(
    base: History,
    body: Uint8Array,
    { expectedHead }: HistoryRequest,
  ): Promise<number | undefined> {
    let id = this.#head + this.staged.length;
    if (expectedHead !== undefined && expectedHead !== id) return undefined;
    for (const commit of await unpack(body.slice(), base.name)) {
      checkWhole(commit);
      this.#prepared.push(base.prepare({ ...commit, id: undefined }));
      this.staged.push({ ...commit, id: ++id });
    }
    this.#insistsOnHead ||= expectedHead !== undefined;
    return id;
  }

  /** Throws if the waiting commits would now be refused for another writer's. */
  async checkHead(): Promise<void> {
    if (!this.#insistsOnHead) return;
    const head = (await this.#base!.entry(undefined))?.id ?? 0;
    if (head !== this.#head) throw staleHead(this.#base!, head, this.#head);
  }

  /**
   * Makes all of the waiting commits in one transaction, and gives their entries.
   * `own` is a commit that the run itself has made to this database meanwhile.
   */
  async commitStaged(own?: number): Promise<CommitEntry[]> {
    if (this.staged.length === 0) return [];
    // Its warnings were given when the script opened it.
    const options = { store: this.#store, onWarning() {} };
    const history = await openStore(this.location, options);
    try {
      if (history.keepsFiles !== this.#base!.keepsFiles) {
        const reason = "Cannot commit: the database was replaced meanwhile";
        throw new HistoryError("stale-head", reason, history.name);
      }
      const head = own === this.#head + 1 ? own : this.#head;
      const expected = this.#insistsOnHead ? head : undefined;
      const last = await mustAppend(history, this.#prepared, expected);
      const first = last - this.staged.length + 1;
      return this.staged.map((c, at) => ({ ...entryOf(c), id: first + at }));
    } finally {
      await history.close(true);
    }
  }

  /** Lets go of the database. What is still staged is dropped. */
  async close(): Promise<void> {
    await this.#base?.close(true);
    this.#base = undefined;
  }
}
