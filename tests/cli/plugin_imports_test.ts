import assert from "node:assert/strict";
import { workshop } from "../sandbox/support.ts";

Deno.test("a plugin's bare imports are found in its own deno.json", async () => {
  using dir = workshop();
  dir.write(
    "kv/deno.jsonc",
    `// A comment
    { "imports": { "table": "npm:papaparse@5.7.2", "shared/": "../shared/" } }`,
  );
  dir.write(
    "shared/split.ts",
    `import Papa from "table";
    export const split = (text) => Papa.parse(text, { delimiter: "=" }).data[0];`,
  );
  dir.write(
    "kv/src/mod.ts",
    `import { Param } from "@paramkit/core/plugin";
    import { split } from "shared/split.ts";
    export default { name: "kv", codecs: [{
      name: "kv", extensions: [".kv"],
      decode: (_, context) => Param.from(Object.fromEntries([split(context.text())])),
      encode: (root) => Object.entries(root.toJSON())[0].join("="),
    }] };`,
  );
  dir.write("in/a.kv", "a=b");
  const plugin = "--plugin=kv/src/mod.ts";
  const got = await dir.cli(["get", plugin, "in/a.kv", "a"]);
  assert.equal(got.stdout, "b\n", got.stderr);
  const tried = await dir.attempt({
    value: `load("in/a.kv")`,
    bare: `import("table")`,
    file: `import("../kv/deno.jsonc", { with: { type: "text" } })`,
  }, [plugin, "--allow-read=in"]);
  assert.equal(tried.value, '{"a":"b"}');
  assert.match(tried.bare, /^! .*may import only its own folder/);
  assert.match(tried.file, /^! .*outside the script's folder/);
});
