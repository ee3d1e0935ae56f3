import assert from "node:assert/strict";
import { Param, save } from "../../mod.ts";
import { param, range, SCHEMA, years } from "../model/models.ts";
import { paramkit, tempDir } from "../support/mod.ts";

function folder() {
  const dir = tempDir();
  const write = (name: string, data: object) =>
    dir.write(name, JSON.stringify(data, null, 1));
  write("d.json", {
    schema: SCHEMA,
    rate: param("float", years([1]), range(0, 50), { indexed: true }),
    list: param("int", [1, 2], { range: { max: 5, level: "warn" } }, {
      number_dims: 1,
    }),
  });
  return {
    ...dir,
    json: write,
    run: (line: string) => paramkit(line.split(" "), { cwd: dir.path }),
  };
}

Deno.test("adjust prints a dump, or writes a tidy table", async () => {
  using dir = folder();
  dir.json("a.json", { rate: [{ y: 3, value: 2 }], list: [1, 9] });
  dir.write("r.csv", "y,rate\n1,0.5\n2,0.5\n3,0.5\n");
  const printed = await dir.run("adjust d.json a.json");
  assert.deepEqual(
    JSON.parse(printed.stdout).rate.value,
    years([1, undefined, 2]),
  );
  assert.match(printed.stdout, /"value": 2\.0/);
  assert.match(
    printed.stderr,
    /^warning: a\.json:8:10: list \[1, 9\] > max 5\n$/,
  );
  const { code } = await dir.run(
    "adjust d.json a.json --extend y --rates r.csv -o out.csv",
  );
  assert.equal(code, 0);
  assert.equal(
    dir.read("out.csv"),
    "parameter,y,index,value\nrate,1,,1.0\nrate,2,,1.5\nrate,3,,2.0\nrate,4,,3.0\nlist,,[0],1\nlist,,[1],9\n",
  );
  assert.equal((await dir.run("adjust d.json a.json --strict")).code, 1);
});

Deno.test("adjust lists the problems of every file, and writes nothing", async () => {
  using dir = folder();
  dir.json("a.json", { rat: 1, rate: 99 });
  dir.write("b.json", "{");
  const { code, stdout, stderr } = await dir.run(
    "adjust d.json a.json b.json -o out.json",
  );
  assert.deepEqual([code, stdout, dir.list().includes("out.json")], [
    1,
    "",
    false,
  ]);
  assert.match(
    stderr,
    /a\.json:2:9: .*Did you mean rate\?\n.*a\.json:3:10: rate 99\.0 > max 50\n.*b\.json:1:2: /,
  );
});

Deno.test("validate checks defaults against their own validators, types and all", async () => {
  using dir = folder();
  dir.json("bad.json", {
    a: param("int", 99, range(0, 1)),
    b: param("int", "x"),
  });
  assert.equal(
    (await dir.run("validate d.json")).stdout,
    "Checked 1 file: 0 errors, 0 warnings\n",
  );
  const { code, stdout } = await dir.run("validate bad.json --json");
  assert.equal(code, 1);
  assert.deepEqual(
    JSON.parse(stdout).errors.map((e) => [e.file, e.line, e.path]),
    [["bad.json", 16, "b.value"], ["bad.json", 5, "a.value"]],
  );
});

Deno.test("validate checks each adjustment alone against the defaults", async () => {
  using dir = folder();
  dir.json("a.json", { rate: 99 });
  dir.json("b.json", { rate: 9 });
  const { code, stdout, stderr } = await dir.run(
    "validate . --defaults d.json",
  );
  assert.deepEqual([code, stdout], [
    1,
    "Checked 2 files: 1 error, 0 warnings\n",
  ]);
  assert.match(stderr, /^error: a\.json:2:10: rate 99\.0 > max 50\n$/);
});

Deno.test("validate goes through a folder, past a bad file, judging rules across it", async () => {
  using dir = folder();
  await save({ jumps: Param.u8(11) }, dir.at("mods/z é/a.prc"));
  dir.write("mods/broken.prc", "paracobn");
  dir.json("mods/c.json", { speed: 1 });
  dir.json("mods/rules.json", {
    jumps: range(1, 10),
    speed: range(0, 2),
    typo: range(0, 1),
  });
  const { code, stdout, stderr } = await dir.run(
    "validate mods --rules mods/rules.json",
  );
  assert.deepEqual([code, stdout], [
    1,
    "Checked 3 files: 3 errors, 0 warnings\n",
  ]);
  assert.match(
    stderr,
    /broken\.prc: .*\n.*a\.prc: byte \d+: .* 11 > max 10\n.*rules\.json:14:10: The rule typo matches nothing/,
  );
  Deno.mkdirSync(dir.at("empty"));
  assert.match(
    (await dir.run("validate empty")).stderr,
    /Cannot find a parameter file/,
  );
});

Deno.test("what adjust writes goes on as one run does", async () => {
  using dir = folder();
  dir.write("r.csv", "y,rate (%)\n1,50\n2,50\n3,50\n");
  dir.json("a.json", { rate: [{ y: 2, value: 4 }] });
  await dir.run("adjust d.json --extend y --rates r.csv -o saved.json");
  const { stdout, stderr } = await dir.run(
    "adjust saved.json a.json --rates r.csv --keep-later",
  );
  const values = JSON.parse(stdout).rate.value.map((row) => row.value);
  assert.deepEqual([values, stderr], [[1, 4, 6, 9], ""]);
});

Deno.test("validate passes over result tables, and tells of the rates", async () => {
  using dir = folder();
  Deno.mkdirSync(dir.at("all"));
  dir.json("all/a.json", { rate: 2 });
  dir.json("all/a.out.json", [{ id: 1, rate: 2 }]);
  dir.write("all/a.out.csv", 'rate\n"1');
  dir.json("all/listed.json", [{ rate: 2 }]);
  dir.write("r.csv", "y,rate\n1,1.02\n2,1.02\n3,1.02\n");
  const { stdout } = await dir.run(
    "validate all --defaults d.json --extend y --rates r.csv --json",
  );
  const { errors, warnings } = JSON.parse(stdout);
  assert.deepEqual(
    [...errors, ...warnings].map(({ file }) => file.replace("\\", "/")),
    ["all/listed.json", "r.csv"],
  );
});

Deno.test("set heeds the validators of a defaults file", async () => {
  using dir = folder();
  const line = "set d.json rate.value[0].value 51";
  const before = dir.read("d.json");
  assert.notEqual((await dir.run(`${line} --strict`)).code, 0);
  assert.equal(dir.read("d.json"), before);
  const { code, stderr } = await dir.run(line);
  assert.equal(code, 0);
  assert.match(stderr, /^warning: d\.json:\d+:\d+: .*51\.0 > max 50\n/);
});
