import assert from "node:assert/strict";
import { z } from "zod";
import {
  decode,
  Param,
  Registry,
  validate,
  ValidationError,
} from "../../mod.ts";
import validators from "../../plugins/validators/mod.ts";

const messages = async (tree, rules, options?) =>
  (await validate(tree, rules, options)).errors.map((issue) => issue.message);
const json = (text, file) => decode(text, { format: "json", file });

Deno.test("every broken rule is reported with its file, line and path", async () => {
  const tree = await json(
    `{"rows": [\n{"n": 0},\n{"n": 5},\n{"n": 11}]}`,
    "a.json",
  );
  const report = await validate(tree, {
    "rows[*].n": { range: { min: 1, max: 10 } },
  });
  assert.equal(report.ok, false);
  assert.equal(
    new ValidationError(report.errors).message,
    "Found 2 problems:\n  a.json:2:7: rows[0].n 0 < min 1\n" +
      "  a.json:4:7: rows[2].n 11 > max 10",
  );
});

Deno.test("a bound may name a sibling, also from inside a list", async () => {
  const tree = { rows: [{ top: 3, n: 4, all: [1, 9] }, { n: 1, all: [] }] };
  assert.deepEqual(
    await messages(tree, { "rows[0].all[*]": { range: { max: "top" } } }),
    [
      "rows[0].all[1] 9 > max 3 top",
    ],
  );
  const [over, missing] = await messages(tree, {
    "rows[*].n": { range: { max: "top" } },
  });
  assert.equal(over, "rows[0].n 4 > max 3 top");
  assert.match(missing, /^rows\[1\]\.n cannot be checked: Cannot find top/);
});

Deno.test("a bound of default is looked up in the defaults", async () => {
  const rules = { n: { range: { min: "default" } } };
  const defaults = Param.from({ n: 5 });
  assert.deepEqual(await messages({ n: 4 }, rules, { defaults }), [
    "n 4 < min 5 default",
  ]);
  assert.match((await messages({ n: 4 }, rules))[0], /no defaults were given/);
});

Deno.test("a rule that matches nothing is reported with the nearest key", async () => {
  const rules = await json(`{\n"wieght": {"range": {"min": 0}}}`, "r.json");
  const [issue] = (await validate({ weight: 1 }, rules)).errors;
  assert.deepEqual([issue.file, issue.line], ["r.json", 2]);
  assert.match(issue.message, /wieght matches nothing.*weight/);
  assert.ok((await validate({}, rules, { allowUnmatched: true })).ok);
});

Deno.test("literals are read as the type of the node", async () => {
  const tree = {
    f: Param.f32(0.1),
    kind: Param.hash("heron"),
    day: Param.date("2020-04-01"),
    text: "2020-4-01",
    at: Param.datetime("2020-04-01T12:00:00Z"),
    tone: Param.quantity(5, "GHz"),
    big: 2n ** 70n,
  };
  const when = { param: "kind", is: "heron", otherwise: { range: { max: 0 } } };
  assert.deepEqual(
    await messages(tree, {
      f: { range: { min: 0.1, max: 0.1 }, choice: { choices: [0.1] }, when },
      kind: { choice: { choices: ["heron"] } },
      day: { range: { min: "2020-4-1" }, choice: { choices: ["2020-4-1"] } },
      text: { date_range: { min: "2020-04-01", max: "day" } },
      at: { date_range: { min: "2020-04-01T11:00:00Z", max: "2020-04-01" } },
      tone: { range: { min: 4, max: "6 GHz" } },
      big: { range: { min: 1e20 } },
    }),
    [],
  );
  assert.deepEqual(
    await messages(tree, {
      text: { date_range: { max: "2020-03-31" } },
      at: { range: { max: "2020-04-01T11:00:00Z" } },
      tone: { range: { max: "6000 MHz" } },
    }),
    [
      "text 2020-4-01 > max 2020-03-31",
      "at 2020-04-01T12:00:00Z > max 2020-04-01T11:00:00Z",
      "tone 5 GHz cannot be compared with max 6000 MHz",
    ],
  );
});

