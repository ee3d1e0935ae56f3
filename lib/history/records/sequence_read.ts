import { limits } from "../../plugin/limits.ts";
import type { Chunk } from "./chunk.ts";
import { Cursor } from "./cursor.ts";
import { BYTES, INDEX, MAX_LEVEL } from "./format.ts";

/** A stretch of a sequence: items at level 0, and above that an index of spans. */
export interface Span {
  chunk: Chunk;
  /** Where it lies in the record. An `end` of -1 means that it is all of it. */
  start: number;
  end: number;
  level: number;
  count: number;
}

/** More than any sequence within the limits is cut into. */
const MAX_RUNS = 2 ** 22;

/** Moves past a sequence, and gives its top span. */
export function readSpan(cursor: Cursor): Span {
  const count = cursor.uint();
  const level = cursor.byte();
  if (level > MAX_LEVEL) cursor.fail("an index has too many levels");
  const start = cursor.skip(cursor.byte());
  return { chunk: cursor.chunk, start, end: cursor.at, level, count };
}

/** A cursor over a span whose record has been read, in a sequence of a kind. */
export function cursorOf(span: Span, kind: number): Cursor {
  const { chunk, start, end, level } = span;
  if (end >= 0) return new Cursor(chunk, start, end);
  const cursor = new Cursor(chunk, 0, chunk.data!.length);
  if (cursor.byte() !== (level > 0 ? INDEX : kind)) {
    cursor.fail("a record is of the wrong kind");
  }
  return cursor;
}

/** The spans that an index names. */
export function spansUnder(span: Span): Span[] {
  const cursor = cursorOf(span, INDEX);
  const spans: Span[] = [];
  let left = span.count;
  while (!cursor.isDone) {
    const count = cursor.uint();
    if (count === 0 || (left -= count) < 0) break;
    const chunk = cursor.link();
    spans.push({ chunk, start: 1, end: -1, level: span.level - 1, count });
  }
  if (left !== 0 || !cursor.isDone) cursor.fail("an index does not add up");
  return spans;
}

/** The spans that hold a sequence's items, read a level at a time. */
export function runsOf(top: Span): Span[] {
  let spans = [top];
  for (let level = top.level; level > 0; level--) {
    const above = spans;
    spans = [];
    for (const index of above) {
      for (const span of spansUnder(index)) spans.push(span);
      if (spans.length > MAX_RUNS) {
        throw top.chunk.reader!.damaged("an index names too many records");
      }
    }
    top.chunk.reader!.readNow(spans.map((span) => span.chunk), top.chunk);
  }
  return spans;
}

/** Reads each item of a run, which must hold just as many as its index says. */
export function eachItem(
  run: Span,
  kind: number,
  read: (cursor: Cursor) => void,
): void {
  const cursor = cursorOf(run, kind);
  for (let left = run.count; left > 0; left--) read(cursor);
  if (!cursor.isDone) cursor.fail("a record holds more than it should");
}

/** A sequence of bytes, whole. */
export function readBytes(top: Span): Uint8Array {
  const reader = top.chunk.reader!;
  if (top.count > limits.fileBytes) {
    throw reader.damaged("a file or text is past the size limit");
  }
  const runs = runsOf(top);
  const bytes = new Uint8Array(top.count);
  let done = 0;
  for (const run of runs) {
    const cursor = cursorOf(run, BYTES);
    bytes.set(cursor.bytes.subarray(cursor.skip(run.count), cursor.at), done);
    if (!cursor.isDone) cursor.fail("a record holds more than it should");
    done += run.count;
  }
  return bytes;
}
