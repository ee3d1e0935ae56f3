// A thread that converts files of a folder, with the command's plugins and labels.
import { type Batch, work } from "./convert_pool.ts";
import { applySharedFlags } from "./shared_flags.ts";

const thread = self as unknown as Worker;

thread.onmessage = async ({ data: batch }: MessageEvent<Batch>) => {
  await import(batch.entry);
  await applySharedFlags(batch.flags);
  await work(batch, (outcome) => thread.postMessage(outcome));
};
