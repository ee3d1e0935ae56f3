import { join } from "node:path";
import { writeAtomically } from "../../io/atomic.ts";
import { sameBytes } from "../../io/bytes.ts";
import { fileError } from "../../io/file_error.ts";
import { WrittenNames } from "../../io/names.ts";
import { removeWhenFree, whenFree } from "../../io/windows.ts";
import { HistoryError } from "../../plugin/store.ts";
import { describe, FileError } from "../../tree/mod.ts";
import { isInside } from "./commit.ts";
import type { CommittedFile } from "../history.ts";
import { isDatabase } from "../location.ts";

/** What a checkout did to a folder. */
export interface CheckoutReport {
  written: number;
  unchanged: number;
  removed: string[];
}

function lookAt(path: string): Deno.FileInfo | undefined {
  try {
    return Deno.statSync(path);
  } catch (error) {
    if (error instanceof Deno.errors.NotFound) return undefined;
    throw fileError(error, "check out the file", path);
  }
}

/** Whether a file on disk has to change. It throws if it cannot or must not. */
function differs(file: CommittedFile, path: string): boolean {
  const bytes = file.bytes();
  const info = lookAt(path);
  if (!info) return file.role !== "absent";
  const refuse = (reason: string) =>
    new FileError(`Cannot check out: ${reason} is in the way`, { file: path });
  if (info.isDirectory !== (file.role === "folder")) {
    throw refuse(info.isDirectory ? "a folder" : "a file");
  }
  if (info.isDirectory) return false;
  const isSame = file.role !== "absent" && info.isFile &&
    info.size === bytes.length && sameBytes(Deno.readFileSync(path), bytes);
  if (isSame) return false;
  if (isDatabase(path)) throw refuse("a database");
  if (info.isFile) whenFree(() => Deno.openSync(path, { write: true })).close();
  return true;
}

function onDisk<T>(folder: string, name: string, work: (path: string) => T): T {
  const path = join(folder, name);
  try {
    return work(path);
  } catch (error) {
    if (error instanceof HistoryError) throw error;
    throw fileError(error, "check out", path);
  }
}

/**
 * Those of a commit's files that differ in a folder. It reads every file and looks
 * at every target, so that a refusal comes before the first write.
 */
export function changedFiles(
  files: readonly CommittedFile[],
  folder: string,
  database: string,
): CommittedFile[] {
  const stray = files.find(({ name }) => !isInside(name));
  if (stray) {
    throw new HistoryError(
      "damaged",
      `Cannot check out ${
        describe(stray.name)
      }: it is not a path within a folder`,
      database,
    );
  }
  const names = new WrittenNames();
  for (const { name } of files) names.add(join(folder, name));
  return files.filter((f) => onDisk(folder, f.name, (at) => differs(f, at)));
}

/** Puts a commit's files into a folder, and leaves its other files alone. */
export function checkOutFiles(
  files: readonly CommittedFile[],
  folder: string,
  database: string,
  changes: readonly CommittedFile[] = changedFiles(files, folder, database),
): CheckoutReport {
  const makeFolder = (path: string) =>
    Deno.mkdirSync(path, { recursive: true });
  onDisk(folder, "", makeFolder);
  for (const { name, role, bytes } of changes) {
    onDisk(folder, name, (path) => {
      if (role === "folder") makeFolder(path);
      else if (role === "absent") removeWhenFree(path);
      else writeAtomically(path, bytes());
    });
  }
  const count = (some: readonly CommittedFile[]) =>
    some.filter(({ role }) => role === "file").length;
  return {
    written: count(changes),
    unchanged: count(files) - count(changes),
    removed: changes.filter((f) => f.role === "absent").map((f) => f.name),
  };
}
