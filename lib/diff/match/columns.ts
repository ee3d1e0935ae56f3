// Quick tests on a column of row names, which may have millions of them.
import { tokenDigest } from "./likeness.ts";

/** What a row is matched by, or nothing if it lacks the field. */
export type Id = string | number | undefined;

/** Whether two columns are the same, part by part. */
export function areSame(a: Id[][], b: Id[][]): boolean {
  return a.length === b.length &&
    a.every((part, i) =>
      part === b[i] ||
      (part.length === b[i].length && part.every((id, at) => id === b[i][at]))
    );
}

/** Whether the parts of a column can be put in an order in which its numbers rise. */
function areRising(parts: Id[][]): boolean {
  let last = -Infinity;
  const ordered = parts.filter((part) => part.length > 0)
    .sort((a, b) => Number(a[0]) - Number(b[0]));
  for (const part of ordered) {
    for (let at = 0; at < part.length; at++) {
      const id = part[at];
      if (typeof id !== "number" || !(id > last)) return false;
      last = id;
    }
  }
  return true;
}

/** Whether every row has a name of its own. A `Set` takes several times as long. */
export function areDistinct(parts: Id[][]): boolean {
  if (areRising(parts)) return true;
  const ids = ([] as Id[]).concat(...parts);
  const mask = 2 ** Math.ceil(Math.log2(ids.length * 2)) - 1;
  // Each slot holds a digest and its name's index plus one, or two zeros.
  const table = new Int32Array(2 * (mask + 1));
  for (let at = 0; at < ids.length; at++) {
    const id = ids[at];
    if (id === undefined || Number.isNaN(id)) return false;
    // 0 and -0 are one name.
    const digest = tokenDigest(id === 0 ? 0 : id);
    let slot = digest & mask;
    for (; table[2 * slot + 1] > 0; slot = slot + 1 & mask) {
      if (table[2 * slot] === digest && ids[table[2 * slot + 1] - 1] === id) {
        return false;
      }
    }
    table[2 * slot] = digest;
    table[2 * slot + 1] = at + 1;
  }
  return true;
}
