import assert from "node:assert/strict";
import * as fc from "fast-check";
import {
  decode,
  encode,
  hash40,
  load,
  Param,
  ParamDict,
} from "../../../mod.ts";
import { PROJECT, textOf } from "../../support/mod.ts";
import { anyScalar, anyTree, edits, seeded } from "../../support/trees.ts";

const TYPED = { format: "param-json" };

Deno.test("any tree goes through the typed form whole, and again after edits", async () => {
  await fc.assert(
    fc.asyncProperty(
      fc.oneof(anyTree, anyScalar),
      edits(anyScalar, anyTree),
      async (tree, edit) => {
        const bytes = await encode(tree, TYPED);
        JSON.parse(textOf(bytes));
        const root = await decode(bytes);
        assert.ok(root.equals(tree, { ordered: true }));
        edit(root);
        const edited = await encode(root);
        assert.ok((await decode(edited)).equals(root, { ordered: true }));
        // A root that seems reshaped takes the plain way, which must agree.
        if (root.type === "struct") root.sort(() => 0);
        assert.equal(textOf(await encode(root)), textOf(edited));
      },
    ),
    seeded(300),
  );
});

Deno.test("class names are kept", async () => {
  const root = await decode(await encode([new ParamDict({ a: 1 })], TYPED));
  assert.equal(root.get(0).className, "ParamDict");
});

Deno.test("an edit keeps the comments and layout of a typed file", async () => {
  const text = (middle) =>
    `{"paramkit": 1, "root": {"struct": [\n  {"hashKey": "a",  "f32": 1.50}, // keep\n${middle}\n]}}`;
  const root = await decode(text('  {"key": "b", "u8": 1}'));
  root.set("b", 2).set("c", Param.i8(3));
  assert.equal(
    textOf(await encode(root)),
    text('  {"key": "b", "u8": 2},\n  {"key": "c", "i8": 3}'),
  );
});

Deno.test("a malformed or newer typed file is refused with its place", async () => {
  const wrap = (root) => `{"paramkit": 1, "root":\n${root}}`;
  const cases = [
    [
      '{"paramkit": 2, "root": {}}',
      /1:1: .*version 2, which needs a newer paramkit/,
    ],
    ["[]", /1:1: .*expected \{"paramkit": 1/],
    [wrap('{"u8": 256}'), /2:8: .*from 0 to 255/],
    [wrap('{"u9": 1}'), /2:1: .*found u9/],
    [wrap('{"u8": 1, "u8": 2}'), /given twice/],
    [wrap('{"u8": []}'), /a value of type u8/],
    [wrap('{"list": 1}'), /needs an array/],
    [wrap('{"struct": [{"u8": 1}]}'), /2:13: .*needs a "key"/],
  ];
  for (const [text, message] of cases) {
    await assert.rejects(decode(text, { file: "x.param.json" }), {
      name: "FormatError",
      message,
    });
  }
});

Deno.test("a file of version 1 opens whole", async () => {
  const root = await load(`${PROJECT}/tests/fixtures/version_1.param.json`);
  const expected = Param.struct([
    ["sized", [
      Param.i8(-1),
      Param.u8(1),
      Param.i16(-2),
      Param.u16(2),
      Param.i32(-3),
      Param.u32(3),
      Param.f32(0.1),
    ]],
    [hash40("kind"), Param.hash("heron")],
    ["twice", [
      true,
      null,
      "é\n",
      2n ** 70n,
      5,
      Param.f64(5),
      -0,
      NaN,
      -Infinity,
    ]],
    [
      "twice",
      new ParamDict({
        day: Param.date("2026-04-01"),
        at: Param.datetime("2026-04-01T12:00:00.000001Z"),
        f: Param.quantity(5.1, "mV / s"),
      }),
    ],
  ]);
  assert.ok(root.equals(expected, { ordered: true }));
});
