import assert from "node:assert/strict";
import { paramkit, tempDir } from "../support/mod.ts";

Deno.test("a rule broken by an edit of a commit names the line that is written", async () => {
  using dir = tempDir();
  const run = (line) => paramkit(line.split(" "), { cwd: dir.path });
  dir.write("p.json", '{\n\n\n  // Note\n  "a": 1, "b":\n\n 2\n}\n');
  dir.write("r.json", '{ "b": { "range": { "max": 5 } } }');
  await run("commit lab.db p.json -m x");
  const { stderr } = await run("set lab.db@1 b 9 -o out.json --rules r.json");
  assert.match(stderr, /out\.json:7:2: b 9 > max 5/);
});
