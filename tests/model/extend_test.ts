import assert from "node:assert/strict";
import * as fc from "fast-check";
import { decode, Parameters } from "../../mod.ts";
import {
  cells,
  extended,
  model,
  param,
  range,
  refusal,
  years,
} from "./models.ts";

const _ = undefined;
const indexRates = { 1: 0.1, 2: 0.2, 3: 0.3 };
const indexed = (
  values: unknown[],
  options = {},
  validators = {},
  type = "float",
) =>
  extended({ a: param(type, years(values), validators, { indexed: true }) }, {
    usesExtendFunc: true,
    indexRates,
    ...options,
  });
const withGrid = (
  type: string,
  validators: object,
  options = {},
  value: unknown = 1,
) =>
  new Parameters({
    schema: { labels: { x: { type, validators } } },
    a: param("int", value),
  }, options);

Deno.test("a gap takes the value before it, or else the first", () => {
  const params = extended({
    a: param("int", years([_, 2, _, 4])),
    b: param("int", 7),
  });
  assert.deepEqual(cells(params), [2, 2, 2, 4]);
  assert.deepEqual(params.sel("a").eq({ _auto: true }).column("y"), [1, 3]);
  assert.deepEqual(params.b, [{ value: 7 }]);
});

Deno.test("the state does not limit what is filled", () => {
  const params = extended({ a: param("int", years([1, _, _, 4])) }, {
    initialState: { y: 3 },
  });
  assert.deepEqual(cells(params), [1]);
  params.clearState();
  assert.deepEqual(cells(params), [1, 1, 1, 4]);
});

Deno.test("each way of changing one year reaches as far as it should", () => {
  const after = (change: (params: Parameters) => unknown) => {
    const params = extended({ a: param("int", years([1, 2, _, 4])) });
    change(params);
    return cells(params);
  };
  const a = years([_, 9]);
  assert.deepEqual(after((p) => p.adjust({ a })), [1, 9, 9, 9]);
  assert.deepEqual(after((p) => p.adjust({ a }, { clobber: false })), [
    1,
    9,
    9,
    4,
  ]);
  assert.deepEqual(after((p) => p.adjust({ a }, { extendAdj: false })), [
    1,
    9,
    2,
    4,
  ]);
  assert.deepEqual(after((p) => p.adjust({ a: years([_, null]) })), [
    1,
    1,
    1,
    1,
  ]);
  assert.deepEqual(after((p) => p.delete({ a })), [1, 1, 2, 4]);
});

Deno.test("several value objects that leave out a label reach every series", () => {
  const params = extended({
    a: param("int", [...years([1], { m: "s" }), ...years([2], { m: "j" })]),
  });
  params.adjust({ a: years([_, 5, _, 7]) });
  assert.deepEqual(cells(params), [[1, 2], [5, 5], [5, 5], [7, 7]]);
});

Deno.test("extend fills the parameters and points that are asked for", () => {
  const params = model({
    a: param("int", years([1])),
    b: param("int", years([[1, 2]]), {}, { number_dims: 1 }),
  });
  params.extend({ label: "y", labelValues: [3], params: ["a"] });
  assert.deepEqual([params.sel("a").column("y"), params.sel("b").length], [[
    1,
    3,
  ], 1]);
  params.extend({ label: "y" });
  assert.deepEqual(params.get("b", { y: 4 })[0].value, [1, 2]);
  assert.throws(
    () => params.extend({ label: "yy" }),
    /no such label\. Did you mean y\?/,
  );
  assert.throws(() => params.extend(), /name a label/);
});

