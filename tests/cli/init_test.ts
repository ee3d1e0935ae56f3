import assert from "node:assert/strict";
import { execute, paramkit, tempDir } from "../support/mod.ts";

for (
  const [kind, shown] of [["mod", /jumps +2 -> 3/], [
    "plugin",
    /^1.5\n$/,
  ]] as const
) {
  Deno.test(`init ${kind} makes a start that is typed, tested and works`, async () => {
    using dir = tempDir();
    const made = await paramkit(["init", kind, "new/My Start"], {
      cwd: dir.path,
    });
    const cwd = dir.at("new/My Start");
    for (
      const args of [["check"], ["test", "-A", "--no-check"], [
        "fmt",
        "--check",
      ], [
        "lint",
      ]]
    ) {
      const { code, stdout, stderr } = await execute(Deno.execPath(), args, {
        cwd,
      });
      assert.equal(code, 0, stdout + stderr);
    }
    const advised = /paramkit (.*)\n$/.exec(made.stderr)![1].split(" ");
    assert.match((await paramkit(advised, { cwd })).stdout, shown);
  });
}

Deno.test("init overwrites nothing", async () => {
  using dir = tempDir();
  dir.write("mod.ts", "mine");
  const { code, stderr } = await paramkit(["init", "mod", dir.path]);
  assert.equal(code, 1);
  assert.match(stderr, /would overwrite mod.ts/);
  assert.deepEqual([dir.list(), dir.read("mod.ts")], [["mod.ts"], "mine"]);
  assert.equal((await paramkit(["init", "mood", dir.path])).code, 2);
});
