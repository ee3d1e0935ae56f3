const LONGEST = 200;

function distance(a: string, b: string): number {
  let row = Array.from({ length: b.length + 1 }, (_, i) => i);
  for (let i = 0; i < a.length; i++) {
    const next = [i + 1];
    for (let j = 0; j < b.length; j++) {
      const swap = row[j] + (a[i] === b[j] ? 0 : 1);
      next.push(Math.min(swap, row[j + 1] + 1, next[j] + 1));
    }
    row = next;
  }
  return row[b.length];
}

/** Up to three of `names` that `wanted` may be a typo for, nearest first. */
export function nearest(wanted: string, names: Iterable<string>): string[] {
  const target = wanted.toLowerCase().slice(0, LONGEST);
  const reach = Math.max(2, Math.floor(target.length / 3));
  const found: [number, string][] = [];
  for (const name of new Set(names)) {
    const other = name.toLowerCase();
    const gap = Math.abs(other.length - target.length);
    const isPart = Math.min(other.length, target.length) >= 3 &&
      (other.includes(target) || target.includes(other));
    if (isPart) found.push([gap, name]);
    else if (gap <= reach) {
      const edits = distance(target, other);
      if (edits <= reach && edits < target.length) found.push([edits, name]);
    }
  }
  return found.sort((a, b) => a[0] - b[0]).slice(0, 3).map(([, name]) => name);
}

/**
 * The end of a message about an unknown name: `. Did you mean a or b?`, or
 * nothing when no name is near.
 *
 * @example
 * ```ts
 * import { suggest } from "@paramkit/core/plugin";
 * import assert from "node:assert/strict";
 *
 * assert.equal(suggest("wieght", ["weight"]), ". Did you mean weight?");
 * ```
 */
export function suggest(wanted: string, names: Iterable<string>): string {
  const near = nearest(wanted, names);
  return near.length ? `. Did you mean ${near.join(" or ")}?` : "";
}
