import assert from "node:assert/strict";
import { join } from "node:path";
import { pathToFileURL } from "node:url";
import { execute, PROJECT, tempDir } from "../support/mod.ts";

/** Bundles a module, and runs the result in a folder of its own. */
async function runBundled(entry: string) {
  using dir = tempDir();
  const bundle = ["bundle", "--no-check", "-o", dir.at("all.js"), entry];
  const made = await execute(Deno.execPath(), bundle, { cwd: PROJECT });
  assert.equal(made.code, 0, made.stderr);
  return await execute(Deno.execPath(), ["run", "-A", "all.js"], {
    cwd: dir.path,
  });
}

Deno.test("a program that uses the library can be bundled", async () => {
  using dir = tempDir();
  const { stdout, stderr } = await runBundled(dir.write(
    "app.ts",
    `import { load, save } from "${pathToFileURL(join(PROJECT, "mod.ts"))}";
    await save([{ n: 1 }], "a.csv");
    console.log(JSON.stringify(await load("a.csv")));`,
  ));
  assert.equal(stdout, '[{"n":1}]\n', stderr);
});

Deno.test("a bundle of the command says why it cannot run", async () => {
  const { code, stderr } = await runBundled("cli.ts");
  assert.equal(code, 1);
  assert.match(stderr, /^error: .*cannot be bundled. Use "deno install"/);
});
