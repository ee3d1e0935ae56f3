import { fileError } from "../io/file_error.ts";
import { findLabelFile, loadLabels } from "../io/labels.ts";
import { later } from "../startup/later.ts";
import {
  type Grants,
  type Kind,
  splitList,
  toGrant,
} from "../sandbox/grants.ts";
import type { Mod } from "../sandbox/job.ts";
import { factsOf, fullPath, paths, realPath } from "../sandbox/paths.ts";
import { FileError, ParamError } from "../tree/mod.ts";
import { UsageError } from "../cli/command.ts";
import type { SharedFlags } from "../cli/flags/shared.ts";

const loadRunConsent = later<typeof import("../cli/commands/run/consent.ts")>(
  "cli/commands/run/consent",
);

/** The values of the flags of `run`. */
export interface RunFlags extends SharedFlags {
  allowRead?: string[];
  allowWrite?: string[];
  allowNet?: string[];
  allowEnv?: string[];
  yes?: boolean;
  dryRun?: boolean;
  rules?: string;
  db?: string;
  timeout?: string;
  memory?: string;
  maxOutput?: string;
}

/** The grants that flags give, each item settled by `grant`. */
export function grantsOf(flags: RunFlags, grant = toGrant): Grants {
  const read = (kind: Kind, values: string[] = []) =>
    values.flatMap(splitList).map((item) => {
      if (!item.startsWith("--")) return grant(kind, item);
      throw new UsageError(
        `Cannot use --allow-${kind} alone: name what it grants, as --allow-${kind}=…`,
      );
    });
  try {
    return {
      read: read("read", flags.allowRead),
      write: read("write", flags.allowWrite),
      net: read("net", flags.allowNet),
      env: read("env", flags.allowEnv),
    };
  } catch (error) {
    throw error instanceof ParamError ? new UsageError(error.message) : error;
  }
}

/** The label file that the host would use, for the guest to use too. */
async function labelsOf(flags: RunFlags): Promise<string | undefined> {
  const named = flags.labels ?? findLabelFile();
  if (named === undefined) return undefined;
  const file = realPath(fullPath(named));
  // The script may read this file. A link that came with a mod could lead
  // anywhere, so what it leads to must really be labels.
  if (flags.labels === undefined && factsOf(named)?.isSymlink) {
    if (!/\.csv$/i.test(file)) {
      throw new FileError(
        `Cannot take labels from a link to ${file}: expected a .csv file`,
        { file: named },
      );
    }
    await loadLabels(named);
  }
  return file;
}

function urlOf(plugin: string): string {
  return /^(jsr|npm|https?|file):/.test(plugin)
    ? import.meta.resolve(plugin)
    : paths.toUrl(fullPath(plugin));
}

async function modAndGrants(
  target: string,
  flags: RunFlags,
): Promise<{ mod: Mod; grants: Grants }> {
  let path: string;
  try {
    path = Deno.realPathSync(target);
  } catch (error) {
    throw fileError(error, "run the script", target);
  }
  const isFolder = factsOf(path)?.isDirectory;
  if (isFolder || paths.name(path) === "paramkit.json") {
    const { openMod } = await loadRunConsent();
    return await openMod(isFolder ? path : paths.parent(path), flags);
  }
  if (!/\.(m?[jt]s|cjs)$/.test(path) || !factsOf(path)?.isFile) {
    throw new UsageError(
      "Cannot run the file: expected a .ts or .js script, or a mod's folder",
      { file: target },
    );
  }
  const mod = {
    entry: path,
    isLone: true,
    folder: paths.parent(path),
    plugins: [],
  };
  return { mod, grants: grantsOf(flags) };
}

/** Works out from a command line what is to run, and what it may use. */
export async function settle(target: string, flags: RunFlags): Promise<
  { mod: Mod; grants: Grants; labels: string | undefined; trusted: string[] }
> {
  return {
    ...await modAndGrants(target, flags),
    labels: await labelsOf(flags),
    trusted: (flags.plugin ?? []).map(urlOf),
  };
}
