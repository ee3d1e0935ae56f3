import assert from "node:assert/strict";
import { join } from "node:path";
import { corpus } from "../support/corpus.ts";
import { execute, paramkit, PROJECT, sha256, tempDir } from "../support/mod.ts";

/** What prc-rs writes for the same edit. */
const MODDED =
  "de1cca7defc12516d6a2274c9df5a0286b9f6a06c4a0e1d599644e8a02c0f8ba";
const GRANTS = ["--allow-read=in", "--allow-write=out"];
const ORIGINAL = Deno.readFileSync(
  corpus("prc", "fighter_param_wubor_2021.prc"),
);

function outsideFolder() {
  const dir = tempDir();
  dir.write("in/fighter_param.prc", ORIGINAL);
  dir.write(
    "mod.ts",
    `import { load, save } from "@paramkit/core";
     const root = await load("in/fighter_param.prc");
     const row = root.at("fighter_param_table[fighter_kind=fighter_kind_pzenigame]");
     row.get("jump_count_max").value = 8;
     row.get("landing_attack_air_frame_n").value = 1;
     console.log(String(row.get("fighter_kind")));
     await save(root, "out/fighter_param.prc");`,
  );
  const run = (...flags: string[]) =>
    paramkit(["run", ...GRANTS, ...flags, "mod.ts"], { cwd: dir.path });
  return {
    ...dir,
    run,
    digest: () => sha256(dir.bytes("out/fighter_param.prc")),
  };
}

Deno.test("a mod writes what prc-rs writes, in the sandbox and under deno run", async () => {
  using dir = outsideFolder();
  assert.match((await dir.run()).stdout, /^0x[\da-f]{10}\n$/);
  assert.equal(await dir.digest(), MODDED);
  Deno.removeSync(dir.at("out"), { recursive: true });
  const config = join(PROJECT, "deno.json");
  await execute(Deno.execPath(), [
    "run",
    "--config",
    config,
    ...GRANTS,
    "mod.ts",
  ], { cwd: dir.path });
  assert.equal(await dir.digest(), MODDED);
});

Deno.test("a dry run names the changed values by the working folder's labels", async () => {
  using dir = outsideFolder();
  dir.write(
    "ParamLabels.csv",
    Deno.readFileSync(corpus("prc", "ParamLabels.csv")),
  );
  const lines = (await dir.run("--dry-run")).stdout.trimEnd().split("\n");
  assert.deepEqual([lines.length, lines[0]], [4, "fighter_kind_pzenigame"]);
  assert.match(lines[3], /pzenigame\].jump_count_max +2 +-> 8$/);
  assert.ok(!dir.list().includes("out"));
});

Deno.test("a rule stops an out-of-range value from being saved", async () => {
  using dir = outsideFolder();
  const rules = (max: number) =>
    dir.write(
      "rules.json",
      JSON.stringify({
        "fighter_param_table[*].jump_count_max": { range: { min: 1, max } },
      }),
    );
  const refused = await dir.run("--rules", rules(7));
  assert.equal(refused.code, 1);
  assert.match(refused.stderr, /8 > max 7/);
  assert.ok(!dir.list().includes("out"));
  await dir.run("--rules", rules(10));
  assert.equal(await dir.digest(), MODDED);
});

Deno.test("--db keeps both versions of a modded file byte for byte", async () => {
  using dir = outsideFolder();
  dir.write("out/fighter_param.prc", ORIGINAL);
  await dir.run("--db=undo.db");
  for (const [id, digest] of [[1, await sha256(ORIGINAL)], [2, MODDED]]) {
    await paramkit(["checkout", `undo.db@${id}`, "-o", "."], { cwd: dir.path });
    assert.equal(await dir.digest(), digest);
  }
});
