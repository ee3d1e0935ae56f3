import { codecsByExtension } from "../../io/choose.ts";
import { setFiles } from "../../io/files.ts";
import { hasOtherExtension } from "../../io/replace.ts";
import { givesWay } from "../../plugin/giving_way.ts";
import { defaultRegistry } from "../../plugin/registry.ts";
import { FileError } from "../../tree/mod.ts";
import { ask } from "./channel.ts";
import { paths } from "../paths.ts";

/** Asks about a path, and throws what Deno's own function would. */
function askAsDeno(op: string, file: string | URL) {
  try {
    const path = file instanceof URL ? paths.fromUrl(file) : String(file);
    return ask({ op, path });
  } catch (error) {
    if (!(error instanceof FileError && error.cause)) throw error;
    throw Object.assign(error.cause, { message: error.message });
  }
}

function stat(file: string | URL): object {
  const { name: _, ...facts } = askAsDeno("stat", file).head;
  for (const key of ["mtime", "atime", "ctime", "birthtime"]) {
    facts[key] = facts[key] ? new Date(facts[key] as string) : null;
  }
  return facts;
}

function readDir(folder: string | URL): Iterable<Deno.DirEntry> {
  return (askAsDeno("list", folder).head.entries as Deno.DirEntry[]).values();
}

/** Deno's functions that go on working, through the host. */
const THROUGH_HOST: Record<string, (file: string | URL) => unknown> = {
  readFile: (file) => askAsDeno("read", file).body.slice(),
  readTextFile: (file) =>
    new TextDecoder("utf-8", { ignoreBOM: true })
      .decode(askAsDeno("read", file).body),
  stat,
  // A save makes its own folders, so this only checks the grant.
  mkdir: (folder) => void askAsDeno("mkdir", folder),
};

/** Sends `load`, `save` and Deno's plain ways of reading to the host. */
export function useHostFiles(): void {
  setFiles({
    read(path) {
      const { head, body } = ask({ op: "read", path });
      return { bytes: body, time: head.time as number | undefined };
    },
    write(path, bytes, written = {}) {
      // A file from `writeFile` may be a template or other text. So for a format
      // added after the first release, its extension alone does not make it a
      // tree.
      const isTree = codecsByExtension(defaultRegistry, path).some((codec) =>
        !givesWay(codec) || codec.name === written.format
      );
      const isForeign = hasOtherExtension(path, written);
      const { format } = written;
      ask({ op: "write", path, isTree, isForeign, format }, bytes);
    },
  });
  const replace = (target: object, name: string, value: unknown) =>
    Object.defineProperty(target, name, { value, configurable: true });
  for (const [name, work] of Object.entries(THROUGH_HOST)) {
    replace(Deno, `${name}Sync`, work);
    replace(Deno, name, async (file: string | URL) => await work(file));
  }
  replace(Deno, "readDirSync", readDir);
  replace(Deno, "readDir", async function* (folder: string | URL) {
    yield* readDir(folder);
  });

  // The real standard input carries the host's replies.
  replace(Deno.stdin, "readSync", () => null);
  replace(Deno.stdin, "read", () => Promise.resolve(null));
  Object.defineProperty(Deno.stdin, "readable", {
    get: () => ReadableStream.from([]),
  });

  // The host has already blocked these on disk. This only gives a clear error.
  for (const name of ["localStorage", "caches"]) {
    Object.defineProperty(globalThis, name, {
      enumerable: false,
      get() {
        throw new Deno.errors.NotCapable(
          `Cannot use ${name}: the sandbox keeps nothing between runs`,
        );
      },
    });
  }
}
