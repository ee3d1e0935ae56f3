import { FileError } from "../tree/mod.ts";

/** What a registry says of one version of a package. */
interface Version {
  manifest: Record<string, { checksum: string } | undefined>;
  /** Deno puts this in a `vendor` folder's copy, whose files are the user's to edit. */
  lockfileChecksum?: string;
}

/** Throws if a module is JSR's, and its text is not what was published. */
async function checkPublished(url: string, source: string): Promise<void> {
  const registry = new URL(Deno.env.get("JSR_URL") || "https://jsr.io").href
    .replace(/\/?$/, "/");
  const [, name, path] = url.startsWith(registry) &&
      /^(@[^/]+\/[^/]+\/[^/]+)(\/[^?#]+)/.exec(url.slice(registry.length)) ||
    [];
  if (!name) return;
  // Deno has this in its cache, and has held it to the lock file.
  const { manifest, lockfileChecksum }: Version =
    (await import(`${registry}${name}_meta.json`, { with: { type: "json" } }))
      .default;
  if (lockfileChecksum) return;
  // An import as text drops a byte-order mark.
  for (const text of [source, `\ufeff${source}`]) {
    const bytes = new TextEncoder().encode(text);
    const sum = new Uint8Array(await crypto.subtle.digest("SHA-256", bytes));
    const published = manifest[decodeURIComponent(path)]?.checksum;
    if (published === `sha256-${sum.toHex()}`) return;
  }
  throw new FileError(
    "Cannot use the module: it does not match the registry's checksum. " +
      "Install again with --reload",
    { file: url },
  );
}

/**
 * The text of a module, for code that is run elsewhere. A remote one comes from
 * Deno's cache, and is held to JSR's checksum, which Deno skips for an import as
 * text. Offline, it is in the cache only if an import names it. A type import will do.
 */
export async function moduleSource(url: string): Promise<string> {
  if (url.startsWith("file:")) return await Deno.readTextFile(new URL(url));
  let source: string;
  try {
    source = (await import(url, { with: { type: "text" } })).default;
  } catch (cause) {
    const reason = `Cannot fetch the module: ${(cause as Error).message}`;
    throw new FileError(reason, { file: url }, { cause });
  }
  // Only now does Deno know the version that a jsr: specifier stands for.
  await checkPublished(import.meta.resolve(url), source);
  return source;
}
