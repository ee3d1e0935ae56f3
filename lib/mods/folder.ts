// A folder of files of any kind, on a disk or in a commit.
import { Buffer } from "node:buffer";
import { sameBytes } from "../io/bytes.ts";
import { codecsByExtension } from "../io/choose.ts";
import { inRegion } from "../io/base.ts";
import { type CodingOptions, decodeOwned } from "../io/coding.ts";
import { fileError } from "../io/file_error.ts";
import { readLimited, statOf } from "../io/files.ts";
import { defaultRegistry } from "../plugin/registry.ts";
import { type Param, ParamError } from "../tree/mod.ts";

/** Files by their paths from a folder, with `/` between the parts. */
export interface Folder {
  /** Its name in messages. */
  readonly label: string;
  readonly names: ReadonlySet<string>;
  /** Whether `label` is a path on the disk. */
  readonly isOnDisk?: boolean;
  read(name: string): Uint8Array;
}

/** One file of a folder. */
export interface Entry {
  readonly folder: Folder;
  readonly name: string;
}

/** A file to write, by its path from the output folder. */
export interface Made {
  readonly name: string;
  readonly bytes: Uint8Array;
  /** The name of its format, unless it is a copy. */
  readonly format?: string;
}

/** How a job on folders reads files, and reports warnings, errors and progress. */
export interface FolderOptions extends Omit<CodingOptions, "file" | "format"> {
  onWarning(message: string): void;
  /** Receives the error of a file. The job goes on to the others. */
  onError(error: ParamError): void;
  onStep?(name: string, total: number): void;
}

/** Every file below a folder, except hidden ones. Links to folders are followed. */
export function diskFolder(path: string): Folder {
  const label = path.replace(/(?<=.)[\\/]+$/, "");
  const names: string[] = [];
  function walk(below: string, above: readonly string[]): void {
    const at = `${label}/${below}`;
    let entries: Deno.DirEntry[];
    try {
      entries = [...Deno.readDirSync(at)];
    } catch (error) {
      throw fileError(error, "read the folder", at);
    }
    for (const { name, isDirectory, isFile, isSymlink } of entries) {
      if (name.startsWith(".")) continue;
      if (isDirectory) walk(`${below}${name}/`, above);
      else if (isSymlink && statOf(at + name)?.isDirectory) {
        const real = Deno.realPathSync(at + name);
        if (!above.includes(real)) walk(`${below}${name}/`, [...above, real]);
      } else if (isFile || isSymlink) names.push(below + name);
    }
  }
  walk("", [Deno.realPathSync(label)]);
  return {
    label,
    names: new Set(names.sort()),
    isOnDisk: true,
    read: (name) => readLimited(`${label}/${name}`).bytes,
  };
}

/** A file's name in messages. */
export function pathOf({ folder, name }: Entry): string {
  return `${folder.label}/${name}`;
}

/** A file's bytes. */
export function bytesOf({ folder, name }: Entry): Uint8Array {
  return folder.read(name);
}

/** A file's tree. */
export function treeOf(entry: Entry, options: FolderOptions): Promise<Param> {
  return decodeOwned(bytesOf(entry), { ...options, file: pathOf(entry) });
}

/** Whether a format claims a file's name. */
export function holdsParams(name: string): boolean {
  return codecsByExtension(defaultRegistry, inRegion(name, "")).length > 0;
}

const CHUNK = 2 ** 18;
const chunks = [new Uint8Array(CHUNK), new Uint8Array(CHUNK)];

/** Fills a buffer from a file, as far as the file goes. */
function fillFrom(file: Deno.FsFile, into: Uint8Array): Uint8Array {
  let length = 0;
  for (let count; length < CHUNK; length += count) {
    if (!(count = file.readSync(into.subarray(length)))) break;
  }
  return into.subarray(0, length);
}

/** Whether two files hold the same bytes. On a disk they may be of any size. */
export function sameFile(a: Entry, b: Entry): boolean {
  if (a.folder.isOnDisk && b.folder.isOnDisk) {
    try {
      using first = Deno.openSync(pathOf(a));
      using second = Deno.openSync(pathOf(b));
      while (true) {
        const part = fillFrom(first, chunks[0]);
        if (Buffer.compare(part, fillFrom(second, chunks[1]))) return false;
        if (part.length < CHUNK) return true;
      }
    } catch { /* Reading them whole says which file is at fault, and why. */ }
  }
  return sameBytes(bytesOf(a), bytesOf(b));
}

/** Does some work for each item, and goes on past one that is refused. */
export async function forEachFile<T extends { name: string }>(
  items: readonly T[],
  options: FolderOptions,
  work: (item: T) => void | Promise<void>,
): Promise<void> {
  for (const item of items) {
    options.onStep?.(item.name, items.length);
    try {
      await work(item);
    } catch (error) {
      if (!(error instanceof ParamError)) throw error;
      options.onError(error);
    }
  }
}
