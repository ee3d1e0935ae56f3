import { ENDING } from "../startup/later.ts";

/** The URL of the folder from which this paramkit was loaded. */
export const ORIGIN: string = new URL("../../", import.meta.url).href;

/** The guest's own module, from paramkit's folder. */
export const GUEST = `lib/sandbox/guest/main${ENDING}`;

/** The plugins that deno.json exports. A packed paramkit has no deno.json. */
const PLUGINS = [
  "prc",
  "paramxml",
  "json",
  "csv",
  "validators",
  "taxcalc",
  "sqlite",
  "paramdb",
  "postgres",
];

/** The names by which a script imports paramkit, with their modules. */
export function entryPoints(root: string): Record<string, string> {
  const folders = [
    ["", ""],
    ["/plugin", "lib/plugin/"],
    ...PLUGINS.map((name) => [`/${name}`, `plugins/${name}/`]),
  ];
  return Object.fromEntries(
    folders.map((
      [name, folder],
    ) => [`@paramkit/core${name}`, `${root}${folder}mod${ENDING}`]),
  );
}

/**
 * Whether a guest can load paramkit from where the host did. It can reach neither
 * a server nor a package, so a paramkit from either is copied for it.
 */
export function isUsableInPlace(): boolean {
  return ORIGIN.startsWith("file:") && !ORIGIN.includes("/node_modules/");
}

/**
 * Loads the built-in plugins, which a host with a head start may be without. Deno
 * then also fetches the packages that they name.
 */
export async function loadBuiltIns(): Promise<void> {
  await import(`${ORIGIN}built_ins${ENDING}`);
}
