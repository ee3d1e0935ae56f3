// A file within the limits that outgrows the heap is refused, and V8 does not crash.
import assert from "node:assert/strict";
import { CLI, execute, tempDir, textOf } from "../support/mod.ts";

const inSmallHeap = (cwd: string, args: string[]) =>
  execute(Deno.execPath(), [
    ...CLI.toSpliced(1, 0, "--v8-flags=--max-old-space-size=128"),
    ...args,
  ], { cwd });

const list = (item: string, count: number, first = item, last = item) =>
  `[${first},${`${item},`.repeat(count)}${last}]`;

const CASES: Record<string, string[]> = {
  "numbers": ["1", "2"],
  "rows": ['{"a":1,"b":2}', '{"a":1,"b":3}'],
};
const MERGE = "merge base.json a.json b.json -o out.json".split(" ");

for (const [name, [item, other]] of Object.entries(CASES)) {
  Deno.test(`a merge of a million ${name} fits a small heap if few differ`, async () => {
    using dir = tempDir();
    dir.write("base.json", list(item, 1e6));
    dir.write("a.json", list(item, 1e6, other));
    dir.write("b.json", list(item, 1e6, item, other));
    const { code, stderr } = await inSmallHeap(dir.path, MERGE);
    assert.equal(code, 0, stderr.slice(0, 500));
    assert.ok(textOf(dir.bytes("out.json")) === list(item, 1e6, other, other));
  });
}

Deno.test("a merge of too many edits for the heap is refused", async () => {
  using dir = tempDir();
  dir.write("base.json", list("1", 4e5));
  dir.write("a.json", list("2", 4e5));
  dir.write("b.json", list("3", 4e5));
  const { code, stderr } = await inSmallHeap(dir.path, MERGE);
  assert.equal(code, 1, stderr.slice(0, 500));
  assert.match(stderr, /^error: \w+\.json: .* limit of 128 MB of memory/);
  assert.throws(() => dir.bytes("out.json"));
});

Deno.test("a diff that fits the heap, but whose table does not, is refused", async () => {
  using dir = tempDir();
  dir.write("a.json", list("1", 110_000));
  dir.write("b.json", list("1.5", 110_000));
  const { code, stderr } = await inSmallHeap(dir.path, [
    "diff",
    "a.json",
    "b.json",
  ]);
  assert.equal(code, 1, stderr.slice(0, 500));
  assert.match(stderr, /^error: \w+\.json: .* limit of 128 MB of memory/);
});

Deno.test("a diff of many nodes fits a small heap if few of them differ", async () => {
  using dir = tempDir();
  const row = list("1", 1000);
  dir.write("a.json", list(row, 3000));
  dir.write("b.json", list(row, 3000, row, list("1", 1000, "2")));
  const { code, stdout, stderr } = await inSmallHeap(
    dir.path,
    ["diff", "a.json", "b.json"],
  );
  assert.equal(code, 0, stderr.slice(0, 500));
  assert.match(stdout, /\[3001\]\[0\] +1 -> 2/);
});

const MAKERS = {
  "copies": "kept.push(list.clone())",
  "new nodes": "kept.push(Param.from(plain))",
};

for (const [name, step] of Object.entries(MAKERS)) {
  Deno.test(`too many ${name} for the heap are refused`, async () => {
    using dir = tempDir();
    const script = dir.write(
      "fill.ts",
      `import { Param } from "${new URL("../../mod.ts", import.meta.url)}";
      const plain = Array(1000).fill({ a: 1 });
      const [list, kept] = [Param.from(plain), []];
      while (true) ${step};`,
    );
    const { code, stderr } = await execute(Deno.execPath(), [
      "run",
      "--v8-flags=--max-old-space-size=128",
      script,
    ]);
    assert.equal(code, 1, stderr.slice(0, 500));
    assert.match(stderr, /FormatError: .* limit of 128 MB of memory/);
  });
}
