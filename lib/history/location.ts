// Tells databases from other files. Every command that reads a file asks this,
// so it imports nothing heavy.
import { readHead } from "../io/bytes.ts";
import { schemeOf } from "../io/files.ts";
import { defaultRegistry, type Registry } from "../plugin/registry.ts";
import type { Store } from "../plugin/store.ts";
import { splitUrl } from "./names/syntax.ts";

/** A location as it may be shown: a URL loses its password. */
export function shownName(location: string): string {
  if (!schemeOf(location)) return location;
  const [base, name] = splitUrl(location);
  // Greedy, since a password may hold any character if it was not escaped.
  return base.replace(/([?&]\w*(?:password|secret|_key)=)[^&]*/gi, "$1***")
    .replace(/^([^:]*:\/\/[^:]*):.*@/s, "$1@") + (name ? `@${name}` : "");
}

/** The bytes by which a store knows its files, if the path is an ordinary file. */
export function headOf(path: string): Uint8Array | undefined {
  return readHead(path, 100);
}

/** The store that a URL's scheme or a file's first bytes call for. */
export function storeFor(
  clue: string | Uint8Array,
  registry: Registry = defaultRegistry,
): Store | undefined {
  return registry.all("stores").find((store) =>
    typeof clue === "string"
      ? store.schemes?.includes(clue)
      : store.detect?.(clue)
  );
}

/** Whether a path or a URL is a database that some store knows. */
export function isDatabase(location: string): boolean {
  const scheme = schemeOf(location);
  try {
    const clue = scheme ?? headOf(location);
    return clue !== undefined && storeFor(clue) !== undefined;
  } catch {
    return false; // Whoever reads it next says why that cannot be done.
  }
}
