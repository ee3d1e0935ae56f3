import assert from "node:assert/strict";
import {
  Param,
  ParamDataFrame,
  ParamDB,
  ParamDict,
  ParamError,
  ValueError,
} from "../../mod.ts";
import { openStore, setOpener } from "../../lib/history/open.ts";
import { remoteOpener } from "../../lib/history/staged/remote.ts";
import { StagedHistory } from "../../lib/history/staged/staged.ts";
import { tempDir, utf8 } from "../support/mod.ts";
import { assertSame, refused } from "./support.ts";

/** Opens a database as a sandboxed script does, with only JSON and bytes between. */
async function staging(file: string, store?: string) {
  const host = new StagedHistory(file);
  const carried = <T>(head: T): T => JSON.parse(JSON.stringify(head));
  setOpener(remoteOpener(async (request, body) => {
    const reply = await host.answer(carried(request), body);
    return { head: carried(reply.head), body: reply.body };
  }));
  const db = await ParamDB.open(file, { store }).finally(() =>
    setOpener(openStore)
  );
  return { host, db, [Symbol.asyncDispose]: () => host.close() };
}

Deno.test("staged commits are read back, and reach the file only as they land", async () => {
  using dir = tempDir();
  const file = dir.at("h.db");
  const sweep = await ParamDataFrame.create(dir.at("a.csv"), [{ x: 1 }]);
  const root = new ParamDict<unknown>({
    n: Param.u8(1),
    sweep,
    wide: [...Array(999).keys()],
  });
  {
    await using first = await staging(file);
    await refused(first.db.load(), "empty");
    await first.db.commit("one", root, "2020-01-01");
    assert.deepEqual(dir.list(), ["a.csv"]);
    await first.host.commitStaged();
  }
  await using second = await staging(file);
  const { db, host } = second;
  const loaded = await db.load();
  assertSame(loaded, root);
  assert.equal((await db.commit("two", loaded.set("n", 2))).id, 2);
  assert.equal(await db.numCommits, 2);
  assert.deepEqual((await db.commitHistory(-1)).map((c) => c.message), ["two"]);
  assert.deepEqual((await db.valueHistory("n")).map((c) => c.value!.value), [
    1,
    2,
  ]);
  assert.deepEqual((await db.commitHistoryWithData()).map((c) => c.id), [1, 2]);
  assert.deepEqual(await db.commitHistoryWithData(5), []);
  await refused(db.load(3), "unknown-commit");
  await using real = await ParamDB.open(file);
  assert.deepEqual((await host.commitStaged()).map(({ id }) => id), [2]);
  Deno.removeSync(dir.at("a.csv"));
  assertSame(await real.load(2), loaded);
  const frame = (await real.load(2)).get("sweep") as ParamDataFrame;
  assert.deepEqual((await frame.data).toJSON(), [{ x: 1 }]);
});

Deno.test("staging refuses what the store would, and keeps to an expected head", async () => {
  using dir = tempDir();
  await using staged = await staging(dir.at("h.db"), "paramdb");
  const { db, host } = staged;
  await assert.rejects(db.commit("", Param.u8(1)), ValueError);
  await refused(db.commit("", 1, { expectedHead: 4 }), "stale-head");
  const append = { location: "", call: "append" } as const;
  await assert.rejects(
    host.answer(append, utf8('{"commits":[[1]]}\n')),
    ParamError,
  );
  await db.commit("", 1, { expectedHead: 0 });
  await using real = await ParamDB.open(dir.at("h.db"), { store: "paramdb" });
  await real.commit("between", 0);
  await refused(host.commitStaged(), "stale-head");
  assert.equal(await real.numCommits, 1);
});

for (const store of ["sqlite", "paramdb"]) {
  Deno.test(`staged commits undo no other writer's (${store})`, async () => {
    using dir = tempDir();
    const file = dir.at("h.db");
    await using real = await ParamDB.open(file, { store });
    await real.commit("one", { a: 1 });
    await real.commit("two", { a: 2 });
    await using edit = await staging(file);
    await using back = await staging(file);
    await using blind = await staging(file);
    const root = await edit.db.load();
    await edit.db.commit("edit", root.set("a", 3));
    await edit.db.commit("edit again", root.clone().set("a", 4));
    await back.db.commit("back", await back.db.load(1));
    await blind.db.commit("blind", { a: 9 });
    await real.commit("between", { a: 5 });
    await refused(edit.host.commitStaged(), "stale-head");
    assert.equal((await back.host.commitStaged())[0].id, 4);
    assert.equal((await blind.host.commitStaged())[0].id, 5);
  });
}
