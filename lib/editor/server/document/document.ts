import {
  type Change,
  type Conflict,
  diff,
  merge,
  patch,
} from "../../../diff/public.ts";
import { checkDefaultsEdit } from "../../../model/defaults_file.ts";
import {
  type Param,
  ParamError,
  printWarning,
  sendWarningsTo,
} from "../../../tree/mod.ts";
import { asSaved } from "../../../plugin/run_codec.ts";
import { enforceRulesOnAll } from "../../../validate/enforce.ts";
import { type Issue, issueText } from "../../../validate/issue.ts";
import type { EditorOptions } from "../options.ts";
import { Outdated, type Source, type Version } from "./source.ts";

/** One edit. Undoing replays the others on the stored tree, so it leaves no trace. */
export interface Step {
  /** Edits the tree, or gives another. */
  apply(root: Param): Param | void;
  /** Whether every node stays where it is. */
  readonly keepsShape?: boolean;
}

const SAVE_ATTEMPTS = 8;

/** A stored tree, and the edits that are yet to be saved. */
export class Document {
  /** The tree with the edits. */
  tree: Param;
  /** Counts the changes of the tree. */
  revision = 0;
  /** The last revision that may have moved a node. */
  movedAt = 0;
  /** An outside change that clashes with the edits. */
  clash?: { version: Version; conflicts: Conflict[] };
  /** Why the source cannot be read at present. */
  trouble?: string;
  #version: Version;
  #done: Step[] = [];
  #undone: Step[] = [];
  #changes?: Change[];

  constructor(
    readonly source: Source,
    version: Version,
    readonly rules: EditorOptions["rules"],
  ) {
    this.#version = version;
    this.tree = version.tree.clone();
  }

  /** The tree without the edits. */
  get base(): Param {
    return this.#version.tree;
  }

  get head(): number | undefined {
    return this.#version.id;
  }

  get canUndo(): boolean {
    return this.#done.length > 0;
  }

  get canRedo(): boolean {
    return this.#undone.length > 0;
  }

  get changes(): Change[] {
    return this.#changes ??= diff(this.base, this.tree, { ordered: true });
  }

  /** What the rules and the file's own validators say of the edited tree. */
  async issues(): Promise<Issue[]> {
    const { base, tree, rules } = this;
    return [
      ...rules?.checker.check(tree, { defaults: base }) ?? [],
      ...rules?.checker.unmatched() ?? [],
      ...this.canUndo ? await checkDefaultsEdit(base, tree) : [],
    ];
  }

  #changed(keepsShape = false): void {
    this.revision++;
    if (!keepsShape) this.movedAt = this.revision;
    this.#changes = undefined;
  }

  #replay(keepsShape?: boolean): void {
    using _heardBefore = sendWarningsTo(() => {});
    this.tree = this.#done.reduce(
      (root: Param, step) => step.apply(root) ?? root,
      this.base.clone(),
    );
    this.#changed(keepsShape);
  }

  /** Makes the whole of an edit, or none of it. */
  edit(step: Step): void {
    try {
      this.tree = step.apply(this.tree) ?? this.tree;
    } catch (error) {
      this.#replay(true);
      throw error;
    }
    this.#done.push(step);
    this.#undone = [];
    this.#changed(step.keepsShape);
  }

  undo(): void {
    this.#shift(this.#done, this.#undone);
  }

  redo(): void {
    this.#shift(this.#undone, this.#done);
  }

  #shift(from: Step[], to: Step[]): void {
    const step = from.pop();
    if (!step) return;
    to.push(step);
    this.#replay(step.keepsShape);
  }

  /** Starts from another version, with one step that leads to `merged`. */
  #startFrom(version: Version, merged?: Param): void {
    // As a patch of the new version, the result has its layout and comments.
    const changes = merged ? diff(version.tree, merged, { ordered: true }) : [];
    const edited = patch(version.tree, changes);
    this.#version = version;
    this.#done = changes.length > 0 ? [{ apply: () => edited.clone() }] : [];
    this.#undone = [];
    this.clash = undefined;
    this.#replay();
  }

  /** Takes in an outside change. A conflict waits until a side is preferred. */
  async follow(keep?: "mine" | "theirs"): Promise<void> {
    let version = this.clash?.version ?? this.#version;
    try {
      if (!await version.isLatest()) {
        version = await this.source.latest();
        keep = undefined; // The choice was about other conflicts.
      }
      this.trouble = undefined;
    } catch (error) {
      if (!(error instanceof ParamError)) throw error;
      this.trouble = error.message;
      return;
    }
    if (version === this.#version) return;
    if (this.changes.length === 0) return this.#startFrom(version);
    const { tree, conflicts } = merge(this.base, [version.tree, this.tree], {
      prefer: keep && (keep === "mine" ? "last" : "first"),
    });
    if (tree) this.#startFrom(version, tree);
    else this.clash = { version, conflicts };
  }

  /** Stores the edits on top of whatever is stored by now. Says what was done. */
  async save(message: string): Promise<string> {
    const file = this.source.name;
    for (let attempt = 1;; attempt++) {
      await this.follow();
      if (this.trouble) throw new ParamError(this.trouble);
      if (this.clash) {
        throw new ParamError(
          "Nothing was written, as an outside change conflicts with your edits",
          { file },
        );
      }
      const { base, tree, rules } = this;
      if (this.changes.length === 0) return "There is nothing to save";
      if (rules) {
        const edited = {
          tree: await asSaved(tree, file),
          file,
          defaults: base,
        };
        enforceRulesOnAll([edited], rules.checker, printWarning);
      }
      for (const issue of await checkDefaultsEdit(base, tree)) {
        printWarning(issueText(issue));
      }
      try {
        const done = await this.#version.replace(tree, message);
        this.#startFrom(await this.source.latest());
        return done;
      } catch (error) {
        if (!(error instanceof Outdated) || attempt === SAVE_ATTEMPTS) {
          throw error;
        }
      }
    }
  }
}
