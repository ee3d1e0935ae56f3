import assert from "node:assert/strict";
import { decode, Parameters } from "../../../mod.ts";
import { applyGrowDiff } from "../../../plugins/taxcalc/mod.ts";
import {
  cells,
  json,
  param,
  range,
  refusal,
  told,
} from "../../model/models.ts";

const OFFSET = "parameter_indexing_CPI_offset";
const amount = (value: unknown, indexed: boolean, validators = {}) =>
  param("float", value, validators, {
    indexable: true,
    indexed,
    compatible_data: { puf: true, cps: false },
  });
const at = (year: number, value: number) => ({ year, value });
const defaults = {
  schema: {
    labels: {
      year: { type: "int", validators: range(2020, 2022) },
      MARS: {
        type: "str",
        validators: { choice: { choices: ["single", "mjoint"] } },
      },
    },
    additional_members: {
      indexable: { type: "bool" },
      compatible_data: { type: "compatible_data" },
    },
  },
  [OFFSET]: param("float", [at(2020, 0)], range(-0.5, 0.5)),
  credit: amount([at(2020, 100)], true, range(0, "cap")),
  cap: amount([at(2020, 1000)], false),
  SS_Earnings_c: amount([at(2020, 100)], true),
  SS_thd1: amount(
    ["single", "mjoint"].map((MARS) => ({ ...at(2020, 10), MARS })),
    false,
  ),
};
const indexRates = [2020, 2021, 2022, 2023].map((YEAR) => ({
  YEAR,
  ACPIU: 1.10004,
  AWAGE: 1.5,
}));
const policy = (options = {}) =>
  new Parameters(defaults, { dialect: "taxcalc", indexRates, ...options });
const after = (name: string, ...reforms: object[]) => {
  const params = policy();
  for (const reform of reforms) params.adjust(reform);
  return cells(params, name);
};

Deno.test("prices and wages grow by rounded rates, to the last year of the factors", () => {
  assert.deepEqual([after("credit"), after("SS_Earnings_c")], [[
    100,
    110,
    121,
    133.1,
  ], [100, 150, 225, 337.5]]);
  assert.deepEqual(
    cells(policy({ dialectOptions: { last_year: "2021" } }), "credit"),
    [100, 110],
  );
  assert.throws(
    () => policy({ dialectOptions: { lastyear: 1 } }),
    /Did you mean last_year/,
  );
  assert.throws(
    () => policy({ indexRates: undefined }),
    /give growfactors\.csv/,
  );
});

Deno.test("a reform is keyed by year, wrapped or not, or is in ParamTools' form", () => {
  assert.deepEqual(
    after("SS_thd1", { policy: { SS_thd1: { 2022: [1, 2] } } }),
    [[10, 10], [10, 10], [1, 2], [1, 2]],
  );
  assert.deepEqual(
    after("credit", { cap: { 2020: 500 }, credit: [at(2022, 200)] }),
    [100, 110, 200, 220],
  );
});

Deno.test("a switch first shows in the next year, and stays for later reforms", () => {
  const off = { "credit-indexed": { 2021: false } };
  assert.deepEqual(after("credit", off), [100, 110, 110, 110]);
  assert.deepEqual(after("credit", off, { credit: { 2020: 50 } }), [
    50,
    50,
    50,
    50,
  ]);
  assert.deepEqual(
    after("cap", {
      "cap-indexed": { 2021: true, 2022: false },
      cap: { 2020: 500 },
    }),
    [500, 500, 550, 550],
  );
  assert.deepEqual(after("credit", { "credit-indexed": false }), [
    100,
    100,
    100,
    100,
  ]);
  assert.deepEqual(after("credit", { "credit-indexed": { 2020: "false" } }), [
    100,
    100,
    100,
    100,
  ]);
});