Deno.test("indexing rounds at each step, and goes back before it goes forward", () => {
  assert.deepEqual(cells(indexed([_, _, _, 1000])), [
    582.75,
    641.03,
    769.24,
    1000,
  ]);
  assert.deepEqual(cells(indexed([9e99, _, 7], {}, {}, "float")), [
    9e99,
    9e99,
    7,
    9.1,
  ]);
  assert.deepEqual(cells(indexed([7], { usesExtendFunc: false })), [
    7,
    7,
    7,
    7,
  ]);
  const whole = indexed([7], {}, {}, "int");
  assert.deepEqual(cells(new Parameters(whole.dump())), [7, 7.7, 9.24, 12.01]);
});

Deno.test("a value that grows out of range is refused, and nothing is left of it", () => {
  const params = indexed([10], {}, range(0, 20));
  assert.deepEqual(refusal(params, { a: years([12]) }), [
    "a[y=4] 20.59 > max 20 ",
  ]);
  assert.deepEqual(refusal(params, { a: years([30]) }), [
    "a[y=1] 30.0 > max 20 ",
  ]);
  assert.deepEqual(cells(params), [10, 11, 13.2, 17.16]);
});

Deno.test("rates come as an object, a Map, a function or a table as people save it", async () => {
  const table = (text: string) =>
    decode(text, { format: "csv", file: "r.csv" });
  for (
    const indexRates of [
      new Map([[1, 0.1], [2, 0.2], [3, 0.3]]),
      (y: number) => y / 10,
      await table("y,rate\n1,0.1\n2,0.2\n3,0.3\n"),
      await table(
        "\ufeffsep=;\r\n Y ;Inflation\r\n3;0,3\r\n\r\n1;0,1\r\n2;0,2\r\n4;",
      ),
      await table("Rate,Note,Y\n10%,a,1\n20 %,,2\n30.0%,,3\n"),
    ]
  ) {
    const params = indexed([10], { indexRates });
    assert.deepEqual(cells(params), [10, 11, 13.2, 17.16]);
    assert.equal(params.getIndexRate("a", 2), 0.2);
    const copy = new Parameters(params.toTree());
    copy.adjust({ a: years([100]) });
    assert.deepEqual(cells(copy), [100, 110, 132, 171.6]);
  }
  for (
    const [text, message] of [
      ["y,rate\n1,0.1\n3,0.3\n", /^r\.csv: Cannot index from y 2/],
      ["y,rate\n1,0.1\n2,n/a\n", /^r\.csv:3.*expected a number/],
      ["y,rate\n1,0.1\n1,0.2\n", /^r\.csv:3.*two different rates/],
      ["y,a,rates\n1,0.1,0.2\n", /no rate column\. Did you mean rates\?/],
    ] as const
  ) {
    const indexRates = await table(text);
    assert.throws(() => indexed([10], { indexRates }), { message });
  }
  assert.throws(
    () => indexed([10], { indexRates: undefined }),
    /give its rates/,
  );
});

Deno.test("extendFunc takes the place of the rates", () => {
  const extendFunc = (value: number, { from, to }) => value + to - from;
  assert.deepEqual(cells(indexed([_, 5], { extendFunc })), [4, 5, 6, 7]);
});

Deno.test("grids are those of ParamTools", () => {
  const grid = (type: string, validators: object) =>
    withGrid(type, validators).labelGrid.x.join(" ");
  assert.equal(grid("int", range(0, 7, 3)), "0 3 6");
  assert.equal(grid("float", range(0, 0.3, 0.1)), "0 0.1 0.2");
  assert.equal(
    grid("bool", { choice: { choices: [true, false] } }),
    "true false",
  );
  assert.equal(
    grid("date", range("2020-1-31", "2020-3-1", { months: 1 })),
    "2020-01-31 2020-02-29 2020-03-29",
  );
  assert.equal(
    grid("date", {
      date_range: { min: "2020-01-01", max: "2020-01-15", step: { weeks: 1 } },
    }),
    "2020-01-01 2020-01-08 2020-01-15",
  );
  assert.equal(
    grid("date", range("2020-01-01", "2020-01-03", { hours: 48 })),
    "2020-01-01 2020-01-03",
  );
  const tenths = withGrid(
    "float",
    range(0, 0.45, 0.1),
    { labelToExtend: "x" },
    [{ x: 0, value: 1 }, { x: 0.3, value: 2 }],
  );
  assert.deepEqual(cells(tenths), [1, 1, 1, 2, 2]);
  for (
    const step of [{ days: 0 }, { hours: 1 }, { eons: 1 }, 1, "x", [1], {
      days: "1",
    }]
  ) {
    assert.throws(
      () => grid("date", range("2020-01-01", "2020-01-03", step)),
      /step must/,
    );
  }
  assert.throws(() => grid("int", range(0, 3, -1)), /step must/);
  assert.throws(() => grid("int", { range: { min: 0 } }), /both min and max/);
});

