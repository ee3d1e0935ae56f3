import assert from "node:assert/strict";
import { join } from "node:path";
import { Param } from "../../mod.ts";
import { typesOf } from "../../lib/typegen/mod.ts";
import { execute, paramkit, PROJECT, tempDir } from "../support/mod.ts";

const data = (name) => join(PROJECT, "scripts/data", name);
const LABELS = ["--labels", data("labels.csv")];

Deno.test("the example mods have the types that the command prints", async () => {
  const { stdout } = await paramkit(["types", data("racers.prc"), ...LABELS]);
  assert.equal(
    stdout,
    Deno.readTextFileSync(join(PROJECT, "scripts/floaty/types.ts")),
  );
});

Deno.test("types are written over no parameter file", async () => {
  using dir = tempDir();
  const file = dir.write("a.json", "{}");
  assert.notEqual((await paramkit(["types", file, "-o", file])).code, 0);
  assert.equal(dir.read("a.json"), "{}");
});

Deno.test("init --for starts a mod in which only what is misspelt fails deno check", async () => {
  using dir = tempDir();
  const cwd = dir.path;
  await paramkit(["init", "mod", ".", "--for", data("racers.prc"), ...LABELS], {
    cwd,
  });
  const ran = await paramkit(["run", "--yes", "."], { cwd });
  assert.doesNotMatch(ran.stderr, /warning/);
  assert.deepEqual(
    dir.bytes("out/racers.prc"),
    Deno.readFileSync(data("racers.prc")),
  );
  assert.ok(dir.list().includes("ParamLabels.csv"));

  const odd = Param.struct({
    rows: [{ a: 1, "b c": [[1], "x"] }, { a: null, big: 2n ** 60n }],
    quantity: { f: Param.quantity(1, "*/") },
    odd: { "": [], new: {}, 1: Param.date("2026-01-01") },
    twice: Param.struct([["a", 1], ["a", 2]]),
  });
  const year = { type: "int" };
  const validators = { range: { min: 0, max: 1 } };
  const model = typesOf(
    Param.from({
      schema: { labels: { year } },
      rate: {
        title: "Rate",
        description: "A */ share",
        type: "float",
        value: 0.1,
        validators,
      },
    }),
    "Tax",
  );
  assert.match(
    model,
    /Rate\n.*\n.*share\n.*\n.*Bounds: min 0, max 1\n.*\n {2}rate\?/,
  );
  dir.write("odd.ts", typesOf(odd, "Odd"));
  dir.write("tax.ts", model);
  dir.write(
    "use.ts",
    `import { Parameters } from "@paramkit/core";
    import type { Racers } from "./types.ts";
    import type { Odd } from "./odd.ts";
    import type { TaxParameters } from "./tax.ts";
    declare const racers: Racers, odd: Odd;
    const params: TaxParameters = new Parameters({});
    racers.racer_table[0].racer_kind = "racer_kind_new";
    odd.rows.push({ a: odd.quantity.f.value });
    params.adjust({ rate: [{ year: 2027, value: 0.2 }] });
    racers.racer_table[0].wieght = 1;
    racers.racer_table[0].weight = "1";
    params.adjust({ rtae: 0.2 });
    params.adjust({ rate: [{ yaer: 2027, value: 0.2 }] });
    params.toArray("rtae");`,
  );
  const { stderr } = await execute(Deno.execPath(), ["check"], { cwd });
  const places = [...stderr.matchAll(/^ {4}at .*\/(\w+\.ts:\d+)/gm)].map((m) =>
    m[1]
  );
  assert.deepEqual(
    places,
    [10, 11, 12, 13, 14].map((n) => `use.ts:${n}`),
    stderr,
  );
});

Deno.test("a parameter's type does not take the name of a model's own", () => {
  const policy_setting = { title: "A", type: "int", value: 1 };
  const text = typesOf(Param.from({ schema: {}, policy_setting }), "Policy");
  const names = text.match(/(?<=^export \w+ )PolicySetting\w*/gm);
  assert.deepEqual(names, ["PolicySetting2", "PolicySetting"]);
});
