import assert from "node:assert/strict";
import * as fc from "fast-check";
import { z } from "zod";
import {
  decode,
  diff,
  load,
  Param,
  ParamDataclass,
  ParamDB,
  save,
  withDefault,
} from "../../mod.ts";
import { NO_CLASSES } from "../../lib/history/history.ts";
import { selectAll } from "../../lib/tree/mod.ts";
import { randomInts } from "../faults/mutate.ts";
import { tempDir } from "../support/mod.ts";
import {
  allNodes,
  anyScalar,
  anyTree,
  edits,
  seeded,
} from "../support/trees.ts";
import { assertSame, memoryHistory, pending, sql } from "./support.ts";

const range = (count: number) => [...Array(count).keys()];
const named = <T>(values: T[]) =>
  Object.fromEntries(values.map((value, at) => [`p${at}`, value]));

/** A tree with a container of each kind that is wide enough to be cut. */
function wide() {
  const rows = range(400).map((id) => ({
    id,
    tags: [id % 3],
    name: `row ${id % 150}`,
  }));
  return Param.from({
    list: range(900).map((n) => n + 0.5),
    zeros: range(3000).map(() => 0),
    struct: named(range(700).map((n) => n + 0.25)),
    rows,
  });
}

Deno.test("a commit that reuses runs has the bytes of one that writes them all", async () => {
  const changes = fc.sample(edits(anyScalar, anyTree), seeded(60));
  const { history, commits } = memoryHistory();
  // An origin fixes the base times, which a tree made in memory may choose anew.
  await history.append([history.prepare(pending(wide()))], undefined);
  let root = (await history.load(1, NO_CLASSES))!.tree;
  for (const [turn, change] of changes.entries()) {
    change(root);
    const plain = root.clone();
    for (const node of allNodes(plain)) {
      [node._memo, node._state] = [undefined, 1];
    }
    for (const tree of [root, plain]) {
      await history.append([history.prepare(pending(tree))], undefined);
    }
    assert.deepEqual(commits.at(-2)!.data, commits.at(-1)!.data);
    if (turn % 10 !== 9) continue;
    const loaded = (await history.load(undefined, NO_CLASSES))!.tree;
    assertSame(loaded.clone(), root);
    root = loaded;
  }
});

Deno.test("edits within one tick of the clock are all committed", async () => {
  await using db = await ParamDB.open(":memory:");
  const [realNow, frozen] = [Date.now, Date.now()];
  const list = Param.from(range(2000).map((n) => n + 0.5));
  try {
    for (const time of [frozen, frozen - 60_000]) {
      Date.now = () => time;
      for (let edit = 0; edit < 1100; edit++) list.get(7).value = edit;
      for (const value of [-1, -2, -3]) {
        list.get(7).value = value;
        await db.commit("", list);
        assert.equal((await db.load()).get(7).value, value);
      }
    }
  } finally {
    Date.now = realNow;
  }
});

Deno.test("a default that a class fills in on loading is committed", async () => {
  await using db = await ParamDB.open(":memory:");
  const old = () =>
    Object.assign(Param.from({ x: 0.5 }), { _className: "Grown" });
  await db.commit("old", range(500).map((id) => ({ id, item: old() })));
  class Grown
    extends ParamDataclass({ x: z.number(), y: withDefault(z.number(), 9) }) {}
  const root = await db.load(1, { classes: [Grown] });
  root.at("[250].id").value = -1;
  await db.commit("edited", root);
  assert.equal((root.at("[250].item") as Grown).y, 9);
  await db.commit("reached", root);
  assert.equal(
    (await db.load(3, { classes: false })).at("[250].item.y").value,
    9,
  );
});

Deno.test("a class fills in a default inside a long list from a file", async () => {
  await using db = await ParamDB.open(":memory:");
  const item = Object.assign(Param.from({ x: 0.5 }), { _className: "Wider" });
  await db.commit("old", { item });
  class Wider
    extends ParamDataclass({ x: z.number(), y: withDefault(z.number(), 9) }) {}
  const old = await db.load(1, { classes: [Wider] });
  const rows = range(100).map((id) => ({ id, item: null }));
  const root = await decode(JSON.stringify(rows), { format: "json" });
  root.get(3).set("item", old.get("item"));
  assert.equal((root.at("[3].item") as Wider).y, 9);
});

Deno.test("one edit adds a few kilobytes, whatever the shape", async () => {
  const random = randomInts(1);
  const values = () => range(20_000).map(() => (random(1e9) + 0.5) / 7);
  const stamped = Param.list();
  for (const value of values()) stamped.push(value);
  const cases: [Param, (root: Param, at: number) => unknown][] = [
    [Param.from(values()), (root, at) => root.set(at, 0.5)],
    [Param.from(values()), (root, at) => root.insert(at, 0.5)],
    [Param.from(values()), (root, at) => root.delete(at)],
    [Param.from(Array(20_000).fill(0)), (root, at) => root.insert(at, 1)],
    [stamped, (root, at) => root.set(at, 0.5)],
    [Param.from(named(values())), (root, at) => root.set(`p${at}`, 0.5)],
    [Param.from(named(values())), (root, at) => root.add(`new${at}`, 1, at)],
    [
      Param.from(values().map((x) => ({ x }))),
      (root, at) => root.get(at).set("x", 0.5),
    ],
    [
      Param.from([values().join()]),
      (root, at) =>
        root.get(0).update((text: string) =>
          text.slice(0, at) + "!" + text.slice(at)
        ),
    ],
  ];
  for (const [index, [root, edit]] of cases.entries()) {
    const { history, stats } = memoryHistory();
    await history.append([history.prepare(pending(root))], undefined);
    stats.sent = 0;
    for (let turn = 0; turn < 10; turn++) {
      edit(root, turn * 1999);
      await history.append([history.prepare(pending(root))], undefined);
    }
    assert.ok(stats.sent / 10 < 7000, `case ${index} sent ${stats.sent / 10}`);
    assert.ok((await history.load(undefined, NO_CLASSES))!.tree.equals(root));
  }
});

