// Deno reads one deno.json, which is paramkit's. So the bare names that a
// trusted plugin imports are looked up here, in the plugin's own.
import { load } from "../../io/load_save.ts";
import { factsOf, paths } from "../paths.ts";

/** For the URL of each module, what its bare names stand for. */
export type BareImports = Map<string, Map<string, string>>;

const SPECIFIER = /\b(?:from|import)\s*\(?\s*["']([^"'\s]+)["']/g;
const RELATIVE = /^\.{0,2}\//;

/** The `imports` of the nearest deno.json above a file, with full targets. */
async function importMapFor(path: string): Promise<[string, string][]> {
  for (let at = path; at !== paths.parent(at);) {
    at = paths.parent(at);
    const file = ["deno.json", "deno.jsonc"].map((name) => paths.join(at, name))
      .find(factsOf);
    if (!file) continue;
    const [imports] = (await load(file, { format: "json" })).getAll("imports");
    return Object.entries(imports?.toJSON() ?? {})
      .sort(([a], [b]) => b.length - a.length)
      .map(([name, to]) => [name, new URL(`${to}`, paths.toUrl(file)).href]);
  }
  return [];
}

function lookUp(
  map: [string, string][],
  specifier: string,
): string | undefined {
  for (const [name, target] of map) {
    const hasParts = name.endsWith("/") ||
      (/^(npm|jsr):/.test(target) && specifier[name.length] === "/");
    if (specifier === name || (hasParts && specifier.startsWith(name))) {
      return target.replace(/^(npm|jsr):\//, "$1:") +
        specifier.slice(name.length);
    }
  }
}

/** Finds the bare names in plugins, and in the files that they import. */
export async function bareImports(plugins: string[]): Promise<BareImports> {
  const found: BareImports = new Map();
  for (const plugin of plugins) {
    let map: [string, string][] | undefined;
    const modules = new Set([plugin]);
    for (const url of modules) {
      const path = url.startsWith("file:") && paths.fromUrl(url);
      if (!path || factsOf(path)?.isDirectory !== false) continue;
      for (const [, name] of Deno.readTextFileSync(path).matchAll(SPECIFIER)) {
        if (RELATIVE.test(name)) modules.add(URL.parse(name, url)?.href ?? url);
        else if (!URL.canParse(name) && !/^@paramkit\/core(\/|$)/.test(name)) {
          map ??= await importMapFor(paths.fromUrl(plugin));
          const target = lookUp(map, name);
          if (!target) continue;
          found.set(url, (found.get(url) ?? new Map()).set(name, target));
          modules.add(target);
        }
      }
    }
  }
  return found;
}
