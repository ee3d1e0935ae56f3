import { removeWhenFree } from "../../io/windows.ts";
import { factsOf, fullPath, paths } from "../paths.ts";

/** The folders in which the sandbox keeps its own files. */
export interface Home extends Disposable {
  /** The real path of the folder that holds the others. */
  root: string;
  /** The guest's DENO_DIR, which holds no package and no remote module. */
  deno: string;
  /** The journals of runs that are putting files in place. */
  journals: string;
  /** Copies of paramkit, for when the guest cannot load the original. */
  copies: string;
}

/** Where the sandbox's own folder belongs, given a system and its variables. */
export function homeFor(
  os: typeof Deno.build.os,
  variable: (name: string) => string | undefined,
): string | undefined {
  const under = (name: string, rest: string) =>
    variable(name) ? `${variable(name)}/${rest}` : undefined;
  return variable("PARAMKIT_DIR") || under("DENO_DIR", "paramkit") ||
    (os === "windows"
      ? under("LOCALAPPDATA", "paramkit")
      : os === "darwin"
      ? under("HOME", "Library/Caches/paramkit")
      : under("XDG_CACHE_HOME", "paramkit") ??
        under("HOME", ".cache/paramkit"));
}

function createFolders(root: string, dispose: () => void): Home {
  const [deno, journals, copies] = ["deno", "journals", "copies"]
    .map((name) => paths.join(root, name));
  // Deno keeps localStorage and caches in a folder of this name, and asks no
  // permission for them. With a file in the way, neither can be opened.
  const blocker = paths.join(deno, "location_data");
  if (!factsOf(blocker)?.isFile || !factsOf(journals)) {
    for (const folder of [deno, journals]) {
      Deno.mkdirSync(folder, { recursive: true, mode: 0o700 });
    }
    Deno.writeTextFileSync(blocker, "");
  }
  return {
    root: Deno.realPathSync(root),
    deno,
    journals,
    copies,
    [Symbol.dispose]: dispose,
  };
}

/** The sandbox's own folder, unless it cannot be made. */
export function usualHome(): Home | undefined {
  const root = homeFor(Deno.build.os, (name) => Deno.env.get(name));
  try {
    return root ? createFolders(fullPath(root), () => {}) : undefined;
  } catch {
    return undefined;
  }
}

/** A folder for the sandbox. A read-only home folder does not stop a run. */
export function openHome(): Home {
  const usual = usualHome();
  if (usual) return usual;
  const temp = Deno.makeTempDirSync({ prefix: "paramkit-" });
  return createFolders(temp, () => {
    try {
      // On Windows, a process that was just ended may still hold Deno's cache.
      removeWhenFree(temp, { recursive: true });
    } catch {
      /* The run's result stands, and the folder is a temporary one. */
    }
  });
}