Deno.test("a label off its grid is a warning, or an error if it is extended", () => {
  const value = [{ x: 1, value: 1 }];
  assert.deepEqual(withGrid("int", range(0, 4, 2), {}, value).warnings, {
    a: ["x 1 is not on its grid."],
  });
  assert.throws(
    () => withGrid("int", range(0, 4, 2), { labelToExtend: "x" }, value),
    /not on its grid/,
  );
});

Deno.test("a grid, a fill or an array past the limit is refused before it is built", () => {
  assert.throws(
    () => withGrid("int", range(0, 1e9)),
    /1000000001 points is past the limit/,
  );
  assert.throws(() => withGrid("float", range(0, 1, 1e-300)), /past the limit/);
  assert.throws(() => withGrid("float", range(0, Infinity)), /past the limit/);
  const wide = { type: "int", validators: range(1, 5000) };
  const defaults = {
    schema: { labels: { x: wide, z: wide } },
    a: param(
      "int",
      Array.from({ length: 5000 }, (_, i) => ({ x: 1, z: i + 1, value: 0 })),
    ),
  };
  assert.throws(
    () => new Parameters(defaults, { labelToExtend: "x" }),
    /25000000 value objects are past the limit/,
  );
  assert.throws(
    () => new Parameters(defaults).toArray("a"),
    /25000000 cells are past the limit/,
  );
  const huge = { type: "int", validators: range(1, 4e6) };
  assert.throws(
    () =>
      new Parameters({
        schema: { labels: { p: huge, q: huge, r: huge, s: huge } },
      }),
    /past the limit/,
  );
});

Deno.test("a date grid is what adding the step again and again gives", () => {
  const days = fc.integer({ min: 0, max: 700_000 });
  fc.assert(
    fc.property(
      days,
      fc.nat(400),
      fc.nat(14),
      fc.nat(40),
      (first, span, months, days) => {
        const step = { months, days: months === 0 ? days + 1 : days };
        const min = new Temporal.PlainDate(1, 1, 1).add({ days: first });
        const max = min.add({ days: span });
        const expected: string[] = [];
        for (
          let day = min;
          `${day}` < `${max.add(step)}`;
          day = day.add(step)
        ) expected.push(`${day}`);
        const value = expected.map((x, value) => ({ x, value }));
        const params = withGrid(
          "date",
          range(`${min}`, `${max}`, step),
          {},
          value.toReversed(),
        );
        assert.deepEqual(params.labelGrid.x.map(String), expected);
        assert.deepEqual(cells(params), [...expected.keys()]);
      },
    ),
    { seed: 1, numRuns: 60 },
  );
});

Deno.test("a parameter that gains the extended label keeps every series", () => {
  const params = extended({
    a: param("int", 1),
    b: param("int", [{ m: "s", value: 1 }, { m: "j", value: 2 }]),
  });
  params.adjust({
    a: [...years([_, 2], { m: "s" }), ...years([_, 3], { m: "j" })],
    b: [...years([5]), ...years([6], { m: "j" })],
  });
  assert.deepEqual([cells(params), cells(params, "b")], [
    Array(4).fill([2, 3]),
    Array(4).fill([5, 6]),
  ]);
});
