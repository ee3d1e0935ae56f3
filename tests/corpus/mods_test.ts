import assert from "node:assert/strict";
import { globSync } from "node:fs";
import { decode, encode, load } from "../../mod.ts";
import { corpus } from "../support/corpus.ts";
import { allNodes } from "../support/trees.ts";

const FILES = globSync("**/*.{bin,msbt,xmsbt}", { cwd: corpus("mods") });

Deno.test("every file of the mods saves to its bytes, also with each node set to itself", async () => {
  assert.equal(FILES.length, 11);
  for (const name of FILES) {
    const bytes = Deno.readFileSync(corpus("mods", name));
    const root = await load(corpus("mods", name), { onWarning: assert.fail });
    assert.deepEqual(await encode(root), bytes, name);
    for (const node of allNodes(root)) {
      if (node.type === "list" || node.type === "struct") node.sort(() => 0);
      else node.update((value) => value);
    }
    // An option makes the codec run, even if no edit was noted.
    assert.deepEqual(await encode(root, { formatOptions: {} }), bytes, name);
  }
});

Deno.test("a mod's binaries are rebuilt to their bytes from plain JSON", async () => {
  for (const name of FILES.filter((name) => !name.endsWith(".xmsbt"))) {
    const bytes = Deno.readFileSync(corpus("mods", name));
    const json = await encode(await decode(bytes), { format: "json" });
    const format = name.endsWith(".bin") ? "motion-list" : "msbt";
    const plain = await decode(json, { format: "json" });
    assert.deepEqual(await encode(plain, { format }), bytes, name);
  }
});
