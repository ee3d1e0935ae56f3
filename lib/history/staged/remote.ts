// A history for a sandboxed script, which may not touch the database. Each call
// goes to a `StagedHistory` in the host's process.
import { HistoryError } from "../../plugin/store.ts";
import type {
  CommitEntry,
  HistoryErrorCode,
  TagStore,
} from "../../plugin/store.ts";
import { formatPath, type Step, ValueError } from "../../tree/mod.ts";
import {
  type ClassOf,
  entryOf,
  type History,
  type LoadedCommit,
  type Matches,
  type Prepared,
} from "../history.ts";
import { shownName } from "../location.ts";
import type { Opener } from "../open.ts";
import { pack, prepare, unpack } from "./transfer.ts";

/** One call on a history. It is plain JSON, and only `append` has a body. */
export interface HistoryRequest {
  /** The path or URL, as the script gave it. */
  location: string;
  call:
    | "open"
    | "count"
    | "list"
    | "entry"
    | "load"
    | "loadAll"
    | "select"
    | "tags"
    | "append";
  id?: number;
  offset?: number;
  limit?: number;
  path?: string;
  expectedHead?: number;
  store?: string;
  readOnly?: boolean;
}

/** The answer to a request. `head` is plain JSON. */
export interface HistoryReply {
  head: {
    number?: number;
    keepsFiles?: boolean;
    holdsTags?: boolean;
    tags?: { name: string; id: number }[];
    entries?: [id: number, message: string, timestamp: string][];
    refusal?: { code?: HistoryErrorCode; reason: string };
  };
  body?: Uint8Array;
}

/** Carries a request to the process that holds the database. */
export type Ask = (
  request: HistoryRequest,
  body?: Uint8Array,
) => HistoryReply | Promise<HistoryReply>;

type Call = Omit<HistoryRequest, "location">;

class RemoteHistory implements History {
  readonly name: string;
  readonly prepare = prepare;
  keepsFiles = true;
  tags?: TagStore;

  constructor(readonly location: string, readonly ask: Ask) {
    this.name = shownName(location);
  }

  async call(request: Call, body?: Uint8Array): Promise<HistoryReply> {
    const reply = await this.ask({ ...request, location: this.location }, body);
    if (!reply.head.refusal) return reply;
    const { code, reason } = reply.head.refusal;
    throw code
      ? new HistoryError(code, reason, this.name)
      : new ValueError(reason, { file: this.name });
  }

  async #entries(request: Call): Promise<CommitEntry[]> {
    const { head } = await this.call(request);
    return head.entries!.map(([id, message, time]) => ({
      id,
      message,
      timestamp: Temporal.Instant.from(time),
    }));
  }

  async #commits(request: Call, classOf: ClassOf): Promise<LoadedCommit[]> {
    return await unpack((await this.call(request)).body!, this.name, classOf);
  }

  async count(): Promise<number> {
    return (await this.call({ call: "count" })).head.number!;
  }

  list(offset: number, limit: number): Promise<CommitEntry[]> {
    return this.#entries({ call: "list", offset, limit });
  }

  async entry(id: number | undefined): Promise<CommitEntry | undefined> {
    return (await this.#entries({ call: "entry", id }))[0];
  }

  async load(
    id: number | undefined,
    classOf: ClassOf,
  ): Promise<LoadedCommit | undefined> {
    return (await this.#commits({ call: "load", id }, classOf))[0];
  }

  loadAll(
    offset: number,
    limit: number,
    classOf: ClassOf,
  ): Promise<LoadedCommit[]> {
    return this.#commits({ call: "loadAll", offset, limit }, classOf);
  }

  async select(
    offset: number,
    limit: number,
    steps: readonly Step[],
    classOf: ClassOf,
  ): Promise<Matches[]> {
    const path = formatPath(steps);
    const request: Call = { call: "select", offset, limit, path };
    const lists = await this.#commits(request, classOf);
    return lists.map((commit) => ({
      ...entryOf(commit),
      nodes: Array.from(commit.tree, (node) => node.clone()),
    }));
  }

  async append(
    commits: readonly Prepared[],
    expectedHead: number | undefined,
  ): Promise<number | undefined> {
    const body = await pack(commits);
    return (await this.call({ call: "append", expectedHead }, body)).head
      .number;
  }

  async close(): Promise<void> {}
}

function remoteTags(history: RemoteHistory): TagStore {
  const refuse = () => {
    const reason = "Cannot change a tag from a sandboxed script: " +
      'use "paramkit tag" after the run';
    throw new HistoryError("unsupported", reason, history.name);
  };
  const list = async () => (await history.call({ call: "tags" })).head.tags!;
  return { list, set: refuse, delete: refuse };
}

/** What to give `setOpener`, so that every history is reached through `ask`. */
export function remoteOpener(ask: Ask): Opener {
  return async (location, { store, readOnly }) => {
    const history = new RemoteHistory(location, ask);
    const { head } = await history.call({ call: "open", store, readOnly });
    history.keepsFiles = head.keepsFiles!;
    if (head.holdsTags) history.tags = remoteTags(history);
    return history;
  };
}
