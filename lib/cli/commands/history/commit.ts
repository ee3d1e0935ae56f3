import { join, resolve } from "node:path";
import {
  commitSnapshot,
  fileSnapshot,
  type FileState,
  folderSnapshot,
} from "../../../history/files/commit.ts";
import { commitTime } from "../../../history/commits.ts";
import { rawJsonOf } from "../../../history/edit/raw_json.ts";
import type { History, Snapshot } from "../../../history/history.ts";
import {
  changesNothing,
  ifReadable,
  latestOf,
} from "../../../history/losses.ts";
import { openTarget } from "../../../history/open.ts";
import { loadCommit } from "../../../history/read_commit.ts";
import { decodedFileOf } from "../../../io/coding.ts";
import { fileError } from "../../../io/file_error.ts";
import { readLimited, realPath, schemeOf, statOf } from "../../../io/files.ts";
import type { Param } from "../../../tree/mod.ts";
import { commentSpans } from "../../comments/find.ts";
import { type Command, UsageError } from "../../command.ts";
import { isFolder, Progress } from "../../folder.ts";
import {
  commitNamed,
  isTableFile,
  readOptions,
  shownName,
  splitId,
} from "../../input.ts";
import { printJson } from "../../print/json_output.ts";
import {
  INPUT_FLAGS,
  JSON_OUTPUT,
  type SharedFlags,
  STORE,
} from "../../flags/shared.ts";
import { counted, say, warn } from "../../print/terminal.ts";
import { readRules, RULES } from "../../rules.ts";
import { readInput, STREAM } from "../../streams.ts";
import { guardCommits } from "../../writes.ts";
import { checkInput, checkTime, enforceOnCommit } from "./commit_checks.ts";
import { existingHistory, historyNear } from "./hints.ts";

interface CommitFlags extends SharedFlags {
  message: string;
  store?: string;
  time?: string;
  expect?: string;
  rules?: string;
  rawJson?: boolean;
}

/**
 * The names of all files and empty folders below a folder, in order. Unlike the
 * walk of other commands it takes every file, hidden ones too.
 */
function namesIn(folder: string, database: string): [string, boolean][] {
  const own = realPath(database, resolve(database));
  const found: [name: string, isFile: boolean][] = [];
  function walk(below: string, above: string[]): void {
    const path = join(folder, below);
    const real = realPath(path, resolve(path));
    if (above.includes(real)) {
      return warn(`${path}: Left out a link that loops`);
    }
    let entries: Deno.DirEntry[];
    try {
      entries = [...Deno.readDirSync(path)];
    } catch (error) {
      throw fileError(error, "read the folder", path);
    }
    if (entries.length === 0 && below) found.push([below, false]);
    for (const entry of entries.sort((a, b) => a.name < b.name ? -1 : 1)) {
      const name = below ? `${below}/${entry.name}` : entry.name;
      const full = join(real, entry.name);
      if (full.replace(/-(journal|wal|shm)$/, "") === own) continue;
      if (entry.isFile) found.push([name, true]);
      else if (isFolder(full)) walk(name, [...above, real]);
      else if (statOf(full)?.isFile) found.push([name, true]);
      else {warn(
          `${join(folder, name)}: Left out, as it is not an ordinary file`,
        );}
    }
  }
  walk("", []);
  return found;
}

function* statesOf(
  folder: string,
  names: [string, boolean][],
): Generator<[string, FileState]> {
  using progress = new Progress(names.length);
  for (const [name, isFile] of names) {
    progress.step(name);
    yield [name, isFile ? readLimited(join(folder, name)).bytes : "folder"];
  }
}

async function snapshotFor(
  input: string,
  database: string,
  history: History,
  flags: CommitFlags,
): Promise<Snapshot> {
  if (flags.rawJson) {
    const { decode } = await rawJsonOf();
    const name = input === STREAM ? "standard input" : input;
    const tree = await decode(readInput(input).bytes, name);
    return { kind: "tree", tree, files: () => [] };
  }
  const options = readOptions(flags, input);
  const commit = commitNamed(input);
  if (commit) return await loadCommit(commit.location, commit.id);
  if (isFolder(input)) {
    const states = statesOf(input, namesIn(input, database));
    return await folderSnapshot(history, states, options);
  }
  if (input === STREAM) {
    return await fileSnapshot("stdin", readInput(input), options, true);
  }
  const mustLoad = !history.keepsFiles || flags.format !== undefined ||
    flags.rules !== undefined;
  return await fileSnapshot(input, readLimited(input), options, mustLoad);
}

