import assert from "node:assert/strict";
import * as fc from "fast-check";
import { diff, Param, ParamDataFrame, ParamDB, patch } from "../../mod.ts";
import { paramkit, tempDir } from "../support/mod.ts";
import { seeded } from "../support/trees.ts";
import { listed } from "./support.ts";

Deno.test("a diff of commits with long lists is that of the trees in memory", async () => {
  using dir = tempDir();
  await using db = await ParamDB.open(dir.at("a.db"));
  const root = Param.from({
    rows: Array.from({ length: 1500 }, (_, id) => ({ id, x: id / 7, y: [id] })),
    numbers: Array.from({ length: 6000 }, (_, at) => at + 0.5),
  });
  await db.commit("Start", root);
  let fresh = 10_000;
  const place = fc.oneof(fc.constantFrom(0, -1), fc.nat(1400));
  await fc.assert(
    fc.asyncProperty(
      fc.boolean(),
      fc.nat(3),
      place,
      async (inRows, kind, at) => {
        const [old, a] = [root.clone(), await db.load()];
        const list = root.get(inRows ? "rows" : "numbers");
        const item = inRows ? { id: ++fresh, x: 0.5, y: [] } : ++fresh + 0.5;
        if (kind === 0) list.delete(at);
        else if (kind === 1) list.insert(at < 0 ? list.length : at, item);
        else if (kind === 2) list.move(at, at < 0 ? -9 : at + 9);
        else inRows ? list.get(at).at("y").push(1) : list.set(at, item);
        await db.commit("Edit", root);
        const changes = diff(a, await db.load());
        const facts = (all: typeof changes) =>
          all.map((c) => ({
            ...c,
            before: `${c.before}`,
            after: `${c.after}`,
          }));
        assert.deepEqual(facts(changes), facts(diff(old, root)));
        assert.ok(patch(old, changes).equals(root));
      },
    ),
    seeded(40),
  );
});

Deno.test("a diff of commits with wide structs is that of the trees in memory", async () => {
  await using db = await ParamDB.open(":memory:");
  const pairs = Array.from(
    { length: 4000 },
    (_, at) => [`key ${at}`, at + 0.5],
  );
  const root = Param.from({
    distinct: Param.struct(pairs),
    repeats: Param.struct([...pairs, ...pairs]),
  });
  await db.commit("Start", root);
  const edits = [
    ...[0, 1, 1999, 3999].map((at) => (struct) => [...struct][at].value = -1),
    (struct) => [...struct][700].become({ a: [1] }),
    (struct) => [...struct][700].get("a").push(2),
    (struct) => [50, 3500].forEach((at) => [...struct][at].value = -2),
    (struct) => [...struct][900].remove(),
    (struct) => struct.add("new", 1, 2000),
  ];
  for (const edit of edits) {
    const old = root.clone();
    for (const struct of root) edit(struct);
    const { id } = await db.commit("Edit", root);
    const [a, b] = [await db.load(id - 1), await db.load(id)];
    assert.deepEqual(listed(a, b), listed(old, root));
    const ordered = { ordered: true };
    assert.ok(patch(old, diff(a, b, ordered)).equals(root, ordered));
  }
});

Deno.test("commits that were made apart are compared by their content", async () => {
  using dir = tempDir();
  await using db = await ParamDB.open(dir.at("a.db"));
  const tree = (x: number) =>
    Param.from({ rows: [[1, 2], [1, 2], [x, 4], [1, 2]] });
  const touched = tree(5);
  for (const cell of touched.select("rows[*][1]")) {
    cell.update((value) => value);
  }
  await db.commit("One", tree(3));
  await db.commit("Two", touched);
  assert.deepEqual(listed(await db.load(1), await db.load(2)), [
    "changed rows[2][0]",
  ]);
});

Deno.test("commits serve as files, and a history is never written over", async () => {
  using dir = tempDir();
  const run = (line: string) => paramkit(line.split(" "), { cwd: dir.path });
  for (const x of [1, 2]) {
    dir.write("a.json", `{"x": ${x}, /* kept */ "y": 1.50, "z": 0}`);
    await run("commit a.db a.json -m Edit");
  }
  dir.write("b.json", '{"x": 1, "y": 1.5, "z": 9}');
  assert.equal((await run("diff a.db@1 a.db")).stdout, "changed  x  1 -> 2\n");
  assert.equal(
    (await run("merge a.db@1 a.db@2 b.json -o out.json")).stderr,
    "",
  );
  assert.equal(dir.read("out.json"), '{"x": 2, /* kept */ "y": 1.50, "z": 9}');
  for (
    const line of [
      "diff a.json b.json --html a.db",
      "patch a.json b.json -o a.db",
      "merge a.json b.json -o a.db",
    ]
  ) {
    assert.match((await run(line)).stderr, /over a database/);
  }
});

Deno.test("a diff says when only an attached file differs", async () => {
  using dir = tempDir();
  await using db = await ParamDB.open(dir.at("a.db"));
  const sweep = await ParamDataFrame.create(dir.at("sweep.csv"), [{ x: 1 }]);
  await db.commit("One", sweep);
  await sweep.updateData([{ x: 2 }]);
  await db.commit("Two", sweep);
  const { code, stderr } = await paramkit([
    "diff",
    "a.db@1",
    "a.db@2",
    "--exit-code",
  ], { cwd: dir.path });
  assert.equal(code, 1);
  assert.match(stderr, /an attached file differs/);
});
