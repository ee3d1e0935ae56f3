// Containers that are passed over and read later must come out as if read at once.
import assert from "node:assert/strict";
import fc from "fast-check";
import { parse } from "../../../plugins/yaml/parse.ts";
import { Skimmer } from "../../../plugins/yaml/skim.ts";

const describe = (syntax) => ({
  ...syntax,
  parent: syntax.parent?.start,
  target: syntax.target?.start,
  keySyntax: syntax.keySyntax && describe(syntax.keySyntax),
  members: syntax.members?.map(describe),
});

function outcome(text) {
  const warnings = [];
  const context = {
    error: (message, place) => ({ message, place }),
    warn: (...warning) => warnings.push(warning),
  };
  try {
    const { root } = parse(text, undefined, context);
    return { warnings: [...warnings], root: describe(root) };
  } catch (error) {
    if (error instanceof Error) throw error;
    return error;
  }
}

function assertAgrees(text) {
  const { skim } = Skimmer.prototype, found = outcome(text);
  Skimmer.prototype.skim = () => false;
  try {
    assert.deepEqual(found, outcome(text));
  } finally {
    Skimmer.prototype.skim = skim;
  }
  return found;
}

const KEYS = [..."abcdef", "'a'", '"\\x61"', "<<", "a b", "[a]", "&k a", "? a"];
const SCALARS = [
  ...["1", "x y", "'q'", '"a\\n"', "''", "", "[]", "{ }", "[1, ]", "{a}"],
  ...["{a: }", "[a: 1]", "[{a: 1}: 2]", "[? a]", "&x 1", "*x", "!!int 1"],
];
const pick = (list) => fc.constantFrom(...list);
const some = (item) => fc.array(item, { minLength: 1, maxLength: 3 });
const indented = (text) => text.replaceAll("\n", "\n  ");

const { block } = fc.letrec((tie) => ({
  flow: fc.oneof(
    { maxDepth: 3 },
    pick(SCALARS),
    fc.tuple(some(tie("flow")), pick(["", ",", " # ]\n "]))
      .map(([items, end]) => `[${items.join(", ")}${end}]`),
    some(fc.tuple(pick(KEYS), tie("flow")))
      .map((pairs) => `{${pairs.map((pair) => pair.join(": ")).join(", ")}}`),
  ),
  value: fc.oneof(
    { maxDepth: 3 },
    tie("flow"),
    pick(["1 # note", "|\n  x\n", ">+\n  x\n\n", "x\n  y", "&x {z: 1}"]),
    tie("block").map(indented),
  ),
  block: fc.oneof(
    some(tie("value")).map((items) => items.map((v) => `\n- ${v}`).join("")),
    some(fc.tuple(pick(KEYS), tie("value")))
      .map((pairs) => pairs.map(([key, v]) => `\n${key}: ${v}`).join("")),
  ),
}));

Deno.test("seeded texts are read alike with and without skimming", () => {
  let valid = 0;
  const start = pick(["", "%YAML 1.1\n---", "- [1]\n---"]);
  fc.assert(
    fc.property(start, block, pick(["\n", "\r\n"]), (start, text, newline) => {
      if (assertAgrees((start + text).replaceAll("\n", newline)).root) valid++;
    }),
    { seed: 1, numRuns: 1500 },
  );
  assert.ok(valid > 500, `${valid}`);
});

Deno.test("wide and deep containers are read alike with and without skimming", () => {
  for (const count of [63, 64, 65, 66]) {
    const keys = Array.from({ length: count }, (_, i) => `k${i}: {k0: 1}`);
    assert.equal(assertAgrees(`- {${keys}, k0: 2}`).warnings.length, 1);
  }
  for (const depth of [7, 8, 9, 256, 257]) {
    const { root } = assertAgrees("[".repeat(depth) + "]".repeat(depth));
    assert.equal(root?.height, depth <= 256 ? depth : undefined);
  }
});
