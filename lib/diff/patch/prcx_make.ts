import { childrenOf, keysOf, spliceChildren } from "../../tree/internal.ts";
import {
  asTree,
  aType,
  equalTrees,
  isContainer,
  type Key,
  Param,
  type ParamContainer,
  type ParamInput,
  printWarning,
  ValueError,
  type WarningHandler,
} from "../../tree/mod.ts";
import { checkDepth } from "../diff.ts";
import { align, namedPath } from "../match/align.ts";
import { Likeness } from "../match/likeness.ts";
import { shell } from "../reshape.ts";
import { MemberIndex, plainHash } from "../route.ts";
import { isDummy, pairMembers } from "./prcx_apply.ts";

/** How many of the changes that cannot be expressed are named. */
const SHOWN = 10;

class PrcxMaker {
  readonly refusals: { node: Param; reason: string }[] = [];
  /** The lists in which rows change places. */
  readonly shifted: Param[] = [];

  /** The patch for a node, or nothing if it is unchanged. */
  node(a: Param, b: Param, depth: number): Param | undefined {
    if (a.type !== b.type) {
      const reason = `change the type of % from ${aType(a.type)} to ${
        aType(b.type)
      }`;
      return void this.refusals.push({ node: a, reason });
    }
    if (equalTrees(a, b, false)) return undefined;
    if (!isContainer(a) || !isContainer(b)) return b.clone();
    checkDepth(depth, "compare");
    return a.type === "list"
      ? this.#list(a, b, depth)
      : this.#struct(a, b, depth);
  }

  #list(
    a: ParamContainer,
    b: ParamContainer,
    depth: number,
  ): Param | undefined {
    const { pairs } = align(a, b, new Likeness(false));
    if (b.length < a.length) {
      const kept = new Set(pairs);
      childrenOf(a).forEach((node, at) => {
        if (!kept.has(at)) this.refusals.push({ node, reason: "remove %" });
      });
      return undefined;
    }
    if (pairs.some((from, at) => from >= 0 && from !== at)) {
      this.shifted.push(a);
    }
    const items = childrenOf(b).map((node, at) => {
      const item = at < a.length
        ? this.node(childrenOf(a)[at], node, depth + 1)
        : node.clone();
      if (item && isDummy(item)) {
        this.refusals.push({ node, reason: "set % to the hash dummy" });
      }
      return item ?? Param.hash(plainHash("dummy"));
    });
    const list = shell("list", undefined);
    spliceChildren(list, 0, 0, items);
    return list;
  }

  #struct(
    a: ParamContainer,
    b: ParamContainer,
    depth: number,
  ): Param | undefined {
    const pairs = pairMembers(b, a);
    const kept = new Set(pairs);
    childrenOf(a).forEach((node, at) => {
      if (!kept.has(at)) this.refusals.push({ node, reason: "remove %" });
    });
    const members = childrenOf(b).map((node, at) =>
      pairs[at] < 0
        ? node.clone()
        : this.node(childrenOf(a)[pairs[at]], node, depth + 1)
    );
    // A later repeat of a key is reached only past the earlier ones. They are copied
    // whole, since an empty struct would corrupt what ARCropolis reads after it.
    const index = new MemberIndex(b);
    for (let at = members.length - 1; at >= 0; at--) {
      const { key, repeat } = index.step(at);
      if (!members[at] || !repeat) continue;
      const earlier = index.find(key)[repeat - 1];
      members[earlier] ??= childrenOf(b)[earlier].clone();
    }
    const keys: Key[] = keysOf(b).filter((_, at) => members[at]);
    if (keys.length === 0) return undefined;
    const struct = shell("struct", undefined);
    spliceChildren(
      struct,
      0,
      0,
      members.filter((node) => node !== undefined),
      keys,
    );
    return struct;
  }
}

/**
 * The ARCropolis patch that turns one tree into another, to be saved as `.prcx`,
 * `.prcxml` or their kin. What such a patch cannot do, such as removing a row or
 * changing a type, is refused by path.
 *
 * @example
 * ```ts
 * import { load, patch, toPrcx } from "@paramkit/core";
 * import assert from "node:assert/strict";
 *
 * const base = await load("scripts/data/racers.prc");
 * const mod = base.clone();
 * mod.at("racer_table[1].weight").value = 120;
 * assert.ok(patch(base, toPrcx(base, mod)).equals(mod));
 * ```
 */
export function toPrcx(
  a: ParamInput,
  b: ParamInput,
  options: { onWarning?: WarningHandler } = {},
): Param {
  const maker = new PrcxMaker();
  const [old, next] = [asTree(a), asTree(b)];
  const made = maker.node(old, next, 1);
  const { refusals, shifted } = maker;
  if (refusals.length > 0) {
    const lines = refusals.slice(0, SHOWN).map(({ node, reason }) =>
      reason.replace("%", () => namedPath(node) || "the root")
    );
    if (refusals.length > SHOWN) {
      lines.push(`…and ${refusals.length - SHOWN} more`);
    }
    throw new ValueError(
      "Cannot make an ARCropolis patch: it has no way to" +
        (lines.length > 1 ? ["", ...lines].join("\n  ") : ` ${lines[0]}`),
      { path: namedPath(refusals[0].node) },
    );
  }
  for (const list of shifted.slice(0, SHOWN)) {
    (options.onWarning ?? printWarning)(
      `Rows of ${
        namedPath(list) || "the root"
      } change places. An ARCropolis patch cannot ` +
        `move or insert a row, so it overwrites each row that shifts`,
    );
  }
  return made ?? (isContainer(old) ? shell(old.type, undefined) : old.clone());
}
