// Which of the game's files each file of a mod is for, as a mod loader sees it.
import { patchInTurn } from "../diff/patch/patch.ts";
import { baseNameOf, inRegion, regionOf } from "../io/base.ts";
import { encodeFile } from "../io/coding.ts";
import {
  isPatchName,
  patchFormatOf,
  patchFormats,
} from "../plugin/patch/names.ts";
import { defaultRegistry } from "../plugin/registry.ts";
import { FileError, type Param } from "../tree/mod.ts";
import {
  bytesOf,
  type Entry,
  type Folder,
  type FolderOptions,
  type Made,
  pathOf,
  treeOf,
} from "./folder.ts";

/** A mod's settings for the loader, which joins those of all mods. */
export const CONFIG = "config.json";

/** The files at the top of a mod that describe it. */
const ABOUT =
  /^(info\.toml|preview\.\w+|(readme|licen[cs]e|changelog|credits)(\.\w+)?)$/i;

/** A file of the game, or a new one, and what the mods hold for it. */
export interface Target {
  readonly name: string;
  /** The game's file. */
  readonly base?: Entry;
  /** The whole files, at most one for each mod, in the order in which they replace one another. */
  readonly wholes: readonly Entry[];
  /** The patches, in the order in which they are applied. */
  readonly patches: readonly Entry[];
}

/** Whether a target only describes its mod, so that each mod may have its own. */
export function isAboutMod({ name, base }: Target): boolean {
  return !base && ABOUT.test(name);
}

const stem = (name: string) => name.replace(/\.[^./]+$/, "");

/**
 * The game's file that a whole file replaces. That is the one of the same name, but
 * a motion list's text form replaces the binary. The plugins show such a pair: a
 * codec claims the one by its full name, and a patch format names the other as its base.
 */
function loadedAs(name: string): string {
  const file = name.slice(name.lastIndexOf("/") + 1);
  const isNamed = stem(file) !== "" && defaultRegistry.all("codecs")
    .some(({ extensions }) => extensions.includes(file));
  const base = isNamed && patchFormats()
    .flatMap(({ extensions }) => Object.values(extensions))
    .find((one) => stem(one) === stem(file));
  return base ? name.slice(0, -file.length) + base : name;
}

/** 1 for such a text form, which wins over any mod's binary. Else 0. */
const rankOf = ({ name }: Entry) => Number(loadedAs(name) !== name);

/** Whether the loader takes a file for a patch. The case of its extension matters. */
function isLoadedPatch(name: string): boolean {
  const ends = patchFormatOf(name)?.extensions;
  return ends
    ? Object.keys(ends).some((end) => name.endsWith(end))
    : isPatchName(name);
}

