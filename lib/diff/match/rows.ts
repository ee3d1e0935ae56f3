// Rows that are only read while lists are matched. Those of a long list in a file
// get a node for as long as they are looked at, and none is kept.
import { childrenOf, peekMember, sparseOf } from "../../tree/internal.ts";
import type { SparseItems } from "../../tree/nodes/sparse.ts";
import {
  type Key,
  Origin,
  type Param,
  type ParamContainer,
} from "../../tree/mod.ts";
import { valueToken } from "./likeness.ts";

/** For more than this share of a list, it is quicker to read a whole column. */
const MUCH = 1 / 16;

/** An array of rows, or something that makes each row when it is asked for. */
export interface Rows {
  readonly length: number;
  at(index: number): Param | undefined;
}

/** Neighbouring items of a long list. */
class Run implements Rows {
  constructor(
    readonly items: SparseItems,
    readonly start: number,
    readonly length: number,
    readonly isEdited: boolean,
  ) {}

  at(index: number): Param | undefined {
    return index < this.length
      ? this.items.peek(this.start + index)
      : undefined;
  }
}

/** Several sets of rows, one after another. */
class Joined implements Rows {
  readonly length: number;

  constructor(readonly parts: readonly Rows[]) {
    this.length = parts.reduce((sum, { length }) => sum + length, 0);
  }

  at(index: number): Param | undefined {
    for (const part of this.parts) {
      if (index < part.length) return part.at(index);
      index -= part.length;
    }
  }
}

/** A list's items from `start` up to `end`. */
export function rowsOf(
  list: ParamContainer,
  start = 0,
  end: number = list.length,
): Rows {
  const items = sparseOf(list);
  if (items) return new Run(items, start, end - start, Origin.isEdited(list));
  const all = childrenOf(list);
  return end - start === all.length ? all : all.slice(start, end);
}

/** The sets that some rows were joined from, or else the rows themselves. */
export function partsOf(rows: Rows): readonly Rows[] {
  return rows instanceof Joined ? rows.parts : [rows];
}

/** Several sets of rows as one. */
export function joined(...sets: Rows[]): Rows {
  return new Joined(sets.flatMap(partsOf));
}

/** The same rows from last to first. */
export function reversed(rows: Rows): Rows {
  const { length } = rows;
  return { length, at: (index) => rows.at(length - 1 - index) };
}

/** Each row in turn. */
export function* eachRow(rows: Rows): Generator<Param> {
  for (let at = 0; at < rows.length; at++) yield rows.at(at)!;
}

/** The types that some rows may have. For a whole list, it has no others. */
export function typesOf(rows: Rows): ReadonlySet<string> {
  if (rows instanceof Run) return rows.items.types;
  const types = new Set<string>();
  for (let at = 0; at < rows.length; at++) types.add(rows.at(at)!.type);
  return types;
}

/** The first row that is a struct. */
export function firstStruct(rows: Rows): ParamContainer | undefined {
  return partsOf(rows).values()
    .filter((part) => !(part instanceof Run) || part.items.types.has("struct"))
    .flatMap(eachRow).find((row) => row.type === "struct") as ParamContainer;
}

/** A row's member under a key, unless the key is missing or repeats. */
export function cellAt(rows: Rows, index: number, key: Key): Param | undefined {
  const found = rows instanceof Run &&
    rows.items.peekMembers(rows.start + index, key);
  if (!found) return peekMember(rows.at(index)!, key);
  return found.length === 1 ? found[0] : undefined;
}

/** The `scalarToken` of each row's value under a key, if the file gives them at once. */
export function quickColumn(
  rows: Rows,
  key: Key,
  loose: boolean,
): { type: string; tokens: (string | number)[] } | undefined {
  const isWorthIt = rows instanceof Run && !rows.isEdited &&
    rows.length > rows.items.length * MUCH;
  const column = isWorthIt && rows.items.column(key);
  if (!column) return undefined;
  const { type, values } = column;
  const tokens = values.slice(
    rows.start,
    rows.start + rows.length,
  ) as (string | number)[];
  for (let at = 0; at < tokens.length; at++) {
    tokens[at] = valueToken(tokens[at], type, loose);
  }
  return { type, tokens };
}

/** The indexes at which two sets of rows are not known to have equal ones. */
export function unequalIndexes(a: Rows, b: Rows): number[] {
  const indexes: number[] = [];
  for (let at = 0;; indexes.push(at++)) {
    if (a instanceof Run && b instanceof Run) {
      const isEdited = a.isEdited || b.isEdited;
      at += a.items.countMatching(
        a.start + at,
        b.items,
        b.start + at,
        1,
        isEdited,
      );
    }
    if (at >= a.length || at >= b.length) return indexes;
  }
}

/** Whether two rows are known from their files to be equal. */
export function isSameRow(a: Rows, from: number, b: Rows, at: number): boolean {
  return a instanceof Run && b instanceof Run && from >= 0 && from < a.length &&
    a.items.matches(a.start + from, b.items, b.start + at);
}
