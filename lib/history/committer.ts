// A script's commits, each checked against what the script had loaded.
import { resolve } from "node:path";
import { decodedFileOf } from "../io/coding.ts";
import { schemeOf } from "../io/files.ts";
import type { CommitEntry } from "../plugin/store.ts";
import { Origin, type Param, warnOfLostEdits } from "../tree/mod.ts";
import { mustAppend } from "./commits.ts";
import { snapshotOf } from "./files/origin.ts";
import type { History, LoadedCommit, Snapshot } from "./history.ts";
import { ifReadable, latestOf, lossIn } from "./losses.ts";
import { withPythonTypes } from "./python_types.ts";

/** What a tree was loaded from. */
interface Basis {
  readonly database: unknown;
  /** The commit as it was before any edit, if it was the latest. */
  readonly before?: Snapshot;
  /** The latest commit that the tree includes. Unset for a tree from an old commit. */
  head?: number;
}

/** By the origin of a loaded root, which its clones share. */
const bases = new WeakMap<Origin, Basis>();

/** Makes the commits of one open history. */
export class Committer {
  readonly #database: unknown;
  /** The ids of the commits that were made here. */
  readonly #own = new Set<number>();
  readonly #told = new Set<string>();
  /** The last load of the latest commit, from which any data may derive. */
  #lastLoad: Basis | undefined;
  /** The last commit to a store of whole trees, of a script that loads nothing. */
  #lastMade: Snapshot | undefined;
  /** The origin of the last tree that was committed. */
  #lastOrigin: Origin | undefined;

  constructor(
    readonly history: History,
    readonly onWarning: (message: string) => void,
  ) {
    const { name } = history;
    this.#database = name === ":memory:"
      ? this
      : schemeOf(name)
      ? name
      : resolve(name);
  }

  /** Notes a commit whose tree is about to be given to the script. */
  noteLoad(commit: LoadedCommit, isLatest: boolean): void {
    let basis: Basis = { database: this.#database };
    if (isLatest) {
      const before = { ...commit, tree: commit.tree.clone() };
      basis = this.#lastLoad = { ...basis, before, head: commit.id };
    }
    bases.set(Origin.of(commit.tree)!, basis);
  }

  /** The head to expect, so that the commit undoes no other writer's work. */
  #headFor(basis: Basis | undefined): number | undefined {
    let head = basis?.head;
    while (head !== undefined && this.#own.has(head + 1)) head++;
    return head;
  }

  #warn(loss: string | undefined): void {
    if (!loss || this.#told.has(loss)) return;
    this.onWarning(`${this.history.name}: ${loss}`);
    this.#told.add(loss);
  }

  /** Takes a tree as it is now, and gives the work that adds it to the history. */
  begin(
    entry: Omit<CommitEntry, "id">,
    tree: Param,
    expectedHead: number | undefined,
  ): () => Promise<number> {
    const { history } = this;
    warnOfLostEdits(tree, this.onWarning);
    const origin = Origin.of(tree);
    const found = origin && bases.get(origin);
    const loaded = found?.database === this.#database ? found : undefined;
    const basis = loaded ?? this.#lastLoad;
    const isNewFile = !loaded && origin !== this.#lastOrigin &&
      decodedFileOf(tree) !== undefined;
    this.#lastOrigin = origin;
    const isAsLoaded = (node: Param) =>
      !!loaded && !Origin.isEdited(node) &&
      Origin.of(node)?.file === origin!.file;
    const snapshot = snapshotOf(tree);
    const encode = (tree: Param, before: Snapshot | undefined) => {
      if (!history.keepsFiles) tree = withPythonTypes(tree, before?.tree);
      const next = { ...snapshot, tree };
      const prepared = history.prepare({ ...entry, ...next });
      const loss = ifReadable(() => before && lossIn(next, before, isAsLoaded));
      return { next, prepared, loss };
    };
    const append = async ({ prepared, loss }: ReturnType<typeof encode>) => {
      this.#warn(await loss);
      const head = expectedHead ?? this.#headFor(basis);
      const id = await mustAppend(history, [prepared], head);
      this.#own.add(id);
      if (basis?.head !== undefined) basis.head = id;
      return id;
    };
    if (history.keepsFiles || (basis?.before && !isNewFile)) {
      const encoded = encode(tree, isNewFile ? undefined : basis?.before);
      return async () => {
        const latest = isNewFile && await latestOf(history);
        if (latest) {
          this.#warn(await ifReadable(() => lossIn(snapshot, latest)));
        }
        return await append(encoded);
      };
    }
    // Python's types come from the commit before, which is yet to be read.
    const copy = tree.clone();
    return async () => {
      const encoded = encode(copy, this.#lastMade ?? await latestOf(history));
      const id = await append(encoded);
      this.#lastMade = encoded.next;
      return id;
    };
  }
}
