import assert from "node:assert/strict";
import { z } from "zod";
import { ParamDataclass, ParamDB } from "../../mod.ts";
import { paramkit, tempDir } from "../support/mod.ts";
import { refused } from "./support.ts";

Deno.test("a misspelt option is refused, and nothing is made", async () => {
  using dir = tempDir();
  await assert.rejects(
    ParamDB.open(dir.at("h.db"), { readonly: true } as never),
    /option readonly.*Did you mean readOnly/,
  );
  assert.deepEqual([...Deno.readDirSync(dir.path)], []);
  await using db = await ParamDB.open(":memory:");
  await refused(db.commit("", 1, { expectedHead: 3 }), "stale-head", /empty/);
  await db.commit("", [1]);
  const slips = [
    () => db.commit("", 1, { expected_head: 0 } as never),
    () => db.load(1, { loadClasses: false } as never),
    () => db.load(1, false as never),
    () => db.commitHistoryWithData(0, 1, [] as never),
    () => db.valueHistory("[0]", { stop: 1 } as never),
    () => db.valueHistory("[0]", -5 as never),
  ];
  for (const slip of slips) await assert.rejects(slip, /Cannot use .*option/);
  assert.equal(await db.numCommits, 1);
});

Deno.test("Python's way to open a database gets the right one", () => {
  assert.throws(() => Reflect.construct(ParamDB, ["lab.db"]), /ParamDB\.open/);
});

Deno.test("each commit's value in a history is a node of its own", async () => {
  await using db = await ParamDB.open(":memory:");
  const rows = Array.from({ length: 500 }, (_, id) => ({ id }));
  for (const n of [1, 2]) await db.commit("", { n, rows });
  await db.commit("", await db.load());
  for (const path of ["rows[7]", "rows[7].id", "rows[*]"]) {
    const [, a, b] = await db.valueHistory(path);
    const before = b.value!.toJSON();
    (path === "rows[*]" ? a.value!.get(0) : a.value!).become("edited");
    assert.deepEqual(b.value!.toJSON(), before);
  }
});

Deno.test("a class that was given no name makes no instance", () => {
  const Qubit = ParamDataclass({ frequency: z.number() });
  assert.throws(() => new Qubit({ frequency: 5 }), /class Name extends/);
});

Deno.test("a copy refuses a target with the same entries but other values", async () => {
  using dir = tempDir();
  for (const gain of [1, 2]) {
    await using db = await ParamDB.open(dir.at(`${gain}.db`));
    await db.commit("Imported", { gain }, "2026-01-01");
  }
  const { code, stderr } = await paramkit([
    "copy",
    dir.at("1.db"),
    dir.at("2.db"),
  ]);
  assert.equal(code, 1);
  assert.match(stderr, /its commit 1 is not one of/);
});

Deno.test("a mistyped server is not made into a file", async () => {
  for (
    const location of [
      "postgres:/lab:hush@127.0.0.1/lab",
      "postgres//lab:hush@127.0.0.1/lab",
      "host=127.0.0.1 dbname=lab password=hush",
    ]
  ) {
    await assert.rejects(
      ParamDB.open(location),
      ({ message }) =>
        /a server is named/.test(message) && !message.includes("hush"),
    );
  }
});
