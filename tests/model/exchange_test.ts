import assert from "node:assert/strict";
import {
  decode,
  encode,
  Param,
  Parameters,
  validate,
  type ValidationError,
} from "../../mod.ts";
import { compare } from "../../lib/model/exchange/compare.ts";
import { checkDefaultsEdit } from "../../lib/model/defaults_file.ts";
import { modelOf } from "../../lib/model/view.ts";
import {
  cells,
  extended,
  json,
  model,
  param,
  range,
  refusal,
  SCHEMA,
  told,
  years,
} from "./models.ts";

const csv = (text: string, formatOptions = {}) =>
  decode(text, {
    format: "csv",
    file: "t.csv",
    formatOptions,
    onWarning() {},
  });
const textOf = async (table: Param) =>
  new TextDecoder().decode(await encode(table, { format: "csv" }));
const rates = { 1: 0.03, 2: 0.03, 3: 0.03 };
const growing = (more = {}, options = {}, value = 1000) =>
  extended({
    a: param("float", years([value]), {}, { indexed: true, ...more }),
  }, { indexRates: rates, ...options });
const mixed = () =>
  extended({
    a: param("float", years([0.105]), range(0, 500)),
    b: param("bool", [
      ...years([true], { m: "s" }),
      ...years([false], { m: "j" }),
    ]),
    c: param("int", [{ value: [[1, 2], [3, 4]] }], {}, { number_dims: 2 }),
    d: param("date", "2026-01-31"),
    s: param("str", years(["007", "a, b"])),
  });

Deno.test("a bare rate under a title, or among percentages, is doubted", async () => {
  const doubts = async (text: string) =>
    told(
      growing({}, { indexRates: await csv(text) }).report,
    );
  assert.match(
    await doubts("Inflation in %\ny,rate\n1,0.4\n2,0.3\n3,0.3\n"),
    /0.4 for y 1 .* 40%.*above the header/,
  );
  assert.match(
    await doubts("y,rate\n1,2%\n2,0.4\n3,2%\n"),
    /0.4 for y 2 .*other cells/,
  );
  assert.equal(await doubts("Inflation\ny,rate\n1,0.04\n2,0.03\n3,0.13\n"), "");
  assert.equal(await doubts("y,rate\n1,60%\n2,0.2\n3,0\n"), "");
  assert.equal(await doubts("y,rate\n1,2%\n2,0.03\n3,0\n"), "");
});

Deno.test("a file that erases an earlier file's later step is told of", async () => {
  const chain = async (first: unknown[], second: unknown[], options = {}) => {
    const params = extended({ a: param("int", years([1])) });
    params.adjust(await json(JSON.stringify({ a: years(first) }), "e1.json"));
    return told(
      params.adjust(
        await json(JSON.stringify({ a: years(second) }), "e2.json"),
        options,
      ),
    );
  };
  const _ = undefined;
  assert.match(
    await chain([_, _, _, 5], [_, 2]),
    /a\[y=4\] was set to 5 by e1.json, and becomes 2/,
  );
  assert.equal(await chain([_, _, _, 5], [_, 2], { clobber: false }), "");
  assert.equal(await chain([_, _, _, 5], [_, 2, _, 6]), "");
  assert.equal(await chain([_, _, _, 1], [_, 2]), "");
  assert.equal(await chain([_, _, _, 5], [_, 1]), "");
});

Deno.test("a table of any types comes back as no change, and an edit as itself", async () => {
  for (const wide of [false, true]) {
    const text = await textOf(mixed().toTable({ wide }));
    const params = mixed();
    const report = params.adjust(await csv(text));
    assert.deepEqual([report.adjustment, told(report)], [{}, ""]);
    const other = mixed();
    other.adjust({
      a: years([, 0.2, 0.105]),
      b: years([, , true], { m: "j" }),
      c: [{ value: [[1, 2], [3, 9]] }],
      d: "2027-02-01",
      s: years([, , , "12"]),
    });
    params.adjust(await csv(await textOf(other.toTable({ wide }))));
    assert.deepEqual(params.dump(), other.dump());
    assert.deepEqual(cells(params), [0.105, 0.2, 0.105, 0.105]);
  }
});

