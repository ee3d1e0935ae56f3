// Turns the differences of two folders into a mod of minimal patches.
import { patchOf } from "../diff/patch/lay_over.ts";
import { patch } from "../diff/patch/patch.ts";
import { inRegion, regionOf } from "../io/base.ts";
import { decodeOwned, encodeFile } from "../io/coding.ts";
import {
  hasExtension,
  isPatchName,
  patchFormatOf,
  patchFormats,
} from "../plugin/patch/names.ts";
import { type Param, ParamError } from "../tree/mod.ts";
import type { FileDiff } from "./compare.ts";
import {
  bytesOf,
  type FolderOptions,
  forEachFile,
  type Made,
} from "./folder.ts";
import { madeWhole } from "./targets.ts";

const QUIET = { onWarning() {} };

/** The names that a patch for a file may have. The longest comes first, as that is the text form. */
function patchNamesFor(name: string): string[] {
  const plain = inRegion(name, "");
  return patchFormats().filter(({ make }) => make)
    .flatMap(({ extensions }) => Object.entries(extensions))
    .filter(([, end]) => !isPatchName(plain) && hasExtension(plain, end))
    .map(([own, end]) => plain.slice(0, -end.length) + own)
    .sort((a, b) => b.length - a.length)
    .map((one) => inRegion(one, regionOf(name)));
}

function read({ name, bytes }: Made): Promise<Param> {
  return decodeOwned(bytes, { ...QUIET, file: name });
}

/** Makes a patch, and checks that it gives `next` when read back. If not, gives the reason. */
async function tryPatch(
  old: Param,
  next: Param,
  name: string,
  options: FolderOptions,
): Promise<Made | string> {
  const warnings: string[] = [];
  const onWarning = (text: string) => void warnings.push(text);
  try {
    const { tree, formatOptions } = patchOf(old, next, name, { onWarning });
    const encoded = await encodeFile(tree, {
      file: name,
      onWarning,
      formatOptions,
    });
    const made = { name, ...encoded };
    if (!patch(old, await read(made), QUIET).equals(next, { ordered: false })) {
      return "A patch would not give the same values";
    }
    for (const text of warnings) {
      options.onWarning(text.startsWith(name) ? text : `${name}: ${text}`);
    }
    return made;
  } catch (error) {
    if (!(error instanceof ParamError)) throw error;
    return error.reason;
  }
}

/** Makes a mod's files: a patch where one can hold the changes, else the whole file. */
export async function makeMod(
  diffs: readonly FileDiff[],
  options: FolderOptions,
): Promise<Made[]> {
  /** What is written, by the name of its target. */
  const made = new Map<string, Made>();
  // The mod's own patches are copied unchanged, with any whole file that they apply to.
  const kept = new Set(
    diffs.flatMap(({ target: { wholes, patches } }) =>
      patches.length > 0 && patches.every(({ name }) => patchFormatOf(name))
        ? [...wholes, ...patches].map(({ name }) => name)
        : []
    ),
  );
  const copies = new Map<string, Made>();
  await forEachFile(diffs, options, async ({ name, kind, target, trees }) => {
    const own = [...target.wholes, ...target.patches];
    if (own.some((one) => kept.has(one.name))) {
      for (const one of own) {
        copies.set(one.name, { name: one.name, bytes: bytesOf(one) });
      }
      return;
    }
    if (kind === "removed") {
      return options.onWarning(`${name}: A mod has no way to remove a file`);
    }
    const names = trees ? patchNamesFor(name) : [];
    // What the mod has for all regions is loaded in this one too.
    const shared = made.get(inRegion(name, ""));
    if (kind === "rewritten" && names.length > 0 && !shared) return;
    const isSharedPatch = shared && isPatchName(shared.name);
    let reason: string | undefined;
    for (const patchName of names) {
      const old = !shared
        ? trees![0]
        : isSharedPatch
        ? patch(trees![0], await read(shared), QUIET)
        : await read(shared);
      if (old.equals(trees![1])) return;
      const result = await tryPatch(old, trees![1], patchName, options);
      if (typeof result !== "string") return void made.set(name, result);
      reason ??= result;
    }
    if (reason && isSharedPatch) {
      throw new ParamError(
        `${reason}. Nor can it be copied whole, as the loader would apply ${shared.name} to it`,
        { file: name },
      );
    }
    if (reason) options.onWarning(`${name}: It is copied whole. ${reason}`);
    made.set(
      name,
      await madeWhole(target, trees ? { ...options, ...QUIET } : options),
    );
  });
  return [...made.values(), ...copies.values()];
}
