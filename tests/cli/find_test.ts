import assert from "node:assert/strict";
import { load, Param, Quantity, save } from "../../mod.ts";
import { searchFor } from "../../lib/tree/path/search.ts";
import { execute, paramkit, PROJECT, tempDir } from "../support/mod.ts";

const RACERS = `${PROJECT}/scripts/data/racers.prc`;
const LABELS = `${PROJECT}/scripts/data/labels.csv`;

Deno.test("a search matches names in part, and numbers by value", () => {
  const root = Param.struct({
    Speed: Param.f32(1.9),
    rows: [98, 198, Param.f64(98), "top speed", true, null, 2n ** 60n + 1n],
    kind: Param.hash("heron"),
    drive: new Quantity(98, "GHz"),
  });
  for (
    const [text, expected] of Object.entries({
      speed: "Speed rows[3]",
      "1.90": "Speed",
      "98.0": "rows[0] rows[2] drive",
      "98 GHz": "drive",
      ghz: "drive",
      true: "rows[4]",
      null: "rows[5]",
      "1152921504606846977": "rows[6]",
      "1152921504606846976": "",
      row: "rows",
      heron: "kind",
      hero: "",
      "0x": "",
    })
  ) {
    const found = searchFor(text)(root).map(({ path }) => path);
    assert.equal(found.join(" "), expected, text);
  }
});

Deno.test({
  name: "what find prints passes through a shell as the arguments of get",
  ignore: Deno.build.os === "windows",
  async fn() {
    using dir = tempDir();
    const keys = "a.b|it's|$HOME|-x||0x10|*|a b|\n|\"|\\|é|a#1|\u202e|~|x|x|!";
    const root = Param.struct();
    keys.split("|").forEach((key, at) => root.add(key, `hit${at}`));
    const file = dir.at("it's\tmine.param.json");
    await save(root, file);
    const { stdout } = await paramkit(["find", ".", "hit"], { cwd: dir.path });
    const pasted = stdout.replace(/ {2}"hit\d+"\n/g, " ");
    const shell = await execute("bash", ["-c", `printf '%s\\0' ${pasted}`]);
    const words = shell.stdout.split("\0");
    assert.equal(words.length, 2 * root.length + 1);
    const loaded = await load(file);
    for (let at = 0; at < root.length; at++) {
      assert.equal(dir.at(words[2 * at]), file);
      assert.equal(loaded.at(words[2 * at + 1]).value, `hit${at}`);
    }
    const dashed = await paramkit(["get", file, words[7]]);
    assert.equal(dashed.stdout, "hit3\n");
  },
});

Deno.test("find takes a whole name with no labels, and a part with them", async () => {
  const whole = await paramkit(["find", RACERS, "racer_kind_newt"]);
  const [, path] = /'(0x\w+\[2\]\.0x\w+)' {2}racer_kind_newt\n$/.exec(
    whole.stdout,
  );
  assert.ok((await load(RACERS)).at(path).equals("racer_kind_newt"));
  assert.equal((await paramkit(["find", RACERS, "kind_newt"])).code, 1);
  const part = await paramkit([
    "find",
    RACERS,
    "kind_newt",
    "--labels",
    LABELS,
  ]);
  assert.match(
    part.stdout,
    /'racer_table\[2\]\.racer_kind' {2}racer_kind_newt/,
  );
});

Deno.test("find goes on past a bad file, skips other files, and reads a commit", async () => {
  using dir = tempDir();
  dir.write("a.json", "{");
  dir.write("b.json", '{"gain": 2}');
  dir.write("notes.md", "gain");
  const run = (...args) => paramkit(args, { cwd: dir.path });
  const { code, stdout } = await run("find", ".", "gain", "--json");
  const { files, matches, errors } = JSON.parse(stdout);
  assert.deepEqual([code, files, errors.map((e) => e.file)], [1, 2, [
    "a.json",
  ]]);
  assert.deepEqual(matches, [{
    file: "b.json",
    path: "gain",
    type: "int",
    value: 2,
  }]);
  await run("commit", "lab.db", "b.json", "-m", "First");
  assert.equal(
    (await run("find", "lab.db@1", "2")).stdout,
    "lab.db@1 gain  2\n",
  );
});
