import assert from "node:assert/strict";
import { DatabaseSync } from "node:sqlite";
import { HistoryError, type Param } from "../../mod.ts";
import { RecordHistory } from "../../lib/history/record_history.ts";
import type { RecordConnection, StoredCommit } from "../../lib/plugin/mod.ts";
import { execute, PROJECT } from "../support/mod.ts";
import { allNodes } from "../support/trees.ts";

/** Checks that work fails with a history error of one kind, and gives it. */
export async function refused(work: unknown, code: string, words = /./) {
  const error =
    await (async () => typeof work === "function" ? await work() : await work)()
      .then(() => undefined, (error) => error);
  assert.ok(error instanceof HistoryError, `expected ${code}, got ${error}`);
  assert.equal(error.code, code, error.message);
  assert.match(error.message, words);
  return error;
}

/** Checks values, types, key order, class names and every last-updated time. */
export function assertSame(actual: Param, expected: Param) {
  assert.ok(actual.equals(expected, { ordered: true }), "the trees differ");
  const facts = (root: Param) =>
    allNodes(root).map((node) =>
      `${node.type} ${node.className} ${node.lastUpdated.epochNanoseconds} ` +
      (/list|struct/.test(node.type) ? node.keys() : node)
    );
  assert.deepEqual(facts(actual), facts(expected));
}

/** Runs SQL on a file behind paramkit's back, and gives the rows. */
export function sql(
  path: string,
  text: string,
  ...values: (string | number | Uint8Array)[]
) {
  using db = new DatabaseSync(path);
  return db.prepare(text).all(...values).map((row) => ({ ...row }));
}

/** Makes a SQLite history of format version 1 with no commits. */
export function emptyVersion1(path: string) {
  const fixture = `${PROJECT}/tests/fixtures/version_1.db`;
  Deno.writeFileSync(path, Deno.readFileSync(fixture));
  for (const table of ["commits", "records"]) sql(path, `DELETE FROM ${table}`);
  return path;
}

/** Has processes commit at once, and gives each acknowledged id with its message. */
export async function commitTogether(
  location: string,
  processes: number,
  commits: number,
  store = "",
) {
  const script = new URL("writer.ts", import.meta.url).href;
  const runs = await Promise.all(
    Array.from(
      { length: processes },
      (_, who) =>
        execute(Deno.execPath(), [
          "run",
          "-Aq",
          script,
          location,
          `${who}`,
          `${commits}`,
          store,
        ]),
    ),
  );
  assert.deepEqual(runs.map((run) => run.stderr), Array(processes).fill(""));
  return runs.flatMap(({ stdout }) => stdout.trim().split("\n"))
    .map((line) => JSON.parse(line) as [number, string]).sort((a, b) =>
      a[0] - b[0]
    );
}

/** A commit of a tree, with a fixed message and time. */
export function pending(tree: Param) {
  const timestamp = new Temporal.Instant(0n);
  return {
    message: "",
    timestamp,
    kind: "tree",
    tree,
    files: () => [],
  } as const;
}

/** A store in memory, whose contents a test may count and alter. */
export function memoryHistory() {
  const commits: StoredCommit[] = [];
  const records = new Map<string, Uint8Array>();
  const stats = { sent: 0, read: 0 };
  const store: RecordConnection = {
    isSync: true,
    count: () => commits.length,
    list: (offset, limit) => commits.slice(offset, offset + limit),
    get: (id = commits.length) => commits[id - 1],
    read(addresses) {
      const found = addresses.flatMap((at) =>
        records.has(at) ? [records.get(at)!] : []
      );
      for (const data of found) stats.read += data.length;
      return found;
    },
    append(addition) {
      for (const { address, data } of addition.records) {
        records.set(address, data);
        stats.sent += data.length;
      }
      for (const commit of addition.commits) {
        commits.push({ ...commit, id: commits.length + 1 });
      }
      return commits.length;
    },
    close() {},
  };
  const reopen = () => new RecordHistory({ ...store }, "memory");
  return { history: reopen(), reopen, store, commits, records, stats };
}
