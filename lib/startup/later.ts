/** The file extension of modules: `deno pack` turns each `.ts` into `.js`. */
export const MODULE_EXTENSION: string = import.meta.url.endsWith(".js")
  ? ".js"
  : ".ts";

/** Why the command and the sandbox cannot start, if a bundler has moved this module. */
export const BUNDLED: string | undefined =
  /\/startup\/later\.[jt]s\b/.test(import.meta.url)
    ? undefined
    : "paramkit's command and sandbox load their modules as files, so they cannot " +
      'be bundled. Use "deno install", or leave paramkit out with --external';

/**
 * A function that imports a module, named from lib/ and without its extension.
 * Unlike a literal `import()`, it costs nothing until called. Give `T` as
 * `typeof import("…")` of the same module: see "Start-up" in docs/architecture.md.
 */
export function later<T>(module: string): () => Promise<T> {
  return () =>
    import(new URL(`../${module}${MODULE_EXTENSION}`, import.meta.url).href);
}
