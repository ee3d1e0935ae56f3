// Applies mods to a game in turn, or merges them.
import type { Conflict } from "../diff/merge/conflict.ts";
import { merge, type MergeOptions } from "../diff/merge/merge.ts";
import { noteKeyNames } from "../diff/patch/key_names.ts";
import type { Param } from "../tree/mod.ts";
import {
  type Entry,
  type Folder,
  type FolderOptions,
  forEachFile,
  holdsParams,
  type Made,
  pathOf,
  sameFile,
  treeOf,
} from "./folder.ts";
import { asLoaded, clashOf, partOf, sideOf } from "./installed.ts";
import { forgottenGame, straysOf } from "./strays.ts";
import {
  CONFIG,
  isAboutMod,
  madeFrom,
  madeWhole,
  type Target,
  targetsOf,
  wholeOf,
} from "./targets.ts";

/** The mods' disagreements about one file. */
export interface FileConflicts {
  readonly name: string;
  /** The mods' files, one for each side. */
  readonly sides: string[];
  /** Empty if the files can only be taken whole. */
  readonly conflicts: Conflict[];
}

/** The files to write, and those left out because they only describe a mod. */
export interface Combined {
  readonly made: Made[];
  readonly passedOver: string[];
}

/** Adds to `a` what only `b` holds. Where two values differ, that of `b` wins. */
function union(a: Param, b: Param, clash: (node: Param) => void): Param {
  if (a.type === "list" && b.type === "list") {
    const seen = new Set([...a].map((item) => JSON.stringify(item)));
    const more = [...b].filter((item) => !seen.has(JSON.stringify(item)));
    for (const item of more) a.push(item.clone());
  } else if (a.type === "struct" && b.type === "struct") {
    for (const [key, member] of b.entries()) {
      if (a.has(key)) union(a.get(key), member, clash);
      else a.add(key, member.clone());
    }
  } else if (!a.equals(b)) {
    clash(a);
    a.become(b.clone());
  }
  return a;
}

/** The mods' whole files that differ from the game's. Of equal ones, only the last. */
function rivalsOf({ base, wholes }: Target): Entry[] {
  return wholes.filter((one, at) =>
    !(base && sameFile(base, one)) &&
    !wholes.slice(at + 1).some((later) => sameFile(one, later))
  );
}

function isConfig({ name, base, wholes, patches }: Target): boolean {
  return name === CONFIG && !base && wholes.length > 1 && patches.length === 0;
}

/** Joins the mods' config.json files, and gives the paths at which they disagree. */
async function joinConfigs(
  wholes: readonly Entry[],
  options: FolderOptions,
): Promise<{ made: Made; clashes: string[] }> {
  const clashes: string[] = [];
  const all = await treeOf(wholes[0], options);
  for (const one of wholes.slice(1)) {
    union(all, await treeOf(one, options), ({ path }) => clashes.push(path));
  }
  return { made: await madeFrom(all, CONFIG, options), clashes };
}

async function combine(
  game: Folder,
  mods: readonly Folder[],
  options: FolderOptions,
  make: (target: Target) => Promise<Made | undefined>,
): Promise<Combined> {
  const targets = targetsOf(game, mods);
  const warnings = mods.flatMap((mod) => straysOf(game, mod));
  for (const text of [forgottenGame(game) ?? [], warnings].flat()) {
    options.onWarning(text);
  }
  const made: Made[] = [];
  await forEachFile(targets, options, async (target) => {
    const one = !isAboutMod(target) && await make(target);
    if (one) made.push(one);
  });
  const about = targets.filter(isAboutMod);
  return {
    made,
    passedOver: about.flatMap(({ wholes }) => wholes.map(pathOf)),
  };
}

