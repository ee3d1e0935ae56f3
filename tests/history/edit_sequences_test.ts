// A commit reuses what earlier commits and loads remembered. Whatever was done
// to a tree in between, it must store the tree as it was at the call.
import assert from "node:assert/strict";
import { z } from "zod";
import {
  Param,
  ParamDataclass,
  ParamDataFrame,
  ParamDB,
  ParamError,
  ParamList,
  withDefault,
} from "../../mod.ts";
import { randomInts } from "../faults/mutate.ts";
import { tempDir } from "../support/mod.ts";
import { assertSame, refused } from "./support.ts";

const range = (count: number) => [...Array(count).keys()];
const isBranch = (node: Param) => /list|struct/.test(node.type);

class Probe extends ParamDataclass({ xs: z.array(z.number()) }) {}

/** Containers of each kind, wide enough for their runs to be remembered. */
function start() {
  return Param.from({
    list: range(500).map((n) => n + 0.5),
    struct: Object.fromEntries(range(500).map((n) => [`p${n}`, n + 0.25])),
    rows: range(150).map((id) => ({ id, tags: [id / 7] })),
    probe: new Probe({ xs: range(500).map((n) => n + 0.75) }),
  });
}

async function wander(seed: number) {
  const random = randomInts(seed);
  const pick = <T>(all: T[]) => all[random(all.length)];
  await using one = await ParamDB.open(":memory:");
  await using two = await ParamDB.open(":memory:");
  const trees = [start(), start()];
  const made: { db: ParamDB; id: Promise<number>; tree: Param }[] = [];
  const spare: Param[] = [];
  const options = seed % 4 < 2 ? { classes: false as const } : {};
  const reach = (levels: number) => {
    let node = pick(trees);
    for (; levels > 0 && isBranch(node) && node.length > 0; levels--) {
      // Few places, so that edits come back to what was remembered.
      node = [...node][Math.floor(node.length * random(4) / 4)];
    }
    return node;
  };
  const input = () =>
    pick<() => Param | number | string>([
      () => random(1000) + 0.5,
      () => "text".repeat(random(90)),
      () => reach(1 + random(3)),
      () => spare.pop() ?? 0,
    ])();
  const place = (node: Param) => random(node.length || 1);
  const edits: ((node: Param) => unknown)[] = [
    () => reach(9).value = random(1000),
    () => reach(9).value = "refused",
    (node) => node.set(node.keys()[place(node)] ?? 0, input()),
    (node) => node.insert(place(node), input()),
    (node) => node.add(`k${random(1e6)}`, input(), place(node)),
    (node) => node.move(place(node), place(node)),
    (node) => node.sort((a, b) => `${a}`.length - `${b}`.length),
    () => spare.push(reach(2 + random(2)).remove()),
    () => reach(2 + random(2)).become(input()),
    (node) => node.become(reach(1)),
    (node) => spare.push(node.clone()),
    () => trees[random(2)] = pick(trees).clone(),
  ];
  for (let step = 0; step < 110; step++) {
    const [choice, db] = [random(20), pick([one, two])];
    const tree = random(4) ? pick(trees) : pick([reach(1), ...spare]);
    if (choice < 4) {
      const copy = tree.clone();
      const id = db.commit("", tree).then(({ id }) => id);
      made.push({ db, id, tree: copy });
      if (random(2)) await id;
    } else if (choice === 4) {
      await refused(db.commit("", tree, { expectedHead: 999 }), "stale-head");
    } else if (choice === 5 && made.length > 0) {
      const { db, id } = pick(made);
      const loaded = await db.load(await id, options);
      if (isBranch(loaded) && loaded.has("rows")) trees[random(2)] = loaded;
      else spare.push(loaded);
    } else {
      try {
        pick(edits)(reach(1));
      } catch (error) {
        if (!(error instanceof ParamError)) throw error;
      }
    }
  }
  for (const { db, id, tree } of made) {
    assertSame(await db.load(await id, options), tree);
  }
}

Deno.test("any run of edits, loads and commits stores each tree as it was", async (t) => {
  const realNow = Date.now;
  const seeds = Number(Deno.env.get("PARAMKIT_SEEDS") ?? 4);
  for (let seed = 1; seed <= seeds; seed++) {
    await t.step(`seed ${seed}`, async () => {
      // With the clock stopped, stamps run out and begin to repeat.
      const stopped = realNow();
      if (seed % 2) Date.now = () => stopped;
      await wander(seed).finally(() => Date.now = realNow);
    });
  }
});

