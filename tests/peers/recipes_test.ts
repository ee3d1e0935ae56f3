import assert from "node:assert/strict";
import { delimiter, join } from "node:path";
import { corpus } from "../support/corpus.ts";
import { CLI, PROJECT, tempDir } from "../support/mod.ts";
import { python } from "../support/python.ts";

Deno.test("the recipes for working beside Python run as the page has them", async () => {
  using dir = tempDir();
  for (const name of ["policy_current_law.json", "growfactors.csv"]) {
    Deno.copyFileSync(
      corpus("paramtools", "tax-calculator", name),
      dir.at(name),
    );
  }
  const command = [Deno.execPath(), ...CLI].map((word) => `'${word}'`).join(
    " ",
  );
  Deno.chmodSync(
    dir.write("bin/paramkit", `#!/bin/sh\nexec ${command} "$@"\n`),
    0o755,
  );
  const PATH = [dir.at("bin"), Deno.env.get("PATH")].join(delimiter);
  const page = join(PROJECT, "docs/beside-python.md");
  const ran = await python("tests/peers/recipes_peer.py", [page], {
    cwd: dir.path,
    env: { PATH },
  });
  const fences = Deno.readTextFileSync(page).match(/(?<=^```)\w+/gm);
  assert.deepEqual(ran.trim().split("\n"), fences);
});
