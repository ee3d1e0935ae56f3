// Sweeps a tax rate, and writes each step as an adjustment that ParamTools takes.
//
//     paramkit run --allow-write=out scripts/sweep.ts
import { Parameters, save } from "@paramkit/core";

const year = { type: "int", validators: { range: { min: 2026, max: 2030 } } };
const baseline = new Parameters({
  schema: { labels: { year } },
  rate: { title: "Rate", type: "float", value: [{ year: 2026, value: 0.2 }] },
}, { labelToExtend: "year" });

for (const value of [0.25, 0.3, 0.35]) {
  const reform = baseline.clone();
  reform.adjust({ rate: [{ year: 2028, value }] });
  await save(reform.toAdjustment(), `out/rate_${value}.json`);
}
