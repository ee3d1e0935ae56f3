import { load } from "../io/load_save.ts";
import {
  describe,
  FormatError,
  type Param,
  ParamError,
  placeOf,
  suggest,
} from "../tree/mod.ts";
import { type Grants, type Kind, KINDS, toGrant } from "./grants.ts";
import type { Mod } from "./task.ts";
import { factsOf, fullPath, paths, realPath, shown } from "./paths.ts";

/** The file that makes a folder a mod. */
export const MANIFEST = "paramkit.json";

const KEYS = [
  "name",
  "version",
  "description",
  "entry",
  "permissions",
  "plugins",
  "rules",
];
const NEVER = ["run", "ffi", "sys", "import", "all"];

/** A mod with what it asks for, none of which is granted yet. */
export interface Manifest extends Mod {
  requested: Grants;
}

/** The grant for a path, which may not pass through a link that came with a mod. */
export function grantBeside(folder: string, kind: Kind, text: string): string {
  const grant = toGrant(kind, text);
  const isPath = kind === "read" || kind === "write";
  if (!isPath || paths.within(folder, grant)) return grant;
  for (
    let at = fullPath(text);
    at !== paths.parent(at);
    at = paths.parent(at)
  ) {
    if (!paths.within(folder, realPath(paths.parent(at)))) continue;
    throw new ParamError(
      `Cannot grant ${kind} access to ${describe(text)}: a link in the mod's ` +
        `folder leads it to ${grant}. Name that path, if it is meant`,
    );
  }
  return grant;
}

/**
 * Reads the manifest of the mod in a folder, whose path is full and real. `onFile`
 * is told of each file that the mod needs, even a missing one.
 */
export async function readManifest(
  folder: string,
  onFile?: (path: string) => void,
): Promise<Manifest> {
  onFile?.(paths.join(folder, MANIFEST));
  const file = shown(paths.join(folder, MANIFEST));
  const refuse = (node: Param, message: string) =>
    new FormatError(message, { ...placeOf(node), file });
  const expect = (node: Param, type: string, wanted: string): Param => {
    if (node.type === type) return node;
    const what = node.path || "the manifest";
    throw refuse(node, `Cannot read ${what}: expected ${wanted}`);
  };
  const checkKeys = (node: Param, known: readonly string[]) => {
    for (const [key, child] of expect(node, "struct", "an object").entries()) {
      if (known.includes(String(key))) continue;
      throw refuse(
        child,
        known === KINDS && NEVER.includes(String(key))
          ? `Cannot grant "${key}": the sandbox never does`
          : `Cannot read the key ${describe(key)}: expected one of ` +
            known.join(", ") + suggest(String(key), known),
      );
    }
  };
  const listAt = (node: Param, key: string): Param[] =>
    node.has(key) ? [...expect(node.get(key), "list", "a list of names")] : [];
  const ownFile = (node: Param): string => {
    const name = String(expect(node, "str", "a file's name"));
    const full = paths.resolve(folder, name);
    const real = paths.within(folder, full) ? realPath(full) : full;
    const isInside = paths.within(folder, real);
    if (isInside) onFile?.(full);
    if (isInside && factsOf(real)?.isFile) return real;
    throw refuse(
      node,
      `Cannot use ${describe(name)}: ` +
        (isInside ? "there is no such file" : "it is outside the mod's folder"),
    );
  };

  if (!factsOf(paths.join(folder, MANIFEST))?.isFile) {
    throw new FormatError(
      `Cannot run the folder: it needs a ${MANIFEST} that is an ordinary file`,
      { file: shown(folder) },
    );
  }
  const root = await load(file, { format: "json" });
  checkKeys(root, KEYS);
  if (!root.has("entry")) {
    throw refuse(
      root,
      `Cannot run the mod: expected "entry" to name its script`,
    );
  }
  const requested: Grants = { read: [], write: [], net: [], env: [] };
  for (const permissions of root.getAll("permissions")) {
    checkKeys(permissions, KINDS);
    for (const kind of KINDS) {
      for (const item of listAt(permissions, kind)) {
        const name = String(expect(item, "str", "text"));
        try {
          // Windows would send the user's login to a network share, even to look
          // at it.
          if (/^[\\/]{2}|\p{Cc}/u.test(name)) {
            throw new ParamError(
              `Cannot ask for ${describe(name)} in a manifest`,
            );
          }
          requested[kind].push(grantBeside(folder, kind, name));
        } catch (error) {
          throw refuse(item, (error as Error).message);
        }
      }
    }
  }
  return {
    folder,
    entry: ownFile(root.get("entry")),
    plugins: listAt(root, "plugins").map(ownFile),
    rules: root.has("rules") ? ownFile(root.get("rules")) : undefined,
    requested,
  };
}
