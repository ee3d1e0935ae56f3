import type { Param } from "../../../tree/mod.ts";
import type { View } from "../../protocol.ts";
import { Comparison } from "../document/comparison.ts";
import type { Document } from "../document/document.ts";
import { Problems } from "../document/problems.ts";
import { type Layout, layOut } from "./layout.ts";

/** A tree as it is shown: the edited one, or that of an earlier commit. */
export interface Scene {
  tree: Param;
  layout: Layout;
  /** The edited tree against the stored one, or a commit against the edited tree. */
  comparison: Comparison;
  problems: Problems;
}

/** Keeps the last result of a computation, until it is asked for with another key. */
class Last<T> {
  #entry?: [string, T];

  async get(key: unknown[], make: () => T | Promise<T>): Promise<T> {
    const text = JSON.stringify(key);
    if (this.#entry?.[0] !== text) this.#entry = [text, await make()];
    return this.#entry[1];
  }
}

/** Makes a document's scenes, so that scrolling computes nothing twice. */
export class Scenes {
  readonly #commit = new Last<Param>();
  readonly #layout = new Last<Layout>();
  readonly #comparison = new Last<Comparison>();
  readonly #problems = new Last<Problems>();

  constructor(readonly document: Document) {}

  problems(): Promise<Problems> {
    const { document } = this;
    return this.#problems.get(
      [document.revision],
      async () => new Problems(document.tree, await document.issues()),
    );
  }

  async of(view: View): Promise<Scene> {
    const { base, tree: edited, revision, movedAt, source } = this.document;
    const { commit } = view;
    const tree = commit === undefined || !source.session
      ? edited
      : await this.#commit.get([commit], () => source.session!.load(commit));
    return {
      tree,
      layout: await this.#layout.get([movedAt, view], () => layOut(tree, view)),
      comparison: await this.#comparison.get(
        [revision, commit],
        () => new Comparison(tree, tree === edited ? base : edited),
      ),
      problems: await this.problems(),
    };
  }
}
