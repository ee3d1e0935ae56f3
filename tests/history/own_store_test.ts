import assert from "node:assert/strict";
import { ParamDB } from "../../mod.ts";
import { addressOf } from "../../lib/history/records/chunk.ts";
import { Registry } from "../../lib/plugin/mod.ts";
import { everyKind } from "./fixture.ts";
import { assertSame, memoryHistory } from "./support.ts";

Deno.test("a plugin's store that keeps only rows of bytes gets plain records", async () => {
  const { store, records } = memoryHistory();
  const open = () => Promise.resolve({ ...store });
  const registry = new Registry([
    { name: "rows", stores: [{ name: "rows", schemes: ["rows"], open }] },
  ]);
  const root = everyKind();
  root.delete("sweep");
  for (const value of [1.5, 2.5]) {
    await using db = await ParamDB.open("rows://lab", { registry });
    root.at("list[450]").value = value;
    await db.commit("", root);
  }
  await using db = await ParamDB.open("rows://lab", { registry });
  assertSame(await db.load(), root);
  const followed = await db.valueHistory("list[450]");
  assert.deepEqual(followed.map(({ value }) => value!.value), [1.5, 2.5]);
  assert.deepEqual([...records.values()].map(addressOf), [...records.keys()]);
});
