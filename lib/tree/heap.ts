// V8 ends a process whose heap is full, so paramkit stops making nodes before then.
import { FormatError } from "./errors.ts";

/** How many nodes are made between two checks of the heap. Small files cause none. */
const INTERVAL = 2 ** 15;
/** A heap this small is not checked, since loading `node:v8` takes time. */
const SMALL = 24 * 2 ** 20;
/** The part of V8's limit that only new objects may use. */
const YOUNG = 96 * 2 ** 20;
/** The share of the rest that may be filled. The remainder is for work on the nodes. */
const SHARE = 0.8;

let untilCheck = INTERVAL;

/**
 * Counts a new node, and throws if the heap is nearly full. Every node's
 * constructor calls it, and so should a loop that keeps an object for each node.
 */
export function countNode(file?: string): void {
  if (--untilCheck === 0) checkHeap(file);
}

function checkHeap(file: string | undefined): void {
  untilCheck = INTERVAL;
  // In a browser there is no way to ask.
  if (!globalThis.Deno || Deno.memoryUsage().heapUsed < SMALL) return;
  const v8 = globalThis.process.getBuiltinModule("node:v8");
  const limit = v8.getHeapStatistics().heap_size_limit - YOUNG;
  const used = v8.getHeapSpaceStatistics()
    .filter(({ space_name }) => !space_name.startsWith("new_"))
    .reduce((sum, { space_used_size }) => sum + space_used_size, 0);
  if (used <= limit * SHARE) return;
  const megabytes = Math.round(limit / 2 ** 20);
  throw new FormatError(
    `Cannot hold more nodes: the limit of ${megabytes} MB of memory is nearly reached. ` +
      `To raise it, set DENO_V8_FLAGS=--max-old-space-size=${megabytes * 2}`,
    { file },
  );
}
