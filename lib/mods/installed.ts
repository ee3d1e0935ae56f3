// Where the loader's result for installed mods differs from what their authors meant.
import { diff } from "../diff/diff.ts";
import { merge } from "../diff/merge/merge.ts";
import { patchFormats } from "../plugin/patch/names.ts";
import { type Param, ParamError } from "../tree/mod.ts";
import { type Entry, type FolderOptions, pathOf, treeOf } from "./folder.ts";
import { plainFileOf, resolve, type Target, wholeOf } from "./targets.ts";

/** A target without the patches that the loader skips, or nothing if it fails to load. */
export async function asLoaded(
  target: Target,
  options: FolderOptions,
): Promise<Target | undefined> {
  if (plainFileOf(target)) return target;
  const refusals = patchFormats(options.registry).flatMap((format) =>
    format.refusal ?? []
  );
  const skipped = new Set<Entry>();
  for (const entry of [...target.wholes.slice(-1), ...target.patches]) {
    const said: string[] = [];
    await treeOf(entry, { ...options, onWarning: (text) => said.push(text) });
    const [fault] = said.flatMap((text) =>
      refusals.filter(({ words }) => text.includes(words)).map((
        { effect },
      ) => ({ text, effect }))
    );
    if (!fault) continue;
    const isSkipped = fault.effect === "skip";
    options.onWarning(
      `${fault.text}. Here too, ${
        isSkipped ? "it is skipped" : `${target.name} is left out`
      }`,
    );
    if (!isSkipped) return undefined;
    skipped.add(entry);
  }
  const patches = target.patches.filter((one) => !skipped.has(one));
  return { ...target, patches };
}

/** A target with the files of only one mod. */
export function partOf(target: Target, mod: Entry["folder"]): Target {
  return {
    ...target,
    wholes: target.wholes.filter(({ folder }) => folder === mod),
    patches: target.patches.filter(({ folder }) => folder === mod),
  };
}

/** The tree of one mod's files, as a side of a merge. */
export function sideOf(part: Target, options: FolderOptions): Promise<Param> {
  const own = [...part.wholes, ...part.patches];
  // A lone patch stays one, as its rows may go by position.
  return own.length === 1 ? treeOf(own[0], options) : resolve(part, options);
}

/**
 * Says where the loader loses an edit or puts it elsewhere, if it does: that is,
 * where its result is not that of a merge in which the later file wins.
 */
export async function clashOf(
  target: Target,
  options: FolderOptions,
): Promise<string | undefined> {
  const entries = [...target.wholes, ...target.patches];
  const mods = new Set(entries.map(({ folder }) => folder));
  if (mods.size < 2) return undefined;
  const quiet = { ...options, onWarning() {} };
  const base = target.base ?? wholeOf(target);
  let where: string;
  try {
    const sides: Param[] = [];
    for (const mod of mods) {
      sides.push(await sideOf(partOf({ ...target, base }, mod), quiet));
    }
    const { tree } = merge(await treeOf(base, quiet), sides, {
      ...quiet,
      prefer: "last",
    });
    const paths = diff(tree!, await resolve(target, quiet)).map(({ path }) =>
      path
    );
    if (paths.length === 0) return undefined;
    where =
      `the loader loses or misplaces edits, at ${
        paths.slice(0, 3).join(", ")
      }` +
      (paths.length > 3 ? ", …" : "");
  } catch (error) {
    if (!(error instanceof ParamError)) throw error;
    where = error.reason;
  }
  return `${
    entries.map(pathOf).join(" and ")
  } would clash without a merge: ${where}`;
}
