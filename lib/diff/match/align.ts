import {
  childrenOf,
  haveLikeSources,
  indexInParent,
  isExpanded,
  keysOf,
} from "../../tree/internal.ts";
import { Origin, pairKeys } from "../../tree/mod.ts";
import type { Param, ParamContainer } from "../../tree/mod.ts";
import type { RouteStep } from "../change.ts";
import { MemberIndex, stepPath } from "../route.ts";
import { likelyName } from "./likely_name.ts";
import { inPlace, matchRows, sharedMarks } from "./match_rows.ts";
import { Rivals } from "./rivals.ts";
import { identify, RowIdentity } from "./row_identity.ts";
import { isIndexed, isPositional, type RowRules } from "./rules.ts";
import { inOrder } from "./sequence.ts";

/**
 * How many unchanged rows are opened to see what identifies a row. Each may be a
 * read from a database, or only a step in a file that is already in memory.
 */
const SAMPLE = { stored: 16, loaded: 4096 };

/** Which children of two versions of a container belong together. */
export interface Alignment {
  /** For each new child, the old one that it is a version of, or -1. */
  pairs: Int32Array;
  /** The same, but -1 also for a child that left its place in the order. */
  stable: Int32Array;
  /** The new children outside this range are equal to their old ones. */
  start: number;
  end: number;
  /** Whether the children are rows that neither a name nor a rule identifies. */
  isGuess?: boolean;
  /** The step to an old child. */
  oldStep(at: number): RouteStep;
  /** The step to a new child. */
  newStep(at: number): RouteStep;
}

function alignStructs(a: ParamContainer, b: ParamContainer): Alignment {
  const [oldKeys, keys] = [keysOf(a), keysOf(b)];
  const pairs = new Int32Array(keys.length);
  let isSorted = true;
  pairKeys(keys, oldKeys).forEach((from, at) => {
    // Names that differ only in case share a hash, but are not one key.
    const isOther = typeof keys[at] === "string" &&
      typeof oldKeys[from] === "string" && keys[at] !== oldKeys[from];
    pairs[at] = isOther ? -1 : from;
    isSorted &&= from === at;
  });
  let old: MemberIndex, next: MemberIndex;
  return {
    pairs,
    stable: isSorted ? pairs : inOrder(pairs),
    start: 0,
    end: keys.length,
    oldStep: (at) => (old ??= new MemberIndex(a)).step(at),
    newStep: (at) => (next ??= new MemberIndex(b)).step(at),
  };
}

/** All of some rows, or as many as it is cheap to open, evenly spread. */
function sample(rows: readonly Param[]): readonly Param[] {
  const first = rows.find((row) => !isExpanded(row));
  const isStored = first && Origin.fingerprintOf(first) !== undefined;
  const stride = Math.ceil(
    rows.length / (isStored ? SAMPLE.stored : SAMPLE.loaded),
  );
  return rows.filter((row, at) => at % stride === 0 || isExpanded(row));
}

/** Names each row by its identity, unless another of `rows` has the same. */
export function rowNamer(
  list: readonly Param[],
  identity: RowIdentity | undefined,
  rows: readonly Param[],
): (at: number) => RouteStep {
  const repeats = identity?.repeatsIn(rows);
  return (index) => {
    const id = identity?.of(list[index]);
    if (id === undefined) return { index };
    return repeats!(id) ? { index } : identity!.step(list[index], index);
  };
}

/** A node's path with rows by name, for a message. It looks at whole lists. */
export function namedPath(node: Param): string {
  const parent = node.parent as ParamContainer | undefined;
  if (!parent) return "";
  const [rows, at] = [childrenOf(parent), indexInParent(node)];
  const step = parent.type === "list"
    ? rowNamer(rows, identify([rows], false), rows)(at)
    : new MemberIndex(parent).step(at);
  return namedPath(parent) + stepPath(step, !parent.parent);
}

/** Whether two items are equal. Stored ones are judged by their addresses, unopened. */
function isSame(a: Param, b: Param, { likeness, ordered }: RowRules): boolean {
  const print = Origin.fingerprintOf(a);
  const other = print === undefined ? undefined : Origin.fingerprintOf(b);
  return other === undefined || likeness.isPlain
    ? likeness.equal(a, b, ordered)
    : print === other && a.className === b.className;
}

const byIndex = (index: number): RouteStep => ({ index });

function alignPositions(a: ParamContainer, b: ParamContainer): Alignment {
  const pairs = inPlace(a.length, b.length);
  return {
    pairs,
    stable: pairs,
    start: 0,
    end: b.length,
    oldStep: byIndex,
    newStep: byIndex,
  };
}

function alignLists(
  list: ParamContainer,
  other: ParamContainer,
  rules: RowRules,
): Alignment {
  const [a, b] = [childrenOf(list), childrenOf(other)];
  const { likeness, key } = rules;
  const shift = a.length - b.length;
  let [start, end] = [0, b.length];
  const most = Math.min(a.length, b.length);
  while (start < most && isSame(a[start], b[start], rules)) start++;
  while (
    b.length - end < most - start &&
    isSame(a[end - 1 + shift], b[end - 1], rules)
  ) end--;
  const pairs = new Int32Array(b.length);
  for (let at = 0; at < b.length; at++) {
    pairs[at] = at < start ? at : at < end ? -1 : at + shift;
  }
  const [old, next] = [a.slice(start, end + shift), b.slice(start, end)];
  if (old.length + next.length === 0) {
    return {
      pairs,
      stable: pairs,
      start,
      end,
      oldStep: byIndex,
      newStep: byIndex,
    };
  }
  const marks = sharedMarks(old, next);
  const kept = a.slice(0, start)
    .concat(old.filter((row) => marks.has(row)), a.slice(end + shift));
  // Rows that were compared in their files are unopened, but all of them count.
  const unchanged = haveLikeSources(list, other) ? kept : sample(kept);
  const seen = [old, next].map((rows) =>
    rows.filter((row) => !marks.has(row)).concat(unchanged)
  );
  let identity = identify(seen, likeness.loose, key);
  const likely = !identity && !isIndexed(list) && likelyName(seen, [old, next]);
  if (likely && likely.isSure) {
    identity = new RowIdentity([likely.key], false, likeness.loose);
  }
  // A window on a longer list has no parent, and its end is not the list's.
  if (
    !identity && shift !== 0 && list.parent && isIndexed(list) &&
    a.length <= SAMPLE.loaded && new Rivals(a, b, likeness).isInPlace()
  ) return { ...alignPositions(list, other), start };
  const staysInPlace = !identity && shift === 0 &&
    (old.length === 1 || rules.staysInPlace || isIndexed(list));
  if (old.length > 0 && next.length > 0) {
    const found = staysInPlace
      ? inPlace(old.length, next.length)
      : matchRows({ old, next, marks, identity, likeness }, true);
    found.forEach((from, at) => {
      if (from >= 0) pairs[start + at] = start + from;
    });
  }
  return {
    pairs,
    stable: inOrder(pairs),
    start,
    end,
    isGuess: !identity,
    oldStep: rowNamer(a, identity, seen[0]),
    newStep: rowNamer(b, identity, seen[1]),
  };
}

/** Matches the children of two lists or of two structs. */
export function align(
  a: ParamContainer,
  b: ParamContainer,
  rules: RowRules,
): Alignment {
  if (a.type === "struct") return alignStructs(a, b);
  return isPositional([a, b], rules)
    ? alignPositions(a, b)
    : alignLists(a, b, rules);
}
