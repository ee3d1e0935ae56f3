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