/** The names, without a region, of the files that a patch is for. */
function basesOf(patch: string, known: ReadonlySet<string>): string[] {
  const name = inRegion(baseNameOf(patch), "");
  if (known.has(name)) return [name];
  const cut = name.lastIndexOf("/") + 1;
  const [folder, file] = [name.slice(0, cut), name.slice(cut)];
  const ends = patchFormatOf(patch)?.extensions;
  // A patch with a fixed name covers each folder beside it.
  const covers = (other: string) =>
    other.startsWith(folder) &&
    other.slice(cut).replace(/^[^/]+\//, "") === file;
  // A .patch.json may be for a file of any format.
  const found = !ends
    ? [...known].filter((one) => stem(one) === stem(name) && !isPatchName(one))
    : Object.hasOwn(ends, patch.slice(cut))
    ? [...known].filter(covers)
    : [];
  return found.length === 1 || (ends && found.length > 0) ? found : [name];
}

/** The files that some mods touch, in order of name. Each region has its own. */
export function targetsOf(game: Folder, mods: readonly Folder[]): Target[] {
  // A patch that the base folder has too is compared with that, and not applied.
  const isPatch = (name: string) =>
    isLoadedPatch(name) && !game.names.has(name);
  const wholeName = (name: string) =>
    inRegion(game.names.has(name) ? name : loadedAs(name), "");
  const gameRegions = Map.groupBy(game.names, (name) => inRegion(name, ""));
  const entries = mods.flatMap((folder) =>
    [...folder.names].map((name) => ({ folder, name }))
  );
  const known = new Set(gameRegions.keys());
  for (const { name } of entries) {
    if (!isPatch(name)) known.add(wholeName(name));
  }
  const groups = new Map<string, Entry[]>();
  for (const entry of entries) {
    const { name } = entry;
    for (
      const key of isPatch(name) ? basesOf(name, known) : [wholeName(name)]
    ) {
      groups.get(key)?.push(entry) ?? groups.set(key, [entry]);
    }
  }
  return [...groups.keys()].sort().flatMap((plain) => {
    const group = groups.get(plain)!;
    const regions = new Set(group.map(({ name }) => regionOf(name)));
    if (group.some(({ name }) => isPatch(name) && !regionOf(name))) {
      for (const name of gameRegions.get(plain) ?? []) {
        regions.add(regionOf(name));
      }
    }
    const targets = [...regions].sort().map((region): Target => {
      const name = inRegion(plain, region);
      const found = [name, plain].find((one) => game.names.has(one));
      const own = group.filter((one) =>
        ["", region].includes(regionOf(one.name))
      );
      const wholes = mods.flatMap((mod) => {
        const some = own.filter((one) =>
          one.folder === mod && !isPatch(one.name)
        );
        return some.find(rankOf) ?? some.find((one) => regionOf(one.name)) ??
          some.at(-1) ?? [];
      }).sort((a, b) => rankOf(a) - rankOf(b));
      const base = found ? { folder: game, name: found } : undefined;
      const patches = own.filter((one) => isPatch(one.name));
      return { name, base, wholes, patches };
    });
    // A patch for all regions needs no base of its own where regions have theirs.
    const hasBase = ({ base, wholes }: Target) => !!base || wholes.length > 0;
    return targets.some(hasBase)
      ? targets.filter((one) => hasBase(one) || one.name !== plain)
      : targets;
  });
}

/** The whole file that a target's patches are applied to. */
export function wholeOf({ name, base, wholes, patches }: Target): Entry {
  const whole = wholes.at(-1) ?? base;
  if (whole) return whole;
  throw new FileError(
    `Cannot find the patch's base: neither the game nor a mod has ${name}`,
    { file: pathOf(patches[0]) },
  );
}

/** The file to copy for a target, unless it must be patched or converted. */
export function plainFileOf(target: Target): Entry | undefined {
  const whole = wholeOf(target);
  const isText = loadedAs(whole.name) !== whole.name &&
    whole.name !== target.name;
  return target.patches.length > 0 || isText ? undefined : whole;
}

/** A target's tree, as the loader would see it. */
export async function resolve(
  target: Target,
  options: FolderOptions & { force?: boolean },
): Promise<Param> {
  const whole = await treeOf(wholeOf(target), options);
  const patches: Param[] = [];
  for (const patch of target.patches) {
    patches.push(await treeOf(patch, options));
  }
  return patches.length > 0 ? patchInTurn(whole, patches, options) : whole;
}

/** Encodes a tree in the format that a file's name asks for. */
export async function madeFrom(
  tree: Param,
  name: string,
  { onWarning }: Pick<FolderOptions, "onWarning">,
): Promise<Made> {
  const file = inRegion(name, "");
  return { name, ...await encodeFile(tree, { file, onWarning }) };
}

/** A target as a whole file, as the loader would see it. */
export async function madeWhole(
  target: Target,
  options: FolderOptions & { force?: boolean },
): Promise<Made> {
  const plain = plainFileOf(target);
  return plain
    ? { name: target.name, bytes: bytesOf(plain) }
    : await madeFrom(await resolve(target, options), target.name, options);
}
