import assert from "node:assert/strict";
import { load, Parameters } from "../../mod.ts";
import { corpus } from "../support/corpus.ts";
import { tempDir } from "../support/mod.ts";
import { python } from "../support/python.ts";
import { type Benchmark, time } from "./harness.ts";

const tax = (name: string) => corpus("paramtools/tax-calculator", name);
const arraysOf = (params: Parameters) =>
  params.keys().map((name) => [name, params.toArray(name)] as const);

/** The peer's time for a job, once its values have been found to equal ours. */
async function peer(
  name: string,
  job: string,
  file: string,
  arrays: ReturnType<typeof arraysOf>,
) {
  const { ms, values } = JSON.parse(
    await python("tests/bench/model_peer.py", [job, file]),
  );
  assert.deepEqual(
    Object.fromEntries(arrays.map(([name, a]) => [name, a.toJSON()])),
    values,
  );
  return { name, value: ms };
}

/** Loads `count` value objects of one parameter, adjusts them all, and makes an array. */
async function scaling(count: number) {
  using dir = tempDir();
  const rows = (shift: number) =>
    Array.from({ length: count }, (_, i) => ({
      day: Math.floor(i / 100),
      site: i % 100,
      value: i + shift,
    }));
  const upTo = (size: number) => ({
    type: "int",
    validators: { range: { min: 0, max: size - 1 } },
  });
  const defaults = dir.write(
    "defaults.json",
    JSON.stringify({
      schema: { labels: { day: upTo(count / 100), site: upTo(100) } },
      flow: {
        title: "Flow",
        type: "float",
        value: rows(0),
        validators: { range: { min: "default" } },
      },
    }),
  );
  const adjustment = dir.write(
    "adjustment.json",
    JSON.stringify({ flow: rows(0.5) }),
  );
  const { result, ...times } = await time(7, async () => {
    const params = new Parameters(await load(defaults), {
      labelToExtend: "day",
    });
    params.adjust(await load(adjustment));
    return params.toArray("flow");
  });
  assert.deepEqual([...result], rows(0.5).map((row) => row.value));
  return times;
}

export default [{
  name: "model policy",
  async run() {
    const file = tax("policy_current_law.json");
    const { result, ...times } = await time(60, async () => {
      const params = new Parameters(await load(file), {
        labelToExtend: "year",
      });
      // ParamTools checks only the values that it fills in, so this is extra.
      params.validate();
      return arraysOf(params);
    });
    return [{
      job: "tax policy file: load, validate, extend to arrays",
      unit: "ms",
      ...times,
      peer: await peer("ParamTools", "policy", file, result),
      target: { must: 50, goal: 200 },
    }];
  },
}, {
  name: "model reform",
  async run() {
    const file = tax("reforms/OBBBA.json");
    const { result, ...times } = await time(100, async (law: Parameters) => {
      law.adjust(await load(file));
      return arraysOf(law);
    }, async () =>
      new Parameters(await load(tax("policy_current_law.json")), {
        dialect: "taxcalc",
        indexRates: await load(tax("growfactors.csv")),
      }));
    return [{
      job: "apply the OBBBA reform",
      unit: "ms",
      ...times,
      peer: await peer("Tax-Calculator", "reform", file, result),
      target: { must: 200, goal: 1000 },
    }];
  },
}, {
  name: "model og-core",
  async run() {
    const file = corpus("paramtools/og-core/default_parameters.json");
    const { result, ...times } = await time(
      20,
      async () => arraysOf(new Parameters(await load(file))),
    );
    return [{
      job: "OG-Core defaults: load to arrays",
      unit: "ms",
      ...times,
      peer: await peer("ParamTools", "og_core", file, result),
      target: { must: 10, goal: 40 },
    }];
  },
}, {
  name: "model scaling",
  async run() {
    const large = await scaling(100_000);
    const small = await scaling(10_000);
    return [{
      job: "100,000 value objects: load, adjust all, make an array",
      unit: "ms",
      ...large,
      peer: { name: "at 10,000", value: small.ours },
      ceiling: { must: 20, goal: 12 },
    }];
  },
}] satisfies Benchmark[];
