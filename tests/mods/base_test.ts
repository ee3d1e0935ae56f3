import assert from "node:assert/strict";
import { load, Param, save } from "../../mod.ts";
import { paramkit, tempDir } from "../support/mod.ts";

const row = (weight: number) => ({
  weight: Param.i32(weight),
  jumps: Param.i32(2),
});
const PATCH = `<?xml version="1.0" encoding="utf-8"?>
<struct>
  <list hash="rows">
    <hash40 index="0">dummy</hash40>
    <struct index="1">
      <!-- heavier -->
      <int hash="weight">120</int>
      <int hash="jumps">2</int> <!-- pinned -->
    </struct>
  </list>
</struct>
`;

async function setUp() {
  const dir = tempDir();
  await save({ rows: [row(98), row(70), row(80)] }, dir.at("game/a/vl.prc"));
  await save({ rows: [] }, dir.at("game/vl.prc"));
  return dir;
}

Deno.test("an edit over a base goes back into the patch", async () => {
  using dir = await setUp();
  for (const base of [dir.at("game"), dir.at("game/a/vl.prc")]) {
    const file = dir.write("mod/a/vl+us_en.prcxml", PATCH);
    const root = await load(file, { base });
    const weights = root.select("rows[*].weight").map(({ value }) => value);
    assert.deepEqual(weights, [98, 120, 80]);
    await save(root, file);
    assert.equal(Deno.readTextFileSync(file), PATCH);
    root.at("rows[1].weight").value = 130;
    await save(root, file);
    assert.equal(Deno.readTextFileSync(file), PATCH.replace("120", "130"));
    root.at("rows[1].weight").value = 70;
    root.at("rows[2].jumps").value = 5;
    await save(root, file);
    const text = Deno.readTextFileSync(file);
    assert.doesNotMatch(text, /weight/);
    assert.match(text, /<!-- pinned -->/);
    assert.ok((await load(file, { base })).equals(root));
  }
});

Deno.test("a missing base, and a file that is no patch, are refused", async () => {
  using dir = await setUp();
  const base = dir.at("game");
  const file = dir.write("mod/a/other.prcxml", PATCH);
  await assert.rejects(load(file, { base }), /has no other\.prc/);
  await assert.rejects(load(dir.at("game/vl.prc"), { base }), /not that of a/);
});

Deno.test("a sandboxed script has several label files, and edits a patch over its base", async () => {
  using dir = await setUp();
  dir.write("mod/a/vl.prcxml", PATCH);
  dir.write("one.txt", "weight\n");
  dir.write("two.txt", "jumps\n");
  dir.write(
    "edit.ts",
    `import { load, save } from "@paramkit/core";
    const root = await load("mod/a/vl.prcxml", { base: "game" });
    console.log(JSON.stringify(root.at("rows[1]")));
    root.at("rows[1].weight").value = 130;
    await save(root, "mod/a/vl.prcxml");`,
  );
  const line =
    "run --allow-read=game,mod --allow-write=mod --labels one.txt --labels two.txt edit.ts";
  const { stdout, stderr } = await paramkit(line.split(" "), { cwd: dir.path });
  assert.match(stdout, /{"weight":120,"jumps":2}/, stderr);
  assert.equal(dir.read("mod/a/vl.prcxml"), PATCH.replace("120", "130"));
});
