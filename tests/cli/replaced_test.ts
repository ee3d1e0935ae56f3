import assert from "node:assert/strict";
import { textOf } from "../support/mod.ts";
import { racerFolder } from "./racers.ts";

const WEIGHT = "racer_table[1].weight";
const entry = (float) =>
  `<struct><list hash="racer_table"><struct>${float}</struct></list></struct>`;

Deno.test("a patch that loses entries gets a warning, and one with new values none", async () => {
  using dir = racerFolder();
  for (const out of ["p.prcxml", "p.prcx", "p.patch.json"]) {
    await dir.run(`set racers.prc ${WEIGHT} 4 -o ${out}`);
    const again = await dir.run(
      `set racers.prc ${WEIGHT} 5 -o ${out} --strict`,
    );
    assert.equal(again.code, 0, again.stderr);
    const other = await dir.run(
      `set racers.prc racer_table[0].weight 5 -o ${out}`,
    );
    assert.match(
      other.stderr,
      /warning: .* set racer_table\[(1|.*badger)\]\.weight, which/,
    );
  }
});

Deno.test("a patch that is merged into keeps its entries and gives its names", async () => {
  using dir = racerFolder();
  Deno.removeSync(dir.at("ParamLabels.csv"));
  dir.write("mine.prcxml", entry('<float hash="weight">78</float>'));
  await dir.run(`set racers.prc ${WEIGHT} 4 -o other.prcxml`);
  assert.match(textOf(dir.bytes("other.prcxml")), /<hash40 index="0">dummy</);
  const done = await dir.run(
    "merge racers.prc mine.prcxml other.prcxml -o mine.prcxml --strict",
  );
  assert.equal(done.code, 0, done.stderr);
  assert.equal(
    (await dir.run("get mine.prcxml racer_table[*].weight")).stdout,
    "78.0\n4.0\n",
  );
  const shown = await dir.run("diff racers.prc mine.prcxml");
  assert.match(shown.stdout, /^changed {2}racer_table\[.*\]\.weight /);
  const json = await dir.run("diff racers.prc mine.prcxml --json");
  assert.match(JSON.parse(json.stdout)[0].path, /^0x/);
});

Deno.test("any command warns when it replaces other parameters of the same format", async () => {
  using dir = racerFolder();
  dir.write("a.json", '{"rate": {"value": 1}, "cap": {"value": 2}}');
  dir.write("a.csv", "x,y\n1,2\n");
  for (
    const [line, out, text] of [
      ["set a.json rate.value 3 -o", "b.json", '{"rate": {"2021": 0}}'],
      ["merge a.json a.json a.json -o", "b.json", '{"other": 1}'],
      ["set a.csv [0].x 3 -o", "b.csv", "year,growth\n2020,1.5\n"],
    ]
  ) {
    dir.write(out, text);
    const strict = await dir.run(`${line} ${out} --strict`);
    assert.match(strict.stderr, /held other parameters.*To keep them/, line);
    if (line.startsWith("merge")) {
      assert.match(strict.stderr, /parameters: other\./);
    }
    assert.equal(textOf(dir.bytes(out)), text);
  }
});

Deno.test("an edit that drops the output's earlier edits gets a warning", async () => {
  using dir = racerFolder();
  await dir.run(`set racers.prc ${WEIGHT} 4 -o b/r.prc`);
  const first = dir.bytes("b/r.prc");
  for (
    const line of [
      "set racers.prc racer_table[0].weight 5",
      "add racers.prc racer_table --copy racer_table[0]",
      "remove racers.prc racer_table[2].weight",
    ]
  ) {
    const { stderr } = await dir.run(`${line} -o b/r.prc --strict`);
    assert.match(
      stderr,
      /from racers.prc at racer_table\[.*badger\]\.weight, and that is lost/,
    );
    assert.deepEqual(dir.bytes("b/r.prc"), first);
  }
});