/** What a tree's file may hold besides its values and their layout. */
function besidesValues(tree: Param): string | undefined {
  const { text, file } = decodedFileOf(tree) ?? {};
  if (!text) return "bytes";
  if (commentSpans(tree).length > 0) return "comments";
  const hasTitle = isTableFile(file) &&
    text.trim().split(/[\r\n]+/).length > tree.length + 1;
  return hasTitle ? "bytes" : undefined;
}

export default {
  summary: "Add a file or a folder to a history",
  details: "The database is created if it is missing. " +
    'To go back to an earlier commit, use "paramkit restore".',
  args: {
    "<db>": "a database file, or a postgres:// URL",
    "<input>": "a file, a folder, DB@ID, or - for standard input",
  },
  flags: [
    { spec: "-m, --message <text>", help: "what changed", required: true },
    {
      spec: "--time <time>",
      help: "the commit's time, in UTC unless it has a zone",
    },
    {
      spec: "--expect <id>",
      help: "refuse unless this is the latest commit, or 0 for none",
    },
    {
      spec: "--raw-json",
      help: "the input is what Python's ParamDB gives with raw_json=True",
    },
    RULES,
    STORE,
    JSON_OUTPUT,
    ...INPUT_FLAGS,
  ],
  examples: [
    'paramkit commit history.db fighter_param.prc -m "Before the mod"',
    'paramkit commit history.db my_mod -m "Heavier Squirtle"',
  ],
  writes: ([database]) => ({ histories: [database] }),
  async run([database, input], flags) {
    if (splitId(database).id !== undefined) {
      throw new UsageError("Cannot commit to DB@ID: name the database alone");
    }
    if (!/^\d+$/.test(flags.expect ?? "0")) {
      throw new UsageError(
        `Cannot read --expect ${flags.expect}: expected an id`,
      );
    }
    const options = {
      timestamp: commitTime(flags.time),
      expectedHead: flags.expect === undefined ? undefined : +flags.expect,
    };
    const rules = await readRules(flags.rules);
    const isNew = !schemeOf(database) && !statOf(database);
    const near = isNew && historyNear(database);
    if (!isNew) await existingHistory(database, input);
    const history = guardCommits(await openTarget(database, flags.store));
    try {
      const snapshot = await snapshotFor(input, database, history, flags);
      const name = input === STREAM ? "standard input" : shownName(input);
      const latest = await latestOf(history);
      if (rules) enforceOnCommit(rules, snapshot, latest, name);
      if (flags.time) checkTime(flags.time, options.timestamp, latest);
      // With --expect, the user has said which commit this one replaces.
      if (latest && flags.expect === undefined) {
        await checkInput(history, snapshot, latest, name);
      }
      const isSame = latest &&
        await ifReadable(() =>
          changesNothing(
            history.keepsFiles ? snapshot : { ...latest, tree: snapshot.tree },
            latest,
          )
        );
      const isValuesOnly = snapshot.kind === "file" && !history.keepsFiles;
      const kept = `${history.name} keeps the file's values, but not its`;
      const lost = isValuesOnly && besidesValues(snapshot.tree);
      // The warning waits until the commit is made, unless --strict must hear it first.
      if (lost && flags.strict) warn(`${kept} ${lost}`);
      const { id, message, timestamp } = await commitSnapshot(
        history,
        flags.message,
        snapshot,
        options,
      );
      if (lost) warn(`${kept} ${lost}`);
      else if (isValuesOnly) say(`${kept} layout`);
      const files = snapshot.files().filter(({ role }) => role === "file");
      const what = snapshot.kind === "folder"
        ? ` ${counted(files.length, "file")}`
        : "";
      if (near) say(`Created ${database}, a new history beside ${near}`);
      else if (isNew && Deno.stderr.isTerminal()) say(`Created ${database}`);
      if (isSame) say(`Nothing has changed since commit ${latest.id}`);
      if (flags.json) printJson({ id, message, timestamp });
      else say(`Committed${what} as ${history.name}@${id}`);
    } finally {
      await history.close(true);
    }
  },
} satisfies Command<CommitFlags>;
