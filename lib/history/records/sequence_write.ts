// A sequence is a list of values, keys, files or bytes. A short one lies within
// its container. A long one is cut into runs, each a record, under an index that
// is cut in the same way. Cuts depend on content and not on position, so that an
// edit or an insertion changes only the runs near it.
import type { Chunk } from "./chunk.ts";
import { BYTES, INDEX } from "./format.ts";
import type { Writer } from "./writer.ts";

/** How items of one kind are written and cut. Sizes are in bytes. */
export interface Form<T> {
  kind: number;
  /** The most that stays within the container. */
  inline: number;
  /** The least in a run, and also how much more a run has on average. */
  least: number;
  put(out: Writer, item: T): void;
  /** For items that can change: a mark that every change alters. */
  marks?(items: readonly T[]): number[];
  /** Whether a run's items are found unchanged at a position. */
  holds?(run: Run<T>, items: readonly T[], from: number): boolean;
}

/** A record as its index sees it. */
export interface Entry {
  chunk: Chunk;
  /** The items that it leads to. */
  count: number;
}

/** A record with the items that it was made from. */
export interface Run<T> extends Entry {
  items: readonly T[];
  marks: readonly number[] | undefined;
  weight: number;
  height: number;
  /** Whether it ended only because the items did. */
  isOpen: boolean;
}

/** How a sequence was last cut, so that unchanged runs are not written again. */
export interface Layout<T> {
  runs: readonly Run<T>[];
  index?: Layout<Entry>;
}

const INDEX_FORM: Form<Entry> = {
  kind: INDEX,
  inline: 60,
  least: 144,
  put(out, { count, chunk }): void {
    out.uint(count);
    out.link(chunk);
  },
};

/** Whether a run that is long enough ends after the item that starts at `from`. */
function endsRun(out: Writer, from: number, least: number): boolean {
  const { bytes, length } = out;
  let hash = 0;
  for (let at = Math.min(from, length - 32); at < length; at++) {
    hash = Math.imul(hash ^ bytes[at], 0x9e3779b1) ^ (hash >>> 15);
  }
  return (hash >>> 8) % least < length - from;
}

function isIntact<T>(
  run: Run<T>,
  items: readonly T[],
  from: number,
  form: Form<T>,
): boolean {
  const old = run.items;
  const left = items.length - from;
  if (run.isOpen ? old.length !== left : old.length > left) return false;
  if (form.holds) return form.holds(run, items, from);
  for (let i = 0; i < old.length; i++) {
    if (old[i] !== items[from + i]) return false;
  }
  return true;
}

/** Cuts items into runs. If they fit in line, it leaves them in `out` instead. */
function cut<T>(
  out: Writer,
  items: readonly T[],
  form: Form<T>,
  old: Layout<T> | undefined,
): Run<T>[] | undefined {
  const { kind, least } = form;
  const start = out.length;
  const firstMention = out.mentions.length;
  const byFirst = old && new Map(old.runs.map((run) => [run.items[0], run]));
  const runs: Run<T>[] = [];
  let next = 0;
  do {
    const kept = byFirst?.get(items[next]);
    if (kept && isIntact(kept, items, next, form)) {
      runs.push(kept);
      next += kept.items.length;
      continue;
    }
    const first = next;
    let isOpen = true;
    out.weight = out.height = 0;
    while (isOpen && next < items.length) {
      const from = out.length;
      form.put(out, items[next++]);
      const size = out.length - start;
      isOpen = size < least || (size < least * 5 && !endsRun(out, from, least));
    }
    const isAll = first === 0 && next === items.length;
    if (isAll && out.length - start <= form.inline) return undefined;
    const members = items.slice(first, next);
    runs.push({
      chunk: out.cut(kind, start, firstMention),
      count: kind === INDEX
        ? (members as Entry[]).reduce((sum, { count }) => sum + count, 0)
        : members.length,
      items: members,
      marks: form.marks?.(members),
      weight: out.weight,
      height: out.height,
      isOpen,
    });
  } while (next < items.length);
  return runs;
}

/** Writes items at a level, and above them as many levels as they need. */
function stack<T>(
  out: Writer,
  items: readonly T[],
  form: Form<T>,
  level: number,
  old: Layout<T> | undefined,
): Layout<T> | undefined {
  const head = out.length;
  out.byte(level);
  out.byte(0);
  const runs = cut(out, items, form, old);
  if (!runs) {
    out.bytes[head + 1] = out.length - head - 2;
    return undefined;
  }
  out.length = head;
  const index = stack<Entry>(out, runs, INDEX_FORM, level + 1, old?.index);
  out.weight = out.height = 0;
  for (const { weight, height } of runs) {
    out.weight += weight;
    out.height = Math.max(out.height, height);
  }
  return { runs, index };
}

/** Writes a sequence, and leaves its items' weight and height in `out`. */
export function writeSequence<T>(
  out: Writer,
  items: readonly T[],
  form: Form<T>,
  old?: Layout<T>,
): Layout<T> | undefined {
  out.uint(items.length);
  return stack(out, items, form, 0, old);
}

const GEARS = new Int32Array(256).map((_, byte) => {
  const mixed = Math.imul(byte + 1, 0x9e3779b1);
  return Math.imul(mixed ^ (mixed >>> 15), 0x85ebca6b) ^ (mixed >>> 13);
});

/** Where a run of bytes ends: after 1 to 8 KiB, by a hash of its last 32 bytes. */
function endOfBytes(bytes: Uint8Array, start: number): number {
  const limit = Math.min(bytes.length, start + 8192);
  let hash = 0;
  for (let at = start + 1024 - 32; at < limit; at++) {
    hash = (hash << 1) + GEARS[bytes[at]] | 0;
    if (hash >>> 22 === 0 && at >= start + 1024) return at + 1;
  }
  return limit;
}

/** Writes bytes as a sequence. It leaves the weight and height as they are. */
export function writeBytes(out: Writer, bytes: Uint8Array): void {
  out.uint(bytes.length);
  if (bytes.length <= 64) {
    out.byte(0);
    out.byte(bytes.length);
    return out.raw(bytes);
  }
  const entries: Entry[] = [];
  for (let start = 0, end; start < bytes.length; start = end) {
    end = endOfBytes(bytes, start);
    const from = out.length;
    out.raw(bytes.subarray(start, end));
    const chunk = out.cut(BYTES, from, out.mentions.length);
    entries.push({ chunk, count: end - start });
  }
  const { weight, height } = out;
  stack(out, entries, INDEX_FORM, 1, undefined);
  Object.assign(out, { weight, height });
}
