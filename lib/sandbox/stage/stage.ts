import { fileError } from "../../io/file_error.ts";
import { type FileContent, readLimited } from "../../io/files.ts";
import { foldedName, nameClash, WrittenNames } from "../../io/names.ts";
import { FileError } from "../../tree/mod.ts";
import { ScriptError } from "../frames.ts";
import { authorize, type Grants, locate } from "../grants.ts";
import { factsOf, fullPath, paths, shown } from "../paths.ts";

/** A file that the script wants written. */
export interface StagedFile {
  /** Its full path, with every link followed. */
  path: string;
  bytes: Uint8Array;
  /** Whether the guest says that it holds parameters. */
  isTree: boolean;
  /** Given if the guest says that the path has another format's extension. */
  foreign?: { format?: string };
}

/** What `Deno.stat` and `Deno.readDir` are told of an entry. */
export type Entry = Deno.DirEntry & Partial<Deno.FileInfo>;

/** What is taken from a path: its content, its facts, or a folder's names. */
export type Use = "read" | "stat" | "list";

/** The least size counted for a file, so that empty ones reach the limit too. */
const BLOCK = 4096;

/** Text that changes when a file is written or replaced. Empty if it is missing. */
function stampOf(path: string): string {
  const facts = factsOf(path);
  return facts ? `${facts.ino}:${facts.size}:${facts.mtime?.getTime()}` : "";
}

/** A path's name, and its extension as `*.json`. */
function lookupKeys(path: string): [name: string, extension: string] {
  const name = paths.name(path);
  return [name, name.replace(/^.*(?=\.)|^.*/s, "*")];
}

function entry(path: string, isFile: boolean): Entry {
  const name = paths.name(path);
  return { name, isFile, isDirectory: !isFile, isSymlink: false };
}

/**
 * The disk as a script sees it: the granted files, with its own saves on top.
 * Saves are held in the host's memory, so no link or other program can reach them,
 * and a killed run leaves none behind.
 */
export class Stage {
  readonly #limit: number;
  readonly #home: string;
  readonly #started = Date.now();
  readonly #files = new Map<string, StagedFile>();
  /** The folders above staged files, each with what was staged straight in it. */
  readonly #folders = new Map<string, Map<string, Entry>>();
  /** Each file's state when the script first used it. */
  readonly #seen = new Map<string, string>();
  /** The files on disk that the script has read, by name and by extension. */
  readonly #filesRead = new Map<string, Set<string>>();
  readonly #names = new WrittenNames();
  #size = 0;
  /** Is told of each path on the disk just before the script uses it. */
  onUse?: (path: string, use: Use) => void;

  /** `limit` is in megabytes. Nothing is staged in `home`, whatever is granted. */
  constructor(readonly grants: Grants, limit: number, home: string) {
    this.#home = home;
    this.#limit = limit;
  }

