// Leaves out of a diff what its reader does not care about.
// A patch that a script makes from a narrowed diff holds only what was kept.
import {
  describe,
  type Param,
  parsePath,
  printWarning,
  selectAll,
  ValueError,
} from "../tree/mod.ts";
import type { Change, DiffOptions, RouteStep } from "./change.ts";
import { stepOf } from "./summary.ts";

/** Allows for rounding: in floating point, 1.01 is a little over 1% from 1. */
const SLACK = 1 + 1e-9;

function toleranceTest(
  tolerance: number | string,
): (change: Change) => boolean {
  const [, digits, percent] = /^([\d.][^%\s]*) ?(%?)$/.exec(`${tolerance}`) ??
    [];
  const amount = Number(digits);
  if (!Number.isFinite(amount)) {
    throw new ValueError(
      `Cannot use the tolerance ${
        describe(tolerance)
      }: expected an amount such as 0.001, or a share such as 1%`,
    );
  }
  return (change) => {
    const step = stepOf(change);
    if (!step) return false;
    const most = percent ? Math.abs(step.from) * amount / 100 : amount;
    return Math.abs(step.by) <= most * SLACK;
  };
}

function childAt(node: Param | undefined, step: RouteStep): Param | undefined {
  if (node?.type !== ("key" in step ? "struct" : "list")) return undefined;
  return "key" in step
    ? node.getAll(step.key)[step.repeat ?? 0]
    : node.getAll(step.index)[0];
}

/** The new position of each item of a list that has these changes of its own. */
function newPositions(list: Param, changes: readonly Change[]): number[] {
  const placed = new Map<number, number>();
  const taken = new Set(changes.map(({ to }) => to));
  for (const { kind, route, to } of changes) {
    if (kind === "added") continue;
    placed.set((route.at(-1) as { index: number }).index, to ?? -1);
  }
  let next = 0;
  return Array.from({ length: list.length }, (_, at) => {
    if (placed.has(at)) return placed.get(at)!;
    while (taken.has(next)) next++;
    return next++;
  });
}

/** Gives the nodes of both trees on the way to a change, a pair for each level. */
function tracer(
  changes: readonly Change[],
  a: Param,
  b: Param,
): (change: Change) => (Param | undefined)[][] {
  const shifts = Map.groupBy(
    changes.filter(({ kind, route }) =>
      /added|removed|moved/.test(kind) && "index" in route.at(-1)!
    ),
    ({ route }) => route.slice(0, -1).reduce(childAt, a),
  );
  const positions = new Map(
    [...shifts].map(([list, own]) => [list, list && newPositions(list, own)]),
  );
  return ({ kind, route, to }) => {
    const pairs: (Param | undefined)[][] = [[a, b]];
    route.forEach((step, depth) => {
      const [old, next] = pairs[depth];
      const isNew = kind === "added" && depth === route.length - 1;
      const there = "key" in step ? step : {
        index: isNew ? to! : positions.get(old)?.[step.index] ?? step.index,
      };
      pairs.push([
        isNew ? undefined : childAt(old, step),
        childAt(next, there),
      ]);
    });
    return pairs;
  };
}

/** Applies `at`, `ignore` and `tolerance` to the diffs of one or many pairs of trees. */
export class Narrower {
  /** How many changes were left out so far. */
  leftOut = 0;
  readonly #unmatched: Set<string>;
  readonly #isSmall?: (change: Change) => boolean;
  readonly #at: string[];
  readonly #ignore: string[];

  constructor({ at, ignore = [], tolerance }: DiffOptions) {
    this.#at = at === undefined ? [] : [at];
    this.#ignore = [ignore].flat();
    this.#unmatched = new Set([...this.#at, ...this.#ignore]);
    for (const path of this.#unmatched) parsePath(path);
    if (tolerance !== undefined) this.#isSmall = toleranceTest(tolerance);
  }

  #select(paths: string[], trees: Param[]): Set<Param | undefined> {
    return new Set(paths.flatMap((path) => {
      const nodes = trees.flatMap((tree) => selectAll(tree, path));
      if (nodes.length > 0) this.#unmatched.delete(path);
      return nodes;
    }));
  }

  #byPath(changes: readonly Change[], a: Param, b: Param): Change[] {
    const wanted = this.#select(this.#at, [a, b]);
    const ignored = this.#select(this.#ignore, [a, b]);
    const holders = new Set<Param | undefined>();
    for (const node of wanted) {
      for (let up = node?.parent; up; up = up.parent) holders.add(up);
    }
    const trace = tracer(changes, a, b);
    return changes.filter((change) => {
      const pairs = trace(change);
      const nodes = pairs.flat();
      if (nodes.some((node) => ignored.has(node))) return false;
      if (this.#at.length === 0 || nodes.some((node) => wanted.has(node))) {
        return true;
      }
      // A wanted node may be added or removed along with its container.
      return change.kind !== "moved" &&
        change.before?.type !== change.after?.type &&
        pairs.at(-1)!.some((node) => holders.has(node));
    });
  }

  /** Filters the changes from `a` to `b`, which must be the whole diff. */
  narrow(changes: readonly Change[], a: Param, b: Param): Change[] {
    const hasPaths = this.#at.length + this.#ignore.length > 0;
    const kept = (hasPaths ? this.#byPath(changes, a, b) : changes).filter((
      change,
    ) => !this.#isSmall?.(change));
    this.leftOut += changes.length - kept.length;
    return kept;
  }

  /** The path of `at`, if it has matched nothing. */
  get unmatchedAt(): string | undefined {
    return this.#at.find((path) => this.#unmatched.has(path));
  }

  /** Warns of each path that has matched nothing. */
  warnOfUnmatched(where = "on either side", warn = printWarning): void {
    for (const path of this.#unmatched) {
      warn(`The path ${path} matches nothing ${where}`);
    }
  }
}

/** The changes from `a` to `b` that the options keep. */
export function narrowed(
  changes: readonly Change[],
  a: Param,
  b: Param,
  options: DiffOptions,
): Change[] {
  const narrower = new Narrower(options);
  const kept = narrower.narrow(changes, a, b);
  narrower.warnOfUnmatched(undefined, options.onWarning);
  return kept;
}
