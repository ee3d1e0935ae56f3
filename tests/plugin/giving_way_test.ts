import assert from "node:assert/strict";
import { decode, Param, Registry } from "../../mod.ts";
import json from "../../plugins/json/mod.ts";
import unsupported from "../../plugins/unsupported/mod.ts";
import yaml from "../../plugins/yaml/mod.ts";
import { paramkit, tempDir } from "../support/mod.ts";

const own = (plugin, codec) => ({
  name: plugin,
  codecs: [{
    extensions: [],
    decode: () => Param.list(["mine"]),
    encode: () => "",
    ...codec,
  }],
});

Deno.test("a user's plugin wins over a later built-in, in either order", async () => {
  for (
    const mine of [
      own("yaml", { name: "yaml", extensions: [".yaml"] }),
      own("a", { name: "yaml", extensions: [".yaml"] }),
      own("a", { name: "b", extensions: [".YAML"] }),
      own("a", { name: "b", detect: () => true }),
      own("a", { name: "b", detect: () => "maybe" }),
    ]
  ) {
    for (const plugins of [[yaml, mine], [mine, yaml]]) {
      const registry = new Registry(plugins);
      const tree = await decode("a: 1", { file: "a.yaml", registry });
      assert.deepEqual(tree.toJSON(), ["mine"]);
      assert.equal(registry.get("codecs", mine.codecs[0].name), mine.codecs[0]);
    }
  }
  assert.throws(
    () => new Registry([json, own("a", { name: "json" })]),
    /already brings/,
  );
});

Deno.test("JSON is read under any name, and other content by its extension", async () => {
  for (const file of ["a.yaml", "a.toml", "a.ini", "a.jsonl"]) {
    const tree = await decode('// note\n{"a": 1}', { file });
    assert.deepEqual(tree.toJSON(), { a: 1 });
  }
  assert.deepEqual((await decode("{a: b}", { file: "a.yml" })).toJSON(), {
    a: "b",
  });
  await assert.rejects(
    decode("[a]\nb=1", { file: "a.INI" }),
    /a.INI: .*INI-style files are not supported/,
  );
  await assert.rejects(decode("{}\n{}", { file: "a.jsonl" }), /JSON Lines/);
  const registry = new Registry([
    unsupported,
    own("a", { name: "ini", extensions: [".ini"] }),
  ]);
  assert.equal((await decode("[a]", { file: "a.ini", registry })).type, "list");
});

Deno.test("a folder's files in later formats do not fail a command", async () => {
  using dir = tempDir();
  const run = (...args) => paramkit(args, { cwd: dir.path });
  dir.write("in/a.json", '{"n": 1}');
  dir.write("in/ci.yml", "a: {{ b }\n");
  dir.write("rules.json", '{"n": {"range": {"max": 5}}}');
  dir.write(
    "write.ts",
    'import { writeFile } from "@paramkit/core"; await writeFile("in/t.yml", "a: {{ b }");',
  );
  const checked = await run("validate", "in", "--strict");
  assert.equal(checked.code, 0);
  assert.match(checked.stderr, /Passed over 1 file .*ci.yml.*--all-formats/);
  assert.equal((await run("validate", "in", "--all-formats")).code, 1);
  assert.equal(
    (await run("convert", "in", "out", "--to", "yaml", "--strict")).code,
    0,
  );
  assert.deepEqual(dir.list("out"), ["a.yaml"]);
  assert.match(
    (await run("validate", "out")).stdout,
    /Checked 1 file: 0 errors/,
  );
  const ran = await run(
    "run",
    "--allow-write",
    "in",
    "--rules",
    "rules.json",
    "--db",
    "h.db",
    "write.ts",
  );
  assert.equal(ran.code, 0, ran.stderr);
});
