import assert from "node:assert/strict";
import { load, Parameters } from "../../mod.ts";
import { corpus } from "../support/corpus.ts";
import { paramkit, tempDir } from "../support/mod.ts";
import { python } from "../support/python.ts";
import { randomCases } from "./paramtools_cases.ts";

const at = (name: string) => corpus("paramtools", name);

async function peer(mode: string, jobs: unknown[]) {
  using dir = tempDir();
  const file = dir.write("jobs.json", JSON.stringify(jobs));
  return JSON.parse(
    await python("tests/peers/paramtools_peer.py", [mode, file]),
  );
}

function valuesOf(params: Parameters) {
  return params.specification({
    serializable: true,
    sortValues: true,
    includeEmpty: true,
  });
}

Deno.test("random schemas and adjustments agree with ParamTools", async () => {
  const count = Number(Deno.env.get("PARAMKIT_CASES") ?? 45);
  const cases = randomCases(Number(Deno.env.get("PARAMKIT_SEED") ?? 1), count);
  const answers = await peer("cases", cases);
  const seen = { values: 0, errors: 0, crash: 0 };
  cases.forEach(({ defaults, rates, steps }, n) => {
    const params = new Parameters(defaults, { indexRates: rates });
    const [loaded, ...results] = answers[n];
    assert.deepEqual(valuesOf(params), loaded.values, `case ${n}`);
    steps.forEach((step, i) => {
      const { values, errors, isIndirect, crash } = results[i];
      const label = `case ${n}, step ${i}: ${JSON.stringify([step, errors])}`;
      seen[crash ? "crash" : errors ? "errors" : "values"]++;
      if (crash) return;
      const before = valuesOf(params);
      params[step.kind as "adjust"](step.change, {
        ...step.options,
        raiseErrors: false,
      });
      assert.equal(
        params.report.ok,
        !errors,
        `${label} ${params.validationError}`,
      );
      assert.deepEqual(valuesOf(params), values ?? before, label);
      // We may say more, and name other labels if both sides of a bound move.
      if (!errors || isIndirect || Object.keys(step.change).length > 1) return;
      const ours = Object.values(params.errors).flat();
      const theirs = (Object.values(errors).flat() as string[])
        .map((text) => text.replace(/np\.float64\((.*?)\)/g, "$1"));
      assert.ok(theirs.some((text) => ours.includes(text)), `${label} ${ours}`);
    });
  });
  assert.ok(
    seen.values > count * 2 && seen.errors > count && seen.crash < count / 2,
  );
});

Deno.test("every defaults file in the corpus dumps as it does in ParamTools", async () => {
  const jobs = [
    "paramtools/examples/baseball/defaults.json",
    "paramtools/examples/behresp/defaults.json",
    "paramtools/examples/taxparams-demo/defaults.json",
    "paramtools/examples/taxparams/defaults.json",
    "paramtools/tests/defaults.json",
    "paramtools/tests/extend_ex.json",
    "tax-calculator/consumption.json",
    "tax-calculator/growdiff.json",
    "tax-calculator/policy_current_law.json",
    "og-core/default_parameters.json",
  ].map((name) => ({
    defaults: at(name),
    taxcalc: true,
    adjustment: undefined,
  }));
  jobs.push({
    ...jobs.at(-1),
    adjustment: at("og-core/tests/testing_params.json"),
  });
  const dumps = await peer("dump", jobs);
  for (const [i, job] of jobs.entries()) {
    const params = new Parameters(await load(job.defaults));
    if (job.adjustment) params.adjust(await load(job.adjustment));
    assert.deepEqual(params.dump(), dumps[i], job.defaults);
  }
});

