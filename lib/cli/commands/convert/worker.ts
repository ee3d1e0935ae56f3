// A thread that converts files of a folder, with the command's plugins and labels.
import { defaultRegistry } from "../../../plugin/registry.ts";
import { type Batch, work } from "./pool.ts";
import { useLabelsAndPlugins } from "../../../run/set_up.ts";

const thread = self as unknown as Worker;

thread.onmessage = async ({ data: batch }: MessageEvent<Batch>) => {
  try {
    await import(batch.entry);
    await useLabelsAndPlugins(batch.flags);
  } catch {
    return; // It has taken no job, so the other threads do them all.
  }
  if (defaultRegistry.plugins.length !== batch.plugins) return;
  await work(batch, (result) => thread.postMessage(result));
};
