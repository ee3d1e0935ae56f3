import { pathToFileURL } from "node:url";
import type { Plugin } from "../plugin/plugin.ts";
import { PluginError } from "../tree/mod.ts";

/** The default export of a module that the user named with `--plugin`. */
export async function importPlugin(file: string): Promise<Plugin> {
  const url = /^(jsr|npm|https?|file):/.test(file)
    ? file
    : pathToFileURL(file).href;
  try {
    return (await import(url)).default;
  } catch (cause) {
    const reason = cause instanceof Error ? cause.message : String(cause);
    throw new PluginError(`Cannot load the plugin: ${reason}`, { file }, {
      cause,
    });
  }
}
