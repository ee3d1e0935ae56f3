import { parseLabels } from "../io/labels.ts";
import { formatClash, roleFinder } from "../io/replace.ts";
import type { Run } from "../sandbox/host/host.ts";
import { loadBuiltIns } from "../sandbox/package.ts";
import { factsOf, paths, shown } from "../sandbox/paths.ts";
import type { StagedFile } from "../sandbox/stage/stage.ts";
import { FileError, printWarning } from "../tree/mod.ts";

const LABELS = "the label file";

function holdsLabels({ bytes, path }: StagedFile): boolean {
  try {
    return bytes.length > 0 && Boolean(parseLabels(bytes, path));
  } catch {
    return false;
  }
}

/**
 * Refuses staged files that would replace the run's own script, manifest, plugins,
 * rules or labels. Valid new labels, or a file of another format, may be intended
 * and only get a warning.
 */
export async function checkReplacements(
  files: StagedFile[],
  { mod, trusted, labels }: Run,
  rules: string | undefined,
  referred: readonly string[] = [],
): Promise<void> {
  const plugins = trusted.filter((url) => url.startsWith("file:"))
    .map((url) => paths.fromUrl(url));
  const roleOf = roleFinder({
    [LABELS]: labels ?? [],
    "the rule file": [rules, mod.rules],
    "part of the rules": referred,
    "a plugin": [...plugins, ...mod.plugins],
    "the mod's manifest": mod.isLone
      ? []
      : [paths.join(mod.folder, "paramkit.json")],
    "the script": [mod.entry],
  });
  for (const staged of files) {
    const { path, bytes, foreign } = staged;
    const [file, role] = [shown(path), roleOf(path)];
    if (role === LABELS && holdsLabels(staged)) {
      printWarning(`${file}: Saving new labels over ${LABELS}`);
    } else if (role) {
      throw new FileError(
        `Cannot write the file: it is ${role}. Nothing was written`,
        { file },
      );
    } else if (foreign && factsOf(path)) {
      await loadBuiltIns();
      const clash = formatClash(path, bytes, foreign);
      if (clash) printWarning(`${file}: Saving ${clash}`);
    }
  }
}
