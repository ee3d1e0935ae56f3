import assert from "node:assert/strict";
import * as fc from "fast-check";
import { hash40, Param, PathError } from "../../mod.ts";
import { formatPath, parsePath, pathOf } from "../../lib/tree/mod.ts";
import { allNodes, anyTree, seeded } from "../support/trees.ts";

const root = Param.struct([
  ["rows", [
    {
      kind: Param.hash("heron"),
      weight: Param.f32(0.1),
      city: "Le Mans, FR",
      on: true,
    },
    { kind: Param.hash("newt"), weight: Param.f32(64), city: "Oslo", on: true },
  ]],
  ["a.b", 1],
  [hash40("hashed"), 2],
  ["twice", 3],
  ["twice", 4],
]);

Deno.test("each kind of step selects what it says", () => {
  const hex = `0x${hash40("hashed").toString(16)}`;
  const cases = {
    "rows[-1].city": ["Oslo"],
    "rows[*].weight": ["0.1", "64.0"],
    "rows.*.on": ["true", "true"],
    "rows[kind=newt].city": ["Oslo"],
    "rows[weight=0.1].city": ["Le Mans, FR"],
    'rows[ on = TRUE , city = "Le Mans, FR" ].weight': ["0.1"],
    '["a.b"]': ["1"],
    "hashed": ["2"],
    [hex]: ["2"],
    "twice": ["3", "4"],
    "twice#0": ["3"],
    '.["twice"]#-1': ["4"],
    "rows[kind=badger]": [],
    "rows[weight=heavy]": [],
    "nothing.here[0]": [],
  };
  for (const [path, values] of Object.entries(cases)) {
    assert.deepEqual(root.select(path).map(String), values, path);
  }
  assert.ok(root.at("") === root && root.at(".") === root);
});

Deno.test("a miss says where it stopped, and what is near", () => {
  const cases = {
    "rows[0].wieght":
      "Cannot find wieght in rows[0]: the nearest keys are weight",
    "rows[0].zzz":
      "Cannot find zzz in rows[0]: its keys are kind, weight, city, on",
    "rows[2]": "Cannot find [2] in rows: it is a list of 2",
    "rows[city=Olso]":
      "Cannot find [city=Olso] in rows: the nearest values are Oslo",
    "rows[cty=Oslo]": "Cannot find cty in rows[0]: the nearest keys are city",
    "rows[0].on.x": "Cannot find x in rows[0].on: it is a bool",
    "twice#2": "Cannot find twice#2 in the root: repeats run from #0 to #1",
    "twice":
      "Cannot find a single twice in the root: it matches twice#0, twice#1",
  };
  for (const [path, message] of Object.entries(cases)) {
    assert.throws(() => root.at(path), { name: "PathError", message });
  }
});

Deno.test("a malformed path is refused with the position", () => {
  for (
    const path of [
      "a..b",
      "a.",
      "a[",
      "a[1",
      'a["b',
      "a[b",
      "a]",
      "a b",
      "a#",
      "a[]",
      '["\\q"]',
      "a[b=1,]",
    ]
  ) {
    assert.throws(
      () => root.select(path),
      (e) => e instanceof PathError && /at character \d/.test(e.message),
      path,
    );
  }
});

Deno.test("every printed path can be pasted back", () => {
  const oddKeys = fc.array(
    fc.oneof(
      fc.string({ unit: "binary" }),
      fc.string(),
      fc.constantFrom("0x1", "0xzz", "1", " "),
      fc.nat(),
    ),
  )
    .map((keys) => Param.struct(keys.map((key) => [key, [1]])));
  fc.assert(
    fc.property(fc.oneof(anyTree, oddKeys), (tree) => {
      for (const node of allNodes(tree)) {
        assert.ok(tree.at(node.path) === node, node.path);
        assert.equal(formatPath(parsePath(node.path)), pathOf(node));
        assert.ok(tree.at(pathOf(node)) === node, pathOf(node));
      }
    }),
    seeded(500),
  );
});

Deno.test("a miss says how to write what was probably meant", () => {
  assert.throws(() => root.at("rows.0"), /Pick items with \[0\]$/);
  assert.throws(() => root.at("rows.weight"), /with \[0\] or \[\*\]$/);
  assert.throws(() => root.get("rows[0].weight"), /which at\(\) follows$/);
});

Deno.test("an operator that paths lack is refused", () => {
  for (const test of ["w==1", "w == 1", "a=1,w<>2", "w!==1", "w>"]) {
    assert.throws(() => root.select(`rows[${test}]`), /expected a value/);
  }
  for (const [key, text] of [["a!", "=1"], ["<", "a>b"], ["a", "b==c"]]) {
    const steps = [{ kind: "filter" as const, tests: [{ key, text }] }];
    assert.deepEqual(parsePath(formatPath(steps)), steps);
  }
});

Deno.test("a hint spells a key as a path must", () => {
  const root = Param.from({ q: { 0: 5, 1: 6 }, p: { "ch01.v": 1, "a b": 2 } });
  for (
    const [path, hint] of [
      ["q[1]", "Pick members by key, as in q.1"],
      ["q[7]", "Pick members by key, as in q.0"],
      ["p[0]", 'Pick members by key, as in p["ch01.v"]'],
      ["p.ch01.v", 'the nearest keys are ["ch01.v"]'],
      ["**.ch01.v", 'the nearest keys are ["ch01.v"]'],
      ["p.ab", 'the nearest keys are ["a b"]'],
      ["p.zzzzz", 'its keys are ["ch01.v"], ["a b"]'],
    ]
  ) {
    assert.throws(
      () => root.at(path),
      ({ message }) => message.endsWith(hint),
      path,
    );
  }
});
