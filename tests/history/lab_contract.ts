// Names, tags, edits, restore, blame and following, which every store must have.
import assert from "node:assert/strict";
import { Param, ParamDB, Quantity } from "../../mod.ts";
import { editLatest } from "../../lib/history/edit/latest.ts";
import { followHistory } from "../../lib/history/copy/follow.ts";
import { openStore } from "../../lib/history/open.ts";
import { refused } from "./support.ts";

/** Waits for something that another task brings about. */
export async function until(isDone: () => unknown) {
  for (const end = Date.now() + 30_000; !await isDone();) {
    assert.ok(Date.now() < end, `it never came about: ${isDone}`);
    await new Promise((resolve) => setTimeout(resolve, 10));
  }
}

const qubit = (name: string, t1: number) => ({
  name,
  t1,
  f: new Quantity(5, "GHz"),
});

export async function labContract(
  t: Deno.TestContext,
  { fresh, store }: { fresh(): string; store?: string },
) {
  async function lab() {
    const location = fresh();
    const db = await ParamDB.open(location, { store });
    const local = (text: string) =>
      Temporal.PlainDateTime.from(text).toZonedDateTime(
        Temporal.Now.timeZoneId(),
      );
    const [a, b, c] = [qubit("a", 1.5), qubit("b", 2.5), qubit("c", 3.5)];
    const b2 = qubit("b", 9.5);
    await db.commit("one", { qubits: [a, b], n: 0 }, local("2026-03-01T12:00"));
    await db.commit(
      "two",
      { qubits: [a, b2], n: 0 },
      local("2026-03-02T23:59:59.5"),
    );
    await db.commit(
      "three",
      { qubits: [c, b2, a], n: 0 },
      local("2026-03-03T00:00"),
    );
    return Object.assign(db, { location });
  }

  await t.step("commits have names", async () => {
    await using db = await lab();
    const ids = {
      "-1": 2,
      "-2": 1,
      "2026-03-01": 1,
      "2026-03-02": 2,
      "2026-03-02 23:59:58": 1,
      "2026-03-02T23:59:59": 2,
      "2030-01-01T00:00Z": 3,
    };
    for (const [name, id] of Object.entries(ids)) {
      assert.equal((await db.loadCommitEntry(name)).id, id, name);
    }
    assert.equal((await db.load(-2)).at("qubits[1].t1").value, 2.5);
    await refused(db.load(-3), "unknown-commit", /has 2 before it/);
    await refused(
      db.load("2026-02-28"),
      "unknown-commit",
      /as of 2026-02-28 23:59:59, local/,
    );
    await assert.rejects(db.load("2026-02-30"), /as a time/);
    const day = { since: "2026-03-02", until: "2026-03-02" };
    assert.deepEqual((await db.commitsBetween(day)).map(({ id }) => id), [2]);
  });

  await t.step("tags are added, moved and deleted", async () => {
    await using db = await lab();
    assert.equal((await db.tags()).size, 0);
    await db.tag("good", 1);
    await db.tag("good", 1);
    await db.tag("v1.2");
    await refused(db.tag("good", 2), "tag-exists", /commit 1 has that tag/);
    assert.equal((await db.loadCommitEntry("good")).id, 1);
    await db.tag("good", -1, { move: true });
    for (const name of ["12", "-1", "2026-03-02", "a@b", "a.db", "a b", ""]) {
      await assert.rejects(db.tag(name), /as a tag/);
    }
    await refused(db.tag("far", 9), "unknown-commit");
    await db.deleteTag("v1.2");
    await refused(db.load("v1.2"), "unknown-commit");
    assert.deepEqual([...await db.tags()], [["good", 2]]);
  });

  await t.step("an edit is made again on top of another writer's", async () => {
    await using db = await lab();
    const history = await openStore(db.location, {});
    const theirs = await db.load();
    theirs.at("qubits[name=a].t1").value = 7.5;
    let calls = 0;
    const { id } = await editLatest(history, "count", async (root) => {
      if (calls++ === 0) await db.commit("theirs", theirs);
      root.get("n").update((n) => n + 1);
    }).finally(() => history.close());
    const root = await db.load();
    assert.deepEqual([id, calls, root.get("n").value], [5, 2, 1]);
    assert.ok(root.get("qubits").equals(theirs.get("qubits")));
  });

  await t.step("restore and blame follow rows by name", async () => {
    await using db = await lab();
    const blamed = async (path: string, at?: number) =>
      (await db.blame(path, at)).map(({ path, id }) => `${path} ${id}`);
    assert.deepEqual(await blamed("qubits[*].t1"), [
      "qubits[name=c].t1 3",
      "qubits[name=b].t1 2",
      "qubits[name=a].t1 1",
    ]);
    assert.deepEqual(await blamed("qubits[1].t1", 1), ["qubits[name=b].t1 1"]);
    const t1s = async () =>
      (await db.load()).select("qubits[*].t1").map((n) => n.value);
    await db.restore("all", 1);
    assert.deepEqual(await t1s(), [1.5, 2.5]);
    await db.restore("moved", 3, "qubits[1].t1");
    assert.deepEqual(await t1s(), [1.5, 9.5]);
    await assert.rejects(
      db.restore("no", 3, "qubits[name=c].t1"),
      /Restore all of that/,
    );
    await db.restore("removed", 3, "qubits[name=c]");
    await db.restore("several", 1, "qubits[*].t1");
    assert.deepEqual(await t1s(), [3.5, 1.5, 2.5]);
    assert.deepEqual(await blamed("qubits[*].t1"), [
      "qubits[name=c].t1 6",
      "qubits[name=a].t1 1",
      "qubits[name=b].t1 7",
    ]);
  });

  await t.step("raw JSON keeps classes and times", async () => {
    await using db = await ParamDB.open(fresh(), { store });
    const text =
      '{"type":"ParamData","className":"Q","lastUpdated":20.5,"data":{"type":"dict","data":{"x":{"type":"ParamData","lastUpdated":10.25,"data":1.0}}}}';
    await db.commitRawJson("raw", text);
    assert.equal(await db.loadRawJson(), text);
    const root = await db.load(1, { classes: false });
    assert.equal(root.className, "Q");
    assert.ok(root.get("x").equals(Param.f64(1)));
    assert.equal(root.get("x").lastUpdated.epochMilliseconds, 10_250);
    await assert.rejects(db.commitRawJson("bad", "{"), /raw JSON/);
  });

  await t.step("following resumes, and mirrors tags", async () => {
    await using db = await lab();
    const target = fresh();
    for (const round of [1, 2]) {
      const stop = new AbortController();
      let count = 0;
      const following = followHistory(db.location, target, {
        store,
        interval: 10,
        signal: stop.signal,
        onCopy: ({ copied, skipped }) => count = copied + skipped,
        onNote() {},
        onWarning: assert.fail,
      });
      try {
        await until(() => count > 0);
        await db.tag("mark", round, { move: true });
        const { id } = await db.commit("live", round);
        await until(() => count === id);
      } finally {
        stop.abort();
        await following;
      }
      await using copy = await ParamDB.open(target);
      assert.deepEqual(await copy.commitHistory(), await db.commitHistory());
      assert.deepEqual([...await copy.tags()], [["mark", round]]);
      await db.commit("while stopped", 0);
    }
  });
}
