import { type Param, ParamError } from "../../../tree/mod.ts";
import type { View } from "../../protocol.ts";
import { Comparison } from "../document/comparison.ts";
import type { Document } from "../document/document.ts";
import { Problems } from "../document/problems.ts";
import { type Layout, layOut } from "./layout.ts";

/** How many layouts are remembered, for all tabs together. */
const MOST_LAYOUTS = 32;

/** A layout that a page was given. */
interface Shown {
  id: number;
  view: View;
  layout: Layout;
  /** The edited tree's `movedAt` at the time. A commit never moves, and has none. */
  movedAt?: number;
}

/** A tree as it is shown: the edited one, or that of an earlier commit. */
export interface Scene extends Shown {
  tree: Param;
  /** The edited tree against the stored one, or a commit against the edited tree. */
  comparison: Comparison;
  problems: Problems;
}

/** Keeps the last result of a computation, until it is asked for with another key. */
class LastResult<T> {
  #entry?: [string, T];

  async get(key: unknown[], make: () => T | Promise<T>): Promise<T> {
    const text = JSON.stringify(key);
    if (this.#entry?.[0] !== text) this.#entry = [text, await make()];
    return this.#entry[1];
  }
}

/** Makes a document's scenes, so that scrolling computes nothing twice. */
export class Scenes {
  readonly #commit = new LastResult<Param>();
  readonly #shown = new Map<string, Shown>();
  #count = 0;
  readonly #comparison = new LastResult<Comparison>();
  readonly #problems = new LastResult<Problems>();

  constructor(readonly document: Document) {}

  problems(): Promise<Problems> {
    const { document } = this;
    return this.#problems.get(
      [document.revision],
      async () => new Problems(document.tree, await document.issues()),
    );
  }

  /** The tree of a commit, or else the edited one. */
  async treeOf(commit: number | undefined): Promise<Param> {
    const { tree, source: { session } } = this.document;
    return commit === undefined || !session
      ? tree
      : await this.#commit.get([commit], () => session.load(commit));
  }

  async of(view: View): Promise<Scene> {
    const { base, tree: edited, revision } = this.document;
    const { mode, at, open, sort, filter, stamp, commit } = view;
    const tree = await this.treeOf(commit);
    const movedAt = tree === edited ? this.document.movedAt : undefined;
    const key = JSON.stringify(
      [movedAt, commit, mode, at, open, sort, filter, stamp],
    );
    const shown = this.#shown.get(key) ??
      { id: ++this.#count, view, layout: layOut(tree, view), movedAt };
    this.#shown.delete(key);
    this.#shown.set(key, shown);
    if (this.#shown.size > MOST_LAYOUTS) {
      this.#shown.delete(this.#shown.keys().next().value!);
    }
    return {
      ...shown,
      tree,
      comparison: await this.#comparison.get(
        [revision, commit],
        () => new Comparison(tree, tree === edited ? base : edited),
      ),
      problems: await this.problems(),
    };
  }

  /** A layout that a page was given, if it is still remembered. */
  shown(id: number | undefined): Shown | undefined {
    return this.#shown.values().find((shown) => shown.id === id);
  }

  /** The scene that a page shows, for an edit. Throws if the rows have moved since. */
  async forEdit(id: number | undefined): Promise<Scene> {
    const shown = this.shown(id);
    const { movedAt } = this.document;
    if (shown && (shown.movedAt ?? movedAt) === movedAt) {
      return await this.of(shown.view);
    }
    throw new ParamError(
      "Cannot edit: rows may have moved meanwhile. Check the selection, and try again",
    );
  }
}
