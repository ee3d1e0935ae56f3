// What every store must do. Each store's own test file runs it.
import assert from "node:assert/strict";
import * as fc from "fast-check";
import { z } from "zod";
import {
  type OpenOptions,
  Param,
  ParamDataclass,
  ParamDB,
  ParamDict,
  ParamList,
  Quantity,
  ValueError,
} from "../../mod.ts";
import { anyTree, seeded } from "../support/trees.ts";
import { assertSame, commitTogether, refused } from "./support.ts";

export interface Subject {
  /** Where a new, empty history may be made. */
  fresh(): string;
  store?: string;
  /** Whether it keeps every type, and the time of every node. */
  keepsAll: boolean;
  /** How many commits each of eight processes makes. */
  commitsEach: number;
}

class Probe extends ParamDataclass({
  gain: z.number(),
  frequency: z.instanceof(Quantity),
}) {
  get doubled() {
    return this.gain * 2;
  }
}
class Probes extends ParamList<Probe> {}
class Bench extends ParamDataclass({ probes: Probes, notes: ParamDict }) {}

function bench() {
  const probe = (gain: number) =>
    new Probe({ gain, frequency: new Quantity(5, "GHz") });
  return new Bench({
    probes: new Probes([probe(1), probe(2.5)]),
    notes: new ParamDict<unknown>({
      float: Param.f64(1),
      big: 2n ** 70n,
      nan: NaN,
      zero: -0,
      none: null,
      text: 'Ω "\n\ud800',
      when: Temporal.Instant.from("2024-03-01T04:00:00.123456Z"),
    }),
  });
}