Deno.test("data that is made or read anew shares its records", async () => {
  using dir = tempDir();
  const [file, json] = [dir.at("h.db"), dir.at("a.json")];
  const size = () =>
    sql(file, "SELECT sum(length(codes) + length(text)) AS n FROM packs")[0]
      .n as number;
  const data = {
    rows: range(3000).map((id) => ({ id, xs: [id / 7, id / 9] })),
  };
  for (const isFile of [false, true]) {
    const sizes = [];
    for (const value of [1.5, 2.5]) {
      data.rows[1500].xs[0] = value;
      await save(data, json);
      Deno.utimeSync(json, value * 1e9, value * 1e9);
      await using db = await ParamDB.open(file);
      await db.commit("", isFile ? await load(json) : data);
      sizes.push(size());
    }
    assert.ok(sizes[1] - sizes[0] < 3000, `${sizes}`);
  }
  await using db = await ParamDB.open(file);
  const times = (await db.valueHistory("rows[0].id", { start: 2 }))
    .map(({ value }) => value!.lastUpdated.epochMilliseconds);
  assert.deepEqual(times, [1.5e12, 2.5e12]);
});

Deno.test("a value's history and a diff read only the records on the way", async () => {
  const { history, stats, reopen } = memoryHistory();
  const root = Param.from(
    named(range(100).map((row) => named(range(500).map((n) => row + n / 999)))),
  );
  for (let turn = 0; turn < 2; turn++) {
    root.at("p50.p250").value = turn;
    await history.append([history.prepare(pending(root))], undefined);
  }
  const steps = ["p50", "p250"].map((key) => ({ kind: "key", key } as const));
  const found = await reopen().select(0, 9, steps, NO_CLASSES);
  assert.deepEqual(found.map(({ nodes }) => nodes[0].value), [0, 1]);
  assert.ok(stats.read < stats.sent / 20, `${stats.read} of ${stats.sent}`);
  stats.read = 0;
  const [a, b] = await reopen().loadAll(0, 2, NO_CLASSES);
  assert.deepEqual(diff(a.tree, b.tree).map(({ path }) => path), ["p50.p250"]);
  assert.ok(stats.read < stats.sent / 10, `${stats.read} of ${stats.sent}`);
});

Deno.test("a path followed through records finds what select finds", async () => {
  await using db = await ParamDB.open(":memory:");
  const trees = [
    wide(),
    ...fc.sample(anyTree, seeded(25)).map((t) => t.clone()),
  ];
  for (const tree of trees) await db.commit("", tree);
  const paths = [
    ..."list[899] list[-900] list[900] list.a struct.p699 struct[0] zeros[*] * *.*"
      .split(" "),
    ..."rows[id=399].tags[0] rows[*].tags[*] rows[tags=1] a#1 a#-1 [a=true]"
      .split(" "),
    'rows[name="row 7"].id',
    'rows[name="row 7",id=157]',
    ...trees.slice(1).flatMap((tree) =>
      allNodes(tree).slice(-2).map((n) => n.path)
    ),
  ];
  for (const path of paths) {
    (await db.valueHistory(path)).forEach(({ value }, at) => {
      const wanted = selectAll(trees[at], path);
      const isList = wanted.length > 1 || /(^|[.[])\*/.test(path);
      const found = !value ? [] : isList ? [...value] : [value];
      assert.equal(found.length, wanted.length, path);
      found.forEach((node, i) => assertSame(node, wanted[i]));
    });
  }
});

Deno.test("trees are kept up to the limit of nesting", async () => {
  await using db = await ParamDB.open(":memory:");
  let deep = Param.list([1]);
  for (let level = 1; level < 256; level++) deep = Param.list([deep]);
  await db.commit("256 levels", deep);
  assertSame(await db.load(), deep);
  await assert.rejects(
    db.commit("257", Param.list([await db.load()])),
    /limit of 256/,
  );
});

Deno.test("a root that names several records reads back, whatever its checksum", async () => {
  const { history, reopen } = memoryHistory();
  for (let id = 1; id <= 600; id++) {
    const lists = range(5).map((list) =>
      range(30).map((n) => id + list + n / 64 + 0.001)
    );
    await history.append(
      [history.prepare(pending(Param.from(lists)))],
      undefined,
    );
    assert.deepEqual(
      (await reopen().load(id, NO_CLASSES))!.tree.toJSON(),
      lists,
    );
  }
});

Deno.test("a diff of two commits sees a change that lies in their own bytes", async () => {
  await using db = await ParamDB.open(":memory:");
  for (const count of [3, 100, 150, 200, 1000]) {
    const list = Param.from(range(count).map((n) => n + 0.5));
    const { id } = await db.commit("", list);
    await db.commit("", list.set(1, -1));
    const changes = diff(await db.load(id), await db.load(id + 1));
    assert.deepEqual(changes.map(({ path }) => path), ["[1]"]);
  }
});