Deno.test("a tree with an attached file is committed as it was at the call", async () => {
  using dir = tempDir();
  await using db = await ParamDB.open(":memory:");
  const sweep = new ParamDataFrame(dir.write("a.csv", "x\n1\n"));
  const root = Param.from({ n: 1, sweep });
  const first = db.commit("", root);
  root.set("n", 2);
  dir.write("a.csv", "x\n2\n");
  await Promise.all([first, db.commit("", root)]);
  for (const id of [1, 2]) {
    const loaded = await db.load(id);
    const table = await (loaded.get("sweep") as ParamDataFrame).data;
    assert.deepEqual([loaded.get("n").value, table.toJSON()], [id, [{
      x: id,
    }]]);
  }
});

Deno.test("a node that becomes an attached file stands for what that one does", async () => {
  using dir = tempDir();
  await using db = await ParamDB.open(":memory:");
  class Run extends ParamDataclass({ sweep: ParamDataFrame }) {}
  class Other extends ParamDataFrame {}
  class Strict extends ParamDataclass({ sweep: Other }) {}
  const path = dir.write("a.csv", "x\n1\n");
  const stored = async (root: Param) => {
    const { id } = await db.commit("", root);
    dir.write("a.csv", "x\n-1\n");
    const sweep = (await db.load(id)).get("sweep") as ParamDataFrame;
    return (await sweep.data).at("[0].x").value;
  };
  const root = Param.from({ sweep: null });
  root.get("sweep").become(new ParamDataFrame(path));
  assert.equal(await stored(root), 1);
  for (const classes of [[Run], false as const]) {
    const run = Param.from({ sweep: new ParamDataFrame(path) });
    assert.equal(await stored(run), -1);
    run.get("sweep").become((await db.load(1, { classes })).get("sweep"));
    assert.equal(await stored(run), 1);
  }
  dir.write("a.csv", "x\n3\n");
  await stored(new Strict({ sweep: new Other(path) }));
  const strict = await db.load();
  assert.throws(() => strict.get("sweep").become(new ParamDataFrame(path)));
  assert.equal(await stored(strict), 3);
});

Deno.test("a node within plain data is left as it was by a commit", async () => {
  await using db = await ParamDB.open(":memory:");
  const probe = new Probe({ xs: [1] });
  const before = probe.clone();
  await db.commit("", { probes: [probe] });
  await assert.rejects(db.commit("", [probe, Symbol() as never]));
  assert.equal(probe.parent, undefined);
  assertSame(probe, before);
  assertSame((await db.load()).at("probes[0]"), before);
});

Deno.test("remembered runs do not carry a tree past the limit of nesting", async () => {
  await using db = await ParamDB.open(":memory:");
  const nest = (node: Param, levels: number): Param =>
    levels ? nest(Param.list([node]), levels - 1) : node;
  const wide = Param.list([nest(Param.list(), 200), ...range(3000)]);
  await db.commit("", wide);
  wide.push(1);
  await assert.rejects(db.commit("", nest(wide, 100)), /limit of 256/);
  assert.equal(await db.numCommits, 1);
});

Deno.test("a default that is filled in is committed, whatever is remembered", async () => {
  await using db = await ParamDB.open(":memory:");
  const old = () => Object.assign(Param.from({}), { _className: "Gained" });
  await db.commit("", range(900).map((id) => ({ id, item: old() })));
  class Gained extends ParamDataclass({ y: withDefault(z.number(), 9) }) {}
  const root = await db.load(1, { classes: [Gained] });
  root.set(10, { item: root.at("[10].item") });
  await db.commit("", root);
  for (const at of [10, 450]) {
    assert.equal((root.at(`[${at}].item`) as Gained).y, 9);
    await db.commit("a part", root.get(at));
    await db.commit("the whole", root);
    const stored = await db.load(undefined, { classes: false });
    assert.equal(stored.at(`[${at}].item.y`).value, 9);
  }
});

Deno.test("a loaded list that a field names is committed with that name", async () => {
  await using db = await ParamDB.open(":memory:");
  class Rack extends ParamDataclass({ slots: ParamList }) {}
  await db.commit("", { slots: [1] });
  const root = await db.load();
  const rack = new Rack({ slots: root.get("slots") as ParamList });
  assert.equal(root.get("slots").className, undefined);
  await db.commit("", rack);
  assertSame(await db.load(), rack);
  await db.commit("", [1]);
  await db.commit("", new Rack({ slots: await db.load() as ParamList }));
  assert.equal((await db.load()).get("slots").className, "ParamList");
});
