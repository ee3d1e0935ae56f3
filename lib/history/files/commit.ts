import { sameBytes } from "../../io/bytes.ts";
import { codecsByExtension, hasEstablishedFormat } from "../../io/choose.ts";
import {
  type CodingOptions,
  decodedFileOf,
  decodeOwned,
} from "../../io/coding.ts";
import { limits } from "../../plugin/limits.ts";
import { defaultRegistry } from "../../plugin/registry.ts";
import { type CommitEntry, HistoryError } from "../../plugin/store.ts";
import {
  describe,
  now,
  Origin,
  type Param,
  ParamError,
  printWarning,
  ValueError,
} from "../../tree/mod.ts";
import { checkMessage, commitTime, mustAppend } from "../commits.ts";
import { baseName, readingOf } from "./origin.ts";
import { NO_CLASSES } from "../history.ts";
import type {
  CommittedFile,
  History,
  LoadedCommit,
  Snapshot,
} from "../history.ts";
import { ifReadable, latestOf, lossIn } from "../losses.ts";
import type { CommitOptions } from "../options.ts";
import { addressOf } from "../records/chunk.ts";
import { MAX_FILES } from "../records/commit_data.ts";
import { weigh } from "../records/tree_write.ts";

/** A file's bytes, an empty folder, or a file that checkout is to remove. */
export type FileState = Uint8Array | "folder" | "absent";

/** Whether a name stays inside a folder on this system. */
export function isInside(name: string): boolean {
  const parts = name.split(Deno.build.os === "windows" ? /[\\/]/ : "/");
  const odd = Deno.build.os === "windows" ? /^[. ]*$|[:\0]/ : /^\.{0,2}$|\0/;
  return !parts.some((part) => odd.test(part));
}

/** What stands in the tree for a file that is kept only as bytes. */
function standIn(bytes: Uint8Array, time: number): Param {
  const text = `${bytes.length} bytes, sha256 ${addressOf(bytes)}`;
  return new Origin(undefined, time).scalar(0, "str", text);
}

/** Reads a file as a tree. One that cannot be read gets a stand-in. */
async function readAsTree(
  bytes: Uint8Array,
  options: CodingOptions,
  time: number,
  ifUnreadable: "throw" | "warn" | "ignore",
): Promise<[tree: Param, reading: string]> {
  try {
    const tree = await decodeOwned(bytes, options, time);
    return [tree, readingOf(decodedFileOf(tree)!, options)];
  } catch (error) {
    if (ifUnreadable === "throw" || !(error instanceof ParamError)) throw error;
    if (ifUnreadable === "ignore") return [standIn(bytes, 0), ""];
    const { onWarning = printWarning } = options;
    onWarning(`${error.message}. Its bytes are committed, but no values`);
    return [standIn(bytes, time), ""];
  }
}

/** One file as a commit holds it. Unless `mustLoad`, an unreadable file is kept as bytes. */
export async function fileSnapshot(
  path: string,
  { bytes, time = now() }: { bytes: Uint8Array; time?: number },
  options: CodingOptions,
  mustLoad: boolean,
): Promise<Snapshot> {
  const named = { ...options, file: path };
  const [tree, reading] = await readAsTree(
    bytes,
    named,
    time,
    mustLoad ? "throw" : "warn",
  );
  const name = baseName(path);
  const file = { name, role: "file", reading, bytes: () => bytes } as const;
  return { kind: "file", tree, files: () => [file] };
}

/** Finds a file in the latest commit, if it has the same bytes there. */
async function unchangedIn(history: History) {
  const before = new Map<string, [CommittedFile, Param]>();
  // A damaged commit is no reason to refuse the next, so it is passed over.
  try {
    const head = await history.load(undefined, NO_CLASSES);
    for (const file of head?.kind === "folder" ? head.files() : []) {
      const [tree] = head!.tree.getAll(file.name);
      if (tree && file.reading) before.set(file.name, [file, tree]);
    }
  } catch (error) {
    if (!(error instanceof HistoryError && error.code === "damaged")) {
      throw error;
    }
  }
  return (name: string, bytes: Uint8Array) => {
    const old = before.get(name);
    try {
      return old && sameBytes(old[0].bytes(), bytes) ? old : undefined;
    } catch (error) {
      if (!(error instanceof HistoryError)) throw error;
    }
  };
}