export async function contract(t: Deno.TestContext, subject: Subject) {
  const { store } = subject;
  const open = (at = subject.fresh(), options: OpenOptions = {}) =>
    ParamDB.open(at, { store, ...options });

  await t.step("an empty history and an unknown id", async () => {
    await using db = await open();
    assert.equal(await db.numCommits, 0);
    assert.deepEqual(await db.commitHistory(), []);
    assert.deepEqual(await db.valueHistory("a"), []);
    await refused(db.load(), "empty", /has no commits/);
    await refused(db.loadCommitEntry(1), "empty");
    await db.commit("", 1);
    for (const id of [0, -1, 2, 1.5, NaN, 2 ** 60]) {
      await refused(db.load(id), "unknown-commit", /the latest is 1/);
      await refused(db.loadCommitEntry(id), "unknown-commit");
    }
  });

  await t.step("entries keep their messages and times", async () => {
    const at = subject.fresh();
    const made = [];
    {
      await using db = await open(at);
      const before = Date.now();
      made.push(await db.commit("±∞ 失敗\n'; --\\ {\"}", 1));
      assert.ok(made[0].timestamp.epochMilliseconds >= before);
      for (
        const time of [
          "2024-03-01T09:30:00.123456789+05:30",
          "2024-03-01 04:00:00.123456",
          Temporal.PlainDateTime.from("2024-03-01T04:00:00.123456"),
          { timestamp: Temporal.Instant.from("2024-03-01T04:00:00.123456Z") },
        ]
      ) {
        made.push(await db.commit("NULL", 1, time));
        assert.equal(
          `${made.at(-1)!.timestamp}`,
          "2024-03-01T04:00:00.123456Z",
        );
      }
      made.push(await db.commit("007", 1, new Date(-1)));
      made.push(await db.commit("", 1, "0001-01-01"));
      made.push(await db.commit("late", 1, "9999-12-31T23:59:59.999999Z"));
    }
    await using db = await open(at, { store: undefined });
    assert.equal(
      JSON.stringify(await db.commitHistory()),
      JSON.stringify(made),
    );
    assert.deepEqual(made.map(({ id }) => id), [1, 2, 3, 4, 5, 6, 7, 8]);
    assert.equal((await db.loadCommitEntry()).message, "late");
    assert.equal((await db.loadCommitEntry(6)).message, "007");
    assert.equal((await db.load(7)).value, 1);
  });

  await t.step("slices are Python's", async () => {
    await using db = await open();
    const ids = [1, 2, 3, 4];
    for (const id of ids) await db.commit(`${id}`, { id });
    const bounds = [undefined, -9, -4, -1, 0, 1, 3, 4, 9];
    for (const start of bounds) {
      for (const end of bounds) {
        const entries = await db.commitHistory(start, end);
        assert.deepEqual(entries.map(({ id }) => id), ids.slice(start, end));
      }
    }
    const some = await db.commitHistoryWithData(1, -1);
    assert.deepEqual(some.map((c) => [c.id, c.data.toJSON()]), [
      [2, { id: 2 }],
      [3, { id: 3 }],
    ]);
    await assert.rejects(db.commitHistory(0.5), ValueError);
  });

  await t.step("classes, types and times come back", async () => {
    const at = subject.fresh();
    const root = bench();
    {
      await using db = await open(at);
      await db.commit("first", root);
    }
    await using db = await ParamDB.open<Bench>(at);
    const loaded = await db.load();
    assertSame(loaded, root);
    assert.ok(loaded instanceof Bench);
    assert.equal(loaded.probes.get(1).doubled, 5);
    loaded.probes.get(0).gain = 7;
    await db.commit("second", loaded);
    assertSame(await db.load(2), loaded);
    const plain = await db.load(1, { classes: false });
    assertSame(plain, root);
    assert.ok(!(plain instanceof Bench));
    assert.equal(plain.at("probes[0]").className, "Probe");
  });

  await t.step("an unknown class is named", async () => {
    await using db = await open();
    const [unknown, known] = [
      `Gone${Math.random()}`.replace(".", ""),
      Param.from([1]),
    ];
    const ghost = Object.assign(Param.from({ x: 1 }), { _className: unknown });
    const filler = () => [...Array(300).keys()];
    await db.commit("with", {
      deep: [...filler(), { ghost }, ...filler()],
      known,
    });
    await refused(db.load(), "unknown-class", new RegExp(unknown));
    const root = await db.load(1, { classes: false });
    root.at("deep[300]").remove();
    await db.commit("without", root);
    assert.equal((await db.load()).get("deep").length, 600);
    await refused(db.commitHistoryWithData(), "unknown-class");
  });

  await t.step("one value through the commits", async () => {
    await using db = await open();
    await db.commit("none", { rows: [] });
    await db.commit("one", { rows: [{ name: "a", x: 1 }] });
    await db.commit("two", {
      rows: [{ name: "b", x: 5 }, { name: "a", x: 2.5 }],
    });
    await db.commit("scalar", 3);
    const values = async (path: string, options = {}) =>
      (await db.valueHistory(path, options)).map(({ value }) =>
        value?.toJSON()
      );
    assert.deepEqual(await values("rows[name=a].x"), [
      undefined,
      1,
      2.5,
      undefined,
    ]);
    assert.deepEqual(await values("rows[*].x"), [
      undefined,
      [1],
      [5, 2.5],
      undefined,
    ]);
    assert.deepEqual(await values("rows[-1]", { start: 1, end: -2 }), [{
      name: "a",
      x: 1,
    }]);
    assert.deepEqual(await values("", { start: -1 }), [3]);
  });

  await t.step("a stale head is refused", async () => {
    const at = subject.fresh();
    await using mine = await open(at);
    await using theirs = await open(at);
    await refused(mine.commit("early", 0, { expectedHead: 1 }), "stale-head");
    await mine.commit("first", 1, { expectedHead: 0 });
    await theirs.commit("second", 2, { expectedHead: 1 });
    const wide = [...Array(999).keys()];
    const tree = Param.from(wide);
    await refused(
      mine.commit("late", tree, { expectedHead: 1 }),
      "stale-head",
      /is commit 2, and commit 1 was/,
    );
    assert.equal((await mine.commit("again", tree, { expectedHead: 2 })).id, 3);
    assert.deepEqual((await theirs.load()).toJSON(), wide);
  });

  await t.step("a commit does not undo another writer's", async () => {
    const at = subject.fresh();
    await using mine = await open(at);
    await using theirs = await open(at);
    await theirs.commit("start", { a: 1, b: 1 });
    const root = await mine.load();
    await mine.commit("own", root.set("a", 2));
    await mine.commit("own again", root.clone().set("a", 3));
    const byId = await mine.load(3);
    const [{ data: listed }] = await mine.commitHistoryWithData(-1);
    await theirs.commit("between", { a: 3, b: 5 });
    for (const data of [root, root.clone(), root.toJSON(), byId, listed]) {
      await refused(mine.commit("late", data), "stale-head", /Another writer/);
    }
    await using reopened = await open(at);
    await refused(reopened.commit("late", root), "stale-head");
    await mine.commit("anew", (await mine.load()).set("a", 4));
    assert.deepEqual((await mine.load()).toJSON(), { a: 4, b: 5 });
    await refused(mine.commit("still late", root), "stale-head");
    const old = await mine.load(1);
    await theirs.commit("between", 0);
    assert.equal((await mine.commit("back", old)).id, 7);
    assert.equal((await mine.commit("over", root, { expectedHead: 7 })).id, 8);
  });

  await t.step("what cannot be stored changes nothing", async () => {
    await using db = await open();
    const loop: unknown[] = [];
    loop.push(loop);
    let deep = Param.list();
    for (let level = 0; level < 300; level++) deep = Param.list([deep]);
    for (
      const data of [{ a: [new Set()] }, { f() {} }, undefined!, loop, deep]
    ) {
      await assert.rejects(db.commit("bad", data), ValueError);
    }
    await assert.rejects(db.commit("a\0b", 1), /message/);
    await assert.rejects(db.commit("x", 1, "yesterday"), /commit's time/);
    await assert.rejects(db.commit("x", 1, "+010000-01-01"), /years 1 to 9999/);
    await assert.rejects(db.commit("x", 1, { expectedHead: -1 }), ValueError);
    assert.equal(await db.numCommits, 0);
  });

  await t.step("commits keep their order and their moment", async () => {
    await using db = await open();
    const root = Param.from({ n: 0 });
    await Promise.all(
      [1, 2, 3].map((n) => db.commit(`${n}`, root.set("n", n))),
    );
    const points = await db.valueHistory("n");
    assert.deepEqual(points.map((p) => [p.id, p.value!.value]), [
      [1, 1],
      [2, 2],
      [3, 3],
    ]);
  });

  await t.step("read-only, and use after dispose", async () => {
    const at = subject.fresh();
    const rows = Array.from(
      { length: 2000 },
      (_, id) => ({ id, name: `row ${id}` }),
    );
    {
      await using db = await open(at);
      await db.commit("rows", { rows });
    }
    const db = await open(at, { readOnly: true });
    await refused(db.commit("no", 1), "read-only");
    const [{ value }] = await db.valueHistory("rows");
    const root = await db.load();
    await db.dispose();
    await db.dispose();
    await refused(db.load(), "closed");
    await using other = await open();
    await other.commit("moved", root);
    assert.deepEqual((await other.load()).toJSON(), { rows });
    assert.deepEqual(root.toJSON(), { rows });
    assert.deepEqual(value!.toJSON(), rows);
  });

  if (subject.keepsAll) {
    await t.step("any tree comes back", async () => {
      await using db = await open();
      const trees = fc.sample(anyTree, seeded(60)).map((tree) => tree.clone());
      trees.push(Param.list(trees.map((tree) => tree.clone())));
      trees.push(
        Param.from(["é".repeat(9000), "\udc00".repeat(200), 7n ** 900n]),
      );
      for (const tree of trees) await db.commit("", tree);
      const commits = await db.commitHistoryWithData();
      trees.forEach((tree, at) => assertSame(commits[at].data, tree));
    });
  }

  await t.step("eight processes at once lose nothing", async () => {
    const at = subject.fresh();
    const told = await commitTogether(at, 8, subject.commitsEach, store);
    const count = 8 * subject.commitsEach;
    assert.deepEqual(
      told.map(([id]) => id),
      Array.from({ length: count }, (_, i) => i + 1),
    );
    await using db = await open(at);
    const commits = await db.commitHistoryWithData();
    assert.deepEqual(commits.map((c) => [c.id, c.message]), told);
    for (const { data, message } of commits) {
      assert.equal(data.get("note").value, message);
      assert.equal(data.at("shared[499]").value, 499);
    }
  });
}
