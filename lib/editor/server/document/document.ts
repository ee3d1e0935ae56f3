import {
  type Change,
  type Conflict,
  diff,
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
import type { RowMoves } from "../../protocol.ts";
import { mergeEdits } from "./merge_edits.ts";
import { unitChanges } from "./units.ts";
import { unstoredEdits } from "./unstored.ts";
import { recordWarnings } from "./warnings.ts";
import { Outdated, type Source, type Version } from "./source.ts";

/** One edit. Undoing replays the others on the stored tree, so it leaves no trace. */
export interface Step {
  /** Edits the tree in place, or returns a new one. */
  apply(root: Param): Param | void;
  /** Whether every node stays where it is. */
  readonly keepsShape?: boolean;
  /** Where it puts the selected rows, or their copies. */
  readonly moves?: RowMoves["moves"];
  /** The warnings that it gave when it was first made. */
  readonly warnings?: readonly string[];
}

const SAVE_ATTEMPTS = 8;
/** How many trees from before nodes moved are kept, to move a page's selection on. */
const MOST_SHAPES = 8;

/** A stored tree, and the edits that are yet to be saved. */
export class Document {
  /** The tree with the edits. */
  tree: Param;
  /** Counts the changes of the tree. */
  revision = 0;
  /** The last revision that may have moved a node. */
  movedAt = 0;
  /** An outside change that conflicts with the edits. */
  conflicting?: { version: Version; conflicts: Conflict[] };
  /** Why the source cannot be read at present. */
  readError?: string;
  #version: Version;
  #done: Step[] = [];
  #undone: Step[] = [];
  #changes?: Change[];
  readonly #shapes = new Map<number, Param>();

  constructor(
    readonly source: Source,
    version: Version,
    readonly rules: EditorOptions["rules"],
    readonly isStrict = false,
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

  /** The edited tree's issues, from the rules, its own validators and changed units. */
  async issues(): Promise<Issue[]> {
    const { base, tree, rules } = this;
    return [
      ...rules?.checker.check(tree, { defaults: base }) ?? [],
      ...rules?.checker.unmatched() ?? [],
      ...this.canUndo ? await checkDefaultsEdit(base, tree) : [],
      ...this.canUndo ? unitChanges(this.changes).issues : [],
    ];
  }

  /** The last tree that had this `movedAt`, if it is still kept. */
  treeAt(movedAt: number): Param | undefined {
    return movedAt === this.movedAt ? this.tree : this.#shapes.get(movedAt);
  }

  /** `old` is the tree from before, if nodes may have moved. */
  #changed(old?: Param): void {
    this.revision++;
    this.#changes = undefined;
    if (!old) return;
    this.#shapes.set(this.movedAt, old);
    if (this.#shapes.size > MOST_SHAPES) {
      this.#shapes.delete(this.#shapes.keys().next().value!);
    }
    this.movedAt = this.revision;
  }

  #replay(keepsShape?: boolean): void {
    using _noRepeatedWarnings = sendWarningsTo(() => {});
    const old = this.tree;
    this.tree = this.#done.reduce(
      (root: Param, step) => step.apply(root) ?? root,
      this.base.clone(),
    );
    this.#changed(keepsShape ? undefined : old);
  }

  /** Makes the whole of an edit, or none of it. */
  edit(step: Step): void {
    const old = step.keepsShape ? undefined : this.tree.clone();
    try {
      this.tree = step.apply(this.tree) ?? this.tree;
    } catch (error) {
      this.#replay(true);
      throw error;
    }
    this.#done.push(step);
    this.#undone = [];
    this.#changed(old);
  }

  get #editWarnings(): string[] {
    return this.#done.flatMap(({ warnings = [] }) => warnings);
  }

  #checkStrict(saving: string[]): void {
    const all = [...this.#version.warnings, ...this.#editWarnings, ...saving];
    if (!this.isStrict || all.length === 0) return;
    const remedy = this.#editWarnings.length > 0
      ? "\nUndo the edits that gave a warning"
      : "";
    throw new ParamError(
      "Nothing was written, because of --strict and these warnings:\n" +
        [...new Set(all)].slice(0, 5).join("\n") + remedy,
    );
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

  /** Makes `version` the base. The edits in `merged` become a single step. */
  #startFrom(version: Version, merged?: Param): void {
    // Patching the new version keeps its layout and comments.
    const changes = merged ? diff(version.tree, merged, { ordered: true }) : [];
    const edited = patch(version.tree, changes);
    this.#version = version;
    const step = { apply: () => edited.clone(), warnings: this.#editWarnings };
    this.#done = changes.length > 0 ? [step] : [];
    this.#undone = [];
    this.conflicting = undefined;
    this.#replay();
  }

  /** Merges any outside change. If it conflicts, nothing changes until `keep` is given. */
  async follow(keep?: "mine" | "theirs"): Promise<void> {
    let version = this.conflicting?.version ?? this.#version;
    try {
      if (!await version.isLatest()) {
        version = await this.source.latest();
        keep = undefined; // The choice was about other conflicts.
      }
      this.readError = undefined;
    } catch (error) {
      if (!(error instanceof ParamError)) throw error;
      this.readError = error.message;
      return;
    }
    if (version === this.#version) return;
    if (this.changes.length === 0) return this.#startFrom(version);
    const { tree, conflicts } = mergeEdits(
      this.base,
      version.tree,
      this.tree,
      keep,
    );
    if (tree) this.#startFrom(version, tree);
    else this.conflicting = { version, conflicts };
  }

  /** Throws if a rule is broken, and warns of the other issues. */
  async #check(): Promise<void> {
    const { base, tree, rules, source: { name: file } } = this;
    if (rules) {
      const edited = { tree: await asSaved(tree, file), file, defaults: base };
      enforceRulesOnAll([edited], rules.checker, printWarning);
    }
    for (const issue of await checkDefaultsEdit(base, tree)) {
      printWarning(issueText(issue));
    }
    for (const { message } of unitChanges(this.changes).issues) {
      printWarning(message);
    }
  }

  /** Merges any outside change, and saves. Returns a message for the user. */
  async save(message: string): Promise<string> {
    const file = this.source.name;
    for (let attempt = 1;; attempt++) {
      await this.follow();
      if (this.readError) throw new ParamError(this.readError);
      if (this.conflicting) {
        throw new ParamError(
          "Nothing was written, as an outside change conflicts with your edits",
          { file },
        );
      }
      if (this.changes.length === 0) return "There is nothing to save";
      try {
        const warnings: string[] = [];
        const done = await recordWarnings(warnings, async () => {
          await this.#check();
          const lastCheck = () => this.#checkStrict(warnings);
          return await this.#version.replace(this.tree, message, lastCheck);
        });
        const { changes, tree } = this;
        this.#startFrom(await this.source.latest());
        for (const text of unstoredEdits(changes, tree, this.base)) {
          printWarning(text);
        }
        return done;
      } catch (error) {
        if (!(error instanceof Outdated) || attempt === SAVE_ATTEMPTS) {
          throw error;
        }
      }
    }
  }
}
