import assert from "node:assert/strict";
import * as fc from "fast-check";
import { decode, encode, type Param } from "../../../mod.ts";
import { placeOf } from "../../../lib/plugin/mod.ts";
import { scan } from "../../../plugins/json/scan.ts";

const read = async (text: string | Uint8Array) =>
  (await decode(text, { format: "json" })).toJSON();

const sample = <T>(from: fc.Arbitrary<T>, numRuns: number) =>
  fc.sample(from, { numRuns, seed: 8, unbiased: true });

const usual = fc.oneof(
  fc.integer().map(String),
  fc.double({ min: 1e-40, max: 1e9, noNaN: true }).map(String),
  fc.constantFrom("2.0", "-1E3", "1.5e+2", "0", "-0.25", "9007199254740991"),
);
const odd = [
  "-0",
  "-0.0",
  "9007199254740993",
  "9e99",
  "NaN",
  '"]"',
  "[1]",
  "null",
];

Deno.test("a long list of numbers reads as it does item by item", async () => {
  const lists = fc.tuple(
    fc.array(usual, { minLength: 10, maxLength: 40 }),
    fc.subarray(odd, { maxLength: 1 }),
    fc.constantFrom(",", ", ", " ,\r\n\t"),
  );
  const seen = (node: Param) => [node.type, node.toJSON(), placeOf(node)];
  for (const [items, rest, comma] of sample(lists, 300)) {
    // A comment keeps the list from the fast way.
    const [fast, plain] = await Promise.all(
      ["    ", "/**/"].map((gap) =>
        decode(`[[${[...items, ...rest].join(comma)}${gap}], 7]`, {
          format: "json",
        })
      ),
    );
    (fast.toJSON() as number[][])[0].fill(0);
    assert.deepEqual(fast.toJSON(), plain.toJSON());
    assert.deepEqual(
      fast.select("[0][*]").map(seen),
      plain.select("[0][*]").map(seen),
    );
    assert.deepEqual(seen(fast.get(1)).slice(0, 2), ["int", 7]);
    const [a, b] = await Promise.all([fast, plain].map(async (root) => {
      root.get(0).delete(3);
      return new TextDecoder().decode(await encode(root, { format: "json" }));
    }));
    assert.equal(a, b.replace("/**/", "    "));
  }
});

Deno.test("a fault in a long list of numbers is told at its place", async () => {
  const start = `[${"1.5,".repeat(50)}`;
  for (
    const [fault, past] of [["01]", 0], ["1e999]", 0], ["1.]", 2], [
      "1",
      1,
    ]] as const
  ) {
    await assert.rejects(read(start + fault), {
      column: start.length + past + 1,
    });
  }
  const bounds = { depth: 9, nodes: 51 };
  const context = { error: (message: string) => new Error(message) } as never;
  assert.equal(
    scan(`${start.slice(0, -1)}]`, undefined, context, bounds).lists.size,
    1,
  );
  assert.throws(
    () => scan(`${start}1]`, undefined, context, bounds),
    /limit of 51/,
  );
});

Deno.test("plain values are those of JSON.parse, in any layout and encoding", async () => {
  const values = sample(fc.jsonValue({ stringUnit: "grapheme" }), 300);
  const safe = (_: string, value: unknown) =>
    typeof value === "number" ? value % 1e15 + 0 : value;
  for (const [at, value] of values.entries()) {
    const text = JSON.stringify([value], safe, at % 9);
    assert.deepEqual(await read(text), JSON.parse(text));
    assert.deepEqual(await read(`\ufeff${text}`), JSON.parse(text));
  }
  // These keys have one length, and the same first and last letters.
  const alike = [{ axb: 1, ayb: 2, "": 3 }, { ayb: [0.5, NaN], axb: [] }];
  assert.deepEqual(
    await read(JSON.stringify(alike).replace("null", "NaN")),
    alike,
  );
  await assert.rejects(read('{"ab": 1, "a\\u0062": 2}'), /ab/);
});
