import assert from "node:assert/strict";
import { decode, Parameters } from "../../mod.ts";
import { cells, extended, model, param, told, years } from "./models.ts";

const a = param("float", years([1000]), {}, { indexed: true });
const grownBy = async (header: string, cell: string) => {
  const text = `y,${header}\n` +
    [1, 2, 3].map((y) => `${y},${cell}\n`).join("");
  const indexRates = await decode(text, { format: "csv", file: "r.csv" });
  return extended({ a }, { indexRates });
};

Deno.test("a header or a cell says that a rate is a percentage", async () => {
  for (
    const [header, cell] of [
      ["rate", "0.1"],
      ["rate", "10%"],
      ["rate (%)", "10"],
      ["rate (%)", "10%"],
      ["Percent change", "1e1"],
      ["cpi_pct", "10.0"],
      ["cpiPct", "10"],
      ["percentile", "0.1"],
      ["note,Rate in %", "x,10"],
    ]
  ) {
    const params = await grownBy(header, cell);
    assert.deepEqual(cells(params), [1000, 1100, 1210, 1331], header);
    assert.equal(told(params.report), "", header);
  }
});

Deno.test("a rate that seems to be in another unit is told once, with its line", async () => {
  for (
    const [header, cell, second, remedy] of [
      ["rate", "1.02", 2020, /growth factor, subtract 1.*write "102%"/],
      ["rate", "0.98", 1980, /growth factor/],
      ["rate", "2.5", 3500, /percentage, write "2.5%"/],
      ["cpi", "310.3", 311300, /an index/],
      ["cpi %", "102", 2020, /an index/],
      ["cpi %", "0.02", 1000.2, /a fraction/],
    ] as const
  ) {
    const params = await grownBy(header, cell);
    const [{ file, line, message }, ...more] = params.report.warnings;
    assert.deepEqual([file, line, more], ["r.csv", 2, []]);
    assert.match(message, remedy);
    assert.equal(cells(params)[1], second);
    assert.equal(told(params.adjust({ a: years([5]) })), "");
  }
  assert.equal(told((await grownBy("rate", "102%")).report), "");
  assert.equal(told((await grownBy("rate %", "60")).report), "");
});

Deno.test("rates from an object, a Map or a function are doubted alike", () => {
  const pairs = [1, 2, 3].map((y) => [y, 1.02] as const);
  for (
    const indexRates of [Object.fromEntries(pairs), new Map(pairs), () => 1.02]
  ) {
    const params = extended({ a }, { indexRates, blockOnWarnings: true });
    assert.match(told(params.report), /^The rate 1.02 for y 1 is taken as/);
    const late = model({ a }, { indexRates, blockOnWarnings: true });
    assert.throws(() => late.extend({ label: "y" }), /The rate 1.02/);
    assert.throws(() => late.extend({ label: "y" }), /The rate 1.02/);
  }
});

Deno.test("indexing with no rates, and rates with no indexing, are told", () => {
  assert.match(told(extended({ a }).report), /^a is indexed, but .* no rates/);
  assert.equal(told(extended({ a }, { usesExtendFunc: false }).report), "");
  assert.equal(told(model({ a }).report), "");
  const full = extended({ a: { ...a, value: years([1, 2, 3, 4]) } });
  assert.equal(told(full.report), "");
  assert.match(told(full.adjust({ a: years([5]) })), /no rates/);
  const idle = extended({ a: { ...a, indexed: false } }, {
    indexRates: () => 0,
  });
  assert.match(told(idle.report), /rates are not used/);
});

Deno.test("digits that rounding takes from a small value are told", () => {
  const grown = (value: number) =>
    extended({ a: { ...a, value: years([value]) } }, { indexRates: () => 0.1 });
  assert.match(told(grown(0.004).report), /^a goes from 0.004 to 0,/);
  assert.equal(told(grown(0.25).report), "");
});

Deno.test("a dump with its marks goes on as one run does", () => {
  const indexRates = { 1: 0.1, 2: 0.1, 3: 0.1 };
  const first = extended({ a }, { indexRates });
  first.adjust({ a: [{ y: 4, value: 7 }] });
  const saved = new Parameters(first.dump({ keepAuto: true }), { indexRates });
  assert.equal(told(saved.report), "");
  saved.adjust({ a: years([100]) }, { clobber: false });
  assert.deepEqual(cells(saved), [100, 110, 121, 7]);
});

Deno.test("a saved result that other rates filled is told", () => {
  const indexRates = { 1: 0.1, 2: 0.1, 3: 0.1 };
  const reopened = (options: object, rates: object) =>
    new Parameters(extended({ a }, options).dump({ keepAuto: true }), {
      indexRates: rates,
    }).report;
  assert.match(told(reopened({}, indexRates)), /^a\[y=2\] was filled in/);
  const other = { ...indexRates, 2: 0.2 };
  assert.match(told(reopened({ indexRates }, other)), /^a\[y=3\] was filled/);
  assert.equal(told(reopened({ indexRates }, { 3: 0.1 })), "");
});

Deno.test("extend takes one name or one point in place of a list", () => {
  const b = param("float", years([1]));
  const params = model({ fee: b, b });
  params.extend({ label: "y", params: "fee", labelValues: 3 });
  assert.deepEqual(params.sel("fee").column("y"), [1, 3]);
  assert.deepEqual(params.sel("b").column("y"), [1]);
});
