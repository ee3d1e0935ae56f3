// A thread that converts files of a folder, with the command's plugins and labels.
import { disk, setFiles } from "../../../io/files.ts";
import { defaultRegistry } from "../../../plugin/registry.ts";
import { type Batch, type ConversionResult, work } from "./pool.ts";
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
  let output: ConversionResult["output"];
  setFiles({
    read: disk.read,
    write(path, bytes, written) {
      output = [path, bytes, { format: written?.format }];
    },
  });
  await work(batch, (result) => {
    thread.postMessage({ ...result, output });
    output = undefined;
  });
};
