// One command may set, add or remove in every row of a list.
import assert from "node:assert/strict";
import { decode, encode } from "../../mod.ts";
import { addAt } from "../../lib/fill/edits/add.ts";
import { removeAt } from "../../lib/fill/edits/remove.ts";
import { setAt } from "../../lib/fill/edits/set.ts";
import { textOf } from "../support/mod.ts";

const readJson = (text: string) => decode(text, { format: "json" });
const json = (plain: unknown) => readJson(JSON.stringify(plain));
const options = { readJson, onWarning: assert.fail };
const ROWS = Array.from(
  { length: 300 },
  (_, id) => ({ id, on: id % 3 === 0, note: null }),
);

Deno.test("every null of a column is set alike", async () => {
  const root = await json(ROWS);
  await setAt(root, "[*].note", '"x"', options);
  assert.deepEqual(root.toJSON(), ROWS.map((row) => ({ ...row, note: "x" })));
});

Deno.test("a new key takes its type from a far row", async () => {
  const root = await json([...ROWS, { id: 300, code: "a" }]);
  await addAt(root, "[*].code", { text: "true" }, options);
  assert.deepEqual(root.select("[*].code").map(({ value }) => value), [
    ...ROWS.map(() => "true"),
    "a",
  ]);
});

Deno.test("of many new rows, the first with a used name gets the warning", async () => {
  const warnings: string[] = [];
  const tree = await json([{ id: 900 }, { id: 7 }, { id: 8 }]);
  await addAt(await json(ROWS), "", { from: { tree, name: "t" } }, {
    readJson,
    onWarning: (text) => warnings.push(text),
  });
  assert.match(
    warnings.join(),
    /^The new \[301\] has the same id as \[7\], 7\./,
  );
});

Deno.test("many rows or keys are removed at once", async () => {
  const root = await json(ROWS);
  assert.equal(removeAt(root, "[on=true]", assert.fail), 100);
  assert.equal(removeAt(root, "[0].*", () => {}), 3);
  assert.equal(
    textOf(await encode(root)),
    JSON.stringify([{}, ...ROWS.filter(({ on }) => !on).slice(1)]),
  );
});