Deno.test("what the adjust command prints loads in ParamTools", async () => {
  using dir = tempDir();
  const old = dir.write(
    "old.json",
    JSON.stringify({
      depth: {
        title: "Depth",
        type: "float",
        value: [{ day: "2024-3-1", value: 2 }],
        validators: { range: { max: 9 } },
        order: { dim_order: ["day"] },
        out_of_range_maxmsg: "Too deep",
        out_of_range_action: "warn",
      },
    }),
  );
  const range = { min: "2024-3-01", max: "2024-03-03" };
  const schema = dir.write(
    "schema.json",
    JSON.stringify({
      dims: { day: { type: "date", validators: { range } } },
    }),
  );
  const jobs = [], printed = [];
  for (
    const args of [
      [old, "--schema", schema, "--extend", "day"],
      [
        at("paramtools/tests/defaults.json"),
        dir.write("a.json", `{"min_int_param": 2}`),
      ],
      [
        at("tax-calculator/policy_current_law.json"),
        at("tax-calculator/reforms/ptaxes3.json"),
        "--dialect",
        "taxcalc",
        "--rates",
        at("tax-calculator/growfactors.csv"),
      ],
    ]
  ) {
    const { code, stdout, stderr } = await paramkit(["adjust", ...args]);
    assert.equal(code, 0, stderr);
    jobs.push({
      defaults: dir.write(`${jobs.length}.json`, stdout),
      taxcalc: true,
    });
    // ParamTools reads the marks, and leaves them out of its dump.
    printed.push(JSON.parse(stdout, (k, v) => k === "_auto" ? undefined : v));
  }
  assert.deepEqual(await peer("dump", jobs), printed);
});

Deno.test("one reform after another gives Tax-Calculator's values", async () => {
  const offset = "parameter_indexing_CPI_offset";
  const reforms = [{
    [offset]: { 2019: -0.0025, 2028: 0.001 },
    "STD-indexed": { 2022: false, 2029: true },
    STD: { 2020: [1e4, 2e4, 1e4, 15e3, 2e4], 2031: [2e4, 4e4, 2e4, 3e4, 4e4] },
    "SS_Earnings_c-indexed": { 2030: false },
    EITC_c: { 2015: [600, 3500, 5600, 6300] },
  }, {
    [offset]: { 2024: 0.002 },
    SS_Earnings_c: { 2024: 2e5 },
  }];
  const [expected] = await peer("reforms", [reforms]);
  const params = new Parameters(
    await load(at("tax-calculator/policy_current_law.json")),
    {
      dialect: "taxcalc",
      indexRates: await load(at("tax-calculator/growfactors.csv")),
    },
  );
  for (const reform of reforms) params.adjust(reform);
  assert.deepEqual(JSON.parse(JSON.stringify(params.toDict())), expected);
});

Deno.test("a saved result goes on in Tax-Calculator as it does here", async () => {
  using dir = tempDir();
  const options = {
    dialect: "taxcalc",
    indexRates: await load(at("tax-calculator/growfactors.csv")),
  };
  const law = await load(at("tax-calculator/policy_current_law.json"));
  const first = await load(at("tax-calculator/reforms/Trump2017.json"));
  const reform = { parameter_indexing_CPI_offset: { 2027: -0.0025 } };
  const params = new Parameters(law, options);
  params.adjust(first);
  const text = JSON.stringify(params.dump({ keepAuto: true }));
  const saved = new Parameters(JSON.parse(text), options);
  saved.adjust(reform);
  const ours = JSON.parse(JSON.stringify(saved.toDict()));
  const defaults = dir.write("saved.json", text);
  assert.deepEqual([ours], await peer("saved", [{ defaults, reform }]));
  assert.deepEqual([ours], await peer("reforms", [[first.toJSON(), reform]]));
});

Deno.test("a saved result goes on in ParamTools as it does here", async () => {
  const cases = randomCases(2, 12).map(({ defaults, rates, steps }) => {
    const params = new Parameters(defaults, { indexRates: rates });
    const take = ({ kind, change, options }: typeof steps[0]) =>
      params[kind as "adjust"](change, { ...options, raiseErrors: false }).ok;
    steps.slice(0, 2).forEach(take);
    const saved = params.dump({ keepAuto: true });
    const expected = [valuesOf(params)];
    const rest = steps.slice(2, 3).filter(take);
    if (rest.length > 0) expected.push(valuesOf(params));
    return { defaults: saved, rates, steps: rest, expected };
  });
  const answers = await peer("cases", cases);
  let compared = 0;
  cases.forEach(({ expected }, n) =>
    expected.forEach((values, i) => {
      if (answers[n][i].crash) return;
      assert.deepEqual(answers[n][i].values, values, `case ${n}, step ${i}`);
      compared++;
    })
  );
  assert.ok(compared > cases.length);
});
