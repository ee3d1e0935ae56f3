// What differs between two folders.
import type { Change, DiffOptions } from "../diff/change.ts";
import { diff } from "../diff/diff.ts";
import { type Param, ParamError } from "../tree/mod.ts";
import {
  type Folder,
  type FolderOptions,
  forEachFile,
  holdsParams,
  sameFile,
  treeOf,
} from "./folder.ts";
import { straysOf } from "./strays.ts";
import { plainFileOf, resolve, type Target, targetsOf } from "./targets.ts";

/** A file that differs. */
export interface FileDiff {
  readonly name: string;
  /** `replaced`: it is not a parameter file. `rewritten`: its bytes differ, but no value does. */
  readonly kind: "changed" | "added" | "removed" | "replaced" | "rewritten";
  readonly changes: readonly Change[];
  readonly target: Target;
  /** The old tree and the new one, if both were read. */
  readonly trees?: readonly [Param, Param];
}

/** Pairs two folders' files by name. A patch counts as an ordinary file. */
function pairsOf(a: Folder, b: Folder): Target[] {
  return [...new Set([...a.names, ...b.names])].sort().map((name) => ({
    name,
    base: a.names.has(name) ? { folder: a, name } : undefined,
    wholes: b.names.has(name) ? [{ folder: b, name }] : [],
    patches: [],
  }));
}

async function compare(
  target: Target,
  options: FolderOptions & DiffOptions,
): Promise<Omit<FileDiff, "name" | "target"> | undefined> {
  const { name, base, wholes, patches } = target;
  if (wholes.length + patches.length === 0) {
    return { kind: "removed", changes: [] };
  }
  const plain = plainFileOf(target);
  if (!base) return { kind: "added", changes: [] };
  if (plain && sameFile(base, plain)) return undefined;
  if (plain && !holdsParams(name)) return { kind: "replaced", changes: [] };
  let trees: [Param, Param];
  try {
    trees = [await treeOf(base, options), await resolve(target, options)];
  } catch (error) {
    if (!plain || !(error instanceof ParamError)) throw error;
    if (error.name === "FileError") throw error;
    options.onWarning(`${error.message}. It is compared as bytes`);
    return { kind: "replaced", changes: [] };
  }
  const { ordered, ignoreTypes, key } = options;
  const changes = diff(...trees, { ordered, ignoreTypes, key });
  if (changes.length > 0) return { kind: "changed", changes, trees };
  return plain && { kind: "rewritten", changes, trees };
}

/**
 * The files that differ, in order of name. Only those are decoded. As an
 * `overlay`, `b` is a mod: what it lacks stays, and its patches are applied.
 */
export async function diffFolders(
  a: Folder,
  b: Folder,
  options: FolderOptions & DiffOptions & { overlay: boolean },
): Promise<FileDiff[]> {
  const found: FileDiff[] = [];
  if (options.overlay) {
    straysOf(a, b).forEach((text) => options.onWarning(text));
  }
  const targets = options.overlay ? targetsOf(a, [b]) : pairsOf(a, b);
  await forEachFile(targets, options, async (target) => {
    const one = await compare(target, options);
    if (one) found.push({ ...one, name: target.name, target });
  });
  return found;
}
