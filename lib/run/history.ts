import { splitId } from "../history/names/commit_name.ts";
import { commitFiles, type FileState } from "../history/files/commit.ts";
import { shownName } from "../history/location.ts";
import { openIfThere, openTarget } from "../history/open.ts";
import { readLimited, schemeOf } from "../io/files.ts";
import { checkNotSaved } from "../sandbox/host/databases.ts";
import { factsOf, fullPath, paths, realPath, shown } from "../sandbox/paths.ts";
import type { Stage, StagedFile } from "../sandbox/stage/stage.ts";
import { FileError } from "../tree/mod.ts";
import type { RunRecord } from "./types.ts";
import { UsageError } from "./usage_error.ts";

/** Refuses a `--db` that could not undo a run, before the script starts. */
export async function checkDatabase(database: string): Promise<void> {
  if (splitId(database).id !== undefined) {
    throw new UsageError("Cannot commit to DB@ID: name the database alone");
  }
  const history = await openIfThere(database, undefined);
  await history.close(true);
  if (history.keepsFiles) return;
  throw new UsageError(
    "Cannot record a run here: this kind of database does not keep files",
    { file: shownName(database) },
  );
}

/** The working folder, or the nearest one above it that holds every file. */
function baseOf(files: StagedFile[]): string {
  const holdsAll = (folder: string) =>
    files.every(({ path }) => paths.within(folder, path));
  for (const start of [Deno.cwd(), paths.parent(files[0].path)]) {
    for (let at = start;; at = paths.parent(at)) {
      if (holdsAll(at)) return at;
      if (at === paths.parent(at)) break;
    }
  }
  throw new FileError("Cannot record files on several drives in one commit");
}

/** A commit that the run made, which a script's commits may follow. */
export interface OwnCommit {
  location: string;
  id: number;
}

/**
 * Commits files as they are, has `write` replace them, and commits them again.
 * If the second commit fails, `write` takes the files back.
 */
export async function record(
  database: string,
  title: string,
  { stage, files }: { stage: Stage; files: StagedFile[] },
  write: (last: () => Promise<void>, before: OwnCommit) => Promise<void>,
): Promise<RunRecord> {
  const location = schemeOf(database) ? database : realPath(fullPath(database));
  if (!schemeOf(database)) checkNotSaved(stage, location);
  for (const file of files) stage.checkUnchanged(file);
  const base = baseOf(files);
  const history = await openTarget(database, undefined);
  const commit = async (
    when: string,
    state: (file: StagedFile) => FileState,
  ) => {
    const states = files.values().map((file): [string, FileState] => [
      paths.below(base, file.path)!.replaceAll(paths.separator, "/"),
      state(file),
    ]);
    const options = { onWarning() {} };
    return (await commitFiles(history, `${when} ${title}`, states, options)).id;
  };
  try {
    const before = await commit(
      "Before",
      ({ path }) => factsOf(path) ? readLimited(path).bytes : "absent",
    );
    let after = 0;
    await write(async () => {
      after = await commit("After", ({ bytes }) => bytes);
    }, { location, id: before });
    return { database: history.name, before, after, folder: shown(base) };
  } finally {
    await history.close(true);
  }
}
