import { FileError } from "../../tree/mod.ts";
import { readLimited } from "../../io/files.ts";
import { moduleSource } from "../../io/module_source.ts";
import { type BareImports, bareImports } from "./bare_imports.ts";
import { covers, flagFor, type Grants, locate } from "../grants.ts";
import { entryPoints, loadBuiltIns, mainModule, ORIGIN } from "../package.ts";
import { factsOf, paths, shown } from "../paths.ts";

const PARAMKIT = /^(?:jsr:|npm:)?\/?(@paramkit\/core)(?:@[^/]+)?(\/.*)?$/;
const UTF16: Record<number, string> = {
  0xfffe: "utf-16le",
  0xfeff: "utf-16be",
};
const RELATIVE = /^\.{0,2}\//;

/** The text of a module. A local one may be untrusted, so its size is limited. */
export async function sourceAt(url: string): Promise<string> {
  if (!url.startsWith("file:")) return await moduleSource(url);
  const { bytes } = readLimited(paths.fromUrl(url));
  // As in Deno, only a byte-order mark makes a module anything but UTF-8.
  const encoding = UTF16[bytes[0] << 8 | bytes[1]] ?? "utf-8";
  return new TextDecoder(encoding).decode(bytes);
}

function denial(specifier: string, reason: string): Error {
  return new Deno.errors.NotCapable(`Cannot import ${specifier}: ${reason}`);
}

/** What decides which modules a guest gets. */
export interface ModuleRules {
  grants: Grants;
  /** The folder that the script may import from. */
  folder: string;
  /** The URLs of the script and of its mod's plugins. */
  entries: string[];
  /** The URL from which the guest loads paramkit. */
  packageUrl: string;
  /** The URLs of the plugins that the user trusts. */
  trusted: string[];
  /** Is told of each file just before it is read. */
  onRead?(path: string): void;
}

/**
 * Finds and reads modules for a guest, which can read none itself.
 *
 * A script gets its own folder, what it may read, and paramkit. Code that the
 * user trusts, which is paramkit and each `--plugin`, also gets the files and
 * packages that its own text names. So a guest that lies about who is importing
 * gains only those.
 */
export class Modules {
  readonly #trusted: Set<string>;
  #bare: BareImports | undefined;

  constructor(readonly rules: ModuleRules) {
    this.#trusted = new Set(rules.trusted);
  }

  /** The URL that a specifier stands for in the module at `parent`. */
  async resolve(specifier: string, parent: string): Promise<string> {
    const { packageUrl, entries, trusted } = this.rules;
    if ([...entries, ...trusted].includes(specifier)) return specifier;
    const [, name, part = ""] = PARAMKIT.exec(specifier) ?? [];
    if (name) {
      if (!part) return mainModule(packageUrl);
      const url = (await entryPoints(packageUrl))[name + part];
      if (url && part !== "/run") return url;
      throw denial(specifier, "paramkit has no such module for scripts");
    }
    const isUrl = RELATIVE.test(specifier) || /^(file|https?):/.test(specifier);
    const url = isUrl ? URL.parse(specifier, parent)?.href : undefined;
    const own = url?.startsWith(ORIGIN) &&
      packageUrl + url.slice(ORIGIN.length);
    if (own && Object.values(await entryPoints(packageUrl)).includes(own)) {
      return own;
    }
    const importer = await this.#trustedImporter(specifier, parent);
    if (importer) {
      await loadBuiltIns();
      this.#bare ??= await bareImports(trusted);
      const mapped = this.#bare.get(importer)?.get(specifier);
      const found = await dependency(mapped ?? specifier, importer);
      this.#trusted.add(found);
      return found;
    }
    if (url?.startsWith("file:")) return url;
    const where = parent.startsWith("file:") && URL.canParse(parent)
      ? ` in ${shown(paths.fromUrl(parent))}`
      : "";
    throw denial(
      specifier + where,
      "a sandboxed script may import only its own folder, paramkit and node: " +
        'modules. Copy the code into its folder, as "deno bundle" does',
    );
  }

  /** The host's URL for `parent`, if it is trusted and does name the specifier. */
  async #trustedImporter(
    specifier: string,
    parent: string,
  ): Promise<string | undefined> {
    const { packageUrl } = this.rules;
    const isInPackage = parent.startsWith(packageUrl) &&
      /^(lib|plugins)(\/\w+)+\.[jt]s$/.test(parent.slice(packageUrl.length));
    if (!isInPackage && !this.#trusted.has(parent)) return undefined;
    const quoted = RegExp.escape(specifier);
    const naming = `\\b(from|import|require)\\s*\\(?\\s*["']${quoted}["']`;
    if (!new RegExp(naming).test(await sourceAt(parent))) return undefined;
    return isInPackage ? ORIGIN + parent.slice(packageUrl.length) : parent;
  }

  /** The text of the module at a URL, if the guest may have it. */
  async source(url: string): Promise<string> {
    if (this.#trusted.has(url)) {
      if (url.startsWith("file:")) this.rules.onRead?.(paths.fromUrl(url));
      return await sourceAt(url);
    }
    if (!url.startsWith("file:")) throw denial(url, "it is not a file");
    const { grants, folder, entries } = this.rules;
    const path = paths.fromUrl(url);
    const real = locate(grants, path);
    const inside = real && paths.below(folder, real);
    const isOwn = entries.includes(url) ||
      inside?.split(paths.separator).every((part) => /^[^.]/.test(part));
    if (!real || !(isOwn || covers(grants, "read", real))) {
      const isLink = real && !inside && paths.within(folder, path);
      throw denial(
        shown(path),
        `it is ${inside ? "hidden" : "outside the script's folder"}. ` +
          `${flagFor("read", isLink ? real : path)} would allow it`,
      );
    }
    this.rules.onRead?.(path);
    if (!factsOf(real)?.isFile) {
      throw new FileError(
        `Cannot import ${shown(path)}: there is no such file`,
      );
    }
    return await sourceAt(paths.toUrl(real));
  }
}

/** Finds what trusted code imports, where the host's own Deno has put it. */
async function dependency(specifier: string, parent: string): Promise<string> {
  if (/^(npm|jsr):/.test(specifier)) return import.meta.resolve(specifier);
  const url = RELATIVE.test(specifier) || URL.canParse(specifier)
    ? new URL(specifier, parent).href
    : undefined;
  if (
    url && (!url.startsWith("file:") || factsOf(paths.fromUrl(url))?.isFile)
  ) {
    return url;
  }
  const { createRequire } = await import("node:module");
  try {
    return paths.toUrl(createRequire(parent).resolve(specifier));
  } catch {
    return import.meta.resolve(specifier);
  }
}
