import assert from "node:assert/strict";
import { pathToFileURL } from "node:url";
import { runMod } from "../../lib/run/mod.ts";
import { tempDir } from "../support/mod.ts";

const SAVES = `import { save } from "@paramkit/core";
console.log("hello");
await save({ a: 5 }, Deno.args[0]);`;

Deno.test("a failed run says by its code why it failed", async () => {
  using dir = tempDir();
  const options = { args: [dir.at("out/a.json")], write: [dir.at("out")] };
  const script = dir.write("m/mod.ts", SAVES);
  dir.write("m/rules.json", '{"a": {"range": {"max": 1}}}');
  dir.write("m/paramkit.json", '{"entry": "mod.ts", "rules": "rules.json"}');
  await assert.rejects(runMod(script, { args: options.args }), {
    code: "permission",
  });
  await assert.rejects(runMod(dir.at("m"), options), {
    code: "rules",
    message: /own rules refuse/,
  });
  const thrower = pathToFileURL(dir.write("t.ts", "throw 1;")).href;
  await assert.rejects(runMod(thrower), {
    name: "ScriptError",
    code: "script",
  });
  await assert.rejects(runMod(dir.write("n.ts", 'import "npm:ms";')), {
    message: /npm:ms in .*n\.ts: .*deno bundle/,
  });
  await assert.rejects(runMod(script, { plugins: [dir.at("m")] }), {
    message: /it is a folder/,
  });
});

Deno.test("a callback that rejects, or a warning under strict, writes nothing", async () => {
  using dir = tempDir();
  const script = dir.write("mod.ts", SAVES);
  const options = { args: [dir.at("a.json")], write: [dir.path] };
  async function onPrint() {
    await new Promise((go) => setTimeout(go, 300));
    throw new Error("late");
  }
  await assert.rejects(runMod(script, { ...options, onPrint }), /late/);
  dir.write(
    "mod.ts",
    `import { decode, save } from "@paramkit/core";
    await save(await decode("{}", { format: "json" }), Deno.args[0] + ".odd");`,
  );
  await assert.rejects(runMod(script, { ...options, strict: true }), {
    code: "strict",
    message: /\.odd/,
  });
  assert.deepEqual(dir.list(), ["mod.ts"]);
});