Deno.test("the CPI offset moves prices and not wages, and a later one replaces it", () => {
  const offset = { [OFFSET]: { 2021: 0.1 } };
  assert.deepEqual(after("credit", offset), [100, 110, 132, 158.4]);
  assert.deepEqual(after("SS_Earnings_c", offset), after("SS_Earnings_c"));
  assert.deepEqual(after("credit", offset, { [OFFSET]: { 2022: 0 } }), [
    100,
    110,
    132,
    145.2,
  ]);
  assert.deepEqual(
    after("credit", {
      [OFFSET]: { 2020: 0.1 },
      "credit-indexed": { 2021: false },
    }),
    [100, 120, 120, 120],
  );
});

Deno.test("a refused reform leaves the values, the flags and the rates as they were", () => {
  const params = policy();
  const reform = {
    [OFFSET]: { 2020: 0.1 },
    "credit-indexed": { 2022: false },
    cap: { 2023: 1 },
  };
  assert.deepEqual(refusal(params, reform), [
    "credit[year=2023] 144.0 > max 1.0 cap[year=2023]",
  ]);
  params.adjust({ credit: { 2020: 200 } });
  assert.deepEqual(cells(params, "credit"), [200, 220, 242, 266.2]);
});

Deno.test("every fault of a reform is listed with its line", async () => {
  const reform = await json(`{
    "credt": {"2021": 1},
    "SS_thd50": {"2021": 1},
    "SS_thd1": {"2021": [1], "2022": 1, "2040": [1, 2]},
    "cap": {"2021": [1], "2022": true, "2023": null, "soon": 1},
    "${OFFSET}-indexed": {"2021": true},
    "credit-indexed": {"2021": 2}}`);
  const { errors } = policy().adjust(reform, { raiseErrors: false });
  assert.deepEqual(errors.map((issue) => `${issue.line} ${issue.message}`), [
    "2 Parameter credt does not exist. Did you mean credit?",
    "3 Parameter SS_thd50 does not exist: it is now called SS_thd1",
    "4 SS_thd1 has 1 elements but should have 2: single, mjoint",
    "4 SS_thd1 is an array parameter with 2 elements: single, mjoint",
    "4 year 2040 > max 2023",
    "5 cap is not an array parameter",
    "5 Not a valid number: True.",
    "5 cap needs a value for 2023",
    "5 Not a valid integer: soon.",
    `6 Parameter ${OFFSET} is not indexable`,
    "7 Not a valid boolean: 2.",
  ]);
});

Deno.test("growth factors are read as a spreadsheet saves them", async () => {
  const table = (text: string) =>
    decode(text, { format: "csv", file: "g.csv" });
  const saved = await table(
    "\ufeffFactors;;;\r\n\r\n Year ;acpiu;AWage;\r\n2020;1,1;1,5;\r\n2021;1,1;1,5;\r\n;;;\r\n",
  );
  assert.deepEqual(cells(policy({ indexRates: saved }), "credit"), [
    100,
    110,
    121,
  ]);
  const [short, rates] = [
    await table("YEAR,ACPIU\n2020,1.1\n"),
    await table("YEAR,ACPIU,AWAGE\n2020,0.02,0.03\n2021,0.02,0.03\n"),
  ];
  assert.throws(
    () => policy({ indexRates: short }),
    /g\.csv:2.*no AWAGE column/,
  );
  assert.throws(
    () => policy({ indexRates: rates }),
    /g\.csv: .*factor such as 1\.02/,
  );
});

Deno.test("a GrowDiff model adds to the factors", () => {
  const growdiff = new Parameters({
    schema: defaults.schema,
    AWAGE: param("float", [at(2020, 0)]),
  }, { dialect: "taxcalc" });
  growdiff.adjust({ growdiff_baseline: { AWAGE: { 2021: 0.5 } } });
  assert.deepEqual(
    cells(
      policy({ indexRates: applyGrowDiff(indexRates, growdiff) }),
      "SS_Earnings_c",
    ),
    [100, 150, 300, 600],
  );
});

Deno.test("compatible_data is checked", () => {
  const cap = { ...defaults.cap, compatible_data: { puf: 3 } };
  assert.throws(
    () => new Parameters({ ...defaults, cap }),
    /Not a valid compatible_data/,
  );
});

