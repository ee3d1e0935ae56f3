// Works out what is to run, and what it may use.
import { fileError } from "../io/file_error.ts";
import { findLabelFile, loadLabels } from "../io/labels.ts";
import { ScriptError } from "../sandbox/frames.ts";
import {
  covers,
  type Grants,
  type Kind,
  KINDS,
  toGrant,
} from "../sandbox/grants.ts";
import { factsOf, fullPath, paths, realPath } from "../sandbox/paths.ts";
import type { Mod } from "../sandbox/task.ts";
import { later } from "../startup/later.ts";
import { FileError, ParamError } from "../tree/mod.ts";
import type { Inputs } from "./inputs.ts";
import type { Settings } from "./options.ts";
import type { ConsentRequest } from "./types.ts";
import { UsageError } from "./usage_error.ts";

const loadManifest = later<typeof import("../sandbox/manifest.ts")>(
  "sandbox/manifest",
);

/** Is called for every mod folder with what it asks for, and says whether it may run. */
export type Consent = (request: ConsentRequest) => boolean | Promise<boolean>;

function byKind(items: (kind: Kind) => string[]): Grants {
  return Object.fromEntries(KINDS.map((kind) => [kind, items(kind)])) as Grants;
}

function grantsOf(settings: Settings, grant = toGrant): Grants {
  try {
    return byKind((kind) =>
      (settings[kind] ?? []).map((item) => grant(kind, item))
    );
  } catch (error) {
    throw error instanceof ParamError ? new UsageError(error.message) : error;
  }
}

/** The label files that the host would use, for the guest to use too. */
export async function resolveLabels(
  given?: string[],
): Promise<string[]> {
  if (given) return given.map((file) => realPath(fullPath(file)));
  const named = findLabelFile();
  if (named === undefined) return [];
  const file = realPath(fullPath(named));
  // The script may read this file. A link that came with a mod could lead
  // anywhere, so what it leads to must really be labels.
  if (factsOf(named)?.isSymlink) {
    if (!/\.csv$/i.test(file)) {
      throw new FileError(
        `Cannot take labels from a link to ${file}: expected a .csv file`,
        { file: named },
      );
    }
    await loadLabels(named);
  }
  return [file];
}

async function resolveFolder(
  folder: string,
  settings: Settings,
  consent: Consent,
  inputs?: Inputs,
): Promise<[Mod, Grants]> {
  const { grantBeside, readManifest } = await loadManifest();
  const { requested, ...mod } = await readManifest(
    folder,
    (path) => inputs?.note(path),
  );
  const given = grantsOf(
    settings,
    (kind, text) => grantBeside(folder, kind, text),
  );
  given.read.push(folder);
  const missing = byKind((kind) =>
    requested[kind].filter((what) => !covers(given, kind, what))
  );
  if (!await consent({ folder, requested, missing })) {
    throw new ScriptError("Cannot run the mod without consent", {
      code: "permission",
    });
  }
  return [mod, byKind((kind) => [...given[kind], ...missing[kind]])];
}

/** The script or the mod at a path, with all that it is granted. */
export async function resolveMod(
  target: string,
  settings: Settings,
  consent: Consent,
  inputs?: Inputs,
): Promise<[Mod, Grants]> {
  let path: string;
  try {
    path = Deno.realPathSync(target);
  } catch (error) {
    throw fileError(error, "run the script", target);
  }
  const folder = factsOf(path)?.isDirectory ? path : paths.parent(path);
  if (folder === path || paths.name(path) === "paramkit.json") {
    return await resolveFolder(folder, settings, consent, inputs);
  }
  if (!/\.(m?[jt]s|cjs)$/.test(path) || !factsOf(path)?.isFile) {
    throw new UsageError(
      "Cannot run the file: expected a .ts or .js script, or a mod's folder",
      { file: target },
    );
  }
  return [
    { entry: path, isLone: true, folder, plugins: [] },
    grantsOf(settings),
  ];
}
