// Passing over equal YAML text must give what opening every node gives.
import assert from "node:assert/strict";
import * as fc from "fast-check";
import { Origin } from "../../../lib/plugin/mod.ts";
import { isExpanded } from "../../../lib/tree/mod.ts";
import { decode, diff, encode, merge } from "../../../mod.ts";
import { seeded } from "../../support/trees.ts";

/** The choices for each part of a file. Many change the meaning of text elsewhere. */
const PARTS = [
  ["", "%YAML 1.1\n", "%YAML 1.2\n"],
  ["%TAG !e! tag:a,2000:\n---\n", "%TAG !e! tag:b,2000:\n---\n"],
  ["base: &b {x: 1}\n", "base: &b {x: 2}\n", "base: &b !t {x: 1}\n"],
  ["n: &n 1\n", "n: &n 2\n", "n: &n no\n"],
  ["alias:\n  - *n\n  - [*b]\n", "alias:\n- *n\n- [*b]\n"],
  ["merged:\n  <<: *b\n  y: 1\n", "merged:\n  <<: {x: 1}\n  y: 1\n"],
  ["tags: [!e!u 1]\n", "tags: !t [1]\n", "tags: !u [1]\n", "tags: [1]\n"],
  ["old:\n  a: no\n  b: 010\n", "old:\n    a: no\n    b: 010\n"],
  [
    "text:\n  a: |+\n    x\n",
    "text:\n  a: |+\n    x\n\n",
    "text:\n  a: >\n    x\n",
  ],
  ["deep:\n  - a:\n    b: 1\n", "deep:\n- a:\n    b: 1\n"],
  ["fold:\n  - a\n  - b\n", "fold:\n- a\n  - b\n", "fold: [a: 1]\n"],
  ["end:\n  a:\n", "end:\n  a: ~\n", "end:\n  a: &z\n", "end:\n  a:\n  - 1\n"],
  ["", "---\n[no]\n", "...\n%YAML 1.1\n---\n[no]\n", "---\n[on]\n"],
];
const format = "yaml";

async function outcome(texts, isPlain) {
  const said = [], onWarning = (text) => void said.push(text);
  const [base, ...sides] = await Promise.all(texts.map(async (text) => {
    const tree = await decode(text, { format });
    if (isPlain) Origin.of(tree).matches = undefined;
    return tree;
  }));
  const changes = diff(base, sides[0], { onWarning });
  const { tree, conflicts } = merge(base, sides, { prefer: "last", onWarning });
  const bytes = await encode(tree, { format, onWarning }).catch(String);
  return [JSON.stringify([changes, conflicts, said]), bytes];
}

Deno.test("yaml: diff and merge give what the plain path gives", () => {
  const picks = fc.tuple(...PARTS.map((part) => fc.nat(part.length - 1)));
  const edits = fc.array(fc.tuple(fc.nat(PARTS.length - 1), fc.nat(3)), {
    minLength: 1,
    maxLength: 3,
  });
  return fc.assert(
    fc.asyncProperty(picks, edits, edits, async (base, ...sides) => {
      const texts = [[], ...sides].map((side) => {
        const own = new Map(side);
        return PARTS.map((part, at) =>
          part[(own.get(at) ?? base[at]) % part.length]
        ).join("");
      });
      assert.deepEqual(await outcome(texts, false), await outcome(texts, true));
    }),
    seeded(200),
  );
});

Deno.test("yaml: a container of the same text is not opened", async () => {
  const [a, b] = await Promise.all(
    [1, 2].map((n) => decode(`same:\n  x: [1]\nn: ${n}\n`, { format })),
  );
  assert.deepEqual(diff(a, b).map(({ path }) => path), ["n"]);
  assert.equal(isExpanded(a.get("same")), false);
});