Deno.test("a value with no year is warned of, and the old forms are explained", () => {
  const params = policy();
  assert.match(
    params.adjust({ cap: 900 }).warnings[0].message,
    /cap has no year/,
  );
  assert.deepEqual(cells(params, "cap"), [900, 900, 900, 900]);
  assert.deepEqual(
    refusal(params, { 2021: { cap: 1 }, _cap_cpi: { 2021: true } }),
    [
      'Parameter 2021 does not exist: the year goes inside, as in {"NAME": {"2021": value}}',
      "Parameter _cap_cpi does not exist: it is now called cap-indexed",
    ],
  );
});

Deno.test("assumptions in place of a GrowDiff model are refused, and not ignored", () => {
  const changes = { AWAGE: { 2021: 0.5 } };
  for (const input of [changes, { growdiff_baseline: changes }]) {
    assert.throws(() => applyGrowDiff(indexRates, input), /growdiff\.json/);
  }
});

const withLaw = (more: object, options = {}) =>
  new Parameters({ ...defaults, ...more }, {
    dialect: "taxcalc",
    indexRates,
    ...options,
  });

Deno.test("growth factors that look like percentages or an index are told", () => {
  assert.equal(told(policy().report), "");
  for (const ACPIU of [2.4, 310.3]) {
    const rates = indexRates.map((row) => ({ ...row, ACPIU }));
    const params = withLaw({ credit: defaults.cap }, { indexRates: rates });
    assert.match(
      told(params.report),
      /^ACPIU for 2020 is taken as a growth factor/,
    );
  }
});

Deno.test("a stated value that a switch or an offset discards is told", () => {
  const law = () =>
    withLaw({ credit: amount([at(2020, 100), at(2021, 500)], true) });
  const params = law();
  assert.match(
    told(params.adjust({ "credit-indexed": { 2020: false } })),
    /^credit\[year=2021\] was stated as 500 and becomes 100: credit-indexed/,
  );
  assert.deepEqual(cells(params, "credit"), [100, 100, 100, 100]);
  assert.match(
    told(law().adjust({ [OFFSET]: { 2020: 0.1 }, credit: { 2023: 7 } })),
    /stated as 500 and becomes 120: with a CPI offset/,
  );
  for (
    const reform of [
      { "credit-indexed": { 2021: false } },
      { "credit-indexed": { 2020: false }, credit: { 2020: 7 } },
      { [OFFSET]: { 2020: 0.1 } },
    ]
  ) assert.equal(told(law().adjust(reform)), "");
});

Deno.test("a year or a label that has no place is told", () => {
  const law = () => withLaw({ fee: param("float", 1) });
  assert.match(
    told(law().adjust({ fee: { 2022: 5 } })),
    /holds for every year/,
  );
  assert.equal(told(law().adjust({ fee: { 2020: 5 } })), "");
  const flags = [{ year: 2021, MARS: "single", value: true }];
  assert.match(
    told(law().adjust({ "SS_thd1-indexed": flags })),
    /for every MARS/,
  );
});

Deno.test("an offset moves a saved result that has its marks, and tells of one without", () => {
  const reform = { [OFFSET]: { 2021: 0.1 } };
  const marked = withLaw(policy().dump({ keepAuto: true }));
  assert.equal(told(marked.report) + told(marked.adjust(reform)), "");
  assert.deepEqual(cells(marked, "credit"), [100, 110, 132, 158.4]);
  assert.match(
    told(withLaw(policy().dump()).adjust(reform)),
    /does not move credit:/,
  );
});

Deno.test("an int that grew and was then frozen loads from a saved result", () => {
  const params = withLaw({
    credit: { ...amount([at(2020, 7)], true), type: "int" },
  });
  params.adjust({ "credit-indexed": { 2021: false } });
  const saved = withLaw(params.dump({ keepAuto: true }));
  assert.deepEqual(cells(saved, "credit"), [7, 7.7, 7.7, 7.7]);
});
