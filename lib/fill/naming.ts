// Chooses the field that names the rows of a list, for diff, merge and fill alike.
import { childrenOf, keysOf, soleMember } from "../tree/internal.ts";
import {
  describe,
  hash40,
  isContainer,
  type Key,
  keyText,
  nameOf,
  type Param,
  placeOf,
  suggest,
  ValueError,
} from "../tree/mod.ts";

/** Keys that name a row, with their hashes so that no label file is needed. */
const [NAMING, COUNTING] = [
  ["id", "name", "key", "kind", "label"],
  ["index", "year"],
].map((names) => new Set<Key>(names.flatMap((name) => [name, hash40(name)])));
/** The share of a field's values that must differ for it to identify rows. */
export const DISTINCT = 0.8;
/** How many fields are tried, so that wide rows take no longer than narrow ones. */
export const TRIED = 6;
/** The fewest rows in which distinct integers are unlikely to be chance. */
const MANY = 8;

/** How much a field looks like a name, best first. */
const RANK = { name: 0, hash: 1, text: 2, number: 3, integer: 4 };

/** A field of the rows of one list. */
export interface Field {
  readonly key: Key;
  readonly type: string;
  /** Its values in the original list, and then in each other version. */
  values(): unknown[][];
}

function rankOf({ key, type }: Field): number | undefined {
  const isInteger = /^(int|[iu]\d+)$/.test(type);
  if (!isInteger && !/^(hash|str|date|datetime)$/.test(type)) return undefined;
  const name = typeof key === "string" ? key.toLowerCase() : key;
  const isKnown = NAMING.has(name) || COUNTING.has(name);
  if (!isInteger) {
    return isKnown ? RANK.name : type === "hash" ? RANK.hash : RANK.text;
  }
  if (name === "id" || name === hash40("id")) return RANK.name;
  return isKnown || (typeof key === "string" && /(_id|Id|ID)$/.test(key))
    ? RANK.number
    : RANK.integer;
}

/** How many items at the end of some arrays are the same in all of them. */
function commonTail(arrays: readonly (readonly unknown[])[]): number {
  const [first, ...others] = arrays;
  return others.reduce((most, other) => {
    const limit = Math.min(most, other.length);
    let count = 0;
    while (
      count < limit &&
      first[first.length - 1 - count] === other[other.length - 1 - count]
    ) count++;
    return count;
  }, first.length);
}

/** The distinct ones of some values. Rising numbers, as most ids are, need no table. */
function distinctIn(
  values: unknown[],
): Set<unknown> | { size: number; has(value: unknown): boolean } {
  const numbers = values as number[];
  const isRising = numbers.every((n, at) =>
    typeof n === "number" && n > (at > 0 ? numbers[at - 1] : -Infinity)
  );
  if (!isRising) return new Set(values);
  const has = (value: unknown): boolean => {
    let [low, high] = [0, typeof value === "number" ? numbers.length : 0];
    while (low < high) {
      const middle = (low + high) >>> 1;
      if (numbers[middle] < (value as number)) low = middle + 1;
      else high = middle;
    }
    return low < numbers.length && numbers[low] === value;
  };
  return { size: numbers.length, has };
}

/** How well some values tell rows apart, and how many of them persist. */
export function measure(versions: unknown[][]): {
  distinct: number;
  isUnique: boolean;
  persisting: number;
} {
  // The values that end every version are gathered once.
  const tail = commonTail(versions);
  const shared = distinctIn(versions[0].slice(versions[0].length - tail));
  const sets = versions.map((values) =>
    new Set(
      values.slice(0, values.length - tail).filter((value) =>
        !shared.has(value)
      ),
    )
  );
  const sizeOf = (set: Set<unknown>) => set.size + shared.size;
  const isUnique = sizeOf(sets[0]) === versions[0].length;
  for (const set of [shared, ...sets]) {
    if (set instanceof Set) set.delete(undefined);
  }
  const shares = sets.slice(1).map((set) => {
    const most = Math.min(sizeOf(set), sizeOf(sets[0]));
    return most === 0 ? 1 : sizeOf(set.intersection(sets[0])) / most;
  });
  const sum = (sizes: number[]) => sizes.reduce((a, b) => a + b, 0);
  return {
    distinct: sum(sets.map(sizeOf)) /
      sum(versions.map(({ length }) => length)),
    isUnique,
    persisting: Math.min(1, ...shares),
  };
}

/**
 * The field that names the rows, if one does: its values tell them apart, and
 * persist from one version to the next, which those of a measurement do not.
 *
 * With `isTable`, the second version is a table that was made from the first. It
 * may lack columns, so any integer can serve, but the first must repeat no name.
 */
