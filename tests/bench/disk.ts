import { statfsSync } from "node:fs";
import { tmpdir } from "node:os";
import { PROJECT, tempDir } from "../support/mod.ts";

/** Linux's numbers for tmpfs and ramfs. */
const IN_MEMORY = [0x01021994, 0x858458f6];

/**
 * A temporary folder on a real disk, where a sync costs what it should. If the
 * system's is in memory, it is in the checkout's `out`, which git ignores.
 */
export function diskDir() {
  if (!IN_MEMORY.includes(statfsSync(tmpdir()).type)) return tempDir();
  Deno.mkdirSync(`${PROJECT}/out`, { recursive: true });
  return tempDir(`${PROJECT}/out`);
}
