import assert from "node:assert/strict";
import { racerFolder } from "../cli/racers.ts";

const YAML = "arm:\n  max: !degrees 90.0\n  mask: 0xff # bits\nn: 1\n";
const TOML = "n = 1\n[arm]\nmax = 1_000\nmask = 0xff # bits\n";

for (
  const [name, old, next, path] of [
    ["a.yaml", YAML, YAML.replace("!degrees 90.0", "!radians 1.57"), "arm.max"],
    ["a.yaml", YAML, YAML.replace("!degrees", "!radians"), "arm.max"],
    ["a.yaml", "arm:\n  max: !degrees 90.0\nn: 1\n", "n: 1\n", "arm"],
    ["a.yaml", YAML, "arm:\n  max: 3\nn: 1\n", "arm"],
    ["a.toml", TOML, TOML.replace("0xff", "7"), "arm.mask"],
    [
      "f/a.yaml",
      YAML,
      YAML.replace("!degrees", "!radians"),
      '["a.yaml"].arm.max',
    ],
  ]
) {
  Deno.test(`restore brings back the text of ${path} over ${JSON.stringify(next)}`, async () => {
    using dir = racerFolder();
    const edited = (text) => text.replace(/(?<=^n.*)1/m, "2");
    const top = name.split("/")[0];
    for (const text of [old, edited(next)]) {
      dir.write(name, text);
      await dir.run(`commit d.db ${top} -m why`);
    }
    const { code, stderr } = await dir.run(`restore d.db@1 ${path} -m back`);
    assert.equal(code, 0, stderr);
    await dir.run(`checkout d.db -o out_${top}`);
    assert.equal(
      new TextDecoder().decode(dir.bytes(`out_${name}`)),
      edited(old),
    );
  });
}

Deno.test("a diff of commits tells of a changed tag", async () => {
  using dir = racerFolder();
  for (const text of [YAML, YAML.replace("!degrees", "!radians")]) {
    dir.write("a.yaml", text);
    await dir.run("commit d.db a.yaml -m why");
  }
  for (const other of ["d.db", "a.yaml"]) {
    const { code, stderr } = await dir.run(`diff d.db@1 ${other} --exit-code`);
    assert.match(stderr, /!radians in place of .*!degrees/);
    assert.equal(code, 1);
  }
});
