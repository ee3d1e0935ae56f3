import { FileError, printWarning } from "../tree/mod.ts";
import { writeAll } from "./bytes.ts";
import { fileError } from "./file_error.ts";
import {
  forbiddenIn,
  removeWhenFree,
  renameWhenFree,
  whenFree,
} from "./windows.ts";

const IS_WINDOWS = Deno.build.os === "windows";
const ABSOLUTE = IS_WINDOWS ? /^([a-z]:|[\\/])/i : /^\//;

/** The folder part of a path with its last separator, or nothing. */
export function folderOf(
  path: string,
  isWindows: boolean = IS_WINDOWS,
): string {
  // Not node:path, whose import would be a tenth of a short command's time.
  const last = isWindows ? /([\\/]|(?<=^[a-z]):)[^\\/]*$/i : /\/[^/]*$/;
  return path.slice(0, path.search(last) + 1);
}

/** The root of a path, which is empty if it is relative, and then its names. */
export function partsOf(path: string): string[] {
  const isWindows = Deno.build.os === "windows";
  const [root] =
    (isWindows
      ? /^([\\/]{2}[^\\/]+[\\/][^\\/]+[\\/]?|[a-z]:[\\/]?|[\\/]?)/i
      : /^\/?/).exec(path)!;
  const names = path.slice(root.length).split(isWindows ? /[\\/]/ : "/");
  return [root, ...names.filter((name) => name !== "" && name !== ".")];
}

/** On Windows, refuses a path that would fail, or lead to a device or a stream. */
export function checkWindowsName(path: string, file: string = path): void {
  if (Deno.build.os !== "windows") return;
  const fault = partsOf(path).slice(1).filter((name) => name !== "..")
    .map(forbiddenIn).find(Boolean);
  if (!fault) return;
  throw new FileError(`Cannot write the file: Windows forbids ${fault}`, {
    file,
  });
}

/** A new name for a temporary file in the same folder as `path`. */
export function tempBeside(path: string): string {
  return `${folderOf(path)}.paramkit-${crypto.randomUUID()}.tmp`;
}

/** Writes a file and waits until its bytes are on the disk. */
export function writeDurably(
  path: string,
  bytes: Uint8Array,
  options: Deno.OpenOptions = { createNew: true },
): void {
  using file = Deno.openSync(path, { write: true, ...options });
  writeAll(file, bytes);
  file.syncSync();
}

/** Makes the renames in a folder durable, where the system has such a thing. */
export function syncFolder(folder: string): void {
  try {
    using handle = Deno.openSync(folder || ".");
    handle.syncSync();
  } catch { /* Windows and some file systems cannot sync a folder. */ }
}

/** Removes a file if it can. For clean-up that must not hide another error. */
export function discard(path: string): void {
  try {
    removeWhenFree(path);
  } catch { /* It was never made, or is gone already. */ }
}

/** The file that a write to `path` replaces, through links, and its `FileInfo`. */
function existing(path: string): { target: string; info?: Deno.FileInfo } {
  let link: string | undefined;
  try {
    const info = Deno.lstatSync(path);
    if (!info.isSymlink) return { target: path, info };
    link = Deno.readLinkSync(path);
    const facts = Deno.statSync(path);
    // A link may lead to a pipe, which has no path.
    return {
      target: facts.isFile ? Deno.realPathSync(path) : path,
      info: facts,
    };
  } catch (error) {
    if (!(error instanceof Deno.errors.NotFound)) throw error;
    if (link === undefined) return { target: path };
    // A link to a file that is yet to be made.
    return existing(ABSOLUTE.test(link) ? link : folderOf(path) + link);
  }
}

/** Gives a replacement the mode and, if we may, the owner of the old file. */
export function inherit(path: string, old: Deno.FileInfo): void {
  if (IS_WINDOWS) return;
  try {
    Deno.chownSync(path, old.uid, old.gid);
  } catch { /* Only root may give a file away. */ }
  Deno.chmodSync(path, old.mode! & 0o7777);
}

const DATABASE = new TextEncoder().encode("SQLite format 3\0");

/**
 * Refuses to replace a read-only file, or a database with anything but a database.
 * A rename would do either without complaint. `file` is the name for the message.
 */