/** Some files as a commit holds them, with a member of its tree for each. */
export async function folderSnapshot(
  history: History,
  states: Iterable<readonly [name: string, state: FileState]>,
  options: CodingOptions,
): Promise<Snapshot> {
  const { registry = defaultRegistry, onWarning = printWarning } = options;
  const isUsual = !options.format && !options.encoding &&
    !options.formatOptions;
  const unchanged = isUsual && history.keepsFiles && await unchangedIn(history);
  const time = now();
  const files: CommittedFile[] = [];
  const members = { keys: [] as string[], nodes: [] as Param[] };
  let room = limits.nodes - MAX_FILES - 1;
  for (const [name, state] of states) {
    if (!isInside(name) || files.length === MAX_FILES) {
      throw new ValueError(
        `Cannot commit ${describe(name)}: expected at most ${MAX_FILES} ` +
          `paths, each within the folder and with / between its parts`,
      );
    }
    if (typeof state === "string") {
      const bytes = () => new Uint8Array();
      files.push({ name, role: state, reading: "", bytes });
      continue;
    }
    const old = unchanged && unchanged(name, state);
    const isTree = options.format ||
      codecsByExtension(registry, name).length > 0;
    const isExpected = options.format || hasEstablishedFormat(registry, name);
    let [tree, reading] = old
      ? [old[1].clone(), old[0].reading]
      : isTree
      ? await readAsTree(
        state,
        { ...options, file: name },
        time,
        isExpected ? "warn" : "ignore",
      )
      : [standIn(state, 0), ""];
    const weight = weigh(tree);
    if (weight <= room) room -= weight;
    else {
      onWarning(
        `${name}: Its bytes are committed, but no values, as the folder is ` +
          `past the limit of ${limits.nodes} nodes`,
      );
      [tree, reading] = [standIn(state, 0), ""];
    }
    const bytes = old ? old[0].bytes : () => state;
    files.push({ name, role: "file", reading, bytes });
    members.keys.push(name);
    members.nodes.push(tree);
  }
  const tree = new Origin(undefined, 0).struct(0, { members, stamp: time });
  return { kind: "folder", tree, files: () => files };
}

/** Adds one commit of a snapshot. */
export async function commitSnapshot(
  history: History,
  message: string,
  snapshot: Snapshot | LoadedCommit,
  options: CommitOptions & Pick<CodingOptions, "onWarning"> = {},
): Promise<CommitEntry> {
  const { kind, tree, files } = snapshot;
  const timestamp = commitTime(options.timestamp);
  const entry = { message: checkMessage(message), timestamp };
  const prepared = history.prepare({ ...entry, kind, tree, files });
  // Going back to an earlier commit loses what came later, by design.
  const isChecked = kind !== "folder" && !("id" in snapshot);
  const before = isChecked && await latestOf(history);
  const loss = before && await ifReadable(() => lossIn(snapshot, before));
  if (loss) (options.onWarning ?? printWarning)(`${history.name}: ${loss}`);
  const id = await mustAppend(history, [prepared], options.expectedHead);
  return { id, ...entry };
}

/**
 * Commits files by their paths from some folder, with `/` between the parts.
 * Checking the commit out into that folder puts each back as it was.
 */
export async function commitFiles(
  history: History,
  message: string,
  states: Iterable<readonly [name: string, state: FileState]>,
  options: CommitOptions & CodingOptions = {},
): Promise<CommitEntry> {
  const snapshot = await folderSnapshot(history, states, options);
  return await commitSnapshot(history, message, snapshot, options);
}
