// Not node:path, whose import takes nearly as long as starting Deno. A test
// holds that the two agree, in POSIX and Windows forms.
import { forbiddenIn } from "../io/windows.ts";

const WINDOWS_ROOT = /^(?:[a-z]:\\|\\\\[^\\]+\\[^\\]+(?:\\|$))/i;

/** The rules for paths on one system. No method touches the disk. */
export class Paths {
  readonly #windows: boolean;
  readonly #foldsCase: boolean;
  readonly separator: string;

  constructor(os: typeof Deno.build.os) {
    this.#windows = os === "windows";
    this.#foldsCase = this.#windows || os === "darwin";
    this.separator = this.#windows ? "\\" : "/";
  }

  /** The `/`, `C:\` or `\\server\share\` that starts a full path, or nothing. */
  rootOf(path: string): string {
    if (!this.#windows) return path.startsWith("/") ? "/" : "";
    return WINDOWS_ROOT.exec(path)?.[0].replace(/\\?$/, "\\") ?? "";
  }

  /** The full form of a path, with no `.` or `..` left in it. */
  resolve(base: string, path: string): string {
    if (this.#windows) {
      path = path.replaceAll("/", "\\")
        .replace(/^\\\\\?\\UNC\\/i, "\\\\")
        .replace(/^\\\\\?\\(?=[a-z]:)/i, "");
      const drive = /^[a-z]:(?!\\)/i.exec(path)?.[0];
      if (drive) {
        const same = this.key(base).startsWith(this.key(drive));
        path = (same ? "" : `${drive}\\`) + path.slice(2);
      } else if (path.startsWith("\\") && !this.rootOf(path)) {
        path = this.rootOf(base) + path;
      }
    }
    if (!this.rootOf(path)) path = this.join(base, path);
    const root = this.rootOf(path);
    const parts: string[] = [];
    for (const part of path.slice(root.length).split(this.separator)) {
      if (part === "..") parts.pop();
      else if (part !== "" && part !== ".") parts.push(part);
    }
    return root + parts.join(this.separator);
  }

  /** A name in a folder. */
  join(folder: string, name: string): string {
    const glue = folder.endsWith(this.separator) ? "" : this.separator;
    return folder + glue + name;
  }

  /** The folder that holds a full path. A root is its own parent. */
  parent(path: string): string {
    const end = path.lastIndexOf(this.separator);
    return path.slice(0, Math.max(end, this.rootOf(path).length));
  }

  /** The last part of a full path. */
  name(path: string): string {
    return path.slice(path.lastIndexOf(this.separator) + 1);
  }

  /** Text that is the same for every spelling that may name one file. */
  key(path: string): string {
    return this.#foldsCase ? path.normalize().toLowerCase() : path;
  }

  /** A full path relative to a folder, if it is in the folder or is the folder. */
  below(folder: string, path: string): string | undefined {
    // A Mac's disk may be case-sensitive, so case is ignored only on Windows.
    const fold = (text: string) => this.#windows ? text.toLowerCase() : text;
    if (fold(path) === fold(folder)) return "";
    const prefix = this.join(folder, "");
    return fold(path.slice(0, prefix.length)) === fold(prefix)
      ? path.slice(prefix.length)
      : undefined;
  }

  /** Whether a full path is a folder or lies in it. */
  within(folder: string, path: string): boolean {
    return this.below(folder, path) !== undefined;
  }

  /**
   * Whether a full path names a device or a stream, or has a part that Windows
   * forbids.
   */
  isSpecial(path: string): boolean {
    if (path.includes("\0")) return true;
    if (!this.#windows) {
      return /^\/(proc|sys|dev(?!\/shm(\/|$)))(\/|$)/.test(path);
    }
    return /^\\\\[.?]\\/.test(path) ||
      path.slice(this.rootOf(path).length).split("\\").some(forbiddenIn);
  }

  /** The `file:` URL of a full path. */
  toUrl(path: string): string {
    const slashed = this.#windows ? path.replaceAll("\\", "/") : path;
    const text = slashed.replace(/[%#?\\\s]/g, encodeURIComponent);
    if (!this.#windows) return new URL(`file://${text}`).href;
    return new URL(text.startsWith("//") ? `file:${text}` : `file:///${text}`)
      .href;
  }

  /** The path of a `file:` URL. */
  fromUrl(url: string | URL): string {
    const { hostname, pathname } = new URL(url);
    const path = decodeURIComponent(
      pathname.replace(/%(?![\da-f]{2})/gi, "%25"),
    );
    if (!this.#windows) return path;
    const full = hostname ? `//${hostname}${path}` : path.slice(1);
    return full.replaceAll("/", "\\");
  }
}

/** The rules of this system. */
export const paths: Paths = new Paths(Deno.build.os);

/** The full form of a path that is relative to the working folder. */
export function fullPath(path: string): string {
  return paths.resolve(Deno.cwd(), path);
}

/** The URL of a module that the user named by a path or a specifier. */
export function moduleUrl(name: string): string {
  return /^(jsr|npm|https?|file):/.test(name)
    ? import.meta.resolve(name)
    : paths.toUrl(fullPath(name));
}

/** A full path as messages give it: short if it is in the working folder. */
export function shown(path: string): string {
  const short = paths.below(Deno.cwd(), path);
  return short === undefined ? path : short || ".";
}

/** What `lstat` says of a path, if anything is there. */
export function factsOf(path: string): Deno.FileInfo | undefined {
  try {
    return Deno.lstatSync(path);
  } catch {
    return undefined;
  }
}

/**
 * Where a full path really leads, even if its last parts are yet to be made. A
 * link that leads nowhere stays as it is, and nothing is written through one.
 */
export function realPath(path: string): string {
  const missing: string[] = [];
  for (let at = path; at !== paths.parent(at); at = paths.parent(at)) {
    try {
      return missing.reduceRight(
        (folder, name) => paths.join(folder, name),
        Deno.realPathSync(at),
      );
    } catch {
      missing.push(paths.name(at));
    }
  }
  return path;
}
