// SQLite reads a file in WAL mode through two others beside it, which it cannot
// make in a read-only folder. The file can then be read alone, if it is whole.
import { pathToFileURL } from "node:url";

function stat(path: string): Deno.FileInfo | undefined {
  try {
    return Deno.statSync(path);
  } catch (error) {
    if (!(error instanceof Deno.errors.NotFound)) throw error;
  }
}

/** What is known of a file and those beside it, if it is there. */
export function inspect(path: string) {
  if (!stat(path)?.isFile) return undefined;
  const real = Deno.realPathSync(path);
  const [file, wal, journal] = ["", "-wal", "-journal"]
    .map((suffix) => stat(real + suffix));
  return {
    /** Opens the file with no locks and no other file. */
    uri: `${pathToFileURL(real).href}?immutable=1`,
    /** Changes when a writer has been at work. */
    stamp: JSON.stringify(
      [file, wal, journal]
        .map((one) => one && [one.ino, one.size, one.mtime, one.ctime]),
    ),
    /** Why the file alone is not the whole history. */
    lack: wal?.size
      ? "its -wal file may hold commits, which cannot be read"
      : journal?.size
      ? "its -journal file holds an unfinished commit, which cannot be undone"
      : undefined,
  };
}