  /** What is staged, in the order of the first saves. */
  get files(): StagedFile[] {
    return [...this.#files.values()];
  }

  /** Ends the script if `bytes` more would pass the limit. */
  checkRoom(bytes: number, used: number = this.#size): void {
    if (used + bytes <= this.#limit * 2 ** 20) return;
    throw new ScriptError(
      `The script passed the output limit of ${this.#limit} MB, ` +
        `which --max-output raises`,
      { code: "limit" },
    );
  }

  /** Counts bytes against the limit. */
  charge(bytes: number): void {
    this.checkRoom(bytes);
    this.#size += bytes;
  }

  /** The real path of what may be read: a grant, or the script's own saves. */
  #readable(path: string): string {
    const real = locate(this.grants, path);
    return real !== undefined && this.#files.has(paths.key(real))
      ? real
      : authorize(this.grants, "read", path);
  }

  /** A file's content, which is the staged one if there is one. */
  read(path: string): FileContent {
    const staged = this.#files.get(paths.key(this.#readable(path)));
    return staged ? { bytes: staged.bytes } : this.readDisk(path);
  }

  /** A file's content on the disk. */
  readDisk(path: string): FileContent {
    const real = authorize(this.grants, "read", path);
    this.onUse?.(path, "read");
    const facts = factsOf(real);
    // A pipe would hold up the host, and with it the limits.
    if (facts && !facts.isFile && !facts.isDirectory && !facts.isSymlink) {
      throw new FileError("Cannot read the file: it is not an ordinary file", {
        file: path,
      });
    }
    this.#note(real);
    try {
      const content = readLimited(real);
      for (const key of lookupKeys(real)) {
        const alike = this.#filesRead.get(key) ?? new Set();
        this.#filesRead.set(key, alike.add(real));
      }
      return content;
    } catch (error) {
      const { reason, cause } = error as FileError;
      throw new FileError(reason, { file: path }, { cause });
    }
  }

  stat(path: string): Entry {
    const real = this.#readable(path);
    const staged = this.#files.get(paths.key(real));
    if (staged) return { ...entry(real, true), size: staged.bytes.length };
    this.onUse?.(path, "stat");
    if (!factsOf(real) && this.#folders.has(paths.key(real))) {
      return { ...entry(real, false), size: 0 };
    }
    try {
      return { name: paths.name(real), ...Deno.statSync(real) };
    } catch (error) {
      throw fileError(error, "look at the file", path);
    }
  }

  list(path: string): Entry[] {
    const real = authorize(this.grants, "read", path);
    this.onUse?.(path, "list");
    const staged = this.#folders.get(paths.key(real));
    const found = new Map(staged);
    try {
      if (!staged || factsOf(real)) {
        for (const one of Deno.readDirSync(real)) {
          found.set(paths.key(one.name), one);
        }
      }
    } catch (error) {
      throw fileError(error, "list the folder", path);
    }
    return [...found.values()];
  }

  /** Throws unless a file could be put at a real path. */
  checkWritable(real: string): void {
    const obstacle = this.#obstacle(real);
    if (!obstacle) return;
    throw new FileError(`Cannot write the file: ${obstacle}`, {
      file: shown(real),
    });
  }

  write(
    path: string,
    bytes: Uint8Array,
    isTree: boolean,
    foreign?: StagedFile["foreign"],
  ): void {
    const real = authorize(this.grants, "write", path);
    this.checkWritable(real);
    const old = this.#files.get(paths.key(real));
    // The real path of a file that exists has the disk's spelling, not the script's.
    const spelled = fullPath(path);
    const name = foldedName(spelled) === foldedName(real) ? spelled : real;
    this.#names.add(name, shown(name));
    if (old && old.path !== real) throw nameClash(shown(real), shown(old.path));
    const cost = (file: Uint8Array) => Math.max(file.length, BLOCK);
    this.charge(cost(bytes) - (old ? cost(old.bytes) : 0));
    this.#note(real, true);
    this.#files.set(paths.key(real), {
      path: real,
      bytes,
      isTree,
      foreign,
    });
    for (let at = real; at !== paths.parent(at); at = paths.parent(at)) {
      const key = paths.key(paths.parent(at));
      const known = this.#folders.get(key);
      const names = known ?? new Map();
      names.set(paths.key(paths.name(at)), entry(at, at === real));
      this.#folders.set(key, names);
      if (known) break;
    }
  }

  /** Why no file can be put at a real path, if there is a reason. */
  #obstacle(real: string): string | undefined {
    // A forged journal there would have the next run move any file.
    if (paths.within(this.#home, real)) {
      return "the sandbox keeps its own files there";
    }
    const facts = factsOf(real);
    if (facts?.isDirectory || this.#folders.has(paths.key(real))) {
      return "it is a folder";
    }
    if (facts?.isSymlink) return "it is a link that leads nowhere";
    if (facts && !facts.isFile) return "it is not an ordinary file";
    for (let at = real; at !== paths.parent(at);) {
      at = paths.parent(at);
      const above = factsOf(at);
      if (above?.isDirectory) break;
      if (above || this.#files.has(paths.key(at))) {
        return `${shown(at)} is not a folder`;
      }
    }
  }

  #note(real: string, isBlind = false): void {
    if (this.#seen.has(paths.key(real))) return;
    // A file that the script replaces without reading it must not have changed
    // since the run began.
    const { mtime, ctime } = factsOf(real) ?? {};
    const isNewer = isBlind &&
      [mtime, ctime].some((time) =>
        time && +time > this.#started && +time <= Date.now()
      );
    this.#seen.set(paths.key(real), isNewer ? "changed" : stampOf(real));
  }

  /**
   * The file that a new one seems to be made from: of those that were read, the
   * one whose path ends most like its own.
   */
  modelFor({ path }: StagedFile): string | undefined {
    const [named, ended] = lookupKeys(path).map((key) =>
      this.#filesRead.get(key)
    );
    if (!named) return ended?.size === 1 ? [...ended][0] : undefined;
    let [best, reach] = ["", 0];
    for (const other of named) {
      let count = 1;
      while (count <= path.length && other.at(-count) === path.at(-count)) {
        count++;
      }
      if (count > reach) [best, reach] = [other, count];
    }
    return best;
  }

  /** Throws unless a staged file's target is as the script found it. */
  checkUnchanged({ path }: StagedFile): void {
    const isSame = stampOf(path) === this.#seen.get(paths.key(path)) &&
      paths.key(locate(this.grants, path) ?? "") === paths.key(path);
    if (isSame) return;
    throw new FileError(
      "Cannot write the file: something else changed it during the run. Nothing was written",
      { file: shown(path) },
    );
  }
}
