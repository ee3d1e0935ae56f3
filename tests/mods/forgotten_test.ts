import assert from "node:assert/strict";
import { paramkit, tempDir } from "../support/mod.ts";

Deno.test("a folder merge without the game ends by saying so", async () => {
  using dir = tempDir();
  for (const [at, mod] of ["a", "b", "c"].entries()) {
    dir.write(`${mod}/p.json`, `{"n": ${at}}`);
  }
  dir.write("a/q.prcxml", "<struct/>");
  const { code, stderr } = await paramkit("merge a b c --dry-run".split(" "), {
    cwd: dir.path,
  });
  assert.equal(code, 1);
  assert.match(
    stderr,
    /Cannot merge the mods: .*Name the game's folder first\n$/,
  );
});
