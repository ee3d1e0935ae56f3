import assert from "node:assert/strict";
import { paramkit, tempDir } from "../support/mod.ts";

Deno.test("set checks the rules on the paths that follow an anchor", async () => {
  using dir = tempDir();
  const text = "base: &b {lr: 1}\nrun: *b\n", file = dir.write("a.yaml", text);
  const rules = dir.write("r.json", '{ "run.lr": { "range": { "max": 2 } } }');
  const { code, stderr } = await paramkit([
    "set",
    file,
    "base.lr",
    "9",
    "--rules",
    rules,
  ]);
  assert.match(stderr, /run\.lr 9 > max 2/);
  assert.deepEqual([code, dir.read("a.yaml")], [1, text]);
});

Deno.test("diff --exit-code counts a changed tag", async () => {
  using dir = tempDir();
  const files = ["A", "B"].map((tag) =>
    dir.write(`${tag}.yaml`, `a: !${tag} 1\n`)
  );
  const { code, stderr } = await paramkit(["diff", ...files, "--exit-code"]);
  assert.match(stderr, /the tag !B in place of the tag !A/);
  assert.equal(code, 1);
});
