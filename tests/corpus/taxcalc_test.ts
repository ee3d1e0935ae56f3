import assert from "node:assert/strict";
import { load, Param, Parameters, type ValidationError } from "../../mod.ts";
import { corpus } from "../support/corpus.ts";
import { paramkit, tempDir } from "../support/mod.ts";

const at = (...names: string[]) =>
  corpus("paramtools/tax-calculator", ...names);
const expected = (name: string) =>
  JSON.parse(Deno.readTextFileSync(at("expected", name)));
const defaults = await load(at("policy_current_law.json"));
const indexRates = await load(at("growfactors.csv"));
const policy = () =>
  new Parameters(defaults, { dialect: "taxcalc", indexRates });
const arrays = (params: Parameters) =>
  Object.fromEntries(
    params.keys().map((name) => [name, params.toArray(name).toJSON()]),
  );
const currentLaw = expected("current_law.json");

Deno.test("current law gives Tax-Calculator's 12,648 values", () => {
  const params = policy();
  assert.deepEqual(arrays(params), currentLaw);
  assert.equal(Object.values(currentLaw).flat(2).length, 12_648);
  assert.deepEqual(params.validate().warnings, []);
});

Deno.test("each of the 19 reforms gives Tax-Calculator's values", async (t) => {
  const files = [...Deno.readDirSync(at("reforms"))].filter((e) =>
    e.name.endsWith(".json")
  );
  assert.equal(files.length, 19);
  for (const { name } of files) {
    await t.step(name, async () => {
      const params = policy();
      assert.deepEqual(params.report.warnings, []);
      params.adjust(await load(at("reforms", name)));
      assert.deepEqual(params.report.warnings, []);
      assert.deepEqual(arrays(params), { ...currentLaw, ...expected(name) });
    });
  }
});

Deno.test("an obsolete reform is refused with every unknown name", async () => {
  const params = policy();
  for (const name of ["Clinton2016.json", "RyanBrady.json"]) {
    const reform = await load(at("reforms/archive", name));
    const unknown = (reform.getAll("policy")[0] ?? reform).keys().map((key) =>
      `${key}`.replace("-indexed", "")
    )
      .filter((key) => !(key in currentLaw));
    assert.ok(unknown.length > 0);
    assert.throws(() => params.adjust(reform), (error: ValidationError) => {
      const named = error.issues.filter((issue) =>
        issue.line && issue.param === "schema"
      );
      assert.deepEqual(
        named.map((issue) => issue.message.split(" ")[1]),
        unknown,
      );
      return true;
    });
  }
  assert.deepEqual(arrays(params), currentLaw);
});

Deno.test("the 2026 reset is matched, and told", () => {
  const params = policy();
  params.adjust({ parameter_indexing_CPI_offset: { 2030: 0 } });
  assert.equal(params.toArray("STD", { year: 2026 }).at(0, 0), 8531);
  assert.equal(params.toArray("II_em", { year: 2026 }).at(0), 5441);
  assert.match(params.warnings.STD[0], /2026 changes from 16100, .* to 8531, /);
});

Deno.test("a reformed policy comes back whole from its tree", async () => {
  const params = policy();
  params.adjust(await load(at("reforms/2017_law.json")));
  const copy = new Parameters(params.toTree());
  for (const one of [params, copy]) {
    one.adjust(await load(at("reforms/TCJA.json")));
  }
  assert.ok(copy.toTree().equals(params.toTree()));
});

Deno.test("a reform on a saved result gives the values of one run", async () => {
  const offset = { parameter_indexing_CPI_offset: { 2020: -0.0025 } };
  const switches = { "STD-indexed": { 2027: false, 2031: true } };
  const read = (reform) =>
    typeof reform === "string" ? load(at("reforms", `${reform}.json`)) : reform;
  for (
    const [first, second] of [
      [{}, offset],
      ["2017_law", "TCJA"],
      ["NoOBBBA", offset],
      [offset, "OBBBA"],
      ["Larson2019", switches],
      [switches, offset],
    ]
  ) {
    const once = policy();
    once.adjust(await read(first));
    const text = JSON.stringify(once.dump({ keepAuto: true }));
    const options = { dialect: "taxcalc", indexRates };
    const twice = new Parameters(JSON.parse(text), options);
    assert.deepEqual(twice.report.warnings, []);
    for (const params of [once, twice]) params.adjust(await read(second));
    assert.deepEqual(arrays(twice), arrays(once));
    assert.deepEqual(twice.warnings, once.warnings);
  }
});

Deno.test("the assumption template applies to consumption and to growdiff", async () => {
  const file = await load(at("assumptions/economic_assumptions_template.json"));
  const open = async (name: string, dialectOptions = {}) =>
    new Parameters(await load(at(name)), {
      dialect: "taxcalc",
      dialectOptions,
    });
  assert.ok(
    "MPC_e17500" in (await open("consumption.json")).adjust(file).adjustment,
  );
  const unsure = await open("growdiff.json");
  assert.throws(() => unsure.adjust(file), /option section/);
  const growdiff = await open("growdiff.json", {
    section: "growdiff_baseline",
  });
  assert.ok("ACPIU" in growdiff.adjust(file).adjustment);
});

Deno.test("the adjust command writes the reform's values as a table", async () => {
  using dir = tempDir();
  const { code, stderr } = await paramkit([
    "adjust",
    at("policy_current_law.json"),
    at("reforms/ptaxes2.json"),
    "--dialect",
    "taxcalc",
    "--rates",
    at("growfactors.csv"),
    "-o",
    dir.at("out.csv"),
  ]);
  assert.equal(code, 0, stderr);
  const table = await load(dir.at("out.csv"), {
    formatOptions: { text: "value" },
  });
  assert.equal(table.length, 12_648);
  assert.deepEqual(
    table.select("[parameter=SS_Earnings_c].value").map((cell) =>
      Number(cell.value)
    ),
    expected("ptaxes2.json").SS_Earnings_c,
  );
});

Deno.test("cleared cells extend an expiring rate, and a cut table changes nothing", () => {
  const law = policy();
  const [cleared, reformed, cut] = [law.clone(), law.clone(), law.clone()];
  const table = law.toTable({ wide: true });
  const row = table.at("[parameter=II_rt7]");
  for (let year = 2018; year <= 2036; year++) {
    row.get(`${year}`).become(Param.from(null));
  }
  assert.deepEqual(cleared.adjust(table).warnings, []);
  reformed.adjust({ II_rt7: { 2017: 0.396 } });
  assert.deepEqual(arrays(cleared), arrays(reformed));
  cut.setState({ year: [2025, 2026] });
  assert.deepEqual(law.adjust(cut.toTable()).warnings, []);
  assert.deepEqual(arrays(law), currentLaw);
});
