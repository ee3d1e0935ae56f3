import { registerHooks } from "node:module";
import { pathToFileURL } from "node:url";
import type { Plugin } from "../plugin/plugin.ts";
import { entryPoints, ORIGIN } from "../sandbox/package.ts";
import { PluginError } from "../tree/mod.ts";

/**
 * Makes `@paramkit/core` mean this paramkit. Deno knows that name only when it
 * has our deno.json, which it has not when paramkit is loaded from a URL.
 */
function shareOwnName(): void {
  const own = entryPoints(ORIGIN);
  registerHooks({
    resolve: (specifier, context, next) =>
      Object.hasOwn(own, specifier)
        ? { url: own[specifier], shortCircuit: true }
        : next(specifier, context),
    // Without a load hook, Deno resolves a module's imports before asking ours.
    load: (url, context, next) => next(url, context),
  });
}

if (!ORIGIN.startsWith("file:")) shareOwnName();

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
