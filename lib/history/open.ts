import { fileError } from "../io/file_error.ts";
import { schemeOf } from "../io/files.ts";
import { defaultRegistry } from "../plugin/registry.ts";
import { HistoryError } from "../plugin/store.ts";
import type { Store, StoreOptions } from "../plugin/store.ts";
import { describe, FileError, printWarning, ValueError } from "../tree/mod.ts";
import type { History } from "./history.ts";
import { headOf, shownName, storeFor } from "./location.ts";
import type { OpenOptions } from "./options.ts";

/** How `ParamDB.open` reaches a history. The sandbox puts its own in place. */
export type Opener = (
  location: string,
  options: OpenOptions,
) => Promise<History>;

const DEFAULT_TIMEOUT = 10_000;

/** A file's first bytes, or nothing if it is yet to be made. */
function look(path: string, mustExist: boolean): Uint8Array | undefined {
  try {
    const head = headOf(path);
    if (head) return head.length > 0 ? head : undefined;
  } catch (error) {
    if (error instanceof Deno.errors.NotFound && !mustExist) return undefined;
    throw fileError(error, "open the history", path);
  }
  throw new HistoryError(
    "not-a-database",
    "Cannot open the history: it is a folder or a device, not a database",
    path,
  );
}

/**
 * Refuses to make a file of a mistyped URL, or of libpq's `host=… password=…`.
 * The error leaves the text out, as it may hold a password.
 */
function checkNotServer(path: string, { registry }: OpenOptions): void {
  const scheme = /^(\w{2,})(:|\/\/)/.exec(path)?.[1].toLowerCase();
  const isUrl = scheme && /[:@]/.test(path) && storeFor(scheme, registry);
  if (isUrl || /(^|\s)(host|dbname|password)=\S*\s+\w+=/.test(path)) {
    throw new HistoryError(
      "not-a-database",
      "Cannot open the history: a server is named as in postgres://USER@HOST/DATABASE",
      "the location",
    );
  }
}

function chooseStore(location: string, options: OpenOptions): Store {
  const { registry = defaultRegistry, readOnly = false } = options;
  const named = options.store === undefined
    ? undefined
    : registry.get("stores", options.store);
  const scheme = schemeOf(location);
  const clue = scheme ??
    (location === ":memory:" ? undefined : look(location, readOnly));
  const refuse = (reason: string) =>
    new HistoryError(
      "not-a-database",
      `Cannot open the history: ${reason}`,
      shownName(location),
    );
  if (clue === undefined) {
    checkNotServer(location, options);
    if (!named?.schemes) return named ?? registry.get("stores", "sqlite");
    throw refuse(`the ${named.name} store takes a URL`);
  }
  const found = storeFor(clue, registry);
  if (found && (!named || named === found)) return found;
  throw refuse(
    found
      ? `it is a ${found.name} database, not a ${named!.name} one`
      : scheme
      ? `no store takes ${scheme}:// URLs`
      : "the file is not a database",
  );
}

async function connect(
  store: Store,
  location: string,
  options: StoreOptions,
): Promise<History> {
  const connection = await store.open(location, options);
  if ("read" in connection) {
    const { RecordHistory } = await import("./record_history.ts");
    return new RecordHistory(connection, options.name);
  }
  const { SnapshotHistory } = await import("./snapshot_history.ts");
  return new SnapshotHistory(connection, options.name);
}

/** Opens the real database at a path or a URL. */
export async function openStore(
  location: string,
  options: OpenOptions,
): Promise<History> {
  const { readOnly = false, timeout = DEFAULT_TIMEOUT } = options;
  if (!(timeout >= 0)) {
    throw new ValueError(
      `Cannot use ${describe(timeout)} as a timeout: expected milliseconds`,
    );
  }
  return await connect(chooseStore(location, options), location, {
    name: shownName(location),
    readOnly,
    timeout: Math.min(Math.ceil(timeout), 2 ** 31 - 1),
    onWarning: options.onWarning ?? printWarning,
  });
}

/** Opens a file read-only. If it is missing, an empty history stands in for it. */
export async function openIfThere(
  location: string,
  store: string | undefined,
): Promise<History> {
  try {
    // A server warns of a missing history, which is expected here.
    const onWarning = schemeOf(location) ? () => {} : undefined;
    return await openStore(location, { store, readOnly: true, onWarning });
  } catch (error) {
    const isMissing = error instanceof FileError &&
      error.cause instanceof Deno.errors.NotFound;
    if (!isMissing) throw error;
    return await connect(chooseStore(location, { store }), ":memory:", {
      name: location,
      readOnly: false,
      timeout: 0,
    });
  }
}

/**
 * Opens a history for a command to add to. A missing file is made only by the
 * first commit, so that input which is refused leaves nothing behind.
 */
export async function openTarget(
  location: string,
  store: string | undefined,
  onWarning?: (message: string) => void,
): Promise<History> {
  if (schemeOf(location) || look(location, false)) {
    return await openStore(location, { store, onWarning });
  }
  const standIn = await openIfThere(location, store);
  const close = standIn.close.bind(standIn);
  const entry = standIn.entry.bind(standIn);
  let real: History | undefined;
  const name = chooseStore(location, { store }).name;
  const deferred: Partial<History> = {
    async append(commits, expectedHead) {
      if (!real && expectedHead) return undefined;
      real ??= await openStore(location, { store: name });
      return await real.append(commits, expectedHead);
    },
    entry: (id) => real?.entry(id) ?? entry(id),
    async close(isFinal) {
      await real?.close(isFinal);
      await close(isFinal);
    },
  };
  const { tags } = standIn;
  Object.defineProperty(standIn, "tags", { get: () => real?.tags ?? tags });
  return Object.assign(standIn, deferred);
}

/** Opens a history: the real database, unless `setOpener` has replaced it. */
export let openHistory: Opener = openStore;

/** Replaces how every later `ParamDB.open` reaches its history. */
export function setOpener(replacement: Opener): void {
  openHistory = replacement;
}
