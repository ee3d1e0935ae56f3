import {
  describe,
  FileError,
  printWarning,
  type WarningHandler,
} from "../tree/mod.ts";
import { writeAtomically } from "./atomic.ts";
import { fileError } from "./file_error.ts";
import { limits } from "../plugin/limits.ts";
import { formatClash, type Written } from "./replace.ts";

/** A file's bytes and when it was last changed, in microseconds since 1970. */
export interface FileContent {
  bytes: Uint8Array;
  time?: number;
}

/** How `load` and `save` reach files. The sandbox puts its own in place. */
export interface Files {
  /** It answers at once, so that a commit takes attached files as they are at the call. */
  read(path: string): FileContent;
  write(
    path: string,
    bytes: Uint8Array,
    written?: Written & { onWarning?: WarningHandler },
  ): void | Promise<void>;
}

function checkLength(length: number, file: string): void {
  if (length <= limits.fileBytes) return;
  const most = limits.fileBytes / 2 ** 20;
  throw new FileError(
    `Cannot read the file: it is past the limit of ${most} MiB`,
    { file },
  );
}

/** Reads to the end, unless that is past the size limit. `size` is a guess. */
export function readStream(
  from: { readSync(bytes: Uint8Array): number | null },
  name: string,
  size: number = Math.min(65_535, limits.fileBytes),
): Uint8Array {
  checkLength(size, name);
  // One spare byte shows whether a pipe or a growing file has more.
  let bytes = new Uint8Array(size + 1);
  let length = 0;
  try {
    for (let count; (count = from.readSync(bytes.subarray(length))) !== null;) {
      checkLength(length += count, name);
      if (length < bytes.length) continue;
      const grown = Math.min(length * 2, limits.fileBytes + 1);
      bytes = new Uint8Array(bytes.buffer.transfer(grown));
    }
  } catch (error) {
    throw fileError(error, "read the file", name);
  }
  return bytes.subarray(0, length);
}

/** Reads a whole file, unless it is past the size limit. */
export function readLimited(path: string): FileContent {
  try {
    using file = Deno.openSync(path);
    const { size, mtime, isFile } = file.statSync();
    const time = mtime ? mtime.getTime() * 1000 : undefined;
    return { bytes: readStream(file, path, isFile ? size : undefined), time };
  } catch (error) {
    throw fileError(error, "read the file", path);
  }
}

/** The real disk. Its calls are synchronous, which is faster at these sizes. */
export const disk: Files = {
  read: readLimited,
  write(path, bytes, written = {}) {
    const clash = formatClash(path, bytes, written);
    if (clash) (written.onWarning ?? printWarning)(`${path}: Saving ${clash}`);
    writeAtomically(path, bytes);
  },
};

let current = disk;

/** The files that `load` and `save` use now. */
export function files(): Files {
  return current;
}

/** Sends every later `load` and `save` to other files. */
export function setFiles(replacement: Files): void {
  current = replacement;
}

/** The scheme of a URL, in lower case. A Windows drive letter is not one. */
export function schemeOf(location: string): string | undefined {
  return /^([a-z][a-z\d+.-]+):\/\//i.exec(location)?.[1].toLowerCase();
}

/** `Deno.statSync`, or nothing if that fails. */
export function statOf(path: string): Deno.FileInfo | undefined {
  try {
    return Deno.statSync(path);
  } catch {
    return undefined;
  }
}

/** A path as text, from text or from a `file:` URL. */
export async function toPath(file: string | URL): Promise<string> {
  const scheme = schemeOf(String(file));
  if (typeof file === "string" && file !== "" && !scheme) return file;
  if (scheme === "file") {
    return (await import("node:url")).fileURLToPath(file);
  }
  throw new FileError(
    `Cannot use ${describe(scheme ? `${scheme}://…` : file)} as a file: ` +
      `expected a path or a file: URL`,
  );
}

/** Where a path leads through its links, or `otherwise` if it leads nowhere. */
export function realPath(path: string, otherwise: string = path): string {
  try {
    return Deno.realPathSync(path);
  } catch {
    return otherwise;
  }
}