Deno.test("a changed cell carries on only where the table says nothing", async () => {
  const after = async (text: string) => {
    const params = growing();
    params.adjust(await csv(text));
    return cells(params);
  };
  assert.deepEqual(await after("parameter,y,value\na,2,2000\n"), [
    1000,
    2000,
    2060,
    2121.8,
  ]);
  assert.deepEqual(await after("Parameter,1,2,3,4\na,1000,2000,,1092.73\n"), [
    1000,
    2000,
    2060,
    1092.73,
  ]);
});

Deno.test("a faulty table is refused at its cell", async () => {
  const faults = {
    "aa,1,,,1": /Unknown field: aa/,
    "a,,,,1": /the row gives no y/,
    "b,1,,,1": /the row gives no m/,
    "a,1,s,,1": /it has no label m/,
    "a,1,,,39.6%": /as a fraction, such as 0.396$/,
    "a,1,,,abc": /a float holds numbers/,
    "a,9,,,1": /y 9 > max 4/,
    "a,1,,,#VALUE!": /Cannot set a\[y=1\]/,
    "a,1,,,501": /501.0 > max 500/,
    "a,1,,,2\na,1,,,3": /another value/,
    "c,,,[0],1": /index must be \[0\]\[0\]/,
    "c,,,[0][5],1": /before it are missing/,
    "c,,,[0][0],1.5": /Cannot set c\[0\]\[0\]/,
    "a,1,,,105\na,2,,,105": /took the decimal mark for a thousands mark/,
  };
  for (const [rows, message] of Object.entries(faults)) {
    const table = await decode(`parameter,y,m,index,value\n${rows}\n`, {
      format: "csv",
      file: "t.csv",
      onWarning() {},
    });
    const [first] = mixed().adjust(table, { raiseErrors: false }).errors;
    assert.match(first?.message, message);
    assert.ok(first.file === "t.csv" && first.line! > 1, rows);
  }
  const exact = mixed();
  exact.adjust(await csv("parameter,1,2\na,105,105\n", { exact: "true" }));
  assert.deepEqual(cells(exact), [105, 105, 105, 105]);
});

Deno.test("what a table may have lost is told of", async () => {
  const third = extended({ a: param("float", years([1 / 3])) });
  assert.match(
    told(third.adjust(await csv("parameter,1\na,0.333333\n"))),
    /1 cell differs only/,
  );
  assert.equal(cells(third)[0], 1 / 3);
  assert.match(
    told(mixed().adjust(await csv("parameter,index,value\nc,[0][0],1\n"))),
    /1 of the 4 items/,
  );
  assert.match(
    told(mixed().adjust(await csv("parameter,index,value\nc,[0][2],1\n"))),
    /c grows from 4 to 5 items/,
  );
  const misspelt = mixed();
  assert.match(
    `${refusal(misspelt, await csv("parameter,y,valeu\na,1,2\n"))}`,
    /no column of values/,
  );
  assert.match(told(misspelt.report), /valeu is not read/);
  const params = mixed();
  const table = params.toTable();
  params.adjust({ a: 2 });
  assert.match(
    told(params.adjust(table)),
    /a\[y=1\] and 3 more back to the default/,
  );
});

/** Every subset of some items. */
const subsets = <T>(items: T[]): T[][] =>
  items.reduce<T[][]>(
    (all, item) => all.flatMap((some) => [some, [...some, item]]),
    [[]],
  );

