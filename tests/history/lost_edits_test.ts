// The edits that a commit would undo, and those that a checkout would replace.
import assert from "node:assert/strict";
import { encode, Param, ParamDB, ParamDict } from "../../mod.ts";
import { editLatest } from "../../lib/history/edit/latest.ts";
import { restore } from "../../lib/history/edit/restore.ts";
import {
  commitFiles,
  commitSnapshot,
  fileSnapshot,
} from "../../lib/history/files/commit.ts";
import { uncommittedWarnings } from "../../lib/history/files/uncommitted.ts";
import { undoneWarning } from "../../lib/history/files/undone.ts";
import { changesNothing, latestOf } from "../../lib/history/losses.ts";
import { openStore } from "../../lib/history/open.ts";
import { tempDir, textOf, utf8 } from "../support/mod.ts";
import { pending } from "./support.ts";

async function lab(location = ":memory:", store?: string) {
  const history = await openStore(location, { store });
  let clock = 0;
  const read = (data: unknown, name = "a.json") => {
    const bytes = utf8(typeof data === "string" ? data : JSON.stringify(data));
    return fileSnapshot(name, { bytes, time: ++clock }, {}, true);
  };
  return {
    history,
    commit: async (data: unknown, name?: string) =>
      await commitSnapshot(history, "", await read(data, name)),
    edit: (edit: (root: Param) => unknown) =>
      editLatest(history, "", (root) => void edit(root)),
    /** What committing a file would undo, as the warning lists it. */
    async undone(data: unknown, name?: string) {
      const { tree } = await read(data, name);
      const text = await undoneWarning(
        history,
        (await latestOf(history))!,
        tree,
        "f",
      );
      return text && /change to (.*)\. If that is meant/.exec(text)![1];
    },
    [Symbol.asyncDispose]: () => history.close(true),
  };
}

Deno.test("a stale file is told which edits it undoes", async () => {
  await using db = await lab();
  const rows = [{ name: "q0", t: 1 }, { name: "q1", t: 1 }];
  await db.commit({ a: 1, old: 1, rows });
  await db.edit((root) => root.set("a", 2));
  await db.edit((root) => root.set("a", 3));
  assert.equal(await db.undone({ a: 1, old: 5, rows }), "a (commit 2)");
  assert.equal(await db.undone({ a: 2, old: 1, rows }), "a (commit 3)");
  for (const a of [3, 4]) assert.equal(await db.undone({ a, rows }), undefined);

  await db.commit({ a: 3, old: 1, rows });
  await db.edit((root) => root.set("added", 1));
  await db.edit((root) => root.delete("old"));
  await db.edit((root) => root.at("rows[1]").set("t", 2));
  assert.equal(
    await db.undone({ a: 3, old: 1, rows: rows.toReversed() }),
    "rows[name=q1].t (commit 7), old (commit 6), added (commit 5)",
  );
});

Deno.test("a file that goes back and forth undoes nothing, but a restore", async () => {
  await using db = await lab();
  for (const [run, isOn] of [true, false, true, false].entries()) {
    if (run > 0) assert.equal(await db.undone({ isOn, run }), undefined);
    await db.commit({ isOn, run });
  }
  await restore(db.history, "", 3, undefined);
  assert.equal(await db.undone({ isOn: false, run: 9 }), "isOn (commit 5)");
  assert.equal(await db.undone({ isOn: true, run: 9 }), undefined);
});

for (const store of ["sqlite", "paramdb"]) {
  Deno.test(`a stale .param.json file is told too (${store})`, async () => {
    await using db = await lab(":memory:", store);
    const file = "a.param.json";
    const text = async (a: number, b: number) =>
      textOf(await encode(new ParamDict({ a, b }), { file }));
    for (const a of [2, 1]) await db.commit(await text(a, 1), file);
    assert.equal(await db.undone(await text(2, 2), file), undefined);
    await db.edit((root) => root.set("a", 3));
    assert.equal(await db.undone(await text(1, 2), file), "a (commit 3)");
  });

  Deno.test(`only contents that no commit gives back are uncommitted (${store})`, async () => {
    using dir = tempDir();
    await using db = await lab(dir.at("h.db"), store);
    for (const a of [1, 2, 3]) await db.commit(`{ "a": ${a}, "b": [1.5] }`);
    const isLost = async (name: string, text: string) =>
      (await uncommittedWarnings(db.history, 3, [{
        path: dir.write(name, text),
      }])).length > 0;
    assert.equal(await isLost("a.json", '{ "a": 1, "b": [1.5] }'), false);
    assert.equal(await isLost("a.yaml", "a: 2\nb: [1.5]\n"), false);
    assert.equal(await isLost("a.json", ""), false);
    assert.equal(await isLost("a.json", '{ "a": 4, "b": [1.5] }'), true);
    assert.equal(await isLost("a.yaml", "a: 4\nb: [1.5]\n"), true);
    assert.equal(await isLost("a.json", '{ "a": 1, "b'), true);
    // A ParamDB file never keeps comments.
    assert.equal(
      await isLost("a.json", '{ "a": 1, "b": [1.5] } // why'),
      store === "sqlite",
    );
  });
}

Deno.test("a folder's file is looked for under its own name", async () => {
  using dir = tempDir();
  await using db = await lab();
  for (const n of [1, 2]) {
    await commitFiles(db.history, "", [["a", utf8(`a${n}`)], [
      "b",
      utf8(`b${n}`),
    ]]);
  }
  const targets = ["a", "b"].map((name) => ({
    name,
    path: dir.write(name, "a1"),
  }));
  const [only, ...rest] = await uncommittedWarnings(db.history, 2, targets);
  assert.ok(only.startsWith(`${dir.at("b")}: `));
  assert.deepEqual(rest, []);
});

Deno.test("a class, a key's place or a comment is a change", async () => {
  const same = (a: unknown, b: unknown) =>
    changesNothing(pending(Param.from(a)), pending(Param.from(b)));
  assert.equal(same({ a: { b: 1 } }, { a: { b: 1 } }), true);
  assert.equal(same({ a: { b: 1 } }, { a: new ParamDict({ b: 1 }) }), false);
  assert.equal(same({ a: 1, b: 1 }, { b: 1, a: 1 }), false);
  const [plain, noted] = await Promise.all(
    ["[1]", "[1] // why"].map((text) =>
      fileSnapshot("a.json", { bytes: utf8(text) }, {}, true)
    ),
  );
  assert.equal(changesNothing(plain, noted), false);
});

Deno.test("a loaded node's errors name its commit", async () => {
  await using db = await ParamDB.open(":memory:");
  for (const a of [1, 2]) await db.commit("", { a });
  const root = await db.load(1);
  assert.throws(() => root.get("b"), { file: ":memory:@1" });
});