Deno.test("NaN, text and null fail a range", async () => {
  const found = await messages([NaN, "5", null, {}], {
    "[*]": { range: { min: 0, max: 9 } },
  });
  assert.deepEqual(
    found,
    ["[0] NaN", "[1] 5", "[2] null", "[3] {…}"].map((start) =>
      `${start} cannot be compared with min 0`
    ),
  );
});

Deno.test("a warning does not fail, and a message is added", async () => {
  const report = await validate({ n: 3 }, {
    n: { choice: { choices: [1, 2], level: "warn", message: "untested" } },
  });
  assert.ok(report.ok);
  assert.equal(
    report.warnings[0].message,
    `n "3" must be in list of choices 1, 2. (untested)`,
  );
});

Deno.test("all faults of a rule file are listed at once", async () => {
  const rules = await json(
    `{\n"a": {"rnage": {}},\n"b": {"range": {"mx": 1}},\n"c[": {},\n"d": 4,
    "e": {"when": {"param": "a"}},\n"f": {"choice": {"choices": 1, "level": "x"}}}`,
    "r.json",
  );
  await assert.rejects(validate({}, rules), (error: ValidationError) => {
    assert.deepEqual(error.issues.map((issue) => issue.line), [
      2,
      3,
      4,
      5,
      6,
      7,
    ]);
    assert.match(error.message, /Did you mean range\?[^]*Did you mean max/);
    return true;
  });
});

Deno.test("a third party's validator works in a rule", async () => {
  const registry = new Registry([validators, {
    name: "mine",
    validators: [
      {
        name: "even",
        compile: () => (n, { name }) => +n! % 2 ? `${name} is odd` : undefined,
      },
      { name: "broken", compile: () => () => JSON.parse("{") },
    ],
  }]);
  assert.deepEqual(
    await messages([2, 3], { "[*]": { even: {} } }, { registry }),
    ["[1] is odd"],
  );
  assert.match(
    (await messages([2], { "[0]": { broken: {} } }, { registry }))[0],
    /the validator "broken"/,
  );
});

Deno.test("a Standard Schema, even an async one, gives lines and paths", async () => {
  const tree = await json(`{"rows": [\n{"n": -1},\n{}]}`, "a.json");
  const n = z.number().refine((n) => Promise.resolve(n > 0), "too low");
  const { errors } = await validate(
    tree,
    z.object({ rows: z.array(z.object({ n })) }),
  );
  assert.deepEqual(errors.map((e) => [e.line, e.path]).sort(), [[
    2,
    "rows[0].n",
  ], [3, "rows[1]"]]);
  assert.match(errors.find((e) => e.line === 3)!.message, /^n: /);
});

Deno.test("a repeated key is checked at each repeat, or reported to a schema", async () => {
  const tree = await json(`{"n": 1, "n": 5}`, "a.json");
  assert.deepEqual(await messages(tree, { n: { range: { max: 2 } } }), [
    "n#1 5 > max 2",
  ]);
  assert.match((await messages(tree, z.any()))[0], /occurs 2 times/);
});

Deno.test("a rule that compared nothing says so, and missing defaults are told once", async () => {
  const tree = { rows: [{ name: "a", t: 1 }, { name: "b", t: 9 }] };
  for (const check of [{ change: { max: 1 } }, { range: { max: "default" } }]) {
    const rules = { "rows[*].t": check };
    const told = async (defaults: object, given: object = rules) =>
      (await validate(tree, given as never, { defaults: defaults as never }))
        .warnings.map(({ message }) => message).join();
    assert.match(await told({ other: 1 }), /rows\[\*\]\.t compared nothing/);
    assert.match(await told({ other: 1 }, { "": check }), /compared nothing/);
    assert.equal(await told({ rows: [{ name: "a", t: 1 }] }), "");
    assert.equal(await told({ rows: [] }), "");
    const { errors } = await validate(tree, rules);
    assert.equal(errors.length, 1);
    assert.match(errors[0].message, /no defaults were given.*--defaults/);
  }
});
