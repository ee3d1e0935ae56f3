import assert from "node:assert/strict";
import { decode, load, Param, validate } from "../../mod.ts";
import { paramkit, tempDir } from "../support/mod.ts";

const $schema = "https://json-schema.org/draft/2020-12/schema";
const json = (text, file?) => decode(text, { format: "json", file });
const messages = async (tree, schema) =>
  (await validate(tree, schema)).errors.map((issue) => issue.message);

Deno.test("a schema's issues have the file, line and path", async () => {
  const text = "rows:\n  - n: 11\n  - m: 1\na/b~: x\n";
  const { errors } = await validate(await decode(text, { file: "a.yaml" }), {
    $schema,
    properties: {
      rows: { items: { required: ["n"], properties: { n: { maximum: 10 } } } },
      "a/b~": { type: "integer" },
    },
  });
  assert.deepEqual(errors.map(({ file, line }) => `${file}:${line}`), [
    "a.yaml:2",
    "a.yaml:3",
    "a.yaml:4",
  ]);
  assert.equal(errors[0].path, "rows[0].n");
  assert.equal(errors[0].message, "rows[0].n 11 > max 10");
  assert.equal(errors[1].message, "rows[1] lacks the key n");
});

Deno.test("a schema sees hashes, f32, big integers, NaN and repeated keys", async () => {
  const prc = await load(
    new URL("../../scripts/data/racers.prc", import.meta.url),
  );
  const row = {
    required: ["weight"],
    properties: { racer_kind: { not: { const: "racer_kind_heron" } } },
  };
  const table = {
    required: ["racer_table"],
    properties: { racer_table: { items: row } },
  };
  assert.equal((await messages(prc, { $schema, ...table })).length, 1);
  assert.deepEqual(
    await messages([Param.f32(0.1), NaN], { $schema, items: { maximum: 0.1 } }),
    ["[1] NaN > max 0.1"],
  );
  const big = 2n ** 63n;
  assert.deepEqual(
    await messages([big - 1n, big], {
      $schema,
      uniqueItems: true,
      items: { type: "integer", maximum: big - 1n },
    }),
    [`[1] ${big} > max ${big - 1n}`],
  );
  const twice = await decode('{"n": 9,\n"n": 1}', {
    format: "json",
    onWarning() {},
  });
  const { errors } = await validate(twice, {
    $schema,
    properties: { n: { maximum: 5 } },
  });
  assert.deepEqual(errors.map(({ line }) => line), [1]);
});

Deno.test("a schema that cannot be used says why", async () => {
  for (
    const [schema, expected] of [
      [
        { $schema: "http://json-schema.org/draft-04/schema#" },
        /only JSON Schema 2020-12 and 7/,
      ],
      [{ type: "object" }, /no \$schema key/],
      [{ $schema, maximum: "1" }, /maximum "1" must be a number/],
      [{ $schema, pattern: "(" }, /Cannot read the schema/],
      [{ $schema, not: { $ref: "#/$defs/none" } }, /leads to nothing/],
      [{ $schema, $ref: "https://schemas.invalid/a" }, /never the network/],
    ]
  ) await assert.rejects(validate({}, schema), expected);
  assert.match((await messages({}, { $schema, $ref: "#" }))[0], /circle/);
});

Deno.test("$schema may still be a path in paramkit's own rules", async () => {
  const rules = await json('{"$schema": {"choice": {"choices": ["a"]}}}');
  assert.equal((await messages({ $schema: "b" }, rules)).length, 1);
  assert.deepEqual(await messages({ $schema: "a" }, rules), []);
});

Deno.test("a $ref names a local file, in commands and in a mod", async () => {
  using dir = tempDir();
  const run = (...args) => paramkit(args, { cwd: dir.path });
  dir.write(
    "mod/rules.json",
    JSON.stringify({
      $schema,
      $id: "https://schemas.invalid/r",
      properties: { n: { $ref: "parts/n.yaml#/$defs/n" } },
    }),
  );
  dir.write("mod/parts/n.yaml", "$defs:\n  n: {maximum: 5}\n");
  dir.write("a.json", '{"n": 1}');
  const set = (...more) =>
    run("set", "a.json", "n", ...more, "--rules", "mod/rules.json");
  assert.match((await set("6")).stderr, /n 6 > max 5/);
  assert.match(
    (await set("2", "-o", "mod/parts/n.yaml")).stderr,
    /part of the rules/,
  );
  dir.write(
    "mod/paramkit.json",
    '{"name": "m", "entry": "main.ts", "rules": "rules.json"}',
  );
  dir.write(
    "mod/main.ts",
    'import { save } from "@paramkit/core"; await save({ n: 7 }, "out/b.json");',
  );
  assert.match(
    (await run("run", "--allow-write", "out", "mod")).stderr,
    /n 7 > max 5/,
  );
  assert.deepEqual(dir.list(), ["a.json", "mod"]);
});
