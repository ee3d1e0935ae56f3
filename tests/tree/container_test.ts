import assert from "node:assert/strict";
import * as fc from "fast-check";
import {
  decode,
  hash40,
  hashLabel,
  Param,
  ParamList,
  ParamStruct,
  PathError,
  toHash,
  ValueError,
} from "../../mod.ts";
import {
  allNodes,
  anyScalar,
  anyTree,
  edits,
  seeded,
} from "../support/trees.ts";

const later = (a, b) => Temporal.Instant.compare(a, b) > 0;

Deno.test("a list inserts, deletes, moves and sorts", () => {
  const list = Param.list([3, 1]).push(5).insert(0, 9).insert(-1, 4);
  assert.deepEqual(list.toJSON(), [9, 3, 1, 4, 5]);
  const taken = list.delete(-2);
  assert.deepEqual([taken.value, taken.parent], [4, undefined]);
  assert.deepEqual(list.move(0, -1).toJSON(), [3, 1, 5, 9]);
  assert.deepEqual(list.sort((a, b) => b.value - a.value).toJSON(), [
    9,
    5,
    3,
    1,
  ]);
  assert.deepEqual(list.splice(1, 2, 7).map(String), ["5", "3"]);
  assert.deepEqual(list.slice(1).map(String), ["7", "1"]);
  for (const index of [3, -4, 0.5, "0"]) {
    assert.throws(() => list.get(index), PathError);
  }
  assert.throws(() => list.insert(4, 1), ValueError);
  assert.throws(() => list.set(3, 1), ValueError);
});

Deno.test("a plain value takes the type that is there", () => {
  const list = Param.list([Param.u8(1)]).push(2).set(0, 7);
  assert.deepEqual([...list].map((n) => n.type), ["u8", "u8"]);
  assert.throws(() => list.push(3, 300), /Cannot add 300/);
  assert.equal(list.length, 2);
  assert.equal(list.set(0, Param.str("x")).get(0).type, "str");
  assert.equal(Param.struct({ a: null }).set("a", 1.5).get("a").type, "f64");
});

Deno.test("a struct keeps order and repeats, and never picks a repeat itself", () => {
  const struct = Param.struct([["b", 1], [hash40("a"), 2]]).add("a", 3).add(
    "c",
    0,
    0,
  );
  assert.deepEqual(struct.keys(), ["c", "b", hash40("a"), "a"]);
  assert.deepEqual(struct.getAll("a").map(String), ["2", "3"]);
  assert.equal(struct.get(hash40("b")).value, 1);
  for (const act of ["get", "set", "delete", "at", "childLastUpdated"]) {
    assert.throws(() => struct[act]("a", 1), PathError, act);
  }
  assert.throws(() => Param.struct([["a", 1], ["a", 2]]).toJSON(), /a#0/);
  struct.at("a#0").remove();
  assert.deepEqual(struct.toJSON(), { c: 0, b: 1, a: 3 });
});

Deno.test("a large struct finds its keys as it grows and shrinks", () => {
  const struct = Param.struct();
  for (let i = 0; i < 200; i++) struct.set(`k${i}`, i);
  struct.delete("k3");
  struct.add("k150", -1);
  assert.deepEqual([struct.get("k199").value, struct.has("k3")], [199, false]);
  assert.deepEqual(struct.getAll("k150").map(String), ["150", "-1"]);
});

Deno.test("a node that has a parent is copied, and a free one is taken", () => {
  const free = Param.u8(1);
  const list = Param.list([free, free, [2]]);
  assert.ok(list.get(0) === free && list.get(1) !== free);
  const [a, , b] = list;
  list.set(0, b).set(2, a);
  list.push(list);
  assert.deepEqual(list.toJSON(), [[2], 1, 1, [[2], 1, 1]]);
  for (const node of allNodes(list)) assert.equal(node.root, list);
});

Deno.test("a loop may edit what it loops over", () => {
  const list = Param.list([1, 2, 3, 4]);
  for (const item of list) if (item.value < 4) item.remove();
  assert.deepEqual(list.toJSON(), [4]);
});

Deno.test("become changes any node into any other, in place", () => {
  const root = Param.from({ a: Param.u8(1) });
  const node = root.get("a");
  node.become([1, 2]).push(3);
  const item = node.get(0);
  assert.ok(node instanceof ParamList && item.parent === node);
  node.become({ inner: node });
  assert.ok(node instanceof ParamStruct && item.parent === undefined);
  assert.deepEqual(root.toJSON(), { a: { inner: [1, 2, 3] } });
  node.become(Param.f32(2)).update((n) => n * 2);
  assert.equal(Deno.inspect(root), "{ a: f32(4.0) }");
  assert.throws(
    () => node.push(1),
    /Cannot push to a: it is an f32, not a list/,
  );
});

Deno.test("an edit stamps the node and its ancestors, and nothing else", () => {
  const root = Param.from({ a: { x: 1, y: 2 }, b: [1, 2, 3] });
  const stamped = (edit) => {
    const before = root.lastUpdated;
    edit();
    return allNodes(root).filter((n) => later(n.lastUpdated, before)).map((n) =>
      n.path
    );
  };
  assert.deepEqual(stamped(() => root.at("a.x").value = 1), ["", "a", "a.x"]);
  assert.deepEqual(stamped(() => root.get("b").insert(0, 0)), [
    "",
    "b",
    "b[0]",
  ]);
  assert.deepEqual(stamped(() => root.get("b").delete(1)), ["", "b"]);
  assert.deepEqual(stamped(() => root.move(0, 1)), ["", "a"]);
  assert.deepEqual(stamped(() => root.get("b").splice(1, 0)), []);
  assert.deepEqual(
    stamped(() => assert.throws(() => root.at("a.x").value = "x")),
    [],
  );
  assert.ok(Math.abs(root.lastUpdated.epochMilliseconds - Date.now()) < 60_000);
});

Deno.test("equality is about types and values", () => {
  const same = (a, b, options) => Param.from(a).equals(Param.from(b), options);
  assert.ok(
    same(NaN, NaN) && !same(Param.f64(0), -0) &&
      !same(Param.u8(1), Param.i8(1)),
  );
  assert.ok(same({ a: 1, b: 2 }, { b: 2, a: 1 }));
  assert.ok(!same({ a: 1, b: 2 }, { b: 2, a: 1 }, { ordered: true }));
  assert.ok(same({ a: 1 }, new Map([[hash40("a"), 1]])));
  assert.ok(
    !Param.struct([["a", 1], ["a", 2]]).equals(
      Param.struct([["a", 2], ["a", 1]]),
    ),
  );
});

Deno.test("plain values go in and come out", () => {
  const plain = JSON.parse('{"__proto__": {"a": [1, 1.5, "x", null, true]}}');
  assert.deepEqual(Param.from(plain).toJSON(), plain);
  assert.deepEqual(
    [...Param.from([1, 1.5, -0, 1e300, 2n ** 64n, new Date(0)])].map((n) =>
      n.type
    ),
    ["int", "f64", "f64", "f64", "int", "datetime"],
  );
  assert.throws(
    () => Param.from({ a: [new Set()] }),
    /Cannot store Set\(0\) {} at a\[0\]/,
  );
  assert.throws(
    () => Param.from({ a: undefined }),
    /Cannot store undefined at a/,
  );
  const loop = [];
  loop.push(loop);
  assert.throws(() => Param.from(loop), /holds itself/);
});

Deno.test("console.log shows values with their types", () => {
  const root = Param.from({
    "a b": [Param.u8(1), "x\x1b"],
    c: { d: Param.hash(255) },
  });
  assert.equal(
    Deno.inspect(root),
    '{ "a b": [ u8(1), str("x\\u001b") ], c: { d: hash(0x00000000ff) } }',
  );
  assert.match(Deno.inspect(Param.list(Array(500).fill(1))), /… 400 more\n]$/);
});

