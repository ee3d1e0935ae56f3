import assert from "node:assert/strict";
import * as fc from "fast-check";
import { decode, encode, FormatError, Param } from "../../../mod.ts";
import { placeOf } from "../../../lib/plugin/mod.ts";
import { encodeWhole } from "../../../plugins/prc/encode.ts";
import {
  allNodes,
  edits,
  prcScalar,
  prcTree,
  seeded,
} from "../../support/trees.ts";
import { prcBytes, u32, withMember } from "./build.ts";

const PRC = { format: "prc" };
const whole = (root) => encodeWhole(root, null);

Deno.test("a new tree is laid out as prc-rs lays it out", async () => {
  const tree = Param.struct([[9, "hi"], [7, [
    Param.hash(3),
    "hi",
    Param.i16(-2),
  ]]]);
  const expected = prcBytes([0, 9, 7, 3], [...u32(2, 9, 1, 39), 104, 105, 0], [
    ...[12, ...u32(2, 0)],
    ...[11, ...u32(3, 17, 22, 27), 9, ...u32(3), 10, ...u32(16), 4, 0xfe, 0xff],
    ...[10, ...u32(16)],
  ]);
  assert.deepEqual(await encode(tree, PRC), expected);
  assert.ok((await decode(expected)).equals(tree, { ordered: true }));
});

Deno.test("an empty struct disturbs no other, before or after it", async () => {
  for (const items of [[{}, { a: true }], [{ a: true }, {}, { b: "x" }, {}]]) {
    const tree = Param.from({ items });
    assert.ok((await decode(await encode(tree, PRC))).equals(tree));
  }
});

Deno.test("strings are UTF-8, and bytes that are not stay as they are", async () => {
  const tree = Param.from({ name: "\ufeffé日本🎮" });
  assert.ok((await decode(await encode(tree, PRC))).equals(tree));
  const latin = withMember([10, ...u32(8)], [0xe9, 0]);
  const root = await decode(latin);
  assert.equal(root.get(5).value, "é");
  assert.deepEqual(whole(root), latin);
});

Deno.test("odd bools, NaN payloads and wide hashes survive an edit elsewhere", async () => {
  const nodes = [12, ...u32(3, 0), 1, 7, 8, ...u32(0x7fa00001), 3];
  const file = (last) =>
    prcBytes([0, 1, 2, 0xabcd_00_0000_0003n], u32(1, 9, 2, 11, 3, 16), [
      ...nodes,
      last,
    ]);
  const warnings = [];
  const root = await decode(file(1), { onWarning: (w) => warnings.push(w) });
  assert.match(warnings.join(), /byte 40: A hash has more than 40 bits/);
  assert.deepEqual([...root].map((node) => node.value), [true, NaN, 1]);
  root.get(3).value = 2;
  assert.deepEqual([await encode(root), whole(root)], [file(2), file(2)]);
});

Deno.test("a hash table with repeats keeps each key's slot through an edit", async () => {
  const repeats = prcBytes([0, 5, 6, 5], [...u32(1, 9, 3, 14, 2, 19), 97, 0], [
    12,
    ...u32(3, 0),
    9,
    ...u32(3),
    9,
    ...u32(1),
    10,
    ...u32(24),
  ]);
  const tree = await decode(repeats);
  assert.deepEqual(tree.keys(), [5, 6, 5]);
  for (const node of tree) node.update((value) => value);
  tree.get(6).value = "b";
  assert.deepEqual(
    await encode(tree),
    repeats.with(repeats.indexOf(97, 48), 98),
  );
});

Deno.test("nodes that share bytes are edited apart", async () => {
  const root = await decode(withMember([11, ...u32(2, 13, 13), 3, 1]));
  root.get(5).set(0, 2);
  assert.deepEqual((await decode(await encode(root))).get(5).toJSON(), [2, 1]);
});

Deno.test("what prc cannot hold is refused by path", async () => {
  const cases = [[1, /a\[0\] as prc: the format has no int type/], [
    "a\0b",
    /a\[0\].*NUL/,
  ], ["\ud800", /surrogate/]];
  for (const [value, message] of cases) {
    await assert.rejects(encode({ a: [value] }, PRC), message);
  }
  const root = Param.from({ a: [] });
  for (let list = root.get("a"), i = 0; i < 300; i++) {
    list = list.push([]).get(0);
  }
  await assert.rejects(encode(root, PRC), /limit of 256 levels/);
});

