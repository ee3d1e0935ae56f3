import {
  childAt,
  countSameItems,
  haveLikeSources,
  indexInParent,
  keysOf,
} from "../../tree/internal.ts";
import { isExpanded, Origin, pairKeys } from "../../tree/mod.ts";
import type { Param, ParamContainer } from "../../tree/mod.ts";
import type { RouteStep } from "../change.ts";
import { MemberIndex, stepPath } from "../route.ts";
import { likelyName } from "./likely_name.ts";
import {
  inPlace,
  type Marks,
  matchRows,
  NO_MARKS,
  sharedMarks,
} from "./match_rows.ts";
import { Rivals } from "./rivals.ts";
import { identify, RowIdentity } from "./row_identity.ts";
import { eachRow, joined, type Rows, rowsOf } from "./rows.ts";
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
  /** Whether the children are rows without names, so that the pairs are a guess. */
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
function sample(rows: Rows): Rows {
  const first = eachRow(rows).find((row) => !isExpanded(row));
  const isStored = first && Origin.fingerprintOf(first) !== undefined;
  const stride = Math.ceil(
    rows.length / (isStored ? SAMPLE.stored : SAMPLE.loaded),
  );
  return eachRow(rows).filter((row, at) => at % stride === 0 || isExpanded(row))
    .toArray();
}

/** Names each row by its identity, unless another of `rows` has the same. */
export function rowNamer(
  list: Rows,
  identity: RowIdentity | undefined,
  rows: Rows,
): (at: number) => RouteStep {
  const repeats = identity?.repeatsIn(rows);
  return (index) => {
    const row = list.at(index)!, id = identity?.of(row);
    if (id === undefined) return { index };
    return repeats!(id) ? { index } : identity!.step(row, index);
  };
}

/** A node's path with rows by name, for a message. It looks at whole lists. */
export function namedPath(node: Param): string {
  const parent = node.parent as ParamContainer | undefined;
  if (!parent) return "";
  const [rows, at] = [rowsOf(parent), indexInParent(node)];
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

/** How many items at the start of two lists are equal, and how many at the end. */
function equalEnds(
  a: ParamContainer,
  b: ParamContainer,
  rules: RowRules,
): [number, number] {
  const count = (from: number, at: number, step: 1 | -1, most: number) => {
    for (let same = 0;; same++) {
      same += countSameItems(a, from + same * step, b, at + same * step, step);
      if (same >= most) return most;
      const [old, next] = [
        childAt(a, from + same * step)!,
        childAt(b, at + same * step)!,
      ];
      if (!isSame(old, next, rules)) return same;
    }
  };
  const most = Math.min(a.length, b.length);
  const head = count(0, 0, 1, most);
  return [head, count(a.length - 1, b.length - 1, -1, most - head)];
}

/** The rows that have a mark, or those that have none. */
function withMark(rows: Rows, marks: Marks, isMarked: boolean): Rows {
  if (marks.size === 0) return isMarked ? [] : rows;
  return eachRow(rows).filter((_, at) => marks.has(at) === isMarked).toArray();
}

function alignLists(
  a: ParamContainer,
  b: ParamContainer,
  rules: RowRules,
): Alignment {
  const { likeness, key } = rules;
  const shift = a.length - b.length;
  const [start, tail] = equalEnds(a, b, rules);
  const end = b.length - tail;
  const pairs = new Int32Array(b.length);
  for (let at = 0; at < pairs.length; at++) {
    pairs[at] = at < start ? at : at < end ? -1 : at + shift;
  }
  const [old, next] = [rowsOf(a, start, end + shift), rowsOf(b, start, end)];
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
  const areTwoFiles = haveLikeSources(a, b);
  const marks = areTwoFiles && ![a, b].some(Origin.isEdited)
    ? NO_MARKS
    : sharedMarks(old, next);
  const kept = joined(
    rowsOf(a, 0, start),
    withMark(old, marks[0], true),
    rowsOf(a, end + shift),
  );
  // The rows of two files are cheap to read, so all of them help to choose the name.
  const unchanged = areTwoFiles ? kept : sample(kept);
  const seen = [old, next].map((rows, side) =>
    joined(withMark(rows, marks[side], false), unchanged)
  );
  let identity = identify(seen, likeness.loose, key);
  const likely = !identity && !isIndexed(a) && likelyName(seen, [old, next]);
  if (likely && likely.isSure) {
    identity = new RowIdentity([likely.key], false, likeness.loose);
  }
  // A window on a longer list has no parent, and its end is not the list's.
  if (
    !identity && shift !== 0 && a.parent && isIndexed(a) &&
    a.length <= SAMPLE.loaded &&
    new Rivals(rowsOf(a), rowsOf(b), likeness).isInPlace()
  ) return { ...alignPositions(a, b), start };
  const staysInPlace = !identity && shift === 0 &&
    (old.length === 1 || rules.staysInPlace || isIndexed(a));
  if (old.length > 0 && next.length > 0) {
    const found = staysInPlace
      ? inPlace(old.length, next.length)
      : matchRows({ old, next, marks, identity, likeness }, true);
    found.forEach((from, at) => {
      if (from >= 0) pairs[start + at] = start + from;
    });
  }
  const middle = pairs.subarray(start, end), ordered = inOrder(middle);
  let stable = pairs;
  if (ordered.some((from, at) => from !== middle[at])) {
    (stable = pairs.slice()).set(ordered, start);
  }
  return {
    pairs,
    stable,
    start,
    end,
    isGuess: !identity,
    oldStep: rowNamer(rowsOf(a), identity, seen[0]),
    newStep: rowNamer(rowsOf(b), identity, seen[1]),
  };
}

/**
 * Matches the children of two lists or of two structs.
 *
 * A field names the rows if 80% of its values differ and, except under a key such
 * as `id` or `name`, half are in both versions. Integers in the first of three or
 * more columns need eight rows, or decimals that position would pair wrongly. A
 * row that keeps its place and 70% of its other fields counts as renamed.
 *
 * Unnamed rows of an unchanged count go by position, unless `isSurelyShifted`. Among
 * hashed keys they always do. There they also do in a list that grows or shrinks,
 * if edits in place explain it as well as a shift and no unique row has moved. In
 * two versions of a patch with placeholders, all rows go by position.
 */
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
