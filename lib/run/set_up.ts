import { fileError } from "../io/file_error.ts";
import { useLabelFile } from "../io/labels.ts";
import "../io/usual_labels.ts";
import { use } from "../plugin/registry.ts";
import { later } from "../startup/later.ts";

const loadImportPlugin = later<typeof import("./import_plugin.ts")>(
  "run/import_plugin",
);

/** Loads the labels and plugins that the user named, for this whole thread. */
export async function useLabelsAndPlugins(
  named: { labels?: string[]; encoding?: string; plugin?: string[] },
): Promise<void> {
  for (const file of named.labels ?? []) {
    try {
      Deno.statSync(file);
    } catch (error) {
      throw fileError(error, "read the labels", file);
    }
  }
  useLabelFile(named.labels, named.encoding);
  for (const file of named.plugin ?? []) {
    const { importPlugin } = await loadImportPlugin();
    use(await importPlugin(file));
  }
}