export function namingField<F extends Field>(
  fields: readonly F[],
  isTable = false,
): F | undefined {
  const ranked = fields.map((field) => ({ field, rank: rankOf(field)! }))
    .filter(({ rank }) => rank !== undefined).sort((a, b) => a.rank - b.rank);
  let best: { field: F | undefined; rank: number } | undefined;
  let most = 0;
  let renamed: F | undefined;
  const mayCount = (field: F) =>
    field === fields[0] && typeof field.key === "string" && fields.length > 2;
  for (const { field, rank } of isTable ? ranked : ranked.slice(0, TRIED)) {
    // A known name or a hash is kept as the choice, even if some values changed.
    if (best && best.rank <= RANK.hash && rank > best.rank && !isTable) break;
    const isWeak = rank === RANK.integer && !isTable;
    if (isWeak && !best && !mayCount(field)) continue;
    const values = field.values();
    const { distinct, isUnique, persisting } = measure(values);
    if (isTable ? !isUnique : distinct < (isWeak ? 1 : DISTINCT)) continue;
    if (rank === RANK.name || rank === RANK.number) renamed ??= field;
    const isEnough = isTable ? persisting > 0.5 : persisting >= 0.5;
    if (!isEnough || persisting <= most) continue;
    if (isWeak && values.some(({ length }) => length < 3)) continue;
    // Other integers name no rows. If they persist better than a text field, they rule it out.
    const names = !isWeak ||
      (mayCount(field) && values.length > 1 && values[0].length >= MANY);
    if (!names && best?.rank !== RANK.text) continue;
    [best, most] = [{ field: names ? field : undefined, rank }, persisting];
    // Text without a letter, such as a list of readings, yields to a column of numbers.
    if (
      rank === RANK.text && mayCount(fields[0]) &&
      /^\P{L}*$/u.test(`${values[0][0]}`)
    ) {
      const first = ranked.find((one) => one.field === fields[0]);
      const own = first && first.rank > RANK.text &&
        measure(fields[0].values());
      if (
        own && own.distinct === 1 && own.persisting >= most &&
        values[0].length >= MANY
      ) return fields[0];
    }
    if (most === 1) break;
  }
  // Under a key such as `id`, all new values mean all new rows.
  return best || isTable ? best?.field : renamed;
}

/** A row's scalar under a key, if it has just one. */
export function fieldOf(row: Param, key: Key): Param | undefined {
  const node = soleMember(row, key);
  return node && !isContainer(node) ? node : undefined;
}

/** The error for a `key` option that is not among some fields. */
export function noSuchKey(
  key: string,
  reason: string,
  known: Iterable<Key>,
): ValueError {
  const hint = suggest(String(key), [...known].map(keyText));
  return new ValueError(
    `Cannot match rows by ${describe(key)}: ${reason}${hint}`,
  );
}

/**
 * Refuses the `key` option if two of a list's cells under it hold one value.
 * `inTree` gives the cell to name, where `cellOf` gives only a copy.
 */
export function checkUnique(
  key: string,
  list: Param,
  cellOf: (row: number) => Param | undefined,
  inTree = cellOf,
): void {
  const rows = new Map<string, number>();
  for (let row = 0; row < list.length; row++) {
    const cell = cellOf(row);
    if (!cell || cell.type === "null") continue;
    const first = rows.get(`${cell.value}`);
    if (first !== undefined) {
      throw new ValueError(
        `Cannot match rows by ${describe(key)}: rows ${first} and ${row} ` +
          `of ${nameOf(list)} both have ${cell}`,
        placeOf(inTree(row)!),
      );
    }
    rows.set(`${cell.value}`, row);
  }
}

/** Refuses a `key` option that no list's rows have, or that repeats in one. */
export function checkKey(key: string, trees: readonly Param[]): void {
  if (typeof key !== "string") {
    throw noSuchKey(key, "expected a field's name", []);
  }
  const known = new Set<Key>();
  let isFound = false;
  const waiting = trees.filter(isContainer).reverse();
  for (let node; (node = waiting.pop());) {
    const children = childrenOf(node);
    for (const child of children) if (isContainer(child)) waiting.push(child);
    if (node.type !== "list") continue;
    const cells = children.map((row) => fieldOf(row, key));
    checkUnique(key, node, (row) => cells[row]);
    isFound ||= cells.some(Boolean);
    for (const row of isFound ? [] : children.filter(isContainer)) {
      for (const own of keysOf(row)) if (fieldOf(row, own)) known.add(own);
    }
  }
  if (!isFound) throw noSuchKey(key, "no list has rows with that field", known);
}
