import {
  isContainer,
  MAX_DEPTH,
  Param,
  type ParamContainer,
  type ParamInput,
  type ParamScalar,
  sameOrigin,
  sameValue,
  ValueError,
} from "../tree/mod.ts";
import { align } from "./align.ts";
import type { Change, DiffOptions } from "./change.ts";
import { inTypeOf, inTypesOf, Likeness } from "./likeness.ts";
import { shell } from "./reshape.ts";
import { Trail } from "./route.ts";

/** Whether two nodes are the same scalar, or are known to be equal. */
function isSettled(a: Param, b: Param): boolean {
  if (a._type !== b._type) return false;
  return isContainer(a)
    ? sameOrigin(a, b)
    : sameValue((a as ParamScalar)._value, (b as ParamScalar)._value);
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
  readonly #likeness: Likeness;

  constructor(readonly options: DiffOptions) {
    this.#likeness = new Likeness(options.ignoreTypes ?? false);
  }

  #note(trail: Trail, change: Omit<Change, "path" | "route">): void {
    this.changes.push({ path: trail.path, route: trail.route, ...change });
  }

  node(a: Param, b: Param, trail: Trail, depth: number): void {
    if (this.options.ignoreTypes) b = inTypeOf(a, b);
    if (isSettled(a, b)) return;
    if (a._type !== b._type || !isContainer(a) || !isContainer(b)) {
      const kind = a._type === b._type ? "changed" : "retyped";
      return this.#note(trail, { kind, before: a.clone(), after: b.clone() });
    }
    checkDepth(depth, "compare");
    if (a._className !== b._className && !this.options.ignoreTypes) {
      const [before, after] = [a, b].map((n) => shell(n._type, n._className));
      this.#note(trail, { kind: "retyped", before, after });
    }
    this.#children(a, b, trail, depth);
  }

  #children(a: ParamContainer, b: ParamContainer, up: Trail, depth: number) {
    const { ordered } = this.options;
    const [old, next] = [a._children, b._children];
    const { pairs, stable, start, end, oldStep, newStep } = align(
      a,
      b,
      this.#likeness,
      ordered,
    );
    const showsMoves = ordered || a._type === "list";
    const kept = new Uint8Array(old.length);
    for (const from of pairs) if (from >= 0) kept[from] = 1;
    const lastStable = stable.findLastIndex((from) => from >= 0);
    const isShuffled = !showsMoves && pairs.some((n, at) => n !== stable[at]);
    let passed = start;
    const removeUpTo = (stop: number): void => {
      for (; passed < stop; passed++) {
        if (kept[passed]) continue;
        const at = passed;
        const trail = new Trail(up, () => oldStep(at));
        this.#note(trail, { kind: "removed", before: old[at].clone() });
      }
    };
    for (let to = start; to < end; to++) {
      const from = pairs[to];
      if (stable[to] >= 0) removeUpTo(from);
      if (from < 0) {
        const step = newStep(to);
        // Where the order is not carried over, a repeat must still follow its kin.
        const last = to > lastStable && !isShuffled ||
          isShuffled && "key" in step && !!step.repeat;
        const isRow = a._type === "list";
        const after = isRow && this.options.ignoreTypes
          ? inTypesOf(old[Math.min(to, old.length - 1)], next[to])
          : next[to].clone();
        const place = isRow ? { to, last, length: old.length } : { to, last };
        this.#note(new Trail(up, () => step), {
          kind: "added",
          after,
          ...place,
        });
        continue;
      }
      const hasMoved = showsMoves && stable[to] < 0;
      if (!hasMoved && isSettled(old[from], next[to])) continue;
      const trail = new Trail(up, () => oldStep(from));
      if (hasMoved) {
        const value = isContainer(old[from])
          ? {}
          : { before: old[from].clone() };
        const last = to > lastStable;
        this.#note(trail, { kind: "moved", ...value, from, to, last });
      }
      this.node(old[from], next[to], trail, depth + 1);
    }
    removeUpTo(old.length);
  }
}

/**
 * What turns one tree into another, in the order of the trees. The rows of a
 * list are matched by an identifying field where they have one. Subtrees that
 * are untouched copies, or stored under one address, are not opened.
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
  options: DiffOptions = {},
): Change[] {
  const differ = new Differ(options);
  differ.node(Param.from(a), Param.from(b), new Trail(), 1);
  return differ.changes;
}
