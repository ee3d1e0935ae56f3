// A model within the limits that outgrows the heap is refused, and V8 does not crash.
import assert from "node:assert/strict";
import { CLI, execute, tempDir } from "../support/mod.ts";

Deno.test("filling more values than the heap holds is refused", async () => {
  using dir = tempDir();
  const day = { type: "int", validators: { range: { min: 0, max: 2999 } } };
  const defaults = { schema: { labels: { day } } };
  for (let i = 0; i < 3000; i++) {
    const value = [{ day: 0, value: 1 }];
    defaults[`p${i}`] = { title: "", type: "int", value };
  }
  const { code, stderr } = await execute(Deno.execPath(), [
    ...CLI.toSpliced(1, 0, "--v8-flags=--max-old-space-size=256"),
    "adjust",
    dir.write("defaults.json", JSON.stringify(defaults)),
    "--extend=day",
  ]);
  assert.equal(code, 1, stderr.slice(0, 500));
  assert.match(stderr, /limit of 256 MB of memory/);
});