Deno.test("a clone is equal and apart, and edits keep parents true", () => {
  fc.assert(
    fc.property(anyTree, edits(anyScalar, anyTree), (tree, edit) => {
      const [copy, printed] = [tree.clone(), Deno.inspect(tree, { depth: 9 })];
      assert.ok(
        copy.equals(tree, { ordered: true }) &&
          copy.lastUpdated.equals(tree.lastUpdated),
      );
      edit(copy);
      assert.equal(Deno.inspect(tree, { depth: 9 }), printed);
      for (const node of allNodes(copy).slice(1)) {
        assert.ok([...node.parent].includes(node));
      }
    }),
    seeded(),
  );
});

Deno.test("splice counts as an array's does", () => {
  const list = Param.list([1, 2, 3]);
  assert.deepEqual(list.splice(1).map(String), ["2", "3"]);
  list.splice(0, -1, ...Array(1000).fill(0));
  assert.deepEqual([list.length, list.get(-1).value], [1001, 1]);
});

Deno.test("a node can become something that holds it, or holds its root", () => {
  const root = Param.list([[1]]);
  root.become({ inside: root });
  root.at("inside[0]").become([root]);
  assert.deepEqual(root.toJSON(), { inside: [[{ inside: [[1]] }]] });
});

Deno.test("a plain row or list takes the hashes and widths that are there", () => {
  const root = Param.struct({
    rows: [{ kind: Param.hash("a"), at: [Param.f32(1)], note: "" }],
    tags: [Param.hash("a")],
  });
  root.get("rows").push({ kind: "b", at: [2, 3], note: "c", more: 1 });
  root.set("tags", ["x", "y", Param.str("z")]);
  const types = (path: string) => root.select(path).map((n) => n.type).join();
  assert.equal(types("rows[1].*"), "hash,list,str,int");
  assert.equal(types("rows[1].at[*]"), "f32,f32");
  assert.equal(types("tags[*]"), "hash,hash,str");
  assert.throws(() => root.get("rows").push({ at: [true] }), /holds numbers/);
  assert.equal(root.get("rows").length, 2);
});

Deno.test("an argument of the wrong kind is refused, not misread", async () => {
  const node = Param.hash("a") as never;
  for (
    const slip of [
      () => Param.list({ a: 1 } as never),
      () => Param.list("ab"),
      () => Param.struct(["ab"]),
      () => Param.struct({ a: 1 }).get(node),
      () => Param.struct({ a: 1 }).has(node),
      () => hash40(5 as never),
      () => toHash(5 as never),
      () => hashLabel(node),
    ]
  ) assert.throws(slip, ValueError);
  await assert.rejects(
    decode(node, { format: "csv" }),
    /expected a Uint8Array/,
  );
});
