import { describe, FileError } from "../tree/mod.ts";
import { writeAtomically } from "./atomic.ts";
import { fileError } from "./file_error.ts";
import { limits } from "../plugin/limits.ts";

/** A file's bytes and when it was last changed, in microseconds since 1970. */
export interface FileContent {
  bytes: Uint8Array;
  time?: number;
}

/** How `load` and `save` reach files. The sandbox puts its own in place. */
export interface Files {
  /** It answers at once, so that a commit takes attached files as they are at the call. */
  read(path: string): FileContent;
  write(path: string, bytes: Uint8Array): void | Promise<void>;
}

/** Reads a whole file, unless it is past the size limit. */
export function readLimited(path: string): FileContent {
  const tooLarge = () =>
    new FileError(
      `Cannot read the file: it is past the limit of ${
        limits.fileBytes / 2 ** 20
      } MiB`,
      { file: path },
    );
  try {
    using file = Deno.openSync(path);
    const { size, mtime, isFile } = file.statSync();
    if (size > limits.fileBytes) throw tooLarge();
    // One spare byte shows whether a pipe or a growing file has more.
    let bytes = new Uint8Array((isFile ? size : 65_535) + 1);
    let length = 0;
    for (let count; (count = file.readSync(bytes.subarray(length))) !== null;) {
      length += count;
      if (length > limits.fileBytes) throw tooLarge();
      if (length < bytes.length) continue;
      const grown = Math.min(length * 2, limits.fileBytes + 1);
      bytes = new Uint8Array(bytes.buffer.transfer(grown));
    }
    const time = mtime ? mtime.getTime() * 1000 : undefined;
    return { bytes: bytes.subarray(0, length), time };
  } catch (error) {
    throw fileError(error, "read the file", path);
  }
}

/** The real disk. Its calls are synchronous, which is faster at these sizes. */
export const disk: Files = { read: readLimited, write: writeAtomically };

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

/** The facts of what a path leads to, if anything is there. */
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
