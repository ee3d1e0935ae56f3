import assert from "node:assert/strict";
import * as fc from "fast-check";
import { validate } from "../../mod.ts";
import { cells, extended, model, param, range, years } from "./models.ts";

const seeded = { seed: 8, numRuns: 100 };

Deno.test("a range judges a lone number as it does one in a list", async () => {
  const numbers = [-Infinity, -1, 0, 0.5, 1, Infinity];
  for (const min of [null, ...numbers]) {
    for (const max of [null, ...numbers]) {
      for (const a of [NaN, ...numbers]) {
        const rules = { a: range(min, max) };
        const [fast, plain] = [
          await validate({ a }, rules),
          await validate({ a: [a] }, rules),
        ];
        assert.equal(
          fast.errors.length,
          plain.errors.length,
          `${[min, a, max]}`,
        );
      }
    }
  }
});

Deno.test("an array is the same whatever the order of its value objects", () => {
  const rows = [1, 2, 3, 4].flatMap((y) =>
    ["s", "j"].map((m, i) => ({ y, m, value: y * 10 + i }))
  );
  const open = (rows: object[]) =>
    model({ a: param("int", rows) }, { sortValues: false });
  const expected = [[10, 11], [20, 21], [30, 31], [40, 41]];
  assert.deepEqual(cells(open(rows)), expected);
  assert.deepEqual(
    open(rows).toArray("a", { y: [2, 1], m: ["j", "s"] }).toJSON(),
    [[21, 20], [11, 10]],
  );
  fc.assert(
    fc.property(fc.shuffledSubarray(rows, { minLength: 8 }), (shuffled) => {
      assert.deepEqual(cells(open(shuffled)), expected);
    }),
    seeded,
  );
});

Deno.test("a list of floats reads as it does when each is given as text", () => {
  const lists = fc.array(fc.double().map((x) => x + 0), { minLength: 1 });
  fc.assert(
    fc.property(lists, (list) => {
      const [fast, plain] = [list, list.map(String)].map((line) =>
        cells(
          model({ a: param("float", [line, line], {}, { number_dims: 2 }) }),
        )
      );
      assert.deepEqual([fast, plain], [[list, list], [list, list]]);
    }),
    seeded,
  );
  const params = model({ a: param("float", [[1]], {}, { number_dims: 2 }) });
  const { errors } = params.adjust({ a: [[1, 2], [3, "x"], 4] }, {
    raiseErrors: false,
  });
  assert.deepEqual(errors.map(({ path }) => path), ["a[1][1]", "a[2]"]);
});

Deno.test("a whole fill gives what a fill of each point does", () => {
  const a = param("int", [
    ...years([1], { m: "s" }),
    ...years([undefined, 2], { m: "j" }),
  ]);
  const plain = model({ a });
  plain.extend({ label: "y", labelValues: [1, 2, 3, 4] });
  assert.deepEqual(extended({ a }).get("a"), plain.get("a"));
});
