// Refuses names that a disk cannot hold, or cannot tell apart. One machine can
// have disks of several kinds, so a doubtful name is tried on the disk itself.
import { FileError } from "../tree/mod.ts";
import { checkWindowsName, partsOf, tempBeside } from "./atomic.ts";
import { statOf } from "./files.ts";
import { forbiddenIn, removeWhenFree } from "./windows.ts";

/** A name with case and Unicode form evened out, as some disks compare names. */
export function foldedName(path: string): string {
  return path.normalize("NFD").toLowerCase().toUpperCase().normalize("NFD");
}

/** A path's root and then its names, with no `.` or `..`. */
function fullParts(path: string): string[] {
  const [root, ...given] = partsOf(path);
  const parts = root ? [root] : partsOf(Deno.cwd());
  for (const part of given) {
    if (part !== "..") parts.push(part);
    else if (parts.length > 1) parts.pop();
  }
  return parts;
}

function joined([root, ...names]: string[]): string {
  return root + names.join("/");
}

/**
 * Calls `ask` with a new, empty folder on the disk of a path's first `depth`
 * parts. It gives nothing if no folder can be made there.
 */
function onDiskOf<T>(
  parts: string[],
  depth: number,
  ask: (folder: string) => T,
): T | undefined {
  while (depth > 1 && !statOf(joined(parts.slice(0, depth)))) depth--;
  const folder = tempBeside(joined([...parts.slice(0, depth), "_"]));
  try {
    Deno.mkdirSync(folder);
    try {
      return ask(folder);
    } finally {
      removeWhenFree(folder, { recursive: true });
    }
  } catch {
    return undefined; // The write itself says what is wrong with the folder.
  }
}

function areOne(a: string[], b: string[]): boolean {
  const first = a.findIndex((part, at) => part !== b[at]);
  if (first <= 0) return false; // One spelling, or two of a drive's letter.
  return onDiskOf(a, first, (folder) => {
    const within = (parts: string[]) =>
      [folder, ...parts.slice(first)].join("/");
    Deno.mkdirSync(within(a), { recursive: true });
    return statOf(within(b)) !== undefined;
  }) ?? ["windows", "darwin"].includes(Deno.build.os);
}

/** Whether a disk refuses or alters a name, as a FAT card does on any system. */
function cannotHold(parts: string[], at: number): boolean {
  if (statOf(joined(parts.slice(0, at + 1)))) return false;
  return onDiskOf(parts, at, (folder) => {
    try {
      Deno.mkdirSync(`${folder}/${parts[at]}`);
    } catch (error) {
      return (error as { code?: string }).code === "EINVAL";
    }
    const [{ name }] = Deno.readDirSync(folder);
    return name.normalize() !== parts[at].normalize();
  }) ?? false;
}

/** The error for a file that would land on another of the same job. */
export function nameClash(file: string, other: string): FileError {
  const way = file.normalize() === other.normalize() ? "Unicode form" : "case";
  return new FileError(
    `Cannot write the file: ${other} is written too, and names that differ ` +
      `only in ${way} are one file here`,
    { file },
  );
}

/** The names of the files that one command, run or checkout writes. */
export class WrittenNames {
  readonly #byFold = new Map<string, { parts: string[]; file: string }[]>();

  /** Takes a path, or throws if it cannot be written. `file` is for messages. */
  add(path: string, file: string = path): void {
    checkWindowsName(path, file);
    const parts = fullParts(path);
    const key = foldedName(joined(parts));
    const alike = this.#byFold.get(key) ?? [];
    if (alike.some((one) => joined(one.parts) === joined(parts))) return;
    for (let at = 1; at < parts.length; at++) {
      const fault = forbiddenIn(parts[at]);
      if (!fault || !cannotHold(parts, at)) continue;
      throw new FileError(`Cannot write the file: the disk forbids ${fault}`, {
        file,
      });
    }
    const twin = alike.find((one) => areOne(one.parts, parts));
    if (twin) throw nameClash(file, twin.file);
    this.#byFold.set(key, [...alike, { parts, file }]);
  }
}
