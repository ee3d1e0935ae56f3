// What a run depends on. It is compared with the disk, and not left to the system's
// file events, which lose a renamed or missing file and are silent on network drives.
import { statOf } from "../io/files.ts";
import { fullPath, paths, realPath } from "../sandbox/paths.ts";
import type { Use } from "../sandbox/stage/stage.ts";

/** A path, and how it was just before its first use. */
export interface Input {
  path: string;
  use: Use;
  /** A listed folder's names, or else the facts that a write changes. */
  state: string[];
}

/** The least time between two looks at the disk, in milliseconds. */
const PAUSE = 100;

function stateOf(path: string, use: Use): string[] {
  if (use === "list") {
    try {
      return [".", ...[...Deno.readDirSync(path)].map(({ name }) => name)]
        .sort();
    } catch {
      return [];
    }
  }
  const facts = statOf(path);
  // SQLite makes and removes an empty log even to read.
  if (!facts || (facts.size === 0 && path.endsWith("-wal"))) return [];
  const { isDirectory, ino, size, mtime, mode } = facts;
  return [
    isDirectory ? "folder" : `${ino}:${size}:${mtime?.getTime()}:${mode}`,
  ];
}

/** Gathers the inputs of one run. */
export class Inputs {
  readonly #all = new Map<string, Input>();
  readonly #used = new Set<Input>();

  /** `earlier` are those of the run before, which this one may fail to reach. */
  constructor(earlier: readonly Input[]) {
    for (const { path, use } of earlier) this.note(path, use);
    this.#used.clear();
  }

  /** Call it before a path is used, so that no later change is missed. */
  note(name: string, use: Use = "read"): void {
    const path = fullPath(name);
    const key = `${use} ${path}`;
    const input = this.#all.get(key) ??
      { path, use, state: stateOf(path, use) };
    this.#all.set(key, input);
    this.#used.add(input);
  }

  /** Those of some real paths whose content the run has read. */
  readAmong(files: string[]): string[] {
    const read = new Set(
      [...this.#used].filter(({ use }) => use === "read")
        .map(({ path }) => realPath(path)),
    );
    return files.filter((file) => read.has(file));
  }

  /** Keeps the run's own writes, at real paths, from counting as changes. */
  acceptWrites(files: string[]): void {
    const byPath = Map.groupBy(this.#all.values(), (one) => realPath(one.path));
    for (const file of files.flatMap((file) => [file, `${file}-wal`])) {
      const exists = statOf(file) !== undefined;
      for (let at = file, below = ""; at !== below; at = paths.parent(at)) {
        for (const input of byPath.get(at) ?? []) {
          if (input.use !== "list") {
            input.state = stateOf(input.path, input.use);
          } else if (exists) {
            const names = new Set([".", ...input.state, paths.name(below)]);
            input.state = [...names].sort();
          }
        }
        below = at;
      }
    }
  }

  /** What to watch after the run. */
  toWatch(hasFailed: boolean): Input[] {
    return [...hasFailed ? this.#all.values() : this.#used];
  }
}

/** Waits until some inputs have changed and stopped changing, and gives their paths. */
export async function changeIn(
  inputs: readonly Input[],
  signal: AbortSignal,
): Promise<string[]> {
  let last = "";
  while (!signal.aborted) {
    const start = performance.now();
    const changed = inputs.flatMap(({ path, use, state }) => {
      const now = stateOf(path, use).join("/");
      return now === state.join("/") ? [] : { path, now };
    });
    const seen = JSON.stringify(changed);
    if (changed.length > 0 && seen === last) {
      return [...new Set(changed.map(({ path }) => path))];
    }
    last = seen;
    // Looking takes a small share of the time, however many files there are.
    const pause = Math.max(
      PAUSE,
      Math.min(2000, 20 * (performance.now() - start)),
    );
    await new Promise((resolve) => setTimeout(resolve, pause));
  }
  return [];
}
