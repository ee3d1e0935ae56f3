import assert from "node:assert/strict";
import { globSync } from "node:fs";
import { join } from "node:path";
import { load, loadLabels, ParamDB, ParamError } from "../../mod.ts";
import { typeNameFor, typesOf } from "../../lib/typegen/mod.ts";
import { corpus } from "../support/corpus.ts";
import { execute, paramkit, PROJECT, sha256, tempDir } from "../support/mod.ts";

const LABELS = corpus("prc", "ParamLabels.csv");

const SQUIRTLE = `import { load, save, view } from "@paramkit/core";
import type { Fighters } from "./fighters.ts";

const root = await load("in/fighter_param.prc");
const { fighter_param_table } = view<Fighters>(root);
const squirtle = fighter_param_table.find((f) => f.fighter_kind === "fighter_kind_pzenigame")!;
squirtle.jump_count_max = 8;
squirtle.landing_attack_air_frame_n = 1;
await save(root, "out/fighter_param.prc");`;

async function treeIn(file, dir) {
  const quiet = { onWarning() {} };
  if (!file.endsWith(".db")) return await load(file, quiet);
  const copy = dir.write(crypto.randomUUID(), Deno.readFileSync(file));
  await using db = await ParamDB.open(copy, { readOnly: true, ...quiet });
  return await db.load();
}

Deno.test("the types of every file compile, and a typed mod writes what prc-rs writes", async () => {
  using dir = tempDir();
  const cwd = dir.path;
  const file = dir.write(
    "in/fighter_param.prc",
    Deno.readFileSync(corpus("prc", "fighter_param_wubor_2021.prc")),
  );
  dir.write("mod.ts", SQUIRTLE);
  await paramkit([
    "types",
    file,
    "--labels",
    LABELS,
    "--name",
    "Fighters",
    "-o",
    "fighters.ts",
  ], { cwd });
  const ran = await paramkit([
    "run",
    "--strict",
    "--labels",
    LABELS,
    "--allow-read=in",
    "--allow-write=out",
    "mod.ts",
  ], { cwd });
  assert.equal(ran.code, 0, ran.stderr);
  assert.equal(
    await sha256(dir.bytes("out/fighter_param.prc")),
    "de1cca7defc12516d6a2274c9df5a0286b9f6a06c4a0e1d599644e8a02c0f8ba",
  );

  await loadLabels(LABELS);
  const modules = ["mod.ts"];
  for (const name of globSync("**/*.*", { cwd: corpus() })) {
    // The corpus also has notes, and files that are damaged on purpose.
    const root = await treeIn(corpus(name), dir).catch((error) => {
      if (!(error instanceof ParamError)) throw error;
    });
    if (!root) continue;
    modules.push(
      dir.write(`${modules.length}.ts`, typesOf(root, typeNameFor(name))),
    );
  }
  assert.ok(modules.length > 140, `${modules.length}`);
  const config = join(PROJECT, "deno.json");
  const { code, stderr } = await execute(Deno.execPath(), [
    "check",
    "-q",
    "--config",
    config,
    ...modules,
  ], { cwd });
  assert.equal(code, 0, stderr);
});