export function checkReplaceable(
  target: string,
  bytes: Uint8Array,
  file: string,
): void {
  const isDatabase = (head: Uint8Array) =>
    DATABASE.every((byte, at) => head[at] === byte);
  using old = whenFree(() =>
    Deno.openSync(target, { read: true, write: true })
  );
  const head = new Uint8Array(DATABASE.length).fill(255);
  old.readSync(head);
  if (isDatabase(head) && !isDatabase(bytes)) {
    throw new FileError(
      "Cannot write a file over a database: commit to it instead",
      { file },
    );
  }
}

/** A write that is ready. Nothing is replaced until `finish`. */
interface Prepared {
  finish(): void;
  /** The temporary file, if there is one. */
  temp?: string;
}

function prepareRename(path: string, bytes: Uint8Array): Prepared {
  const { target, info } = existing(path);
  // A rename would replace a device, such as standard output, with a file.
  if (info && !info.isFile) {
    return { finish: () => Deno.writeFileSync(target, bytes) };
  }
  if (info) checkReplaceable(target, bytes, path);
  if (!info && folderOf(target)) makeFolder(folderOf(target));
  const temp = tempBeside(target);
  try {
    writeDurably(temp, bytes, { createNew: true, mode: info ? 0o600 : 0o666 });
    if (info) inherit(temp, info);
  } catch (error) {
    discard(temp);
    throw error;
  }
  return {
    temp,
    finish() {
      renameWhenFree(temp, target);
      syncFolder(folderOf(target));
    },
  };
}

function makeFolder(folder: string): void {
  Deno.mkdirSync(folder, { recursive: true });
}

/**
 * Deno renames only what it may also read. With only write permission, a new file
 * is written directly, and an old one only once a whole copy lies beside it.
 */
function replaceWithoutRename(path: string, bytes: Uint8Array): void {
  if (folderOf(path)) makeFolder(folderOf(path));
  try {
    return writeDurably(path, bytes);
  } catch (error) {
    if (error instanceof Deno.errors.NotCapable) throw error;
    if (!(error instanceof Deno.errors.AlreadyExists)) {
      discard(path);
      throw error;
    }
  }
  Deno.openSync(path, { write: true }).close();
  const copy = tempBeside(path);
  try {
    writeDurably(copy, bytes);
  } catch (error) {
    discard(copy);
    throw error;
  }
  writeDurably(path, bytes, { truncate: true });
  discard(copy);
  printWarning(
    `${path}: The file was overwritten in place. For an atomic save, ` +
      `add its folder to --allow-read`,
  );
}

function isGranted(name: "read" | "write", path: string): boolean {
  return Deno.permissions.querySync({ name, path }).state === "granted";
}

function prepare(path: string, bytes: Uint8Array): Prepared {
  if (folderOf(path) === path) {
    throw new FileError("Cannot write the file: the path names a folder", {
      file: path,
    });
  }
  checkWindowsName(path);
  const folder = folderOf(path) || ".";
  if (!isGranted("read", folder) && isGranted("write", folder)) {
    return { finish: () => replaceWithoutRename(path, bytes) };
  }
  // Asked first, so that a prompt or a refusal names the folder.
  if (!isGranted("write", folder)) makeFolder(folder);
  return prepareRename(path, bytes);
}

/** Replaces some files, and none of them until all the new bytes are on the disk. */
export function writeAllAtomically(
  files: readonly (readonly [path: string, bytes: Uint8Array])[],
): void {
  const ready: Prepared[] = [];
  let done = 0;
  try {
    for (const [path, bytes] of files) ready.push(prepare(path, bytes));
    for (; done < ready.length; done++) ready[done].finish();
  } catch (error) {
    for (const { temp } of ready.slice(done)) if (temp) discard(temp);
    const [path] = files[ready.length < files.length ? ready.length : done];
    throw error instanceof FileError
      ? error
      : fileError(error, "write the file", path);
  }
}

/**
 * Replaces a file so that a failure at any point leaves the old one whole. It
 * makes missing folders, keeps the mode, and writes through a symbolic link.
 */
export function writeAtomically(path: string, bytes: Uint8Array): void {
  writeAllAtomically([[path, bytes]]);
}
