/** How modules end here: `deno pack` turns each `.ts` into `.js`. */
export const ENDING: string = import.meta.url.endsWith(".js") ? ".js" : ".ts";

/**
 * A function that imports a module, named from lib/ and without its ending.
 *
 * Before it runs a line, Deno reads every module that a literal `import()` names,
 * and all that those name. For the command line that is a fifth of a short run.
 * Give `T` as `typeof import("…")`, which costs nothing and also tells
 * `deno pack` that the module is used.
 */
export function later<T>(module: string): () => Promise<T> {
  return () => import(new URL(`../${module}${ENDING}`, import.meta.url).href);
}
