import assert from "node:assert/strict";
import { diff, load, Param, ParamDB, save } from "../../mod.ts";
import { randomInts } from "../faults/mutate.ts";
import { python } from "../support/python.ts";
import { diskDir } from "./disk.ts";
import { type Benchmark, type Row, time } from "./harness.ts";

const COMMITS = 100;
const FOLLOWED = "rows[500].p50";

function sum(node: Param, total = 0): number {
  if (node.type !== "list" && node.type !== "struct") {
    return total + (node.value as number);
  }
  for (const child of node) total = sum(child, total);
  return total;
}

/** Times reading, each time from a new connection so that nothing is cached. */
function reading<T>(
  file: string,
  runs: number,
  work: (db: ParamDB) => Promise<T>,
) {
  return time(runs, async () => {
    await using db = await ParamDB.open(file);
    return await work(db);
  });
}

const readAll = (file: string, runs = 15) =>
  reading(file, runs, async (db) => sum(await db.load()));

const follow = (file: string, path = FOLLOWED, runs = 15) =>
  reading(
    file,
    runs,
    async (db) =>
      (await db.valueHistory(path)).map(({ value }) => value!.value),
  );

/** Commits a tree, then times an edit and a commit until there are `count`. */
async function commitEdits(
  file: string,
  root: Param,
  edit: (root: Param, turn: number) => unknown,
  count = COMMITS,
) {
  await using db = await ParamDB.open(file);
  await db.commit("Start", root);
  const size = Deno.statSync(file).size;
  let turn = 0;
  const { cold, ours } = await time(count - 2, () => {
    edit(root, ++turn);
    return db.commit("Edit", root);
  });
  assert.ok((await db.load()).equals(root));
  return { cold, ours, bytes: (Deno.statSync(file).size - size) / turn };
}

/** The same edit as the peer's. */
function editRow(root: Param, turn: number) {
  const rows = root.get("rows");
  rows.get(turn % 2 ? 500 : turn * 37 % 1000).get("p50").value = turn + 0.5;
}

function numbers(count: number) {
  const random = randomInts(count);
  return Array.from({ length: count }, () => random(2 ** 30) / 2 ** 30 + 1e-12);
}

const named = <T>(values: T[]) =>
  Object.fromEntries(values.map((value, at) => [`p${at}`, value]));

function table(rows: number) {
  const all = numbers(rows * 100);
  return Param.from({
    rows: Array.from(
      { length: rows },
      (_, at) => named(all.slice(at * 100, at * 100 + 100)),
    ),
  });
}

const timeOf = ({ cold, ours }: { cold: number; ours: number }) =>
  ({ unit: "ms", cold, ours }) as const;

async function besideParamDb(): Promise<Row[]> {
  using dir = diskDir();
  const [theirs, ours] = [dir.at("python.db"), dir.at("own.db")];
  const peer = JSON.parse(
    await python("tests/bench/history_peer.py", [theirs, `${COMMITS}`]),
  );
  // Our tree is the peer's own, with its class names and a time on every leaf.
  await using source = await ParamDB.open(theirs, { readOnly: true });
  const commit = await commitEdits(ours, await source.load(1), editRow);
  const loaded = await readAll(ours);
  const followed = await follow(ours);
  assert.equal(loaded.result, peer.total);
  assert.deepEqual(followed.result, peer.values);
  const versus = (value: number, must: number, goal: number) => ({
    peer: { name: "ParamDB", value },
    target: { must, goal },
  });
  return [
    {
      job: "100,000 leaves: commit after one edit",
      ...timeOf(commit),
      ...versus(peer.commit, 100, 400),
    },
    {
      job: "the same: bytes added per commit",
      unit: "bytes",
      ours: commit.bytes,
      ...versus(peer.bytes, 100, 500),
    },
    {
      job: "the same: load and read every value",
      ...timeOf(loaded),
      ...versus(peer.load, 10, 30),
    },
    {
      job: "the same: one value across 100 commits",
      ...timeOf(followed),
      ...versus(peer.follow, 500, 5000),
      peer: { name: "ParamDB, as raw JSON", value: peer.follow },
    },
  ];
}

function nested(values: number[]): unknown {
  if (values.length === 1) return values[0];
  const size = values.length / 10;
  return named(
    Array.from(
      { length: 10 },
      (_, at) => nested(values.slice(at * size, at * size + size)),
    ),
  );
}

