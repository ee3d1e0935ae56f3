import assert from "node:assert/strict";
import { decode, merge, patch, PluginError, Registry } from "../../mod.ts";
import json from "../../plugins/json/mod.ts";
import { paramkit, tempDir } from "../support/mod.ts";

// Patches of lines such as `weight +5`, whose numbers are amounts to add.
const PLUGIN = `import { Param } from "@paramkit/core/plugin";
export default {
  name: "delta",
  codecs: [{
    name: "delta",
    extensions: [".delta"],
    decode: (_, context) => Param.struct(
      [...context.text().matchAll(/(\\w+) (\\S+)/g)].map((m) => [m[1], +m[2]]),
    ),
    encode: (root) => root.entries().map(([k, n]) => k + " " + n + "\\n").join(""),
  }],
  patchFormats: [{
    name: "delta",
    extensions: { ".delta": ".json" },
    apply(base, patch, context) {
      for (const [key, amount] of patch.entries()) {
        const [node] = base.getAll(key);
        if (node) context.set(node, Param.int(node.value + amount.value));
        else context.warn("No " + context.pathOf(base, key), { at: amount, group: "keys" });
      }
    },
    make: (base, edited) => Param.struct(
      edited.entries().map(([key, node]) => [key, node.value - base.get(key).value])
        .filter(([, amount]) => amount !== 0),
    ),
  }],
};`;

Deno.test("a plugin's patch format works with diff -o, set -o, patch and merge", async () => {
  using dir = tempDir();
  dir.write("delta.js", PLUGIN);
  dir.write("a.json", '{ "weight": 90, "jumps": 2 }');
  dir.write("b.json", '{ "weight": 95, "jumps": 2 }');
  dir.write("odd.delta", "speed 1\n");
  async function run(line: string) {
    const args = [...line.split(" "), "--plugin", "delta.js"];
    const { code, stderr } = await paramkit(args, { cwd: dir.at(".") });
    assert.equal(code, 0, stderr);
    return stderr;
  }
  await run("diff a.json b.json -o heavy.delta");
  assert.equal(dir.read("heavy.delta"), "weight 5\n");
  await run("set a.json jumps 5 -o jumpy.delta");
  assert.equal(dir.read("jumpy.delta"), "jumps 3\n");
  const said = await run("patch b.json heavy.delta odd.delta -o c.json");
  assert.equal(dir.read("c.json"), '{ "weight": 100, "jumps": 2 }');
  assert.match(said, /No speed/);
  await run("merge a.json heavy.delta jumpy.delta -o d.json");
  assert.equal(dir.read("d.json"), '{ "weight": 95, "jumps": 5 }');
});

Deno.test("a registry's patch format wins, and the default ones still apply", async () => {
  const doubling = {
    name: "prcx",
    extensions: { ".prcx": ".prc" },
    apply: (base, patch) => base.set("a", patch.get("a").value * 2),
  };
  const registry = new Registry([json, {
    name: "mine",
    patchFormats: [doubling],
  }]);
  const read = (file) => decode('{"a": 3}', { format: "json", file, registry });
  const [base, named] = [{ a: 1, b: 2 }, await read("x.prcx")];
  const options = { registry };
  assert.deepEqual(patch(base, named, options).toJSON(), { a: 6, b: 2 });
  assert.deepEqual(merge(base, [named], options).tree.toJSON(), { a: 6, b: 2 });
  assert.deepEqual(patch(base, named).toJSON(), { a: 3, b: 2 });
  const bare = await read(undefined);
  assert.deepEqual(patch(base, bare, options).toJSON(), { a: 3, b: 2 });
  // The same name again is no clash, but a format of the wrong shape is refused.
  registry.use({ name: "later", patchFormats: [doubling] });
  const patchFormats = [{ ...doubling, extensions: [".prcx"] }];
  assert.throws(() => registry.use({ name: "x", patchFormats }), PluginError);
});