Deno.test("no adjustment is smaller than the smallest, by trying every one", () => {
  let seed = 7;
  const pick = <T>(items: T[]) =>
    items[(seed = seed * 48271 % 2147483647) % items.length];
  const points = [2020, 2021, 2022, 2023, 2024];
  const sizeOf = (adjustment: object) =>
    Object.values(adjustment).flatMap((part) => Object.keys(part)).length;
  for (let round = 0; round < 90; round++) {
    const isTaxcalc = round % 3 === 0;
    const rule = pick([
      {},
      { indexed: true },
      isTaxcalc ? {} : { indexed: true, round_to: 50, round_mode: "down" },
    ]);
    const base = new Parameters(
      {
        schema: {
          labels: { year: { type: "int", validators: range(2020, 2024) } },
          additional_members: { indexable: { type: "bool" } },
        },
        a: param(
          "float",
          [{ year: 2020, value: 1000 }, {
            year: pick([2022, 2023]),
            value: 1050,
          }],
          {},
          { indexable: true, ...rule },
        ),
      },
      isTaxcalc
        ? {
          dialect: "taxcalc",
          indexRates: points.map((YEAR) => ({
            YEAR,
            ACPIU: 1.03,
            AWAGE: 1.03,
          })),
        }
        : { labelToExtend: "year", indexRates: () => 0.03 },
    );
    const target = base.clone();
    for (let step = 0; step < 2; step++) {
      const row = { year: pick(points), value: pick([1000, 1050, 2000]) };
      target.adjust({ a: [row] }, { extendAdj: pick([true, true, false]) });
    }
    if (isTaxcalc && round % 2) {
      target.adjust({ "a-indexed": { [pick(points)]: !("indexed" in rule) } });
    }
    const wanted = cells(target);
    const gives = (adjustment: object) => {
      const trial = base.clone();
      trial.adjust(adjustment);
      return `${cells(trial)}` === `${wanted}`;
    };
    const switches = isTaxcalc
      ? points.map((year) => ({
        "a-indexed": [{ year, value: !("indexed" in rule) }],
      }))
      : [];
    const all = subsets(points.map((year, at) => ({ year, value: wanted[at] })))
      .flatMap((a) => [{}, ...switches].map((more) => ({ a, ...more })));
    const found = target.toAdjustment();
    assert.ok(gives(found));
    assert.deepEqual(
      all.filter((one) => sizeOf(one) < sizeOf(found) && gives(one)),
      [],
      JSON.stringify([wanted, rule, found]),
    );
  }
});

Deno.test("an adjustment has deletions, bare values and lists", () => {
  const make = () =>
    model({
      a: param("int", years([1, 2])),
      b: param("date", "2026-01-01"),
      c: param("int", [{ value: [1] }], {}, { number_dims: 1 }),
    });
  const params = make();
  const change = {
    a: [{ y: 2, value: null }, { y: 3, value: 4 }],
    b: "2027-01-01",
    c: [{ value: [] }],
  };
  params.adjust(change);
  assert.deepEqual(params.toAdjustment(), change);
  assert.deepEqual(make().toAdjustment(), {});
  params.adjust({ c: [2, 3] });
  assert.deepEqual(params.toAdjustment().c, [2, 3]);
});

Deno.test("values that no one adjustment gives are refused", () => {
  const gap = extended({ a: param("int", years([1])) });
  gap.delete({ a: [{ y: 2 }] }, { extendAdj: false });
  assert.throws(
    () => gap.toAdjustment(),
    /Cannot write one adjustment.*a\[y=2\]/,
  );
});

Deno.test("a parameter has its own column of rates and its own rounding", () => {
  const down = { round_to: 50, round_mode: "down" };
  assert.deepEqual(cells(growing(down)), [1000, 1000, 1050, 1050]);
  assert.deepEqual(cells(growing({ round_to: 50 })), [1000, 1050, 1050, 1100]);
  assert.deepEqual(
    cells(growing({ round_to: 10, round_mode: "up" }, {
      indexRates: () => 0.1,
    }, 100)),
    [100, 110, 130, 140],
  );
  const table = [1, 2, 3].map((y) => ({ y, rate: 0, "Wages (%)": 10 }));
  assert.deepEqual(
    cells(growing({ index_rate: "wages" }, { indexRates: table })),
    [1000, 1100, 1210, 1331],
  );
  assert.throws(
    () => growing({ index_rate: "wagse" }, { indexRates: table }),
    /no wagse column/,
  );
  assert.throws(
    () => growing({ ...down, round_mode: "dwon" }),
    /nearest, down or up/,
  );
  assert.throws(() => growing({ round_mode: "up" }), /round_to must be/);
  // A saved result goes on from the stated value, and not from a rounded one.
  const saved = growing(down).dump({ keepAuto: true });
  (saved.a.value as unknown[]).length = 2;
  const again = new Parameters(saved, { indexRates: rates });
  assert.deepEqual([cells(again), told(again.report)], [[
    1000,
    1000,
    1050,
    1050,
  ], ""]);
  assert.deepEqual(Object.keys(saved.schema.additional_members!), [
    "round_to",
    "round_mode",
  ]);
});

