import assert from "node:assert/strict";
import { load, patch, save } from "../../mod.ts";
import { racerFolder, RACERS } from "./racers.ts";

const HEAVY = "racer_table[0].weight 90";
const JUMPY = "racer_table[2].jump_count_max 5";

Deno.test("an edit that is saved under a patch's name holds only the changes", async () => {
  using dir = racerFolder();
  await dir.run(`set racers.prc ${HEAVY} -o heavy.prcxml`);
  await dir.run(`set racers.prc ${JUMPY} -o jumpy.patch.json`);
  await dir.run("convert racers.prc t.csv --at racer_table");
  dir.write("t.csv", dir.read("t.csv").replace("1.35", "2.5"));
  await dir.run("convert t.csv fast.prcx --like racers.prc --at racer_table");
  await dir.run("patch racers.prc heavy.prcxml fast.prcx -o two.prcx");
  await dir.run("merge racers.prc two.prcx jumpy.patch.json -o all.prcxml");
  const all = await load(dir.at("all.prcxml"));
  assert.deepEqual(all.select("racer_table[*].*").map(String), [
    "90.0",
    "2.5",
    "5",
  ]);
  const base = await load(dir.at("racers.prc"));
  assert.equal(patch(base, all).at("racer_table[1].run_speed").value, 2.5);

  // An edit of a patch is still the whole patch.
  await dir.run("set all.prcxml racer_table[0].weight 91 -o again.prcxml");
  assert.equal(
    dir.read("again.prcxml"),
    dir.read("all.prcxml").replace("90", "91"),
  );
});

Deno.test("diff shows what a patch does to the other file", async () => {
  using dir = racerFolder();
  for (const name of ["m.prcxml", "m.patch.json"]) {
    await dir.run(`set racers.prc ${HEAVY} -o ${name}`);
    const { stdout } = await dir.run(`diff racers.prc ${name}`);
    assert.match(stdout, /^changed .*weight +78.0 -> 90.0\n$/);
  }
  const { stdout } = await dir.run("diff m.prcxml racers.prc");
  assert.match(stdout, /^changed .*weight +90.0 -> 78.0\n$/);
});

Deno.test("slips that would lose a file or write nonsense are refused", async () => {
  using dir = racerFolder();
  await dir.run(`set racers.prc ${HEAVY} -o m.prcxml`);
  await dir.run("convert racers.prc t.csv --at racer_table");
  const files = () => dir.list().map((name) => [name, dir.bytes(name)]);
  const before = files();
  const cases: [string, number, RegExp][] = [
    ["convert racers.prc r.docx", 2, /no format has the file extension .docx/],
    ["convert racers.prc ./racers.prc --at racer_table[0]", 2, /a part of it/],
    ["convert racers.prc racers.prc --to json", 2, /replaced by its json/],
    ["convert m.prcxml r.prc --like racers.prc", 2, /it is a patch/],
    ["convert t.csv r.prc --like racers.prc", 1, /such as racer_table\n/],
    ["patch racers.prc m.prcxml -o m.prcxml", 2, /one of the patches/],
    ["patch m.prcxml racers.prc -o r.prc", 2, /the base comes first/],
    ["merge racers.prc m.prcxml -o r.prc", 2, /two or more/],
    [
      "diff racers.prc m.prcxml -o changes.html",
      2,
      /expected a file extension/,
    ],
    [
      "diff racers.prc m.prcxml -o p.json --html p.json",
      2,
      /two outputs go there/,
    ],
    ["set racers.prc racer_table --from t.csv -o t.csv", 2, /--from names/],
    ["set racers.prc racer_table [] -o r.prcx", 1, /no way to/],
    [`set racers.prc ${HEAVY} -o new/`, 1, /names a folder/],
    ["show racers.prc --json --depth 1", 2, /with --json/],
  ];
  await Promise.all(cases.map(async ([line, code, message]) => {
    const result = await dir.run(line);
    assert.match(result.stderr, message);
    assert.equal(result.code, code, line);
  }));
  assert.deepEqual(files(), before);
});

Deno.test("convert writes a game file as binary, and tells a patch from one", async () => {
  using dir = racerFolder();
  await dir.run("convert racers.prc renamed.prc --to xml");
  await dir.run("convert renamed.prc real.prc");
  assert.deepEqual(dir.bytes("real.prc"), RACERS);
  const whole = await dir.run("convert racers.prc all.prcxml");
  assert.match(whole.stderr, /^warning: all.prcxml: As a patch it sets every/);
  const part = await dir.run("convert all.prcxml part.prc");
  assert.match(part.stderr, /^warning: part.prc: It holds only what the patch/);
});

Deno.test("a folder's files get their own endings back without originals", async () => {
  using dir = racerFolder();
  const names = ["a.prc", "b.stdat", "c.prcx", "d.stprmx"];
  for (const name of names) dir.write(`in/${name}`, RACERS);
  await dir.run("convert in xml --to xml");
  await dir.run("convert xml back --to prc");
  assert.deepEqual(dir.list("back"), names);
  await dir.run("convert in patches --to prcxml");
  assert.deepEqual(dir.list("patches"), [
    "a.prcxml",
    "b.stdatxml",
    "c.prcxml",
    "d.stprmxml",
  ]);
  await dir.run("convert patches binary --to prc");
  assert.deepEqual(dir.list("binary"), [
    "a.prcx",
    "b.stdatx",
    "c.prcx",
    "d.stprmx",
  ]);
});

Deno.test("show --json gives an array for a filter, however many rows pass", async () => {
  using dir = racerFolder();
  const show = async (path: string) =>
    JSON.parse((await dir.run(`show racers.prc ${path}.weight --json`)).stdout);
  assert.deepEqual(await show("racer_table[can_swim=false]"), [112]);
  assert.deepEqual(await show("racer_table[1]"), 112);
});

Deno.test("convert keeps the comments of a patch that it replaces, and save warns", async () => {
  using dir = racerFolder();
  await dir.run(`set racers.prc ${HEAVY} -o m.prcxml`);
  const noted = dir.read("m.prcxml").replace("<struct>", "<!-- why -->\n$&");
  dir.write("m.prcxml", noted);
  await dir.run("set racers.prc racer_table[0].weight 91 -o m.prcx");
  const { stderr } = await dir.run("convert m.prcx m.prcxml");
  assert.doesNotMatch(stderr, /warning/);
  assert.equal(dir.read("m.prcxml"), noted.replace(">90", ">91"));

  const warnings: string[] = [];
  const onWarning = (text: string) => warnings.push(text);
  for (const from of ["m.prcxml", "m.prcx", "m.prcx"]) {
    await save(await load(dir.at(from)), dir.at("m.prcxml"), { onWarning });
  }
  assert.equal(warnings.length, 1);
  assert.match(warnings[0], /comments of the patch that was there are lost/);
});

Deno.test("set writes the names in its path into a text patch, without labels", async () => {
  using dir = racerFolder();
  Deno.removeSync(dir.at("ParamLabels.csv"));
  await dir.run(`set racers.prc ${HEAVY} -o m.prcxml`);
  assert.match(dir.read("m.prcxml"), /hash="racer_table"[^]*hash="weight">90/);
});

Deno.test("a plain script is told when it saves a whole file as a patch", async () => {
  using dir = racerFolder();
  dir.write(
    "s.ts",
    `import { load, save } from "@paramkit/core";
    await save(await load("racers.prc"), "all.prcxml");`,
  );
  const { stderr } = await dir.run("run --allow-read=. --allow-write=. s.ts");
  assert.match(stderr, /As a patch it sets every value/);
});
