import assert from "node:assert/strict";
import { racerFolder } from "./racers.ts";

Deno.test("a common slip gets advice", async () => {
  using dir = racerFolder();
  dir.write("t.csv", "weight\n1\n");
  dir.write("none.prcxml", "<struct/>");
  for (
    const [line, message] of [
      ["set none.prcxml racer_table[0].weight 1", /add --base\n$/],
      ["get none.prcxml racer_table", /add --base\n$/],
      ["set racers.prc racer_table t.csv", /write --from t.csv\n$/],
      [
        "set racers.prc 1 racer_table[0].weight",
        /racer_table\. The path comes/,
      ],
      ["convert t.csv c.prc", /--like ORIGINAL --at PATH\n$/],
    ]
  ) {
    const { code, stderr } = await dir.run(line);
    assert.equal(code, 1, line);
    assert.match(stderr, message);
  }
  assert.doesNotMatch((await dir.run("find racers.prc jumq")).stderr, /labels/);
  Deno.removeSync(dir.at("ParamLabels.csv"));
  assert.match((await dir.run("find racers.prc jump")).stderr, /No labels/);
});

Deno.test("validate warns of an adjustment that it had no defaults for", async () => {
  using dir = racerFolder();
  dir.write(
    "d.json",
    '{"rate": {"title": "", "description": "", "type": "float", "value": 1}}',
  );
  dir.write("r.json", '{"rate": "high"}');
  for (
    const [line, code, message] of [
      ["d.json r.json --strict", 1, /r.json: .* add --defaults d.json\n$/],
      ["r.json --dialect taxcalc", 0, /add --defaults FILE\n$/],
      ["d.json racers.prc --strict", 0, /^$/],
      [". --strict", 0, /^$/],
    ]
  ) {
    const result = await dir.run(`validate ${line}`);
    assert.equal(result.code, code, line);
    assert.match(result.stderr, message);
  }
});

Deno.test("a slip with a history, an output or a flag is named", async () => {
  using dir = racerFolder();
  dir.write("a.json", '{\n  // why\n\n  "x": 1\n}');
  dir.write("empty.json", "");
  dir.write("max.json", '{"x": {"range": {"max": 5}}}');
  dir.write("own.json", '{"x": {"pow2": {}}}');
  dir.write("schema.json", '{"type": "array"}');
  await dir.run("commit lab.db empty.json -m x");
  await dir.run("commit lab.db a.json -m x");
  for (
    const [line, code, message] of [
      ["get lba.db@1 x", 1, /Did you mean lab.db\?\n$/],
      ["set lba.db x 2 -m x", 2, /Did you mean lab.db\?\n$/],
      ["set lab.db x 9 -m x --rules max.json", 1, /lab.db@2\/a.json:4:8: /],
      ["validate lab.db --rules max.json", 0, /not compared .* lab.db@1/],
      ["validate a.json --rules own.json", 1, /add --plugin\n$/],
      ["validate a.json --schema schema.json", 0, /JSON Schema to --rules\n$/],
      ["set a.json x 2 -o build --strict", 1, /build: .* not a folder/],
    ]
  ) {
    const result = await dir.run(line);
    assert.match(result.stderr, message);
    assert.equal(result.code, code, line);
  }
});

Deno.test("a mod that is run from outside, or has a format of its own, says so", async () => {
  using dir = racerFolder();
  dir.write("m/in/a.own", new Uint8Array([0, 1]));
  dir.write(
    "m/own.ts",
    `import { Param } from "@paramkit/core";
    export default { name: "own", codecs: [{
      name: "own",
      extensions: [".own"],
      decode: (bytes) => Param.list([...bytes]),
      encode: (root) => new Uint8Array(root.toJSON()),
    }] };`,
  );
  dir.write(
    "m/mod.ts",
    `import { load, save } from "@paramkit/core";
    await save(await load("in/a.own"), "out/a.own");`,
  );
  const permissions = { read: ["in"], write: ["out"] };
  dir.write(
    "m/paramkit.json",
    JSON.stringify({ entry: "mod.ts", plugins: ["own.ts"], permissions }),
  );
  const run = async () => (await dir.run("run --yes --dry-run m")).stderr;
  assert.match(await run(), /run the mod from inside m\n/);
  dir.write("in/a.own", new Uint8Array([0, 1]));
  assert.match(await run(), /a.own: Only the mod's own plugin reads/);
});
