// The grammar of what records hold, read without making any node.
import { limits } from "../../plugin/limits.ts";
import type { Key } from "../../tree/mod.ts";
import type { CommittedFile } from "../history.ts";
import type { Chunk, Mention } from "./chunk.ts";
import { Cursor } from "./cursor.ts";
import {
  DISTINCT,
  FILES,
  HAS_CLASS,
  HAS_FILE,
  INDEX,
  KEYS,
  REBASED,
  ROLES,
  STAMPED,
  VALUES,
} from "./format.ts";
import { readKey, readName, skipScalar, typeOf } from "./scalars.ts";
import { cursorOf, eachItem, readSpan, type Span } from "./sequence_read.ts";

/** A container as it is stored, apart from its own times. */
export interface Body {
  chunk: Chunk;
  start: number;
  end: number;
  className: string | undefined;
  /** A struct's keys. */
  keys: Span | undefined;
  /** Whether the keys are known to be all different. */
  isDistinct: boolean;
  values: Span;
  /** The contents of a `ParamFile`. */
  file: Span | undefined;
  /** The nodes within it, with long text counting for several. */
  weight: number;
  /** Its levels of containers, itself included. */
  height: number;
}

/** A file or a folder as a commit lists it. */
export type FileItem = Omit<CommittedFile, "bytes"> & { bytes: Span };

export function readBody(cursor: Cursor, isStruct: boolean): Body {
  const start = cursor.at;
  const flags = cursor.byte();
  const className = flags & HAS_CLASS ? readName(cursor) : undefined;
  const keys = isStruct ? readSpan(cursor) : undefined;
  const values = readSpan(cursor);
  const file = flags & HAS_FILE ? readSpan(cursor) : undefined;
  const weight = cursor.uint();
  const height = cursor.uint();
  if (weight >= limits.nodes || height > limits.depth) {
    cursor.fail("a tree is past the limit on nodes or on nesting");
  }
  if (values.count > weight || (keys && keys.count !== values.count)) {
    cursor.fail("a container's counts disagree");
  }
  const { chunk, at: end } = cursor;
  const isDistinct = (flags & DISTINCT) !== 0;
  return {
    chunk,
    start,
    end,
    className,
    keys,
    isDistinct,
    values,
    file,
    weight,
    height,
  };
}

export function readFileItem(cursor: Cursor): FileItem {
  return {
    name: cursor.text(),
    role: ROLES[cursor.byte()] ?? cursor.fail("a file has an unknown role"),
    reading: cursor.text(),
    bytes: readSpan(cursor),
  };
}

const keyLists = new WeakMap<Chunk, readonly Key[]>();

/** The keys in one run. Structs with the same keys share the array. */
export function keysIn(run: Span): readonly Key[] {
  const known = run.end < 0 ? keyLists.get(run.chunk) : undefined;
  if (known?.length === run.count) return known;
  const keys: Key[] = [];
  eachItem(run, KEYS, (cursor) => keys.push(readKey(cursor)));
  if (run.end < 0) keyLists.set(run.chunk, keys);
  return keys;
}

/** Moves past a node, and gives its body or its bytes, if it has either. */
export function skipNode(cursor: Cursor): Body | Span | undefined {
  const tag = cursor.byte();
  const type = typeOf(cursor, tag);
  if (tag & STAMPED) cursor.skip(8);
  if (type !== "list" && type !== "struct") return skipScalar(cursor, tag);
  if (tag & REBASED) cursor.skip(8);
  return readBody(cursor, type === "struct");
}

/** Moves past a node, and adds what it names to `found`. */
export function scanNode(cursor: Cursor, found: Mention[]): void {
  const part = skipNode(cursor);
  if (part && "values" in part) scanBody(part, found);
  else if (part) scanSpan(part, -1, found);
}

export function scanBody(body: Body, found: Mention[]): void {
  if (body.className !== undefined) found.push(body.className);
  if (body.keys) scanSpan(body.keys, KEYS, found);
  scanSpan(body.values, VALUES, found);
  if (body.file) scanSpan(body.file, -1, found);
}

export function scanSpan(span: Span, kind: number, found: Mention[]): void {
  scanItems(cursorOf(span, kind), span.level > 0 ? INDEX : kind, found);
}

function scanItems(cursor: Cursor, kind: number, found: Mention[]): void {
  while (!cursor.isDone) {
    if (kind === VALUES) scanNode(cursor, found);
    else if (kind === FILES) scanSpan(readFileItem(cursor).bytes, -1, found);
    else if (kind !== INDEX) return;
    else {
      cursor.uint();
      found.push(cursor.link());
    }
  }
}

/** The records and classes that a record refers to. It must have been read. */
export function mentionsOf(chunk: Chunk): readonly Mention[] {
  if (chunk.mentions) return chunk.mentions;
  const cursor = new Cursor(chunk, 0, chunk.data!.length);
  const found: Mention[] = [];
  scanItems(cursor, cursor.byte(), found);
  return chunk.mentions = found;
}
