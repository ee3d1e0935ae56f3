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

const LIB = new URL("../", import.meta.url).href;

/** What `loadTogether` has imported, by URL. Even a repeated `import()` takes time. */
const loaded = new Map<string, unknown>();

/** A function that imports the module at its `url`. */
export interface Loader<T = unknown> {
  (): Promise<T>;
  url: string;
}

/**
 * A function that imports a module, named from lib/ and without its extension.
 * Unlike a literal `import()`, it costs nothing until called. Give `T` as
 * `typeof import("…")` of the same module: see "Start-up" in docs/architecture.md.
 */
export function later<T>(module: string): Loader<T> {
  const url = `${LIB}${module}${MODULE_EXTENSION}`;
  const load = async () => loaded.get(url) as T ?? await import(url);
  return Object.assign(load, { url });
}

/** The URL of a module with some code. */
export function moduleWith(code: string): string {
  return `data:text/javascript,${encodeURIComponent(code)}`;
}

/**
 * Imports some modules in order, as one. For each `import()` Deno goes over every
 * module that it reaches, and those that run at once each load what they share.
 */
export async function loadTogether(loaders: readonly Loader[]): Promise<void> {
  const lines = loaders.map(({ url }, at) =>
    `export * as m${at} from ${JSON.stringify(url)};`
  );
  const modules = await import(moduleWith(lines.join("")));
  loaders.forEach(({ url }, at) => loaded.set(url, modules[`m${at}`]));
}
