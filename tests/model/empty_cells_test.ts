import assert from "node:assert/strict";
import { decode, encode } from "../../mod.ts";
import { cells, extended, param, range, told, years } from "./models.ts";

const csv = (text: string) => decode(text, { format: "csv", onWarning() {} });

/** A rate that expires after year 2, beside another parameter. */
const expiring = () =>
  extended({ a: param("int", years([5, , 3])), b: param("int", years([1])) });

Deno.test("an empty cell is filled from the one before, in every pattern", async () => {
  const law = [100, 200, 50, 100];
  for (const indexed of [false, true]) {
    const base = extended(
      { a: param("float", years(law), {}, { indexed }) },
      indexed ? { extendFunc: (value) => Number(value) * 2 } : {},
    );
    // Each of the four cells is kept, changed or cleared.
    for (let pattern = 0; pattern < 81; pattern++) {
      const row = law.map((old, at) =>
        [old, old + 1, undefined][Math.floor(pattern / 3 ** at) % 3]
      );
      let last: number | undefined;
      const expected = row.map((cell, at) =>
        (last = cell ?? (last && last * (indexed ? 2 : 1))) ?? law[at]
      );
      const long = row.map((cell, at) => `a,${at + 1},${cell ?? ""}\n`);
      for (
        const text of [
          `parameter,1,2,3,4\na,${row}\n`,
          `parameter,y,value\n${long.join("")}`,
        ]
      ) {
        const params = base.clone();
        const warnings = told(params.adjust(await csv(text)));
        assert.deepEqual([cells(params), warnings], [expected, ""], text);
      }
    }
  }
});

Deno.test("cleared cells of a workbook extend a value too", async () => {
  const [params, options] = [expiring(), { format: "xlsx" }];
  const table = await csv("parameter,1,2,3,4\na,5,5,,\n");
  params.adjust(await decode(await encode(table, options), options));
  assert.deepEqual(params.toAdjustment(), { a: years([, , 5]) });
});

Deno.test("points that are only left out stay, with a warning if that is in doubt", async () => {
  const after = async (rows: string) => {
    const params = expiring();
    const report = params.adjust(await csv(`parameter,y,value\n${rows}\n`));
    return `${cells(params)} ${told(report)}`.trim();
  };
  const doubt = /^5,5,3,3 a\[y=2\] is unchanged.*add an empty cell for y 3$/;
  assert.match(await after("a,2,5"), doubt);
  assert.match(await after("a,2,5\nb,2,1\nb,3,1"), doubt);
  assert.equal(await after("a,2,5\na,3,"), "5,5,5,5");
  assert.equal(await after("a,3,3"), "5,5,3,3");
  assert.equal(await after("a,1,6\na,2,5"), "6,5,3,3");
  // The whole model, cut to one year.
  assert.equal(await after("a,2,5\nb,2,7"), "5,5,3,3");
});

Deno.test("a value that shows as an empty cell is not taken for a cleared one", async () => {
  const params = extended({
    s: param("str", years(["x", ""])),
    l: param("int", years([[1], []]), {}, { number_dims: 1 }),
  });
  const table = await csv("parameter,index,1,2,3,4\ns,,x,,,\nl,[0],1,,,\n");
  assert.deepEqual([told(params.adjust(table)), params.toAdjustment()], [
    "",
    {},
  ]);
});

Deno.test("a value that is made to last is checked, and placed at its cell", async () => {
  const params = extended({
    a: param("int", years([5, , 3]), range(0, "cap")),
    cap: param("int", years([5, , 4])),
  });
  const table = await csv("parameter,2,3\na,5,\n");
  const [error] = params.adjust(table, { raiseErrors: false }).errors;
  assert.match(error.message, /a\[y=3\] 5 > max 4/);
  assert.equal(error.line, 2);
});
