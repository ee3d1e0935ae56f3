// Writes a commit's edited values back into the files that they were read from.
import { areAnnotatedAlike } from "../../diff/annotations.ts";
import { diff, patch } from "../../diff/public.ts";
import { assign } from "../../fill/mod.ts";
import { type CodingOptions, decodeOwned, encode } from "../../io/coding.ts";
import { indexInParent, keysOf } from "../../tree/internal.ts";
import {
  isContainer,
  type Key,
  type Param,
  type ParamContainer,
  ValueError,
} from "../../tree/mod.ts";
import { parseReading } from "../files/origin.ts";
import type { CommittedFile, Snapshot } from "../history.ts";

/** A node of an earlier commit, and the node that it became in the edited tree. */
export interface Part {
  from: Param;
  to: Param;
}

/** The parts that an edit took from an earlier commit. */
export interface Taken {
  commit: Snapshot;
  parts: Part[];
}

/** The keys and indexes that lead from the root to a node. */
function routeTo(node: Param): Key[] {
  const parent = node.parent as ParamContainer | undefined;
  if (!parent) return [];
  const at = indexInParent(node);
  return [...routeTo(parent), parent.type === "list" ? at : keysOf(parent)[at]];
}

function decodeQuietly(file: CommittedFile, options: CodingOptions) {
  return decodeOwned(file.bytes(), {
    ...options,
    ...parseReading(file),
    file: file.name,
    onWarning() {},
  });
}

/** Gives the parts of a decoded file the tags, comments and spellings that they had. */
async function takeText(
  root: Param,
  name: string,
  { commit, parts }: Taken,
  options: CodingOptions,
): Promise<void> {
  const isFolder = commit.kind === "folder";
  const file = commit.files().find((file) => !isFolder || file.name === name);
  if (!file?.reading || !areAnnotatedAlike(root, root)) return;
  const old = await decodeQuietly(file, options);
  const find = (tree: Param, node: Param) =>
    routeTo(node).slice(isFolder ? 1 : 0).reduce<Param | undefined>(
      (at, key) => at && isContainer(at) ? at.getAll(key)[0] : undefined,
      tree,
    );
  for (const part of parts) {
    const [from, to] = [find(old, part.from), find(root, part.to)];
    if (from && to?.equals(from) && areAnnotatedAlike(root, from)) {
      to.become(from);
    }
  }
}

/** A file with the values of `tree`, and otherwise its own text. */
async function rewritten(
  file: CommittedFile,
  tree: Param,
  options: CodingOptions,
  taken?: Taken,
): Promise<CommittedFile> {
  if (!file.reading) {
    throw new ValueError(
      `Cannot edit ${file.name}: the commit has its bytes, but no values. ` +
        `Check it out, and commit the edited file`,
    );
  }
  const reading = { ...options, ...parseReading(file), file: file.name };
  const old = await decodeQuietly(file, options);
  const next = patch(old, diff(old, tree, { ordered: true }));
  assign(next, tree);
  if (taken) await takeText(next, file.name, taken, options);
  const bytes = await encode(next, reading);
  const made = { ...file, bytes: () => bytes };
  const isExact = (await decodeQuietly(made, options)).equals(tree);
  return { ...made, role: isExact ? "file" : "original" };
}

/** The file that holds just these values in one of some commits. */
function fileWith(tree: Param, name: string, commits: readonly Snapshot[]) {
  return commits.find(({ kind, tree: root }) =>
    kind === "folder" && root.getAll(name)[0]?.equals(tree, { ordered: true })
  )?.files().find((file) => file.name === name);
}

/**
 * The files of `before`, given the values of `tree`. A folder's member that is
 * taken whole from another commit takes its file from there.
 */
export async function editedFiles(
  before: Snapshot,
  tree: Param,
  options: CodingOptions,
  taken?: Taken,
): Promise<readonly CommittedFile[]> {
  const files = before.files();
  if (before.kind !== "folder") {
    // An `original` only lends its layout: the tree may not fit its format.
    if (files[0]?.role !== "file") return files;
    return [await rewritten(files[0], tree, options, taken)];
  }
  if (tree.type !== "struct") {
    throw new ValueError("Cannot replace a folder with a value");
  }
  const byName = new Map(files.map((file) => [file.name, file]));
  const edited = files.filter(({ role, name }) =>
    role !== "file" && !tree.has(name)
  );
  for (const [key, member] of tree.entries()) {
    const name = String(key);
    const parts = taken?.parts.filter(({ to }) =>
      !to.parent || routeTo(to)[0] === key
    ) ?? [];
    const isWhole = parts.some(({ to }) => !to.parent?.parent);
    let file = parts.length === 0
      ? fileWith(member, name, [before])
      : fileWith(member, name, isWhole ? [taken!.commit] : []);
    if (!file && byName.has(name)) {
      file = await rewritten(
        byName.get(name)!,
        member,
        options,
        taken && { ...taken, parts },
      );
    }
    if (file?.role !== "file") {
      throw new ValueError(
        `Cannot edit ${name} in a folder's commit: ` +
          (file ? "its format cannot hold the result" : "it has no such file") +
          ". Check the folder out, and commit it again",
      );
    }
    edited.push(file);
  }
  return edited;
}
