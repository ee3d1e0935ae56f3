import assert from "node:assert/strict";
import { load } from "../../mod.ts";
import { resave, sortBy } from "../plugins/csv/spreadsheet.ts";
import { racerFolder, RACERS } from "./racers.ts";

const values = async (file: string, path: string) =>
  (await load(file)).select(path).map((node) => `${node.type} ${node}`).join(
    ", ",
  );

Deno.test("set reads the value as the type that is there", async () => {
  using dir = racerFolder();
  const one = await dir.run(
    "set racers.prc racer_table[1].weight -1.5 -o",
    "é x/OUT.PRC",
  );
  assert.deepEqual(one, {
    code: 0,
    stdout: "",
    stderr: "Set 1 value in é x/OUT.PRC\n",
  });
  assert.deepEqual(dir.bytes("racers.prc"), RACERS);
  assert.equal(
    await values(dir.at("é x/OUT.PRC"), "racer_table[1].weight"),
    "f32 -1.5",
  );
  await dir.run("set racers.prc racer_table[*].display_name 007");
  await dir.run("set racers.prc racer_table[0].weight 7 --type u8");
  const file = dir.at("racers.prc");
  assert.equal(
    await values(file, "racer_table[*].display_name"),
    "str 007, str 007, str 007",
  );
  assert.equal(await values(file, "racer_table[0].weight"), "u8 7");
});

Deno.test("set refuses what does not fit, and writes nothing", async () => {
  using dir = racerFolder();
  for (
    const [line, code, message] of [
      [
        "racer_table[0].jump_count_max 2.5",
        1,
        /jump_count_max to 2.5: an i32 holds whole/,
      ],
      ["racer_table[0].wieght 1", 1, /weight/],
      ["racer_table [1", 1, /the value:1:3/],
      ["racer_table --from none.csv", 1, /none.csv/],
      ["racer_table", 2, /either a value or --from/],
      ["racer_table --from a.csv --type u8", 2, /--type goes with a value/],
    ] as const
  ) {
    const result = await dir.run(`set racers.prc ${line}`);
    assert.equal(result.code, code, line);
    assert.match(result.stderr, message);
  }
  assert.deepEqual(dir.bytes("racers.prc"), RACERS);
});

Deno.test("set keeps the rest of a table, and types an empty cell by its column", async () => {
  using dir = racerFolder();
  dir.write("t.csv", "\ufeffid;x\r\n007;1,234\r\n;\t\r\n;2\r\n");
  const asked = await dir.run("set t.csv [1].id 12");
  assert.match(asked.stderr, /t.csv:2:5: .*decimal=comma/);
  await dir.run("set t.csv [1].id 12 --format-option decimal=comma");
  assert.equal(
    dir.read("t.csv"),
    '\ufeffid;x\r\n007;1,234\r\n;\t\r\n"12";2\r\n',
  );
});

Deno.test("a table goes through a spreadsheet and back", async () => {
  using dir = racerFolder();
  await dir.run("convert racers.prc t.csv --at racer_table");
  const text = dir.read("t.csv");
  dir.write("t.csv", resave(text, { german: true, edit: sortBy(0) }));
  const same = await dir.run(
    "set racers.prc racer_table --from t.csv -o same.prc",
  );
  assert.match(same.stderr, /another order[^]*: 0 values changed\n$/);
  assert.deepEqual(dir.bytes("same.prc"), RACERS);

  dir.write("t.csv", resave(text.replace("112.0", "99.5")));
  await dir.run("set racers.prc racer_table --from t.csv -o a.prc");
  await dir.run("convert t.csv b.prc --like racers.prc --at racer_table");
  await dir.run("set racers.prc racer_table[1].weight 99.5");
  assert.notDeepEqual(dir.bytes("racers.prc"), RACERS);
  assert.deepEqual(dir.bytes("a.prc"), dir.bytes("racers.prc"));
  assert.deepEqual(dir.bytes("b.prc"), dir.bytes("racers.prc"));
});

Deno.test("--encoding is for the file that needs it", async () => {
  using dir = racerFolder();
  dir.write("a.json", '[{"n": "x", "é": 1}]');
  dir.write("t.csv", Uint8Array.from("n\n\x82\xa0\n", (c) => c.charCodeAt(0)));
  const { stderr } = await dir.run(
    "set a.json . --from t.csv --encoding shift_jis",
  );
  assert.equal(dir.read("a.json"), '[{"n": "あ", "é": 1}]', stderr);
});

