import { registerHooks } from "node:module";
import type { Plugin } from "../plugin/plugin.ts";
import { type BareImports, bareImports } from "../sandbox/host/bare_imports.ts";
import { entryPoints, ORIGIN } from "../sandbox/package.ts";
import { factsOf, moduleUrl, paths } from "../sandbox/paths.ts";
import { moduleWith } from "../startup/later.ts";
import { PluginError } from "../tree/mod.ts";

/** Makes `@paramkit/core` mean this paramkit, and each bare name its target. */
async function resolveNames(bare: BareImports): Promise<void> {
  for (const target of [...bare.values()].flatMap((to) => [...to.values()])) {
    // Deno does not fetch a package that only a hook names. An import that is
    // never called makes it do so.
    await import(moduleWith(`() => import(${JSON.stringify(target)})`));
  }
  const own = await entryPoints(ORIGIN);
  registerHooks({
    resolve: (name, context, next) =>
      Object.hasOwn(own, name)
        ? { url: own[name], shortCircuit: true }
        : next(bare.get(context.parentURL!)?.get(name) ?? name, context),
    // Without a load hook, Deno resolves a module's imports before asking ours.
    load: (url, context, next) => next(url, context),
  });
}

/** The default export of a module that the user named as a plugin. */
export async function importPlugin(file: string): Promise<Plugin> {
  try {
    const url = moduleUrl(file);
    if (url.startsWith("file:") && factsOf(paths.fromUrl(url))?.isDirectory) {
      throw new Error("it is a folder. Name the module in it, such as mod.ts");
    }
    const bare = await bareImports([url]);
    // From a URL, Deno has no deno.json of ours to tell it paramkit's name.
    if (bare.size > 0 || !ORIGIN.startsWith("file:")) await resolveNames(bare);
    return (await import(url)).default;
  } catch (cause) {
    const reason = cause instanceof Error ? cause.message : String(cause);
    throw new PluginError(`Cannot load the plugin: ${reason}`, { file }, {
      cause,
    });
  }
}
