// What a commit would lose of the one before it.
import { isStoredPatch } from "../diff/patch/file.ts";
import { sameBytes } from "../io/bytes.ts";
import { isPatchName } from "../plugin/patch/names.ts";
import { childrenOf, keysOf } from "../tree/internal.ts";
import {
  isContainer,
  type Param,
  ParamError,
  sameOrigin,
} from "../tree/mod.ts";
import { sameAttachments } from "./files/attachment.ts";
import { parseReading } from "./files/origin.ts";
import {
  type History,
  type LoadedCommit,
  NO_CLASSES,
  type Snapshot,
} from "./history.ts";

/** The most classes and units that a warning names. */
const NAMED = 5;

/** Calls `visit` with each child of a node, and what `old` has in its place. */
export function eachPair(
  node: Param,
  old: Param | undefined,
  visit: (child: Param, old: Param | undefined, at: number) => void,
): void {
  if (!isContainer(node)) return;
  const keys = keysOf(node);
  const isAlike = old?.type === node.type;
  childrenOf(node).forEach((child, at) =>
    visit(child, isAlike ? old.getAll(keys[at] ?? at)[0] : undefined, at)
  );
}

/** Each class or unit that `tree` lacks, with the first path where it does. */
function stripped(
  tree: Param,
  before: Param,
  isAsLoaded: (node: Param) => boolean,
): Map<string, string> {
  const found = new Map<string, string>();
  function visit(node: Param, old: Param | undefined): void {
    if (!old || isAsLoaded(node)) return;
    const lost = old.type === "quantity"
      ? node.type !== "quantity" && node.type !== "null" &&
        `the unit ${(old.value as { unit: string }).unit}`
      : old.className && node.type === old.type && !node.className &&
        `the class ${old.className}`;
    if (lost && !found.has(lost)) found.set(lost, node.path || "the root");
    if (node.type === old.type) eachPair(node, old, visit);
  }
  visit(tree, before);
  return found;
}

function fileOf({ kind, files }: Snapshot) {
  return kind === "file" ? files()[0] : undefined;
}

/**
 * The warning for a commit that loses what the one before it has, if it does.
 * Nodes for which `isAsLoaded` holds are passed over, with all below them.
 */
export function lossIn(
  next: Snapshot,
  before: Snapshot,
  isAsLoaded: (node: Param) => boolean = () => false,
): string | undefined {
  if (next.kind === "folder") return undefined;
  const [file, oldFile] = [fileOf(next), fileOf(before)];
  if (file && isPatchName(file.name)) {
    if (before.kind === "folder" || isPatchName(oldFile?.name ?? "")) return;
    // A store of trees has no name to show that the last commit was a patch too.
    if (isStoredPatch(before.tree)) return;
    return `${file.name} is a patch, not a complete file, so the commit holds ` +
      `only its changes. Apply it with paramkit patch, and commit the result`;
  }
  // A format keeps in one file what it kept in the last.
  const isSameFormat = file && oldFile &&
    (oldFile.role === "file" || file.role === "original") &&
    parseReading(file).format === parseReading(oldFile).format;
  if (isSameFormat || before.kind === "folder") return undefined;
  const lost = [...stripped(next.tree, before.tree, isAsLoaded)]
    .map(([what, path]) => `${what} (at ${path})`);
  if (lost.length === 0) return undefined;
  const more = lost.length > NAMED ? ` and ${lost.length - NAMED} more` : "";
  return `The commit drops ${lost.slice(0, NAMED).join(", ")}${more}. ` +
    `To keep classes and units, edit the loaded tree, or a .param.json file`;
}

/** Whether a commit would change nothing of the one before it, apart from times. */
export function changesNothing(next: Snapshot, before: Snapshot): boolean {
  const [files, old] = [next.files(), before.files()];
  const byName = new Map(old.map((file) => [file.name, file]));
  return next.kind === before.kind && files.length === old.length &&
    files.every(({ name, role, bytes }) => {
      const twin = byName.get(name);
      return twin?.role === role &&
        (twin.bytes === bytes || sameBytes(twin.bytes(), bytes()));
    }) &&
    next.tree.equals(before.tree, { ordered: true }) &&
    sameClasses(next.tree, before.tree) &&
    sameAttachments(next.tree, before.tree);
}

function sameClasses(a: Param, b: Param): boolean {
  if (a.className !== b.className) return false;
  if (!isContainer(a) || !isContainer(b) || sameOrigin(a, b)) return true;
  return childrenOf(a).every((one, at) => sameClasses(one, childrenOf(b)[at]));
}

/**
 * Does a check that reads earlier commits. One that is damaged, or that a
 * script may not read, is no reason to refuse the next.
 */
export async function ifReadable<T>(
  check: () => T | Promise<T>,
): Promise<T | undefined> {
  try {
    return await check();
  } catch (error) {
    const isRefusal = error instanceof ParamError ||
      error instanceof Deno.errors.NotCapable;
    if (!isRefusal) throw error;
  }
}

/** The latest commit, if there is one that can be read. */
export function latestOf(history: History): Promise<LoadedCommit | undefined> {
  return ifReadable(() => history.load(undefined, NO_CLASSES));
}
