import assert from "node:assert/strict";
import {
  decode,
  diff,
  encode,
  merge,
  type MergeOptions,
  Param,
  toPatch,
} from "../../mod.ts";
import { textOf } from "../support/mod.ts";

const merged = (base: object, sides: object[], options?: MergeOptions) =>
  merge(base, sides, options).tree?.toJSON();
const conflicts = (base: object, ...sides: object[]) =>
  merge(base, sides).conflicts.map(({ path, base, sides }) => [
    path,
    base?.toJSON(),
    ...sides.map((
      { side, value, movedTo },
    ) => [side, movedTo === undefined ? value?.toJSON() : `to ${movedTo}`]),
  ]);
const [a, b, c, d, e] = [..."abcde"].map((name, x) => ({ name, x, y: x }));

Deno.test("a conflict has the base's value and that of each side that changed it", () => {
  const [base, ...sides] = [1, 2, 1, 3, 2].map((x, at) => ({
    x,
    y: at === 2 ? 9 : 0,
  }));
  assert.deepEqual(conflicts(base, ...sides), [["x", 1, [0, 2], [2, 3], [
    3,
    2,
  ]]]);
  assert.equal(merged(base, sides), undefined);
  assert.deepEqual(merged(base, sides.slice(0, 3), { prefer: "first" }), {
    x: 2,
    y: 9,
  });
  assert.deepEqual(merged(base, sides.slice(0, 3), { prefer: "last" }), {
    x: 3,
    y: 9,
  });
});

Deno.test("an edit follows a row that another side moved or shifted", () => {
  assert.deepEqual(
    merged([a, b, c], [[d, c, a, b], [a, b, { ...c, x: 9 }], [a, c]]),
    [d, { ...c, x: 9 }, a],
  );
});

Deno.test("removing what another side edits or moves is a conflict", () => {
  const edits = [[a], [a, { ...b, x: 9 }], [a, { ...b, y: 8 }]];
  assert.deepEqual(conflicts([a, b], ...edits.slice(0, 2)), [["[name=b]", b, [
    0,
    undefined,
  ], [1, { ...b, x: 9 }]]]);
  assert.deepEqual(merged([a, b], edits, { prefer: "first" }), [a]);
  assert.deepEqual(merged([a, b], edits, { prefer: "last" }), [a, {
    ...b,
    x: 9,
    y: 8,
  }]);
  assert.deepEqual(conflicts([a, b, c], [a, b], [c, a, b]), [["[name=c]", c, [
    0,
    undefined,
  ], [1, "to 0"]]]);
});

Deno.test("moving a row to two places is a conflict", () => {
  assert.deepEqual(
    conflicts([a, b, c, d, e], [e, a, b, c, d], [a, e, b, c, d]),
    [["[name=e]", e, [0, "to 0"], [1, "to 1"]]],
  );
});

Deno.test("named rows that several sides add are all kept, each once", () => {
  assert.deepEqual(merged([a], [[a, b, d], [d, a, c]]), [a, b, d, c]);
  assert.deepEqual(conflicts([a], [a, b], [a, { ...b, x: 9 }]), [[
    "[name=b].x",
    undefined,
    [0, 1],
    [1, 9],
  ]]);
});

Deno.test("different items without names cannot take one place", () => {
  assert.deepEqual(conflicts({ n: [1] }, { n: [1, 2] }, { n: [1, 3, 4] }), [[
    "n[1]",
    undefined,
    [0, [2]],
    [1, [3, 4]],
  ]]);
  assert.deepEqual(merged({ n: [1] }, [{ n: [1, 2] }, { n: [0, 1] }]), {
    n: [0, 1, 2],
  });
});

Deno.test("new keys combine, also inside a struct that both sides add", () => {
  assert.deepEqual(merged({}, [{ s: { x: 1 }, p: 1 }, { s: { y: 2 } }]), {
    s: { x: 1, y: 2 },
    p: 1,
  });
  assert.deepEqual(conflicts({}, { p: 1 }, { p: 2 }), [[
    "p",
    undefined,
    [0, 1],
    [1, 2],
  ]]);
});

Deno.test("a new type conflicts with an edit inside the old one", () => {
  assert.deepEqual(conflicts({ s: [1] }, { s: 1 }, { s: [2] }), [["s", [1], [
    0,
    1,
  ], [1, [2]]]]);
});

Deno.test("a side may be a diff, a stored patch or an ARCropolis patch", async () => {
  const xml = (body: string, file: string) =>
    decode(`<struct>${body}</struct>`, { file });
  const rows = (body: string) => `<list hash="n">${body}</list>`;
  const row = (x: number) => `<struct><int hash="x">${x}</int></struct>`;
  const base = await xml(rows(row(0).repeat(4)), "base.xml");
  const set = (at: number) =>
    diff(base, {
      n: [0, 1, 2, 3].map((i) => ({ x: Param.i32(i === at ? 7 : 0) })),
    });
  const sides = [
    await xml(rows(row(1)), "mod.prcxml"),
    await xml(rows("<hash40>dummy</hash40>" + row(2)), "plainly_a_patch.xml"),
    set(2),
    toPatch(set(3)),
  ];
  assert.deepEqual(merged(base, sides), {
    n: [1, 2, 7, 7].map((x) => ({ x })),
  });
});

Deno.test("with ignoreTypes, a side may have gone through plain JSON", () => {
  const base = { x: Param.f32(0.1), y: Param.u8(1) };
  const { tree } = merge(
    base,
    [{ x: 0.1, y: 2 }, { ...base, x: Param.f32(5) }],
    { ignoreTypes: true },
  );
  assert.ok(tree!.equals(Param.from({ x: Param.f32(5), y: Param.u8(2) })));
});

Deno.test("a merge keeps the base file's untouched text, in each format", async () => {
  const cases = [
    ["json", '// top\n{"a": 1.50, /* keep */ "b": 22, "c": 33}\n'],
    [
      "paramxml",
      "<struct>\r\n <float hash='a'>1.50</float><!-- keep -->\r\n <int hash='b'> 22 </int><int hash='c'>33</int></struct>",
    ],
    ["csv", 'name;x;y\r\n"a";01;22\r\nb;02;33\r\n'],
  ];
  for (const [format, text] of cases) {
    const [base, ...sides] = await Promise.all(
      [text, text.replace("22", "5"), text.replace("33", "6")].map((one) =>
        decode(one, { format })
      ),
    );
    assert.equal(
      textOf(await encode(merge(base, sides).tree!)),
      text.replace("22", "5").replace("33", "6"),
    );
  }
});

Deno.test("wrong options are refused", () => {
  assert.throws(
    () => merge({}, [], { prefer: "ours" as never }),
    /Cannot prefer "ours"/,
  );
  assert.throws(() => merge({}, {} as never), /array of sides/);
});
