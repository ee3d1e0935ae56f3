// A text that its parser could not hold in the heap is refused before it is parsed.
import assert from "node:assert/strict";
import { CLI, execute, tempDir } from "../support/mod.ts";

const TEXTS = {
  "list.yaml": `a: [${"1,".repeat(3e6)}]`,
  "documents.yaml": "---\n".repeat(15e5),
  "list.toml": `a = [${"1,".repeat(2e6)}]`,
  "keys.toml": Array.from(
    { length: 9000 },
    (_, i) => `[k${i}${".a".repeat(200)}]\n`,
  ).join(""),
};

for (const [name, text] of Object.entries(TEXTS)) {
  Deno.test(`${name} is refused if it would outgrow the heap`, async () => {
    using dir = tempDir();
    const { code, stderr } = await execute(Deno.execPath(), [
      ...CLI.toSpliced(1, 0, "--v8-flags=--max-old-space-size=256"),
      "get",
      dir.write(name, text),
      "a",
    ]);
    assert.equal(code, 1, stderr.slice(0, 500));
    assert.match(stderr, /\.(yaml|toml): .* limit of 256 MB of memory/);
  });
}

const FITTING = {
  "sections.toml": "a = 1\n" + Array.from(
    { length: 1200 },
    (_, i) => `[t${i}]\nv = [${"1.5, ".repeat(50)}]\n`,
  ).join(""),
  "banners.toml": `${"#".repeat(78)}\n`.repeat(1500) + "a = 1\n",
};

for (const [name, text] of Object.entries(FITTING)) {
  Deno.test(`${name} is read, since it fits in the heap`, async () => {
    using dir = tempDir();
    const { code, stderr } = await execute(Deno.execPath(), [
      ...CLI.toSpliced(1, 0, "--v8-flags=--max-old-space-size=200"),
      "get",
      dir.write(name, text),
      "a",
    ]);
    assert.equal(code, 0, stderr.slice(0, 500));
  });
}