Deno.test("length holds each dimension to a number or another value", async () => {
  const params = model({
    n: param("int", 2),
    a: param("int", [{ value: [[1], [2]] }], {
      length: { is: "n", max: [null, 2] },
    }, { number_dims: 2 }),
  });
  assert.deepEqual(refusal(params, { a: [[1]] }), [
    "a has length 1, but must have 2 (n)",
  ]);
  assert.deepEqual(refusal(params, { n: 3 }), [
    "a has length 2, but must have 3 (n)",
  ]);
  assert.deepEqual(refusal(params, { a: [[1], [1, 2, 3]] }), [
    "a[1] has length 3, but must have at most 2",
  ]);
  assert.deepEqual(refusal(params, { n: 1, a: [[1, 2]] }), []);
  const report = await validate({ a: [1], b: [1, 2], c: 3 }, {
    a: { length: { min: "b" } },
    c: { length: { is: 1 } },
  });
  assert.deepEqual(report.errors.map((issue) => issue.message), [
    "a has length 1, but must have at least 2 (b)",
    "c has no length, but must have 1",
  ]);
  await assert.rejects(
    validate({ a: [] }, { a: { length: { is: -1 } } }),
    /whole number/,
  );
});

Deno.test("change compares with the default, however many steps led here", async () => {
  const record = (values: unknown[]) => ({
    a: param("float", years(values), { change: { max: "5%" } }),
  });
  const params = extended(record([100, , , 200]));
  assert.deepEqual(refusal(params, { a: years([, 104]) }), [
    "a[y=4] 104.0 is a change of more than 5% from 200.0",
  ]);
  assert.deepEqual(refusal(params, { a: years([, , , 210]) }), []);
  assert.equal(refusal(params, { a: years([, , , 211]) }).length, 1);
  const check = async (a: unknown, old: unknown) =>
    (await validate({ a }, { a: { change: { max: 0.1 } } }, {
      defaults: { a: old },
    })).errors.map((issue) => issue.message);
  assert.deepEqual(await check(1.1, 1), []);
  assert.deepEqual(await check([1, 2], [1, 3]), [
    "a[1] 2 is a change of more than 0.1 from 3",
  ]);
  assert.deepEqual(
    await check(Param.quantity(5.05, "GHz"), Param.quantity(5, "GHz")),
    [],
  );
  assert.match(
    `${await check(Param.quantity(5, "MHz"), Param.quantity(5, "GHz"))}`,
    /cannot be compared/,
  );
  const [before, after] = [100, 106].map((value) =>
    Param.from({ schema: SCHEMA, ...record([value]) })
  );
  assert.match(
    (await checkDefaultsEdit(before, after))[0].message,
    /more than 5%/,
  );
});

Deno.test("a former name applies with a warning, in every form", async () => {
  const a = param("int", [{ year: 1, value: 1 }], {}, {
    former_names: ["old"],
  });
  const schema = { labels: { year: SCHEMA.labels.y } };
  const forms = [
    [{ old: [{ year: 2, value: 5 }] }, undefined],
    [{ old: { 2: 5 } }, "taxcalc"],
    [await csv("parameter,year,value\nold,2,5\nold,3,5\n"), undefined],
  ] as const;
  for (const [adjustment, dialect] of forms) {
    const params = new Parameters({ schema, a }, {
      labelToExtend: "year",
      dialect,
    });
    assert.equal(told(params.adjust(adjustment)), "old is now called a");
    assert.deepEqual(cells(params), [1, 5, 5, 5]);
    assert.match(`${refusal(params, { old: 1, a: 2 })}`, /one parameter/);
  }
});

Deno.test("a clone keeps its class and changes alone", () => {
  class Own extends Parameters {
    note = "kept";
  }
  const params = new Own(growing().toTree());
  params.setState({ y: [3, 4] });
  const copy = params.clone();
  copy.adjust({ a: years([, , 100]) });
  assert.deepEqual([copy instanceof Own, copy.note, cells(copy)], [
    true,
    "kept",
    [100, 103],
  ]);
  copy.clearState();
  assert.deepEqual(cells(params), [1060.9, 1092.73]);
});

Deno.test("arrays have their axes beside them", () => {
  const { b, c, ...rest } = mixed().toArrays().toJSON() as Record<
    string,
    unknown
  >;
  assert.deepEqual([b, c], [Array(4).fill([true, false]), [[1, 2], [3, 4]]]);
  assert.deepEqual([rest["b.axes"], rest["b.y"], rest["b.m"]], [["y", "m"], [
    1,
    2,
    3,
    4,
  ], ["s", "j"]]);
});

