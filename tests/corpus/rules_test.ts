import assert from "node:assert/strict";
import { load } from "../../mod.ts";
import { corpus } from "../support/corpus.ts";
import { paramkit, tempDir } from "../support/mod.ts";

Deno.test("a rule file stops a script from saving an out-of-range value into a real .prc", async () => {
  using dir = tempDir();
  const original = Deno.readFileSync(
    corpus("prc", "fighter_param_wubor_2021.prc"),
  );
  const file = dir.write("game/fighter_param.prc", original);
  dir.write(
    "rules.json",
    `{"fighter_param_table[*].jump_count_max": {"range": {"min": 1, "max": 10}}}`,
  );
  dir.write(
    "mod.ts",
    `import { load, save } from "@paramkit/core";
     const root = await load("game/fighter_param.prc");
     root.at("fighter_param_table[33].jump_count_max").value = Number(Deno.args[0]);
     await save(root, "game/fighter_param.prc");`,
  );
  const run = (jumps: string) =>
    paramkit([
      "run",
      "--allow-read=game",
      "--allow-write=game",
      "--rules",
      "rules.json",
      "mod.ts",
      jumps,
    ], { cwd: dir.path });

  const refused = await run("99");
  assert.equal(refused.code, 1);
  assert.match(
    refused.stderr,
    /fighter_param\.prc: byte \d+: \S+\[33\]\S+ 99 > max 10/,
  );
  assert.deepEqual(Deno.readFileSync(file), original);

  assert.equal((await run("8")).code, 0);
  assert.equal(
    (await load(file)).at("fighter_param_table[33].jump_count_max").value,
    8,
  );
});