Deno.test("damage is refused with the file and the byte offset", async () => {
  const nested = (levels, width) =>
    withMember([
      ...Array(levels).fill([
        11,
        ...u32(width, ...Array(width).fill(5 + width * 4)),
      ]).flat(),
      1,
      1,
    ]);
  const tails = Array.from({ length: 200 }, (_, i) => i);
  const cases = [
    [Uint8Array.of(1, 2, 3), 0, /does not start with/],
    [withMember([1, 1]).with(8, 15), 8, /no multiple of 8/],
    [prcBytes([0], [], [1, 1]), 24, /root is not a struct/],
    [withMember([13, 1]), 49, /13 is not a type's tag/],
    [withMember([9, ...u32(2)]), 49, /hash slot 2 is past the table of 2/],
    [prcBytes([0], u32(7, 9), [12, ...u32(1, 0), 1, 1]), 32, /hash slot 7/],
    [withMember([10, ...u32(8)], [97]), 50, /string runs past/],
    [withMember([12, ...u32(0xffffffff, 0)]), 49, /key table runs past/],
    [withMember([11, ...u32(0xffffffff)]), 49, /past the end/],
    [withMember([11, ...u32(1, 999)]), 49, /child at byte 1048/],
    [withMember([11, ...u32(1, 0)]), 49, /cycle/],
    [nested(300, 1), 49 + 255 * 9, /limit of 256 levels/],
    [nested(60, 2), undefined, /shared offsets make it expand/],
    [
      withMember([
        11,
        ...u32(200, ...tails.map((i) => 805 + i * 5)),
        ...tails.flatMap((i) => [10, ...u32(9 + i)]),
      ], [...Array(5000).fill(97), 0]),
      undefined,
      /strings outgrow/,
    ],
  ];
  for (const [bytes, offset, message] of cases) {
    const expected = {
      name: "FormatError",
      file: "x.prc",
      message,
      ...offset === undefined ? {} : { offset },
    };
    await assert.rejects(decode(bytes, { file: "x.prc" }), expected);
  }
});

Deno.test("a file cut short anywhere is refused", async () => {
  const bytes = await encode({
    a: [Param.u16(1), "text"],
    b: { c: Param.hash("d") },
  }, PRC);
  for (let length = 0; length < bytes.length; length++) {
    await assert.rejects(
      decode(bytes.slice(0, length), PRC),
      (e) => e instanceof FormatError && e.offset >= 0,
    );
  }
});

Deno.test("random trees and edits come back, by the fast ways and the plain one", async () => {
  await fc.assert(
    fc.asyncProperty(prcTree, edits(prcScalar, prcTree), async (tree, edit) => {
      const bytes = await encode(tree, PRC);
      const root = await decode(bytes);
      assert.ok(root.equals(tree));
      assert.deepEqual(whole(root), bytes);
      edit(root);
      const edited = await encode(root);
      assert.ok((await decode(edited)).equals(root));
      assert.deepEqual(whole(root), edited);
      for (const node of allNodes(root)) {
        if (node.type !== "list" && node.type !== "struct") {
          node.update((value) => value);
        } else node.sort(() => 0);
      }
      assert.deepEqual(whole(root), edited);
    }),
    seeded(400),
  );
});

Deno.test("a subtree may come from another file", async () => {
  const a = await decode(await encode({ x: "one", y: Param.hash("p") }, PRC));
  const b = await decode(
    await encode({ z: { name: "two", kind: Param.hash("q") } }, PRC),
  );
  a.set("z", b.get("z"));
  const plain = {
    x: "one",
    y: Param.hash("p"),
    z: { name: "two", kind: Param.hash("q") },
  };
  assert.deepEqual(await encode(a), await encode(plain, PRC));
});

Deno.test("damage is refused alike in a table's first row and in a later one", async () => {
  const row = () => ({
    a: Param.u8(1),
    b: Param.hash(1),
    c: "x",
    d: [true],
    e: Param.f32(1),
  });
  const bytes = await encode({ rows: [row(), row(), row()] }, PRC);
  const starts = (await decode(bytes)).select("rows[*]").map((node) =>
    placeOf(node).offset
  );
  const outcome = (at, byte) =>
    decode(bytes.with(at, byte)).then(
      () => "read",
      (error) => error.reason.replace(/\d+/g, "N"),
    );
  const members = (await decode(bytes)).select("rows[0].*").map((node) =>
    placeOf(node).offset - starts[0]
  );
  for (const offset of members) {
    for (const [shift, byte] of [[0, 0], [0, 13], [0, 255], [1, 200]]) {
      const [first, second] = starts.map((start) =>
        outcome(start + offset + shift, byte)
      );
      assert.equal(await second, await first);
    }
  }
});
