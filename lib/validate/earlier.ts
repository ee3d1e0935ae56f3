import { align } from "../diff/match/align.ts";
import { Likeness } from "../diff/match/likeness.ts";
import { type RowRules, rowRules } from "../diff/match/rules.ts";
import { childrenOf } from "../tree/internal.ts";
import {
  isContainer,
  keyText,
  type Param,
  type Plain,
  selectAll,
  type Step,
} from "../tree/mod.ts";

/** The earlier version of a tree. Which row is which is decided as in a diff. */
export class Earlier {
  readonly #rules: RowRules;
  readonly #old = new Map<Param, Param>();
  readonly #new = new Map<Param, Param>();
  readonly #aligned = new Set<Param>();

  constructor(readonly root: Param, tree: Param) {
    this.#rules = rowRules([root, tree], new Likeness(false));
    this.#old.set(tree, root);
    this.#new.set(root, tree);
  }

  #align(old: Param | undefined, next: Param | undefined): void {
    if (!old || !next || old.type !== next.type) return;
    if (!isContainer(old) || !isContainer(next)) return;
    if (this.#aligned.has(next)) return;
    this.#aligned.add(next);
    const [olds, news] = [childrenOf(old), childrenOf(next)];
    // In an array, 10, 20 becoming 20, 30 is two changes, and not a shift.
    const staysInPlace = !news.some(({ type }) => type === "struct");
    align(old, next, { ...this.#rules, staysInPlace }).pairs.forEach(
      (from, at) => {
        if (from < 0) return;
        this.#old.set(news[at], olds[from]);
        this.#new.set(olds[from], news[at]);
      },
    );
  }

  /** What a node was, unless it is new. */
  of(node: Param): Param | undefined {
    const { parent } = node;
    if (parent && !this.#old.has(node)) this.#align(this.of(parent), parent);
    return this.#old.get(node);
  }

  /** Whether a node, or any value within it, was there earlier. */
  has(node: Param): boolean {
    if (!this.of(node)) return false;
    return !isContainer(node) || node.length === 0 ||
      childrenOf(node).some((child) => this.has(child));
  }

  #laterOf(old: Param): Param | undefined {
    const { parent } = old;
    if (parent && !this.#new.has(old)) {
      this.#align(parent, this.#laterOf(parent));
    }
    return this.#new.get(old);
  }

  /** What a node held, with its rows in their present order. A new part gives its present value. */
  valueOf(node: Param): Plain {
    const old = this.of(node) ?? node;
    if (old === node || old.type !== node.type || !isContainer(node)) {
      return old.toJSON();
    }
    if (node.type === "list") return [...node].map((row) => this.valueOf(row));
    return Object.fromEntries(
      node.entries().map(([key, part]) => [keyText(key), this.valueOf(part)]),
    );
  }

  /** The nodes that a path's tests picked earlier, and that are not among `picked`. */
  leavers(steps: readonly Step[], picked: readonly Param[]): Param[] {
    if (!steps.some((step) => "tests" in step)) return [];
    const known = new Set(picked);
    return selectAll(this.root, steps).map((old) => this.#laterOf(old))
      .filter((node): node is Param => !!node && !known.has(node));
  }
}
