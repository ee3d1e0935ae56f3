// Finds folders that were named by mistake, and files that the loader would ignore.
import { inRegion, regionOf } from "../io/base.ts";
import { patchFormatOf, patchFormats } from "../plugin/patch/names.ts";
import { FileError, slipFor, suggest } from "../tree/mod.ts";
import { type Entry, type Folder, holdsParams, pathOf } from "./folder.ts";
import { CONFIG, isAboutMod, type Target, targetsOf } from "./targets.ts";

/** A path without its region and all its extensions. */
const bare = (name: string) => name.replace(/[.+][^/]*$/, "").toLowerCase();
const folderOf = (name: string) => name.slice(0, name.lastIndexOf("/") + 1);
const fileOf = (name: string) => name.slice(folderOf(name).length);

/**
 * The files that a folder patches but does not hold. A game has none, so a base
 * that has some is itself a mod.
 */
function patchedOnly(folder: Folder): Target[] {
  if (!folder.names.values().some((name) => patchFormatOf(name))) return [];
  return targetsOf({ ...folder, names: new Set() }, [folder])
    .filter(({ wholes }) => wholes.length === 0);
}

/** Refuses a base that holds patches for a mod's whole files. */
function checkOrder(game: Folder, mod: Folder): void {
  const wholes = new Set(mod.names.values().map((name) => inRegion(name, "")));
  const own = new Set(game.names.values().map((name) => inRegion(name, "")));
  const swapped = patchedOnly(game).find(({ name, patches }) =>
    !mod.names.has(patches[0].name) &&
    wholes.has(inRegion(name, "")) && !own.has(inRegion(name, ""))
  );
  if (!swapped) return;
  throw new FileError(
    `Cannot use the folder as the base: its ${swapped.patches[0].name} is a ` +
      `patch for a file in ${mod.label}. The base must be the game's folder`,
    { file: game.label },
  );
}

/** The warning for a base that looks like one more mod, as when the game is left out. */
export function forgottenGame(game: Folder): string | undefined {
  const [target] = patchedOnly(game);
  return target &&
    `${game.label}: It is used as the base, but looks like a mod, as it holds ` +
      `the patch ${target.patches[0].name}. Name the game's folder first`;
}

/** The folder inside `outer` from which its paths are those of `other`. */
function matchingFolder(outer: Folder, other: Folder): string | undefined {
  const known = new Set([...other.names].map(bare));
  for (const name of outer.names) {
    for (const { index } of name.matchAll(/\//g)) {
      if (!known.has(bare(name.slice(index + 1)))) continue;
      return `${outer.label}/${name.slice(0, index)}`;
    }
  }
}

/** The warning for a mod that has no file of the game. Either folder may be the wrong one. */
function noMatch(game: Folder, mod: Folder): string {
  const [inMod, inGame] = [
    matchingFolder(mod, game),
    matchingFolder(game, mod),
  ];
  const hint = inMod
    ? `. Either the base is only a part of the game, or the mod is ${inMod}`
    : inGame
    ? `. Either it is only a part of a mod, or the base is ${inGame}`
    : "";
  return `${mod.label}: None of its files matches one in ${game.label}${hint}`;
}

/** The warnings for the files of a target whose region the loader does not know. */
function unknownRegion({ name, wholes, patches }: Target): string[] {
  const region = regionOf(name).slice(1);
  const regions = patchFormats().flatMap((format) => format.regions ?? []);
  if (!region || regions.length === 0 || regions.includes(region)) return [];
  const swapped = region.split("_").reverse().join("_");
  const hint = regions.includes(swapped)
    ? `. Did you mean ${swapped}?`
    : suggest(region, regions);
  return [...wholes, ...patches].filter((one) => regionOf(one.name)).map((
    one,
  ) =>
    `${
      pathOf(one)
    }: The loader ignores it, as there is no region ${region}${hint}`
  );
}

/** The warning for a new file whose name is nearly that of one of the game's, beside it. */
function misnamed(entry: Entry, beside: readonly string[]): string[] {
  const { name } = entry;
  const same = beside.find((other) => bare(other) === bare(name));
  if (same) {
    // The game may have a file only for some regions, or for others.
    return inRegion(same, "") === inRegion(name, "") ? [] : [
      `${pathOf(entry)}: The loader does not use it for ${same}. ` +
      `Check its file extension and its capitals`,
    ];
  }
  const stem = (path: string) => fileOf(bare(path));
  const meant = holdsParams(name) && slipFor(stem(name), beside.map(stem));
  const near = beside.find((other) => stem(other) === meant);
  return near
    ? [
      `${pathOf(entry)}: The game has no such file, so it is a new one. ` +
      `Did you mean ${fileOf(near)}?`,
    ]
    : [];
}

/**
 * The warnings for a mod's misnamed files, or for a mod that has no file of the
 * game. It throws if the two folders are swapped.
 */
export function straysOf(game: Folder, mod: Folder): string[] {
  checkOrder(game, mod);
  const targets = targetsOf(game, [mod])
    .filter((one) => !isAboutMod(one) && one.name !== CONFIG);
  const byFolder = Map.groupBy(
    [...game.names].filter(holdsParams),
    (name) => folderOf(name).toLowerCase(),
  );
  const warnings = targets.flatMap((target) => {
    const { name, base, wholes } = target;
    if (game.names.has(name)) return [];
    const ignored = unknownRegion(target);
    if (ignored.length > 0 || base) return ignored;
    const beside = byFolder.get(folderOf(name).toLowerCase()) ?? [];
    return wholes.flatMap((one) => misnamed(one, beside));
  });
  const isMatched = targets.length === 0 || targets.some(({ base }) => base);
  return warnings.length > 0 || isMatched ? warnings : [noMatch(game, mod)];
}
