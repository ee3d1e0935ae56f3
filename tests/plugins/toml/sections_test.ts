// Reading one section at a time must agree with the library's reading of the whole.
import assert from "node:assert/strict";
import fc from "fast-check";
import { readBySection, readWhole } from "../../../plugins/toml/read.ts";

const shown = (members) =>
  JSON.stringify(members, (key, value) => key === "value" ? `${value}` : value);

const path = fc.array(fc.constantFrom("a", "b", '"a"'), {
  minLength: 1,
  maxLength: 3,
}).map((names) => names.join("."));
const value = fc.constantFrom(
  ...["1", "'é😀'", "[1, {a = 2}]", "{}", "{a.b = 1}"],
  ...["'''\n[a]\n'''", "[\n[1]\n]", "[\n[1],\n[2],\n]"],
);
const line = fc.oneof(
  path.map((path) => `[${path}]`),
  path.map((path) => `[[${path}]] # note`),
  path.map((path) => `  [[${path}]]`),
  fc.tuple(path, value).map((pair) => pair.join(" = ")),
);

Deno.test("seeded texts are read by section as they are read whole, or not at all", () => {
  let read = 0;
  const lines = fc.array(line, { maxLength: 6 });
  fc.assert(
    fc.property(lines, fc.constantFrom("\n", "\r\n"), (lines, newline) => {
      const text = `${lines.join("\n")}\n`.replaceAll("\n", newline);
      const members = readBySection(text, "1.1");
      if (!members) return;
      read++;
      assert.equal(shown(members), shown(readWhole(text, "1.1")));
    }),
    { seed: 1, numRuns: 4000 },
  );
  assert.ok(read > 1500, `${read}`);
});

Deno.test("nested arrays of tables are read by section", () => {
  const text = "[[a]]\n[a.b]\n[[a.c]]\n[[a]]\n[[a.c]]\n[[a.c]]\n[a.b]\n";
  assert.deepEqual(
    readBySection(text, "1.1").map(({ path }) => path.join(".")),
    ["a.0", "a.0.b", "a.0.c.0", "a.1", "a.1.c.0", "a.1.c.1", "a.1.b"],
  );
});
