import assert from "node:assert/strict";
import { decode, encode, load, Parameters } from "../../mod.ts";
import { corpus } from "../support/corpus.ts";
import { tempDir } from "../support/mod.ts";
import { python } from "../support/python.ts";

const at = (...names: string[]) =>
  corpus("paramtools", "tax-calculator", ...names);
const law = new Parameters(await load(at("policy_current_law.json")), {
  dialect: "taxcalc",
  indexRates: await load(at("growfactors.csv")),
});
const reform = (name: string) => load(at("reforms", `${name}.json`));

Deno.test("each reform goes to a table and back to one that Tax-Calculator takes", async () => {
  const names = [...Deno.readDirSync(at("reforms"))].filter(({ isFile }) =>
    isFile
  )
    .map(({ name }) => name.replace(".json", "")).sort();
  assert.equal(names.length, 19);
  const [jobs, expected] = [[] as unknown[], [] as unknown[]];
  for (const [i, name] of names.entries()) {
    const [reformed, back] = [law.clone(), law.clone()];
    reformed.adjust(await reform(name));
    const options = { format: "csv", onWarning: assert.fail };
    const bytes = await encode(
      reformed.toTable({ wide: i % 2 === 0 }),
      options,
    );
    assert.deepEqual(
      back.adjust(await decode(bytes, options)).warnings,
      [],
      name,
    );
    jobs.push([back.toAdjustment()]);
    expected.push(JSON.parse(JSON.stringify(reformed.toDict())));
  }
  using dir = tempDir();
  const file = dir.write("jobs.json", JSON.stringify(jobs));
  const answers = JSON.parse(
    await python("tests/peers/paramtools_peer.py", ["reforms", file]),
  );
  names.forEach((name, i) => assert.deepEqual(answers[i], expected[i], name));
});

Deno.test("reforms on their usual baselines are not told that they erase values", async () => {
  const chains = [
    ...[
      "TCJA",
      "Trump2016",
      "Trump2017",
      "BrownKhanna",
      "Renacci",
      "ptaxes0",
      "ptaxes1",
      "ptaxes2",
      "ptaxes3",
    ]
      .map((name) => ["2017_law", name]),
    ["TCJA", "ext"],
    ["TCJA", "OBBBA"],
    ["NoOBBBA", "OBBBA"],
    ["CARES", "ConsolidatedAppropriationsAct2021", "ARPA"],
  ];
  const told: string[] = [];
  for (const chain of chains) {
    const params = law.clone();
    for (const name of chain) {
      const { warnings } = params.adjust(await reform(name));
      told.push(...warnings.map(({ message }) => `${name}: ${message}`));
    }
  }
  assert.deepEqual(told.filter((text) => text.includes("was set to")), []);
});
