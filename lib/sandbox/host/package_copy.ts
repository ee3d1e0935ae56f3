// The copy starts from these. Named here, they are fetched with the rest of paramkit.
/// <reference path="../../../mod.ts" />
/// <reference path="../../../plugins/common.ts" />
import { writeAtomically } from "../../io/atomic.ts";
import { MODULE_EXTENSION } from "../../startup/later.ts";
import type { Home } from "./home.ts";
import { GUEST, mainModule, ORIGIN } from "../package.ts";
import { sourceAt } from "./modules.ts";
import { factsOf, paths } from "../paths.ts";

const RELATIVE_IMPORT = /\b(?:from|import)\s*\(?\s*"(\.\.?\/[^"\n]+)"/g;
const COMMENT = /^ *(\/\*[^]*?\*\/|\/\/.*)/gm;

/** Never called: `deno pack` builds only the modules that some import names. */
export const keepGuest = (): Promise<unknown> => import("../guest/main.ts");

/** The text of every module that the guest may load, by its URL. */
async function gather(): Promise<Map<string, string>> {
  const sources = new Map<string, string>();
  const visit = async (url: string): Promise<void> => {
    if (sources.has(url) || !url.startsWith(ORIGIN)) return;
    sources.set(url, "");
    const source = await sourceAt(url);
    sources.set(url, source);
    const found = source.replace(COMMENT, "").matchAll(RELATIVE_IMPORT);
    await Promise.all(found.map(([, to]) => visit(new URL(to, url).href)));
  };
  const common = `${ORIGIN}plugins/common${MODULE_EXTENSION}`;
  await Promise.all([ORIGIN + GUEST, mainModule(ORIGIN), common].map(visit));
  return sources;
}

/** Copies paramkit to a folder named by its hash, and gives that folder's URL. */
export async function copyPackage(home: Home): Promise<string> {
  const encoder = new TextEncoder();
  const sources = [...await gather()].sort(([a], [b]) => a < b ? -1 : 1);
  const all = encoder.encode(JSON.stringify(sources));
  const digest = new Uint8Array(await crypto.subtle.digest("SHA-256", all));
  const folder = paths.join(home.copies, digest.toHex().slice(0, 32));
  const complete = paths.join(folder, "complete");
  if (!factsOf(complete)) {
    for (const [url, source] of sources) {
      const path = paths.resolve(folder, url.slice(ORIGIN.length));
      writeAtomically(path, encoder.encode(source));
    }
    writeAtomically(complete, new Uint8Array());
  }
  return `${paths.toUrl(folder)}/`;
}
