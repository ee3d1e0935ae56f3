import assert from "node:assert/strict";
import { diffTable } from "../../lib/cli/print/diff_table.ts";
import { diff, Quantity } from "../../mod.ts";
import { racerFolder } from "../cli/racers.ts";

const paths = (a, b, options) => diff(a, b, options).map(({ path }) => path);

Deno.test("at and ignore match on either side, in rows that shifted", () => {
  const a = { r: [{ id: 1, v: 1, ts: 1 }, { id: 2, v: 2, ts: 1 }] };
  const b = {
    r: [{ id: 0, v: 0, ts: 2 }, { id: 1, v: 9, ts: 2 }, { id: 2, v: 2, ts: 2 }],
  };
  assert.deepEqual(paths(a, b, { ignore: ["**.ts"] }), [
    "r[id=0]",
    "r[id=1].v",
  ]);
  assert.deepEqual(paths(a, b, { at: "r[v=9]" }), ["r[id=1].v", "r[id=1].ts"]);
  assert.deepEqual(paths(a, b, { at: "r[id=0].v" }), ["r[id=0]"]);
  const told: string[] = [];
  diff(a, b, { ignore: ["tz"], onWarning: (text) => told.push(text) });
  assert.deepEqual(told, ["The path tz matches nothing on either side"]);
});

Deno.test("a tolerance covers only near numbers of one unit", () => {
  const a = {
    near: 1,
    far: 1.5,
    zero: 0,
    nan: 1.5,
    big: 2n ** 70n,
    unit: new Quantity(5, "GHz"),
  };
  const b = {
    near: 1.01,
    far: 1.6,
    zero: 1e-9,
    nan: NaN,
    big: 2n ** 70n + 1n,
    unit: new Quantity(5, "MHz"),
  };
  assert.deepEqual(paths(a, b, { tolerance: "1%" }), [
    "far",
    "zero",
    "nan",
    "unit",
  ]);
  assert.deepEqual(paths(a, b, { tolerance: 0.1 }), ["nan", "big", "unit"]);
  assert.throws(() => diff(a, b, { tolerance: -1 }), /tolerance/);
});

Deno.test("rounded numbers stay apart, and show their relative change", () => {
  const changes = diff({ a: 0.000020131296516060336, b: 5.00000012 }, {
    a: 0.0000221444261,
    b: 5.00000024,
  });
  const [a, b] = diffTable(changes, true);
  assert.match(a, /2\.013e-5.*2\.214e-5.*\(\+10%\)$/);
  assert.match(b, /5\.0000001\b.*5\.0000002\b.*\(\+2\.4e-6%\)$/);
  assert.match(diffTable(changes, false)[0], /0\.000020131296516060336/);
});

Deno.test("the command narrows files and folders, but never a patch", async () => {
  using dir = racerFolder();
  dir.write("a/x.json", '{"l": [1, 2], "ts": 1}');
  dir.write("b/x.json", '{"l": [3, 4], "ts": 2}');
  for (
    const [pair, name, out] of [["a/x.json b/x.json", "l[*]", "p.patch.json"], [
      "a b",
      "x.json",
      "mod",
    ]]
  ) {
    const { stdout, stderr } = await dir.run(`diff ${pair} --ignore ts --stat`);
    assert.equal(stdout, `${name}  2 changed\n`);
    assert.match(stderr, /1 change left out/);
    assert.match(
      (await dir.run(`diff ${pair} --at q`)).stderr,
      /q matches nothing/,
    );
    assert.equal((await dir.run(`diff ${pair} --at l -o ${out}`)).code, 2);
    assert.ok(!dir.list().includes(out));
  }
  for (const side of "ab") dir.write(`${side}/same.json`, '{"s": 1}');
  for (
    const [line, code] of [["a/x.json b/x.json --at q", 2], ["a b --at q", 2], [
      "a b --at s",
      0,
    ]]
  ) {
    assert.equal((await dir.run(`diff ${line} --exit-code`)).code, code, line);
  }
});