Deno.test("set --rules writes nothing when a rule fails", async () => {
  using dir = racerFolder();
  dir.write("rules.json", '{"racer_table[*].weight": {"range": {"max": 150}}}');
  const set = "set racers.prc racer_table[0].weight";
  const refused = await dir.run(`${set} 200 --rules rules.json`);
  assert.equal(refused.code, 1);
  assert.match(
    refused.stderr,
    /Nothing was written[^]*racer_table\[0\].weight/,
  );
  assert.deepEqual(dir.bytes("racers.prc"), RACERS);
  assert.equal((await dir.run(`${set} 150 --rules rules.json`)).code, 0);
  assert.equal(
    await values(dir.at("racers.prc"), "racer_table[0].weight"),
    "f32 150.0",
  );
});

Deno.test("neither set nor convert writes over a history", async () => {
  using dir = racerFolder();
  await dir.run("commit h.db racers.prc -m first");
  const before = dir.bytes("h.db");
  for (const file of ["h.db", "h.db@1"]) {
    const { code, stderr } = await dir.run(
      `set ${file} racer_table[0].weight 1`,
    );
    assert.equal(code, 2, stderr);
  }
  for (
    const line of [
      "set racers.prc racer_table[0].weight 1 -o h.db",
      "convert racers.prc h.db",
      "convert . h.db --to json",
    ]
  ) {
    assert.match((await dir.run(line)).stderr, /over a database/);
  }
  assert.deepEqual(dir.bytes("h.db"), before);
  await dir.run("set h.db@1 racer_table[0].weight 1 -o out.prc");
  assert.equal(
    await values(dir.at("out.prc"), "racer_table[0].weight"),
    "f32 1.0",
  );
});

Deno.test("set says what it did to a struct, and doubts a name with no label", async () => {
  using dir = racerFolder();
  const set = async (line: string) =>
    (await dir.run(`set racers.prc racer_table[0]${line} -o out.prc`)).stderr;
  assert.equal(
    await set(' {"weight":3}'),
    "warning: the value:1:1: The row at racer_table[0] lacks racer_kind, " +
      "display_name, run_speed, jump_count_max, can_swim, which the other rows have\n" +
      "Set racer_table[0] in out.prc: 1 value changed, 5 removed\n",
  );
  assert.match(
    await set(".racer_kind racer_kind_nwet"),
    /^warning: No label is spelt "racer_kind_nwet", so it is stored as 0x0f/,
  );
  assert.doesNotMatch(await set(".racer_kind racer_kind_newt"), /warning/);
});

Deno.test("set warns of a != that spares no row, and --strict then writes nothing", async () => {
  using dir = racerFolder();
  const text = `[{"k":"kind_a","w":1},{"k":"kind_b","w":2}]`;
  dir.write("a.json", text);
  const slip = await dir.run("set a.json [k!=a].w 5 --strict");
  assert.match(slip.stderr, /\[k!=a\] leaves out no row.*kind_a/);
  assert.equal(Deno.readTextFileSync(dir.at("a.json")), text);
  const meant = await dir.run("set a.json [k!=kind_a].w 5 --strict");
  assert.doesNotMatch(meant.stderr, /warning/);
  assert.equal(Deno.readTextFileSync(dir.at("a.json")), text.replace("2", "5"));
});

Deno.test("a blank cell below a heading and numbers takes a number", async () => {
  using dir = racerFolder();
  dir.write("a.json", '[{"rate": "Constant"}, {"rate": 0.5}, {"rate": null}]');
  await dir.run("set a.json [2].rate 1.5");
  assert.deepEqual(JSON.parse(dir.read("a.json"))[2], { rate: 1.5 });
});

Deno.test("an output named like a tag is written as a file, with a warning", async () => {
  using dir = racerFolder();
  dir.write("a.json", '{"gain": 1}');
  await dir.run("commit h.db a.json -m First");
  const { stderr } = await dir.run("set a.json gain 2 -o h.db@old");
  assert.equal(stderr.match(/written as a file/g).length, 1);
  assert.equal(dir.read("h.db@old"), '{"gain": 2}');
  const numbered = await dir.run("set a.json gain 2 -o h.db@1");
  assert.match(numbered.stderr, /over a database/);
});
