import assert from "node:assert/strict";
import { execute, tempDir } from "../support/mod.ts";

Deno.test("a timer keeps the process alive until it fires or is disposed", async () => {
  using dir = tempDir();
  const script = dir.write(
    "main.ts",
    `import { after, nextTurn } from "${
      import.meta.resolve("../../lib/startup/timer.ts")
    }";
     after(60_000, () => console.log("late"))[Symbol.dispose]();
     after(50, () => console.log("fired"));
     gc();
     await nextTurn();
     console.log("turned");`,
  );
  const args = ["run", "--v8-flags=--expose-gc", "--no-code-cache", script];
  const { stdout, stderr } = await execute(Deno.execPath(), args);
  assert.deepEqual(
    stdout.trim().split("\n").sort(),
    ["fired", "turned"],
    stderr,
  );
});
