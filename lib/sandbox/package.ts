import { MODULE_EXTENSION } from "../startup/later.ts";

/** The URL of the folder from which this paramkit was loaded. */
export const ORIGIN: string = new URL("../../", import.meta.url).href;

/** The guest's own module, from paramkit's folder. */
export const GUEST = `lib/sandbox/guest/main${MODULE_EXTENSION}`;

/** The URL of `@paramkit/core` in a copy of paramkit. */
export function mainModule(root: string): string {
  return `${root}mod${MODULE_EXTENSION}`;
}

/** The exports of deno.json, which a packed paramkit lacks, with their modules. */
export async function entryPoints(
  root: string,
): Promise<Record<string, string>> {
  const { names } = await loadBuiltIns();
  const found: Record<string, string> = {
    "@paramkit/core": mainModule(root),
    "@paramkit/core/plugin": mainModule(`${root}lib/plugin/`),
    "@paramkit/core/run": mainModule(`${root}lib/run/`),
  };
  for (const name of names) {
    found[`@paramkit/core/${name}`] = mainModule(`${root}plugins/${name}/`);
  }
  return found;
}

/**
 * Whether a guest can load paramkit from where the host did. It can reach neither
 * a server nor a package, so a paramkit from either is copied for it.
 */
export function isUsableInPlace(): boolean {
  return ORIGIN.startsWith("file:") && !ORIGIN.includes("/node_modules/");
}

/**
 * Loads the built-in plugins, which `paramkit run` starts without when it can.
 * Deno then also fetches the npm packages that they name.
 */
export function loadBuiltIns(): Promise<{ names: string[] }> {
  return import(`${ORIGIN}built_ins${MODULE_EXTENSION}`);
}
