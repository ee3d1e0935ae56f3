import assert from "node:assert/strict";
import { decode, encode, Param } from "../../../mod.ts";
import { textOf } from "../../support/mod.ts";

const CSV = { format: "csv", onWarning: assert.fail };

Deno.test("bools among numbers keep their type, through an edit too", async () => {
  const table = await decode("name,value\nrate,0.25\non,TRUE\ncap,9\n", CSV);
  assert.deepEqual(table.select("[*].value").map((n) => `${n.type} ${n}`), [
    "f64 0.25",
    "bool true",
    "f64 9.0",
  ]);
  table.get(1).set("value", false);
  table.get(2).set("value", 9.5);
  assert.match(
    textOf(await encode(table)),
    /^name,value\nrate,0.25\non,false\ncap,9.5\n$/i,
  );
});

Deno.test("text that spells a number and a bool stays text", async () => {
  const table = Param.from([{ value: "1" }, { value: "true" }]);
  assert.ok((await decode(await encode(table, CSV), CSV)).equals(table));
});
