// The files of a mod that the loader would not use as their author meant.
import { inRegion, regionOf } from "../io/base.ts";
import { patchFormats } from "../plugin/patch/names.ts";
import { suggest } from "../tree/mod.ts";
import { type Folder, holdsParams, pathOf } from "./folder.ts";
import { CONFIG, isAboutMod, targetsOf } from "./targets.ts";

/** A path without its region and all its extensions. */
const bare = (name: string) => name.replace(/[.+][^/]*$/, "").toLowerCase();

/** The folder inside a mod from which its paths are the game's. */
function innerRoot(game: Folder, mod: Folder): string | undefined {
  const known = new Set([...game.names].map(bare));
  for (const name of mod.names) {
    for (const { index } of name.matchAll(/\//g)) {
      if (known.has(bare(name.slice(index + 1)))) return name.slice(0, index);
    }
  }
}

/** The warnings for a mod's misnamed files, or for one that misses the game. */
export function straysOf(game: Folder, mod: Folder): string[] {
  const targets = targetsOf(game, [mod])
    .filter((one) => !isAboutMod(one) && one.name !== CONFIG);
  const params = new Map(
    [...game.names].filter(holdsParams).map((name) => [bare(name), name]),
  );
  const regions = patchFormats().flatMap((format) => format.regions ?? []);
  const said = targets.flatMap(({ name, base, wholes, patches }) => {
    const region = regionOf(name).slice(1);
    const isUnknown = regions.length > 0 && !regions.includes(region);
    if (region && isUnknown && !game.names.has(name)) {
      const swapped = region.split("_").reverse().join("_");
      const hint = regions.includes(swapped)
        ? `. Did you mean ${swapped}?`
        : suggest(region, regions);
      return [...wholes, ...patches].filter((one) => regionOf(one.name))
        .map((one) =>
          `${
            pathOf(one)
          }: The loader ignores it, as ${region} is no region${hint}`
        );
    }
    const meant = !base && params.get(bare(name));
    // The game may have a file only for some regions, or for others.
    if (!meant || inRegion(meant, "") === inRegion(name, "")) return [];
    return wholes.map((one) =>
      `${
        pathOf(one)
      }: The loader does not use it for ${meant}, as its name is neither that file's nor its patch's`
    );
  });
  if (said.length > 0 || targets.length === 0) return said;
  if (targets.some(({ base }) => base)) return [];
  const inner = innerRoot(game, mod);
  return [
    `${mod.label}: None of its files matches one in ${game.label}` +
    (inner ? `. It is nested too deep: the mod is ${mod.label}/${inner}` : ""),
  ];
}
