import assert from "node:assert/strict";
import { decode, encode } from "../../mod.ts";
import { racerFolder } from "./racers.ts";

const DOC =
  '{"rows": [{"name": "a", "w": 1.5}, {"name": "b"}], "m": [[1], [2]], "n": {"n": 1}}';

Deno.test("add and remove do what the same edit does to plain JSON", async () => {
  using dir = racerFolder();
  dir.write("a.json", DOC);
  const cases: [string, (plain) => unknown][] = [
    ["add n.text hello", (p) => p.n.text = "hello"],
    ["add rows[*].w 2", (p) => p.rows[1].w = 2],
    ['add rows[1] {"name":"c"}', (p) => p.rows.splice(1, 0, { name: "c" })],
    [
      'add rows --copy rows[0] {"name":"c"}',
      (p) => p.rows.push({ name: "c", w: 1.5 }),
    ],
    ["add m[0] 7", (p) => p.m[0].push(7)],
    ["add m[1] [7]", (p) => p.m.splice(1, 0, [7])],
    ["add m[*] 7", (p) => p.m.forEach((row) => row.push(7))],
    ["add m[0][-1] 0.5 --type f64", (p) => p.m[0].push(0.5)],
    ["remove rows[name=a]", (p) => p.rows.shift()],
    ["remove m[*]", (p) => p.m = []],
    ["remove **.n", (p) => delete p.n],
  ];
  for (const [line, edit] of cases) {
    const done = await dir.run(line.replace(" ", " a.json -o - --strict "));
    const plain = JSON.parse(DOC);
    edit(plain);
    assert.equal(done.code, 0, `${line}: ${done.stderr}`);
    assert.deepEqual(JSON.parse(done.stdout), plain, line);
  }
});

Deno.test("an edit that is refused or in doubt writes nothing", async () => {
  using dir = racerFolder();
  dir.write("a.json", DOC);
  const files = () => dir.list().map((name) => [name, dir.bytes(name)]);
  const before = files();
  for (
    const [line, message] of [
      ["set a.json n.x 1", /paramkit add/],
      ["add a.json n.n 2", /there already.*paramkit set/],
      ["add a.json x.y 2", /will hold it first/],
      ["add a.json **.x 2", /at any depth/],
      ["add a.json rows[3] {}", /it holds 2/],
      ["add a.json rows 5", /expected a struct/],
      ["add a.json rows[1].nmae x", /Did you mean name/],
      ["add racers.prc racer_table[0].luck 1", /--type/],
      [
        "add racers.prc racer_table --copy racer_table[0]",
        /same racer_kind.*'racer_table\[3\].racer_kind' NAME/,
      ],
      ["remove racers.prc racer_table[0].weight", /lacks weight/],
      ["remove racers.prc racer_table[0] -o m.prcxml", /remov/],
      ["remove a.json **", /Cannot remove the root/],
      ["remove a.json n -m why", /no database/],
    ] as const
  ) {
    const { code, stderr } = await dir.run(line, "--strict");
    assert.match(stderr, message, line);
    assert.notEqual(code, 0, line);
    assert.deepEqual(files(), before, line);
  }
});

Deno.test("a copy's changes merge at every depth", async () => {
  using dir = racerFolder();
  dir.write("n.json", '[{"k": "a", "ro": {"f": 1.5, "p": {"x": 1, "y": 2}}}]');
  const { stdout } = await dir.run(
    'add n.json [1] --copy [0] {"k":"c","ro":{"p":{"y":3}}} -o -',
  );
  assert.deepEqual(JSON.parse(stdout)[1], {
    k: "c",
    ro: { f: 1.5, p: { x: 1, y: 3 } },
  });
});

Deno.test("add says how to give a type that it cannot tell", async () => {
  using dir = racerFolder();
  dir.write("a.json", DOC);
  assert.match((await dir.run("add a.json t [Hi]")).stderr, /--type str/);
  assert.match(
    (await dir.run('add racers.prc extra {"a":1}')).stderr,
    /add '{}' and then each value with --type/,
  );
});

