import {
  checkReplaceable,
  inherit,
  tempBeside,
  writeDurably,
} from "../../io/atomic.ts";
import { fileError } from "../../io/file_error.ts";
import { renameWhenFree, whenFree } from "../../io/windows.ts";
import { printWarning } from "../../tree/mod.ts";
import {
  Journal,
  type Move,
  type Plan,
  syncMoves,
  tidy,
  undo,
} from "./journal.ts";
import { factsOf, paths, shown } from "../paths.ts";
import { markOf, markOfBytes } from "./mark.ts";
import type { Stage, StagedFile } from "./stage.ts";

function missingFolders(files: StagedFile[]): string[] {
  const found = new Set<string>();
  for (const { path } of files) {
    let at = paths.parent(path);
    for (; !found.has(at) && !factsOf(at); at = paths.parent(at)) found.add(at);
  }
  return [...found].sort((a, b) => a.length - b.length);
}

/** Writes the new content and keeps the old, both beside the target. */
function prepare(move: Move, bytes: Uint8Array): void {
  const old = factsOf(move.target);
  if (old) checkReplaceable(move.target, bytes, shown(move.target));
  const mode = old ? 0o600 : 0o666;
  writeDurably(move.temp, bytes, { createNew: true, mode });
  if (old) {
    inherit(move.temp, old);
    try {
      Deno.linkSync(move.target, move.backup);
    } catch {
      // The FAT of an SD card has no hard links.
      whenFree(() => Deno.copyFileSync(move.target, move.backup));
      using copy = whenFree(() => Deno.openSync(move.backup, { write: true }));
      copy.syncSync();
    }
  }
  move.fresh = markOfBytes(bytes);
}

function writing<T>(path: string, work: () => T): T {
  try {
    return work();
  } catch (error) {
    throw fileError(error, "write the file", shown(path));
  }
}

/**
 * Puts staged files in place, all or none. `last` runs once they are there, and
 * if it throws they are taken back.
 */
export async function commitStagedFiles(
  stage: Stage,
  files: StagedFile[],
  journals: string,
  last: () => Promise<void>,
): Promise<void> {
  if (files.length === 0) return await last();
  for (const file of files) stage.checkUnchanged(file);
  const moves = files.map(({ path }): Move => ({
    target: path,
    temp: tempBeside(path),
    backup: tempBeside(path),
    old: writing(path, () => markOf(path)),
  }));
  const folders = missingFolders(files);
  const plan: Plan = { direction: "back", moves, folders };
  let journal!: Journal;
  writing(journals, () => journal = new Journal(journals));
  let isFinished = false;
  try {
    writing(journals, () => journal.record(plan));
    for (const folder of folders) {
      writing(folder, () => Deno.mkdirSync(folder, { recursive: true }));
    }
    moves.forEach((move, at) =>
      writing(move.target, () => prepare(move, files[at].bytes))
    );
    writing(journals, () => journal.record({ ...plan, direction: "forward" }));
    moves.forEach(({ temp, target }, at) => {
      stage.checkUnchanged(files[at]);
      writing(target, () => renameWhenFree(temp, target));
    });
    syncMoves(plan);
    await last();
    tidy(plan);
    isFinished = true;
  } catch (error) {
    try {
      journal.record(plan);
    } catch { /* The disk may be full, and undoing needs no room. */ }
    try {
      undo(plan, printWarning);
    } catch (cause) {
      const action = "put every old file back, which the next run will try";
      throw fileError(cause, action, shown(moves[0].target));
    }
    isFinished = true;
    throw error;
  } finally {
    journal.close(isFinished);
  }
}
