import { type CodingOptions, decodeOwned } from "../io/coding.ts";
import type { Param } from "../tree/mod.ts";
import { mustFind } from "./commits.ts";
import { treeOf } from "./files/origin.ts";
import { type History, type LoadedCommit, NO_CLASSES } from "./history.ts";
import { openStore } from "./open.ts";
import type { CommitRef } from "./options.ts";

/** Opened once each, so that two commits of one history share their records. */
const opened = new Map<string, Promise<History>>();

/** Loads a commit for a command. Its database stays open until the process ends. */
export async function loadCommit(
  location: string,
  id: CommitRef | undefined,
): Promise<LoadedCommit> {
  if (!opened.has(location)) {
    opened.set(location, openStore(location, { readOnly: true }));
  }
  const history = await opened.get(location)!;
  return await mustFind(history, id, (id) => history.load(id, NO_CLASSES));
}

/** A commit's tree. A file that was kept only as bytes is read now. */
export async function treeFor(
  commit: LoadedCommit,
  options: CodingOptions,
): Promise<Param> {
  const [file] = commit.kind === "file" ? commit.files() : [];
  if (!file || file.reading) return treeOf(commit);
  return await decodeOwned(file.bytes(), { ...options, file: file.name });
}

/** The tree that `DB@ID` stands for. */
export async function readCommit(
  location: string,
  id: CommitRef | undefined,
  options: CodingOptions,
): Promise<Param> {
  return await treeFor(await loadCommit(location, id), options);
}
