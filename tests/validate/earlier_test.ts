import assert from "node:assert/strict";
import { Param, validate } from "../../mod.ts";

const rows = (weights) => ({
  rows: Object.entries(weights).map(([k, w]) => ({ k, w })),
});
const defaults = rows({ a: 98, b: 70 });
const messages = async (tree, rules, old: object = defaults) =>
  (await validate(tree, rules, { defaults: Param.from(old) })).errors
    .map(({ message }) => message);
const change = { change: { max: "5%" } };

Deno.test("a row is compared with the row of its name", async () => {
  for (
    const path of ["**.w", "rows[*].w", "rows[k=b].w", "rows[*]", "rows", ""]
  ) {
    const rules = { [path]: change };
    assert.deepEqual(await messages(rows({ b: 70, a: 98 }), rules), [], path);
    assert.deepEqual(await messages(rows({ c: 1, a: 98, b: 71 }), rules), []);
    const found = await messages(rows({ b: 98, a: 98 }), rules);
    assert.equal(found.length, 1, path);
    assert.match(
      found[0],
      /rows\[0\].w 98 is a change of more than 5% from 70/,
    );
  }
  assert.deepEqual(
    await messages(rows({ b: 80, a: 90 }), {
      "rows[*].w": { range: { min: "default" } },
    }),
    ["rows[1].w 90 < min 98 default"],
  );
});

Deno.test("an array that keeps its length is compared in place", async () => {
  const [old, next] = [{ a: [10, 20, 30, 40] }, { a: [20, 30, 40, 50] }];
  for (const path of ["a", "a[*]"]) {
    assert.equal((await messages(next, { [path]: change }, old)).length, 4);
  }
});

Deno.test("a row that left a filter answers for its change alone", async () => {
  const next = rows({ b: 70, a: 10 });
  assert.deepEqual(await messages(next, { "rows[w>90].w": change }), [
    "rows[1].w 10 is a change of more than 5% from 98",
  ]);
  assert.deepEqual(
    await messages(next, {
      "rows[w>90].w": { range: { min: "default", max: 5 } },
      "rows[w>90].k": { choice: { choices: ["z"] } },
    }),
    ["rows[1].w 10 < min 98 default"],
  );
});

Deno.test("a comparison need not be met, but its path must be spelt right", async () => {
  const found = (path) =>
    messages(defaults, { [path]: { choice: { choices: ["c"] } } });
  for (const path of ["rows[w>=100].k", "**[w>=100].k", "rows[k=a,w<1].k"]) {
    assert.deepEqual(await found(path), [], path);
  }
  for (
    const path of [
      "row[w>=100].k",
      "rows[ww>=100].k",
      "rows[w>=100].kk",
      "rows[w>x].k",
      "rows[k=z].k",
    ]
  ) {
    assert.match((await found(path))[0], /matches nothing/, path);
  }
});
