import assert from "node:assert/strict";
import { racerFolder } from "./racers.ts";

Deno.test("set says when a value stays text, and its remedy works", async () => {
  using dir = racerFolder();
  for (
    const [text, type] of [["2", "int"], ["2.5", "f64"], ["true", "bool"], [
      "null",
      "null",
    ]]
  ) {
    dir.write("a.json", '{"a": "op"}');
    const { stderr } = await dir.run(`set a.json a ${text}`);
    assert.ok(stderr.includes(`stored as the text "${text}"`), stderr);
    assert.ok(stderr.includes(`add --type ${type}.`), stderr);
    assert.equal(JSON.parse(dir.read("a.json")).a, text);
    assert.doesNotMatch(
      (await dir.run(`set a.json a ${text} --type ${type}`)).stderr,
      /warning/,
    );
    assert.equal(JSON.parse(dir.read("a.json")).a, JSON.parse(text));
  }
  dir.write("a.json", '{"a": "False"}');
  assert.doesNotMatch((await dir.run("set a.json a true")).stderr, /warning/);
});

Deno.test("a decimal comma gets the spelling to use, unless it may mark thousands", async () => {
  using dir = racerFolder();
  const set = async (text) =>
    (await dir.run(`set racers.prc racer_table[0].weight ${text}`)).stderr;
  assert.match(await set("1,5"), /write 1\.5/);
  assert.doesNotMatch(await set("1,500"), /write 1\.500/);
});

Deno.test("a merge that writes a side's own YAML spelling gets no warning", async () => {
  using dir = racerFolder();
  dir.write("base.yaml", "lr: 1E-3\nsteps: 1\n");
  dir.write("a.yaml", "lr: 1E-3\nsteps: 2\n");
  dir.write("b.yaml", "lr: 2E-3\nsteps: 1\n");
  const { code, stderr } = await dir.run(
    "merge base.yaml a.yaml b.yaml -o m.yaml --strict",
  );
  assert.equal(code, 0, stderr);
  assert.equal(dir.read("m.yaml"), "lr: 2E-3\nsteps: 2\n");
  assert.match(
    (await dir.run("set base.yaml lr 2E-3")).stderr,
    /The old value 1E-3/,
  );
});