async function shapes(): Promise<Row[]> {
  using dir = diskDir();
  const values = numbers(100_000);
  const at = (turn: number) => turn * 7919 % 100_000;
  const set = (path: (at: number) => string) => (root: Param, turn: number) =>
    root.at(path(at(turn))).value = turn + 0.5;
  const digits = (at: number) => `${at}`.padStart(5, "0").replace(/./g, ".p$&");
  const cases: [
    string,
    unknown,
    (root: Param, turn: number) => unknown,
    string,
  ][] = [
    ["a flat list", values, set((at) => `[${at}]`), "[7919]"],
    [
      "a flat list, inserting",
      values,
      (root, turn) => root.insert(at(turn), 0.5),
      "[7919]",
    ],
    ["a flat struct", named(values), set((at) => `p${at}`), "p7919"],
    ["five levels of ten", nested(values), set(digits), digits(7919)],
  ];
  const rows: Row[] = [];
  for (const [name, data, edit, path] of cases) {
    const file = dir.at(`${name}.db`);
    const commit = await commitEdits(file, Param.from(data), edit);
    const job = `100,000 leaves in ${name}`;
    rows.push(
      { job: `${job}: commit`, ...timeOf(commit) },
      { job: "the same: bytes added", unit: "bytes", ours: commit.bytes },
      {
        job: "the same: one value across 100 commits",
        ...timeOf(await follow(file, path, 5)),
      },
    );
  }
  const [json, file] = [dir.at("table.json"), dir.at("reloaded.db")];
  await save(table(1000), json);
  await using db = await ParamDB.open(file);
  await db.commit("Start", await load(json));
  const size = Deno.statSync(file).size;
  let turn = 0;
  const again = await time(
    9,
    (root: Param) => db.commit("Edit", root),
    async () => {
      const root = await load(json);
      editRow(root, ++turn);
      await save(root, json);
      return await load(json);
    },
  );
  return [
    ...rows,
    {
      job: "100,000 leaves in a JSON file, read anew: commit",
      ...timeOf(again),
    },
    {
      job: "the same: bytes added",
      unit: "bytes",
      ours: (Deno.statSync(file).size - size) / turn,
    },
  ];
}

/** Each job on a history of some rows and some commits. */
async function jobs(file: string, rows: number, commits: number) {
  const root = table(rows);
  const edit = rows >= 1000
    ? editRow
    : (_: Param, turn: number) => root.at("rows[5].p50").value = turn + 0.5;
  const commit = await commitEdits(file, root, edit, commits);
  const loaded = await readAll(file, 7);
  assert.equal(loaded.result, sum(root));
  const listed = await reading(file, 7, (db) => db.commitHistory());
  assert.equal(listed.result.length, commits);
  // Not `reading`, whose disposal reads both trees whole.
  const opened: ParamDB[] = [];
  const compared = await time(
    15,
    async (db: ParamDB) => diff(await db.load(1), await db.load(2)),
    async () => opened[opened.push(await ParamDB.open(file)) - 1],
  );
  assert.equal(compared.result.length, 1);
  for (const db of opened) await db.dispose();
  return {
    "commit after one edit": commit,
    "load and read every value": loaded,
    "list the commits": listed,
    "one value across all commits": await follow(file, "rows[5].p50", 7),
    "load and diff two commits": compared,
  };
}

async function growth(): Promise<Row[]> {
  using dir = diskDir();
  const base = await jobs(dir.at("base.db"), 1000, COMMITS);
  const cases = {
    "1,000 leaves": await jobs(dir.at("small.db"), 10, COMMITS),
    "1,000,000 leaves": await jobs(dir.at("large.db"), 10_000, COMMITS),
    "10,000 commits": await jobs(dir.at("long.db"), 1000, 10_000),
  };
  return Object.entries({ "100,000 leaves, 100 commits": base, ...cases })
    .flatMap(([name, found]) =>
      Object.entries(found).map(([job, figure]) => ({
        job: `${name}: ${job}`,
        ...timeOf(figure),
      }))
    );
}

export default [
  { name: "history beside ParamDB", run: besideParamDb },
  { name: "history shapes", run: shapes },
  { name: "history growth", run: growth },
] satisfies Benchmark[];
