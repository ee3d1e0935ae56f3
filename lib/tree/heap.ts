// V8 ends a process whose heap is full, so the making of nodes stops short of that.
import { FormatError } from "./errors.ts";

/** How many nodes are made between two looks at the heap. Small files cause none. */
const INTERVAL = 2 ** 16;
/** The part of V8's limit that only new objects may use. */
const YOUNG = 96 * 2 ** 20;
/** The share of the rest that may be filled. The remainder is for work on the nodes. */
const SHARE = 0.8;

let untilCheck = INTERVAL;

/** Counts a node that is about to be read, and refuses it if the heap is nearly full. */
export function countNode(file: string | undefined): void {
  if (--untilCheck === 0) checkHeap(file);
}

function checkHeap(file: string | undefined): void {
  untilCheck = INTERVAL;
  // A browser has no such module.
  const v8 = globalThis.process?.getBuiltinModule?.("node:v8");
  if (!v8) return;
  const limit = v8.getHeapStatistics().heap_size_limit - YOUNG;
  const used = v8.getHeapSpaceStatistics()
    .filter(({ space_name }) => !space_name.startsWith("new_"))
    .reduce((sum, { space_used_size }) => sum + space_used_size, 0);
  if (used <= limit * SHARE) return;
  const megabytes = Math.round(limit / 2 ** 20);
  throw new FormatError(
    `Cannot read more of the file: the limit of ${megabytes} MB of memory is nearly reached. ` +
      `To raise it, set DENO_V8_FLAGS=--max-old-space-size=${megabytes * 2}`,
    { file },
  );
}