Deno.test("a comparison has the runs in which some model differs", () => {
  const base = mixed();
  const [one, two] = [base.clone(), base.clone()];
  one.adjust({ a: years([, 1]), d: "2026-01-31" });
  two.adjust({ a: years([, , , 2]) });
  const { params } = compare(
    new Map([base, one, two].map((p, i) => [`${i}`, modelOf(p)])),
  );
  assert.deepEqual(
    params.map((
      { name, folded },
    ) => [name, folded[0].runs.map(({ text, values }) => [text, values])]),
    [
      ["a", [["2-3", [0.105, 1, 0.105]], ["4", [0.105, 1, 2]]]],
    ],
  );
});

Deno.test("a table that changes the offset, and not what grows by it, is refused", async () => {
  const first = (value: number) => [{ year: 1, value }];
  const params = new Parameters({
    schema: { labels: { year: SCHEMA.labels.y } },
    parameter_indexing_CPI_offset: param("float", first(0)),
    a: param("float", first(100), {}, { indexed: true, index_rate: "ACPIU" }),
    b: param("float", first(100), {}, { indexed: true, index_rate: "awage" }),
  }, {
    dialect: "taxcalc",
    indexRates: [1, 2, 3].map((YEAR) => ({ YEAR, ACPIU: 1.1, AWAGE: 1.2 })),
  });
  const table = await csv("parameter,2\nparameter_indexing_CPI_offset,0.01\n");
  assert.match(
    `${refusal(params, table)}`,
    /offset would have no effect: it changes the rates by which a grows/,
  );
  assert.match(
    `${refusal(params, await csv("parameter,2\na-indexed,false\n"))}`,
    /a-indexed is not a parameter.*reform file/,
  );
  assert.match(
    `${refusal(params, { a_indexed: { 2: false } })}`,
    /Did you mean a-indexed/,
  );
  const [reformed, back] = [params.clone(), params.clone()];
  reformed.adjust({ parameter_indexing_CPI_offset: { 2: 0.01 } });
  assert.equal(told(back.adjust(reformed.toTable())), "");
  assert.deepEqual(cells(back), [100, 110, 122.1, 135.53]);
  assert.deepEqual([cells(params)[3], cells(params, "b")[3]], [133.1, 172.8]);
});

Deno.test("rules of growth that cannot act are told of, once", () => {
  const idle = growing({ indexed: false, index_rate: "cpi", round_to: 50 });
  assert.match(
    told(idle.report),
    /a is not indexed, so index_rate, round_to have no effect/,
  );
  assert.deepEqual(cells(idle), [1000, 1000, 1000, 1000]);
  for (const slip of [{ roundto: 50 }, { round_to: "fifty" }]) {
    assert.throws(
      () => growing({ ...slip, round_mode: "down" }),
      (error: ValidationError) => error.issues.length === 1,
    );
  }
});

Deno.test("columns that are no points get one error, and row numbers none", async () => {
  const level = model({ a: param("float", years([1])) });
  const errors = refusal(level, await csv("parameter,1,2,3\na,1,1,1\n"));
  assert.equal(errors.length, 1);
  assert.match(errors[0], /column 1 \(like 2 more, up to 3\) needs.*--dialect/);
  assert.match(
    `${refusal(growing(), await csv("parameter,4,5\na,1,1\n"))}`,
    /column 5 .* runs from 1 to 4.*--dialect/,
  );
  for (const head of ["", "Unnamed: 0", ",Unnamed: 0"]) {
    const params = growing();
    const numbers = head.split(",").map(() => 0);
    const table = await csv(`${head},parameter,y,value\n${numbers},a,4,7\n`);
    assert.deepEqual([told(params.adjust(table)), cells(params)[3]], ["", 7]);
  }
  assert.match(
    told(growing().adjust(await csv("parameter,y,value,\na,4,7,8\n"))),
    /A column with no heading is not read/,
  );
});

Deno.test("the rates may be a workbook with one sheet", async () => {
  const options = { format: "xlsx" };
  const sheet = [1, 2, 3].map((y) => ({ y, rate: 0.1 }));
  const indexRates = await decode(await encode({ sheet }, options), options);
  assert.deepEqual(cells(growing({}, { indexRates })), [
    1000,
    1100,
    1210,
    1331,
  ]);
});
