// Finds the file that a patch is for.
import {
  hasExtension,
  OWN_PATCH,
  patchFormatOf,
} from "../plugin/patch/names.ts";
import { defaultRegistry, type Registry } from "../plugin/registry.ts";
import { FileError, type WarningHandler } from "../tree/mod.ts";
import { sameBytes } from "./bytes.ts";
import { codecsByExtension } from "./choose.ts";
import { files, statOf } from "./files.ts";

/** The part of a name such as `msg+us_en.xmsbt` that limits it to a region. */
const REGION = /\+[a-z]{2}_[a-z]{2}(?=\.[^\\/]+$)/;

/** The region in a file's name, with its `+`, or empty text. */
export function regionOf(name: string): string {
  return REGION.exec(name)?.[0] ?? "";
}

/** A file's name for another region, or for none. */
export function inRegion(name: string, region: string): string {
  return name.replace(REGION, "").replace(/(?=\.[^.\\/]+$)/, region);
}

/** The name of the file that a patch is for, in the same folder and region. */
export function baseNameOf(patch: string, registry?: Registry): string {
  const name = inRegion(patch, "");
  const [end, baseEnd] =
    Object.entries(patchFormatOf(name, registry)?.extensions ?? {})
      .filter(([end]) => hasExtension(name, end))
      .sort(([a], [b]) => b.length - a.length)[0] ?? [];
  const stem = name.replace(OWN_PATCH, "");
  const base = end
    ? name.slice(0, -end.length) + baseEnd
    : codecsByExtension(registry ?? defaultRegistry, stem).length > 0
    ? stem
    : `${stem}.json`;
  return inRegion(base, regionOf(patch));
}

/** Whether a file is there. A script in the sandbox can tell only by reading it. */
function isFile(path: string): boolean {
  const facts = statOf(path);
  if (facts) return facts.isFile;
  try {
    return !!files().read(path);
  } catch {
    return false;
  }
}

function fullPath(path: string): string {
  try {
    return /^([a-z]:)?[\\/]/i.test(path) ? path : `${Deno.cwd()}/${path}`;
  } catch {
    return path;
  }
}

/** The names in a folder, in order. None if it may not be listed. */
function namesIn(folder: string): string[] {
  try {
    if (!statOf(folder)?.isDirectory) return [];
    return [...Deno.readDirSync(folder)].map(({ name }) => name).sort();
  } catch {
    return [];
  }
}

/** The files to use for a missing base: its regional versions, or the same name in subfolders. */
function standIns(path: string, coversFolders: boolean): string[] {
  const cut = path.lastIndexOf("/") + 1;
  const [folder, file] = [path.slice(0, cut), path.slice(cut)];
  return namesIn(folder).flatMap((name) =>
    inRegion(name, "") === file
      ? folder + name
      : coversFolders
      ? `${folder}${name}/${file}`
      : []
  ).filter(isFile);
}

/**
 * The base of a patch. If `base` is a folder, that is a whole file beside the
 * patch, else the file in the folder that shares the longest end of its path.
 * If the patch covers several files, the first is used, with a warning if they differ.
 */
export function findBase(
  patch: string,
  base: string,
  registry?: Registry,
  onWarning?: WarningHandler,
): string {
  const isFolder = statOf(base)?.isDirectory ??
    (!/\.\w+$/.test(base) && !isFile(base));
  if (!isFolder) return base;
  const name = baseNameOf(patch, registry);
  const steps: string[] = [];
  for (const step of fullPath(name).split(/[\\/]+/)) {
    if (step === "..") steps.pop();
    else if (step !== "." && step !== "") steps.push(step);
  }
  const folder = base.replace(/[\\/]+$/, "");
  const paths = steps.map((_, at) => [folder, ...steps.slice(at)].join("/"));
  const ends = patchFormatOf(patch, registry)?.extensions ?? {};
  const coversFolders = Object.hasOwn(ends, patch.replace(/^.*[\\/]/, ""));
  for (const path of [name, ...paths]) {
    const exact = [path, inRegion(path, "")].find(isFile);
    if (exact) return exact;
    const [first, ...rest] = path === name ? [] : standIns(path, coversFolders);
    if (!first) continue;
    const bytesAt = (one: string) => files().read(one).bytes;
    if (rest.some((one) => !sameBytes(bytesAt(first), bytesAt(one)))) {
      onWarning?.(
        `${patch}: It covers ${
          rest.length + 1
        } files that differ, and is laid over ${first}. ` +
          `For another, name it as the base`,
      );
    }
    return first;
  }
  throw new FileError(
    `Cannot find the patch's base: ${base} has no ${steps.at(-1)} under ` +
      `the patch's path. Name the file itself as the base`,
    { file: patch },
  );
}
