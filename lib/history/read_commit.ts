import { type CodingOptions, decodeOwned } from "../io/coding.ts";
import type { Param } from "../tree/mod.ts";
import { mustFind } from "./commits.ts";
import { treeOf } from "./files/origin.ts";
import { type History, type LoadedCommit, NO_CLASSES } from "./history.ts";
import { openStore } from "./open.ts";
import type { CommitRef } from "./options.ts";

/** Opened once each, so that two commits of one history share their records. */
const opened = new Map<string, Promise<History>>();

/** A commit, with the history that it is in. */
export type OpenCommit = LoadedCommit & { history: History };

/** Loads a commit for a command. Its database stays open until the process ends. */
export async function loadCommit(
  location: string,
  id: CommitRef | undefined,
): Promise<OpenCommit> {
  if (!opened.has(location)) {
    opened.set(location, openStore(location, { readOnly: true }));
  }
  const history = await opened.get(location)!;
  const load = (id?: number) => history.load(id, NO_CLASSES);
  return { ...await mustFind(history, id, load), history };
}

/** A commit's tree. A file that was kept only as bytes is read now. */
export async function treeFor(
  commit: OpenCommit,
  options: CodingOptions,
): Promise<Param> {
  const [file] = commit.kind === "file" ? commit.files() : [];
  const place = `${commit.history.name}@${commit.id}`;
  if (!file || file.reading) return treeOf(commit, options.registry, place);
  const named = { ...options, file: `${place}/${file.name}` };
  return await decodeOwned(file.bytes(), named);
}

/** The tree that `DB@ID` stands for. */
export async function readCommit(
  location: string,
  id: CommitRef | undefined,
  options: CodingOptions,
): Promise<Param> {
  return await treeFor(await loadCommit(location, id), options);
}
