import {
  isContainer,
  type Key,
  Param,
  type PatchContext,
  ValueError,
} from "../../lib/plugin/mod.ts";
import { childrenOf, DUMMY, isDummy } from "./apply.ts";

/** How many of the changes that cannot be expressed are named. */
const SHOWN = 10;

class PrcxMaker {
  readonly refusals: { node: Param; reason: string }[] = [];
  /** The lists in which rows change places. */
  readonly shifted: Param[] = [];

  constructor(readonly context: PatchContext) {}

  /** The patch for a node, or nothing if it is unchanged. */
  node(a: Param, b: Param, depth: number): Param | undefined {
    if (a.type !== b.type) {
      const reason = `change the type of % from ${
        this.context.describeType(a)
      } to ${this.context.describeType(b)}`;
      return void this.refusals.push({ node: a, reason });
    }
    if (a.equals(b, { ordered: false })) return undefined;
    if (!isContainer(a) || !isContainer(b)) return b.clone();
    this.context.checkDepth(depth);
    return a.type === "list"
      ? this.#list(a, b, depth)
      : this.#struct(a, b, depth);
  }

  #refuseRemovals(old: Param[], pairs: number[]): void {
    const kept = new Set(pairs);
    old.forEach((node, at) => {
      if (!kept.has(at)) this.refusals.push({ node, reason: "remove %" });
    });
  }

  #list(a: Param, b: Param, depth: number): Param | undefined {
    const [old, pairs] = [childrenOf(a), this.context.pair(b, a)];
    if (b.length < a.length) return void this.#refuseRemovals(old, pairs);
    if (pairs.some((from, at) => from >= 0 && from !== at)) {
      this.shifted.push(a);
    }
    const items = childrenOf(b).map((node, at) => {
      const item = at < a.length
        ? this.node(old[at], node, depth + 1)
        : node.clone();
      if (item && isDummy(item)) {
        this.refusals.push({ node, reason: "set % to the hash dummy" });
      }
      return item ?? Param.hash(DUMMY);
    });
    return Param.list(items);
  }

  #struct(a: Param, b: Param, depth: number): Param | undefined {
    const [old, next, keys] = [childrenOf(a), childrenOf(b), b.keys()];
    const pairs = this.context.pair(b, a);
    this.#refuseRemovals(old, pairs);
    const members = next.map((node, at) =>
      pairs[at] < 0 ? node.clone() : this.node(old[pairs[at]], node, depth + 1)
    );
    // A later repeat of a key is reached only past the earlier ones. They are copied
    // whole, since an empty struct would corrupt what ARCropolis reads after it.
    const isHashed = keys.some((key) => typeof key === "number");
    const later = new Set<Key>();
    for (let at = members.length - 1; at >= 0; at--) {
      const key = isHashed ? this.context.hashOf(keys[at]) : keys[at];
      if (later.has(key)) members[at] ??= next[at].clone();
      if (members[at]) later.add(key);
    }
    if (later.size === 0) return undefined;
    return Param.struct(
      members.flatMap((node, at) => node ? [[keys[at], node] as const] : []),
    );
  }
}

/** The patch from one tree to another. What it cannot do is refused by path. */
export function make(old: Param, next: Param, context: PatchContext): Param {
  const maker = new PrcxMaker(context);
  const made = maker.node(old, next, 1);
  const { refusals, shifted } = maker;
  if (refusals.length > 0) {
    const lines = refusals.slice(0, SHOWN).map(({ node, reason }) =>
      reason.replace("%", () => context.pathOf(node) || "the root")
    );
    if (refusals.length > SHOWN) {
      lines.push(`…and ${refusals.length - SHOWN} more`);
    }
    throw new ValueError(
      "Cannot make an ARCropolis patch: it has no way to" +
        (lines.length > 1 ? ["", ...lines].join("\n  ") : ` ${lines[0]}`),
      { path: context.pathOf(refusals[0].node) },
    );
  }
  for (const list of shifted.slice(0, SHOWN)) {
    context.warn(
      () =>
        `Rows of ${
          context.pathOf(list) || "the root"
        } change places. An ARCropolis patch cannot ` +
        `move or insert a row, so it overwrites each row that shifts`,
      { group: "lists have rows that change places" },
    );
  }
  if (!isContainer(old)) return made ?? old.clone();
  return made ?? (old.type === "list" ? Param.list() : Param.struct());
}
