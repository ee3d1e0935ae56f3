import assert from "node:assert/strict";
import { cpSync } from "node:fs";
import { join } from "node:path";
import { load } from "../../mod.ts";
import { execute, paramkit, PROJECT, tempDir } from "../support/mod.ts";

/** Runs an example by the command in its own first comment. */
async function example(name: string, ...more: string[]) {
  const dir = tempDir();
  cpSync(join(PROJECT, "scripts"), dir.at("scripts"), { recursive: true });
  const args = / paramkit run (.*)/.exec(dir.read(`scripts/${name}`))![1].split(
    " ",
  );
  const { code, stderr } = await paramkit(["run", ...more, ...args], {
    cwd: dir.path,
  });
  assert.equal(code, 0, stderr);
  const column = async (key: string) =>
    (await load(dir.at("out/racers.prc"))).select(`racer_table[*].${key}`)
      .map((node) => node.value);
  return { ...dir, column };
}

Deno.test("extra_jump.ts", async () => {
  using dir = await example("extra_jump.ts");
  assert.deepEqual(await dir.column("jump_count_max"), [3, 2, 5]);
});

Deno.test("add_racer.ts", async () => {
  using dir = await example("add_racer.ts");
  assert.deepEqual(await dir.column("display_name"), [
    "Heron",
    "Badger",
    "Newt",
    "Otter",
  ]);
});

Deno.test("to_sheets.ts", async () => {
  using dir = await example("to_sheets.ts");
  assert.match(dir.read("out/racers.prc.csv"), /racer_kind_badger,Badger,112/);
  assert.match(dir.read("out/index.txt"), /^racers.prc: 3 rows$/m);
});

Deno.test("floaty", async () => {
  using dir = await example("floaty/mod.ts", "--yes");
  assert.deepEqual(await dir.column("weight"), [58.5, 84, 48]);
});

Deno.test("the demo shows what its mod changed", async () => {
  const { code, stdout, stderr } = await execute(Deno.execPath(), [
    "task",
    "demo",
  ], { cwd: PROJECT });
  assert.equal(code, 0, stderr);
  assert.match(stdout, /racer_kind_heron\].weight +78.0 +-> 58.5/);
});
