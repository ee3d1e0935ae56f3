import { align } from "../../../diff/match/align.ts";
import { Likeness } from "../../../diff/match/likeness.ts";
import { rowRules } from "../../../diff/match/rules.ts";
import { childrenOf, indexInParent } from "../../../tree/internal.ts";
import { isContainer, type Param } from "../../../tree/mod.ts";
import type { Cell } from "../../protocol.ts";

/** Pairs the nodes of a tree with those of another, as `diff` does, on demand. */
export class Comparison {
  readonly #pairs = new Map<Param, ArrayLike<number>>();

  constructor(readonly tree: Param, readonly other: Param) {}

  /** The matching node in the other tree, if there is one. */
  counterpart(node: Param): Param | undefined {
    const { parent } = node;
    if (!parent) return this.other;
    const old = this.counterpart(parent);
    if (old?.type !== parent.type) return undefined;
    if (!isContainer(old) || !isContainer(parent)) return undefined;
    if (!this.#pairs.has(parent)) {
      const pairs = old.equals(parent, { ordered: true })
        ? [...childrenOf(parent).keys()]
        : align(old, parent, this.#rules()).pairs;
      this.#pairs.set(parent, pairs);
    }
    return childrenOf(old)[this.#pairs.get(parent)![indexInParent(node)]];
  }

  #rules() {
    const trees = [this.other, this.tree];
    return rowRules(trees, new Likeness(false), { ordered: true });
  }

  mark(node: Param): Cell["mark"] {
    const old = this.counterpart(node);
    if (!old) return "added";
    return old.equals(node, { ordered: true }) ? undefined : "changed";
  }
}
