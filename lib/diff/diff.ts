import { childAt, isSameItem, sameSource } from "../tree/internal.ts";
import {
  asTree,
  isContainer,
  MAX_DEPTH,
  Origin,
  type Param,
  type ParamInput,
  printWarning,
  sameOrigin,
  sameValue,
  ValueError,
  type WarningHandler,
} from "../tree/mod.ts";
import { annotationChanges, warnOfSome } from "./annotations.ts";
import type { Change, DiffOptions, RouteStep } from "./change.ts";
import { align } from "./match/align.ts";
import { inTypeOf, inTypesOf, Likeness } from "./match/likeness.ts";
import { type RowRules, rowRules } from "./match/rules.ts";
import { isOpenToDoubt } from "./match/readings.ts";
import { type Window, windowOf } from "./match/window.ts";
import { narrowed } from "./narrow.ts";
import { listDigest } from "./patch/drift.ts";
import { shell } from "./reshape.ts";
import { Trail } from "./route.ts";

const PLAIN = new Likeness(false, true);

/** Whether a node is from a table, where 2 is an `f64` if its column has a 2.5. */
const isUntyped = (node: Param): boolean => !!Origin.of(node)?.readAs;

/** Whether a tree is such a table, or a struct of them. */
const holdsTables = (root: Param): boolean =>
  isUntyped(root) ||
  (!!Origin.of(root)?.annotation && root.type === "struct" &&
    [...root].some(isUntyped));

/** Whether two nodes are the same scalar, or are known to be equal. */
function isKnownEqual(a: Param, b: Param): boolean {
  if (a.type !== b.type) {
    return isUntyped(a) && isUntyped(b) && PLAIN.equal(a, b);
  }
  return isContainer(a)
    ? sameOrigin(a, b) || sameSource(a, b)
    : sameValue(a.value, b.value);
}

/** Refuses a tree that was built deeper than any file may be. */
export function checkDepth(depth: number, action: string): void {
  if (depth <= MAX_DEPTH) return;
  throw new ValueError(
    `Cannot ${action} the trees: they nest past the limit of ${MAX_DEPTH} levels`,
  );
}

class Differ {
  readonly changes: Change[] = [];

  constructor(readonly options: DiffOptions, readonly rules: RowRules) {}

  #note(trail: Trail, change: Omit<Change, "path" | "route">): void {
    this.changes.push({ path: trail.path, route: trail.route, ...change });
  }

  node(a: Param, b: Param, trail: Trail, depth: number): void {
    if (this.options.ignoreTypes) b = inTypeOf(a, b);
    if (isKnownEqual(a, b)) return;
    if (a.type !== b.type || !isContainer(a) || !isContainer(b)) {
      const kind = a.type === b.type ? "changed" : "retyped";
      return this.#note(trail, { kind, before: a.clone(), after: b.clone() });
    }
    checkDepth(depth, "compare");
    if (a.className !== b.className && !this.options.ignoreTypes) {
      const [before, after] = [a, b].map((n) => shell(n.type, n.className));
      this.#note(trail, { kind: "retyped", before, after });
    }
    const window = (!this.rules.byPosition && windowOf(a, b)) ||
      { a, b, offset: 0, length: a.length };
    this.#children(window, trail, depth);
  }

  #children({ a, b, offset, length }: Window, up: Trail, depth: number): void {
    const { ordered, ignoreTypes } = this.options;
    const old = (at: number) => childAt(a, at)!;
    const next = (at: number) => childAt(b, at)!;
    const alignment = align(a, b, this.rules);
    const { pairs, stable, start, end, oldStep, newStep } = alignment;
    const guard =
      a.length === length && isOpenToDoubt(a, b, alignment, this.rules.likeness)
        ? { digest: listDigest(a) }
        : {};
    const below = (stepTo: (at: number) => RouteStep, at: number): Trail =>
      new Trail(up, () => {
        const step = stepTo(at);
        if (!("index" in step)) return step;
        const isOld = stepTo === oldStep && at < a.length && !step.where;
        return { ...step, index: at + offset, ...isOld && { length } };
      });
    const isList = a.type === "list";
    const showsMoves = ordered || isList;
    const kept = new Uint8Array(a.length);
    for (let at = start; at < end; at++) {
      if (pairs[at] >= 0) kept[pairs[at]] = 1;
    }
    const lastStable = stable.findLastIndex((from) => from >= 0);
    const isShuffled = !showsMoves && pairs.some((n, at) => n !== stable[at]);
    let passed = start;
    const removeUpTo = (stop: number): void => {
      for (; passed < stop; passed++) {
        if (kept[passed]) continue;
        const before = old(passed).clone();
        this.#note(below(oldStep, passed), {
          kind: "removed",
          before,
          ...guard,
        });
      }
    };
    for (let at = start; at < end; at++) {
      const [from, to] = [pairs[at], at + offset];
      if (stable[at] >= 0) removeUpTo(from);
      if (from < 0) {
        // Where the order is not carried over, a repeated key must still come after
        // its earlier uses.
        const last = isShuffled
          ? !!(newStep(at) as { repeat?: number }).repeat
          : at > lastStable;
        const after = isList && ignoreTypes
          ? inTypesOf(old(Math.min(at, a.length - 1)), next(at))
          : next(at).clone();
        const place = isList ? { to, last, length, ...guard } : { to, last };
        this.#note(below(newStep, at), { kind: "added", after, ...place });
        continue;
      }
      const hasMoved = showsMoves && stable[at] < 0;
      const isSame = isSameItem(a, from, b, at) ||
        isKnownEqual(old(from), next(at));
      if (isSame && !hasMoved) continue;
      const trail = below(oldStep, from);
      if (hasMoved) {
        const value = isContainer(old(from))
          ? {}
          : { before: old(from).clone() };
        const place = { from: from + offset, to, last: at > lastStable };
        this.#note(trail, { kind: "moved", ...value, ...place, ...guard });
      }
      if (!isSame) this.node(old(from), next(at), trail, depth + 1);
    }
    removeUpTo(end + a.length - b.length);
  }
}

/**
 * What turns one tree into another, in the order of the trees. The rows of a
 * list are matched by an identifying field where they have one. Subtrees that
 * are untouched copies, or stored under one address, are not opened. A changed
 * tag, offset or formula gives a warning, since it is not part of the tree.
 *
 * @example
 * ```ts
 * import { diff } from "@paramkit/core";
 * import assert from "node:assert/strict";
 *
 * const changes = diff(
 *   { racers: [{ name: "newt", weight: 64 }] },
 *   { racers: [{ name: "owl", weight: 50 }, { name: "newt", weight: 70 }] },
 * );
 * assert.deepEqual(changes.map(({ kind, path }) => `${kind} ${path}`), [
 *   "added racers[name=owl]",
 *   "changed racers[name=newt].weight",
 * ]);
 * ```
 */
export function diff(
  a: ParamInput,
  b: ParamInput,
  options: DiffOptions & { onWarning?: WarningHandler } = {},
): Change[] {
  const [old, next] = [asTree(a), asTree(b)];
  const likeness = new Likeness(
    options.ignoreTypes ?? false,
    !options.ordered && holdsTables(old) && holdsTables(next),
  );
  const differ = new Differ(options, rowRules([old, next], likeness, options));
  differ.node(old, next, new Trail(), 1);
  warnOfSome(
    annotationChanges(old, next, differ.rules).map((text) =>
      `${text}. A diff or a patch holds only values`
    ),
    options.onWarning ?? printWarning,
  );
  return narrowed(differ.changes, old, next, options);
}