/** The files that some mods touch, as the loader would see them. */
export function applyMods(
  game: Folder,
  mods: readonly Folder[],
  options: FolderOptions & { force?: boolean },
): Promise<Combined> {
  return combine(game, mods, options, async (target) => {
    const { wholes } = target;
    if (isConfig(target)) {
      const { made, clashes } = await joinConfigs(wholes, options);
      for (const path of clashes) {
        options.onWarning(
          `${CONFIG}: The mods differ on ${path}, so the last wins`,
        );
      }
      return made;
    }
    for (const lost of wholes.length > 1 ? rivalsOf(target) : []) {
      if (lost === wholes.at(-1)) continue;
      options.onWarning(
        `${pathOf(lost)}: It is not used, as ${pathOf(wholes.at(-1)!)} ` +
          `replaces the whole file. To combine them, use merge`,
      );
    }
    const loaded = await asLoaded(target, options);
    if (!loaded) return undefined;
    const made = await madeWhole(loaded, options);
    const clash = await clashOf(
      { ...loaded, wholes: wholes.slice(-1) },
      options,
    );
    if (clash) options.onWarning(clash);
    return made;
  });
}

/** How mods are merged. */
export type ModMergeOptions = FolderOptions & MergeOptions & {
  /** Gives the tree to write for a file, once its values are merged. */
  finish?(
    tree: Param,
    base: Param,
    sides: Param[],
    name: string,
  ): Promise<Param>;
};

/** Merges mods so that every edit is kept, and lists their conflicts. */
export async function mergeMods(
  game: Folder,
  mods: readonly Folder[],
  options: ModMergeOptions,
): Promise<Combined & { clashes: FileConflicts[]; ifInstalled: string[] }> {
  /** Where the mods would clash in the loader, though they merge. */
  const ifInstalled: string[] = [];
  const clashes: FileConflicts[] = [];
  const { prefer } = options;

  async function mergeTrees(target: Target): Promise<Made | undefined> {
    const { name, base } = target;
    const parts = mods.map((mod) => partOf(target, mod)).filter((
      { wholes, patches },
    ) => wholes.length + patches.length > 0);
    if (parts.length === 1) return await madeWhole(target, options);
    const root = await treeOf(base!, options);
    const [trees, sides]: [Param[], string[]] = [[], []];
    for (const part of parts) {
      const own = [...part.wholes, ...part.patches];
      trees.push(await sideOf(part, options));
      sides.push(own.map(pathOf).join(" + "));
    }
    const { tree, conflicts } = merge(root, trees, options);
    if (conflicts.length > 0) {
      trees.filter((_, at) => parts[at].wholes.length === 0).forEach(
        noteKeyNames,
      );
      clashes.push({ name, sides, conflicts });
    } else {
      const clash = await clashOf(target, options);
      if (clash) ifInstalled.push(clash);
    }
    if (!tree) return undefined;
    const finished = await options.finish?.(tree, root, trees, name) ?? tree;
    return await madeFrom(finished, name, options);
  }

  const combined = await combine(game, mods, options, async (target) => {
    const { name, base, patches } = target;
    const clash = (wholes: readonly Entry[]) =>
      clashes.push({ name, sides: wholes.map(pathOf), conflicts: [] });
    if (isConfig(target)) {
      const { wholes } = target;
      const order = prefer === "first" ? wholes.toReversed() : wholes;
      const joined = await joinConfigs(order, options);
      if (joined.clashes.length > 0) clash(wholes);
      return joined.made;
    }
    const rivals = rivalsOf(target);
    if (base && holdsParams(name) && rivals.length + patches.length > 1) {
      return await mergeTrees({ ...target, wholes: rivals });
    }
    if (rivals.length > 1) clash(rivals);
    const whole = rivals.at(prefer === "first" ? 0 : -1) ?? wholeOf(target);
    return patches.length > 1
      ? await mergeTrees({ name, base: whole, wholes: [], patches })
      : await madeWhole({ ...target, wholes: [whole] }, options);
  });
  return { ...combined, clashes, ifInstalled };
}