Deno.test("with --base, add and remove edit the patch", async () => {
  using dir = racerFolder();
  await dir.run("set racers.prc racer_table[0].weight 90 -o m.prcxml");
  const original = dir.bytes("m.prcxml");
  const run = (line) => dir.run(`${line} --base racers.prc`);
  await dir.run("set racers.prc racer_table[0].weight 90 -o heavy.prc");
  await run(
    'add m.prcxml racer_table --copy racer_table[0] {"racer_kind":"owl"}',
  );
  assert.match(
    (await run("show m.prcxml racer_table[3].weight")).stdout,
    /f32 90/,
  );
  await run("remove m.prcxml racer_table[racer_kind=owl]");
  assert.deepEqual(dir.bytes("m.prcxml"), original);
  await dir.run("patch racers.prc m.prcxml -o back.prc --strict");
  assert.deepEqual(dir.bytes("back.prc"), dir.bytes("heavy.prc"));
});

for (const store of ["sqlite", "paramdb"]) {
  Deno.test(`-m commits each kind of edit, in ${store}`, async () => {
    using dir = racerFolder();
    dir.write("a.json", '{"a": 1, // why\n "l": [1.0], "z": 0}');
    dir.write("rules.json", '{"properties": {"a": {"maximum": 5}}}');
    await dir.run(`commit h.db a.json -m one --store ${store}`);
    await dir.run("set a.json z 9 -o p.patch.json");
    const lines = [
      "set h.db a 2",
      "add h.db l 3",
      "patch h.db p.patch.json",
      "remove h.db l[0]",
    ];
    for (const [at, line] of lines.entries()) {
      assert.match(
        (await dir.run(`${line} -m x --strict`)).stderr,
        new RegExp(`h.db@${at + 2}\n$`),
      );
    }
    for (
      const [line, message] of [
        ["set h.db a 2 -m x", /Nothing changed/],
        ["set h.db@1 a 3 -m x", /a commit never changes/],
        ["remove h.db a", /-m TEXT/],
        ["set h.db a 3 -m x -o b.json", /-m with -o/],
        ["set h.db a 6 -m x --rules rules.json", /^error/m],
        ["add h.db l --copy z -m x --strict", /Nothing was written/],
      ] as const
    ) assert.match((await dir.run(line)).stderr, message, line);
    assert.equal(
      JSON.parse((await dir.run("log h.db --json")).stdout).length,
      5,
    );
    if (store === "paramdb") {
      assert.deepEqual(JSON.parse((await dir.run("get h.db .")).stdout), {
        a: 2,
        l: [3],
        z: 9,
      });
    } else {
      await dir.run("checkout h.db -o b.json");
      assert.equal(dir.read("b.json"), '{"a": 2, // why\n "l": [3.0], "z": 9}');
    }
  });
}

Deno.test("edits that are committed at once all stay", async () => {
  using dir = racerFolder();
  dir.write("a.json", "[0]");
  await dir.run("commit h.db a.json -m one");
  await Promise.all([1, 2, 3].map((n) => dir.run(`add h.db . ${n} -m x`)));
  assert.deepEqual(JSON.parse((await dir.run("get h.db .")).stdout).sort(), [
    0,
    1,
    2,
    3,
  ]);
});

Deno.test("what is added to game text is text, whatever it looks like", async () => {
  using dir = racerFolder();
  dir.write("t.msbt", await encode({ a: "Hi" }, { format: "msbt" }));
  const added = { b: "{0.2:4b00}Big", c: "100", d: '"Hi"' };
  for (const [key, text] of Object.entries(added)) {
    await dir.run(`add t.msbt ${key} ${text}`);
  }
  const saved = await decode(dir.bytes("t.msbt"));
  assert.deepEqual(saved.toJSON(), { a: "Hi", ...added });
});
