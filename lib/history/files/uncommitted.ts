// Finds the files whose edits a checkout would lose.
import { sameBytes } from "../../io/bytes.ts";
import { codecsByExtension } from "../../io/choose.ts";
import { decode, encode } from "../../io/coding.ts";
import { readLimited, statOf } from "../../io/files.ts";
import { defaultRegistry } from "../../plugin/registry.ts";
import type { Param } from "../../tree/mod.ts";
import { type History, NO_CLASSES, type Snapshot } from "../history.ts";
import { ifReadable } from "../losses.ts";
import { treeOf } from "./origin.ts";

/** How many commits are searched, so that a long history stays quick. */
const SEARCHED = 200;

/** A file that a checkout is about to replace or remove. */
export interface Target {
  path: string;
  /** Its name in a folder's commit. */
  name?: string;
  /** Its format, if its path does not tell. */
  format?: string;
}

function codecOf(file: string) {
  return codecsByExtension(defaultRegistry, file)[0];
}

/** A test of whether a commit can give back what a file holds. */
function matcher({ path, name, format }: Target, bytes: Uint8Array) {
  const options = { file: path, format, onWarning() {} };
  let tree: Promise<Param | undefined> | undefined;
  return async (commit: Snapshot): Promise<boolean> => {
    const isFolder = commit.kind === "folder";
    const file = commit.files().find((file) =>
      file.role === "file" && (!isFolder || file.name === name)
    );
    if (file && sameBytes(file.bytes(), bytes)) return true;
    // In the same format the bytes decide, since a new comment is an edit too.
    if (isFolder || (file && codecOf(file.name) === codecOf(path))) {
      return false;
    }
    tree ??= ifReadable(() => decode(bytes, options));
    return (await tree)?.equals(commit.tree) ||
      sameBytes(await encode(treeOf(commit), options), bytes);
  };
}

/**
 * A warning for each target that no commit holds. The search starts from the
 * latest commit and from commit `near`, which is the one being checked out.
 */
export async function uncommittedWarnings(
  history: History,
  near: number,
  targets: readonly Target[],
): Promise<string[]> {
  const left = new Map<string, ReturnType<typeof matcher>>();
  for (const target of targets) {
    if (!statOf(target.path)?.isFile) continue;
    const bytes = await ifReadable(() => readLimited(target.path).bytes);
    if (bytes?.length) left.set(target.path, matcher(target, bytes));
  }
  if (left.size === 0) return [];
  const list = () => history.list(0, Number.MAX_SAFE_INTEGER);
  const ids = (await ifReadable(list))?.map(({ id }) => id) ?? [near];
  const latest = ids.at(-1)!;
  const distance = (id: number) => Math.min(latest - id, Math.abs(id - near));
  ids.sort((a, b) => distance(a) - distance(b));
  for (const id of ids.slice(0, SEARCHED)) {
    const commit = await ifReadable(() => history.load(id, NO_CLASSES));
    for (const [path, isHeldBy] of commit ? left : []) {
      if (await ifReadable(() => isHeldBy(commit!))) left.delete(path);
    }
    if (left.size === 0) break;
  }
  const where = ids.length > SEARCHED
    ? `none of the ${SEARCHED} nearest commits`
    : "no commit";
  return [...left.keys()].map((path) =>
    `${path}: Checkout replaces contents that are in ${where} of ` +
    `${history.name}. With --strict it stops instead`
  );
}
