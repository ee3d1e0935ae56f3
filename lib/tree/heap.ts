// V8 ends a process whose heap is full, so paramkit stops making nodes before then.
import { FormatError } from "./errors.ts";

/** How many nodes are made between two checks of the heap. Small files cause none. */
const INTERVAL = 2 ** 13;
/** The bytes that a node takes, roughly. */
const NODE = 100;
/** A heap this small is not checked, since loading `node:v8` takes time. */
const SMALL = 56 * 2 ** 20;
/** The part of V8's limit that only new objects may use. */
const YOUNG = 96 * 2 ** 20;
/** The share of the rest that may be filled. The remainder is for work on the nodes. */
const SHARE = 0.8;

let untilCheck = INTERVAL;

/** Counts a new node, or an object of its size. It throws if the heap is nearly full. */
export function countNode(file?: string): void {
  if (--untilCheck <= 0) checkHeap(0, file);
}

/**
 * Throws a `FormatError` that names `file` if about `bytes` more would nearly fill
 * the heap. Call it before a parser that needs much memory, since a full heap ends
 * the process with no error to catch.
 */
export function checkRoom(bytes: number, file?: string): void {
  if ((untilCheck -= Math.ceil(bytes / NODE)) <= 0) checkHeap(bytes, file);
}

function checkHeap(wanted: number, file: string | undefined): void {
  untilCheck = INTERVAL;
  // In a browser there is no way to ask.
  if (!globalThis.Deno || Deno.memoryUsage().heapUsed + wanted < SMALL) return;
  const v8 = globalThis.process.getBuiltinModule("node:v8");
  const limit = v8.getHeapStatistics().heap_size_limit - YOUNG;
  const used = v8.getHeapSpaceStatistics()
    .filter(({ space_name }) => !space_name.startsWith("new_"))
    .reduce((sum, { space_used_size }) => sum + space_used_size, 0);
  if (used + wanted <= limit * SHARE) return;
  const megabytes = Math.round(limit / 2 ** 20);
  throw new FormatError(
    `Cannot continue: the limit of ${megabytes} MB of memory is nearly reached. ` +
      `To raise it, set DENO_V8_FLAGS=--max-old-space-size=${megabytes * 2}`,
    { file },
  );
}
