// deno-lint-ignore-file no-process-global -- importing it would slow every command
import { codecsByExtension, hasEstablishedFormat } from "../io/choose.ts";
import { fileError } from "../io/file_error.ts";
import { statOf } from "../io/files.ts";
import { givesWay } from "../plugin/giving_way.ts";
import { defaultRegistry } from "../plugin/registry.ts";
import { counted, progress, say } from "./print/terminal.ts";

/** The least time between two lines of progress, in milliseconds. */
const PROGRESS_PAUSE = 50;

/** Joins paths. node:path is not imported, as a command on files would pay for it. */
export function join(...parts: string[]): string {
  return process.getBuiltinModule("node:path").join(...parts);
}

/** Whether a path names a folder, or a link to one. */
export function isFolder(path: string): boolean {
  return statOf(path)?.isDirectory ?? false;
}

/** Whether a format claims a file's extension. A label file holds no parameters. */
function isParamFile(name: string): boolean {
  return name.toLowerCase() !== "paramlabels.csv" &&
    codecsByExtension(defaultRegistry, name).length > 0;
}

/** What a walk of a folder found. */
export interface Found {
  /** The files, by their paths from the folder, in order of name. */
  names: string[];
  /** An error for each folder that could not be read. */
  errors: Error[];
}

/**
 * The parameter files below a folder. Hidden names are passed over,
 * and so are links to folders, which could lead in a circle.
 */
export function walkFolder(folder: string): Found {
  const found: Found = { names: [], errors: [] };
  function walk(below: string): void {
    const path = join(folder, below);
    let entries: Deno.DirEntry[] = [];
    try {
      entries = [...Deno.readDirSync(path)];
    } catch (error) {
      found.errors.push(fileError(error, "read the folder", path) as Error);
    }
    entries.sort((a, b) => a.name < b.name ? -1 : 1);
    for (const { name, isDirectory, isFile, isSymlink } of entries) {
      if (name.startsWith(".")) continue;
      if (isDirectory) walk(join(below, name));
      else if (isFile || (isSymlink && !isFolder(join(path, name)))) {
        if (isParamFile(name)) found.names.push(join(below, name));
      }
    }
  }
  walk("");
  return found;
}

/**
 * Which of a folder's files a command takes. A folder of JSON may also hold a
 * config.toml or a templated .yml that is not meant. So formats added after the
 * first release are taken only when `format` names one, or when there is nothing
 * else.
 */
export function filesMeant(names: string[], format?: string): string[] {
  const codec = defaultRegistry.find("codecs", format ?? "");
  if (codec && givesWay(codec)) {
    return names.filter((name) =>
      codecsByExtension(defaultRegistry, name).includes(codec)
    );
  }
  const meant = names.filter((name) =>
    hasEstablishedFormat(defaultRegistry, name)
  );
  return meant.length > 0 ? meant : names;
}

/** Says which files were passed over. It is no warning, so `--strict` allows it. */
export function notePassedOver(names: string[], advice: string): void {
  if (names.length === 0) return;
  const some = names.slice(0, 3).join(", ") + (names.length > 3 ? ", …" : "");
  say(`Passed over ${counted(names.length, "file")} (${some}). ${advice}`);
}

/** A count of files done, shown on a terminal. Clear it before printing. */
export class Progress {
  #done = 0;
  #shownAt = -Infinity;

  constructor(readonly total: number) {}

  /** Counts one more file. */
  step(name: string): void {
    this.#done++;
    if (this.total < 2 || performance.now() - this.#shownAt < PROGRESS_PAUSE) {
      return;
    }
    this.#shownAt = performance.now();
    progress(`${this.#done}/${this.total} ${name}`);
  }

  /** Takes the line away until the next file. */
  clear(): void {
    if (this.#shownAt > -Infinity) progress("");
    this.#shownAt = -Infinity;
  }

  [Symbol.dispose](): void {
    this.clear();
  }
}