Deno.test("one edit made again with another value or a newer input is silent", async () => {
  using dir = racerFolder();
  dir.write("a.json", '{"x": 1, "y": 2, "l": [1, 2]}');
  for (
    const [out, ...lines] of [
      ["b.json", "set a.json x 5", "set a.json x 1"],
      ["c.json", "set a.json l [7,2,3]", "set a.json l [1,8]"],
      ["e.json", 'set a.json . {"x":2,"y":2}', 'set a.json . {"x":1,"y":3}'],
      ["d.json", "add a.json l 3", "add a.json l 4"],
    ]
  ) {
    for (const line of lines) {
      const { code, stderr } = await dir.run(`${line} -o ${out} --strict`);
      assert.equal(code, 0, stderr);
    }
  }
  dir.write("a.json", '{"x": 1, "y": 3, "l": [1, 2]}');
  Deno.utimeSync(dir.at("b.json"), 1, 1);
  assert.equal((await dir.run("set a.json x 5 -o b.json --strict")).code, 0);
});

Deno.test("an export over an edited sheet says so, and --strict allows it", async () => {
  using dir = racerFolder();
  const again = () =>
    dir.run("convert racers.prc t.csv --at racer_table --strict");
  await again();
  assert.equal((await again()).stderr, "");
  dir.write("t.csv", dir.read("t.csv").replace("112.0", "99.5"));
  const { code, stderr } = await again();
  assert.match(
    stderr,
    /^Replacing t.csv, which differed at .*badger\].weight\n$/,
  );
  assert.equal(code, 0);
});

Deno.test("a commit to a ParamDB file warns only of what is lost", async () => {
  using dir = racerFolder();
  const commit = (text) => {
    dir.write("a.json", text);
    return dir.run("commit z.db a.json -m x --store paramdb --strict");
  };
  assert.equal((await commit('{"url": "http://a/*b*/"}')).code, 0);
  assert.match(
    (await commit('{"url": "a"} // why')).stderr,
    /^warning: .*not its comments/,
  );
});

Deno.test("log follows the rows of a short table by their first column", async () => {
  using dir = racerFolder();
  for (
    const rows of [
      "0,1.5 1,2.5 2,3.5",
      "2,3.6 0,1.6 1,2.6",
      "2,3.7 0,1.7 1,2.7",
    ]
  ) {
    dir.write("t.csv", `q,t1 ${rows} `.replaceAll(" ", "\n"));
    await dir.run("commit h.db t.csv -m x");
  }
  const points = JSON.parse((await dir.run("log h.db [*].t1 --json")).stdout);
  assert.deepEqual(points.map(({ matches }) => matches["[q=0].t1"]), [
    1.7,
    1.6,
    1.5,
  ]);
});

Deno.test("an output with a name or a folder of its own is reused in silence", async () => {
  using dir = racerFolder();
  dir.write("a.json", '{"rate": 1, "cap": 2}');
  for (const out of ["out.json", "build/b.json"]) {
    dir.write(out, '{"other": 1}');
    const { code, stderr } = await dir.run(
      `set a.json rate 3 -o ${out} --strict`,
    );
    assert.equal(code, 0, stderr);
    assert.equal(dir.read(out), '{"rate": 3, "cap": 2}');
  }
});

Deno.test("a patch in an output folder gets the same warning", async () => {
  using dir = racerFolder();
  const mine = entry('<float hash="run_speed">9</float>');
  dir.write("game/racers.prc", dir.bytes("racers.prc"));
  dir.write("patched/racers.prcxml", entry('<float hash="weight">9</float>'));
  dir.write("out/racers.prcxml", mine);
  await dir.run(`set racers.prc ${WEIGHT} 4 -o whole/racers.prc`);
  for (
    const line of [
      "diff game whole -o out",
      "diff game patched -o out",
      "convert patched out --to prcxml",
    ]
  ) {
    const { code, stderr } = await dir.run(`${line} --strict`);
    assert.equal(code, 1, line);
    assert.match(stderr, /was there set racer_table\[0\]\.run_speed, which/);
    assert.equal(dir.read("out/racers.prcxml"), mine);
  }
  await dir.run("diff game whole -o out");
  await dir.run(`set whole/racers.prc ${WEIGHT} 5`);
  assert.equal((await dir.run("diff game whole -o out --strict")).code, 0);
});
