import assert from "node:assert/strict";
import { decode, diff, encode, hash40, Param, patch } from "../../mod.ts";
import { type Members, Origin } from "../../lib/plugin/mod.ts";
import { edited, listed, racer } from "./support.ts";

const names = ["heron", "badger", "newt", "stoat"];
const racers = (...rows: object[]) => ({ racers: rows });
const row = (name: string) => ({ name, weight: 70, jumps: 2, laps: 3 });
const [heron, badger, newt, stoat] = names.map(row);

Deno.test("each kind of change is reported by path, with its values", () => {
  const changes = diff(
    { a: 1, b: Param.u8(2), gone: [1], order: ["x", "y", "z"] },
    { a: 5, b: Param.i8(2), order: ["z", "x", "y"], fresh: null },
  );
  assert.deepEqual(
    changes.map((
      c,
    ) => [c.kind, c.path, c.before?.toJSON(), c.after?.toJSON(), c.from, c.to]),
    [
      ["changed", "a", 1, 5, undefined, undefined],
      ["retyped", "b", 2, 2, undefined, undefined],
      ["removed", "gone", [1], undefined, undefined, undefined],
      ["moved", "order[2]", "z", undefined, 2, 0],
      ["added", "fresh", undefined, null, undefined, 3],
    ],
  );
});

Deno.test("rows are matched by name through insertions, moves and edits", () => {
  const base = racers(heron, badger, newt);
  assert.deepEqual(listed(base, racers(stoat, heron, badger, newt)), [
    "added racers[name=stoat]",
  ]);
  assert.deepEqual(listed(base, racers(heron, newt)), [
    "removed racers[name=badger]",
  ]);
  assert.deepEqual(listed(base, racers({ ...newt, laps: 1 }, heron, badger)), [
    "moved racers[name=newt]",
    "changed racers[name=newt].laps",
  ]);
});

Deno.test("a new name on the same row is a change, and on another row is not", () => {
  assert.deepEqual(listed([heron, badger], [heron, stoat]), [
    "changed [name=badger].name",
  ]);
  assert.deepEqual(
    listed([heron, badger], [heron, { ...stoat, weight: 1, laps: 1 }]),
    [
      "added [name=stoat]",
      "removed [name=badger]",
    ],
  );
});

Deno.test("a hash identifies rows with no labels loaded; a mere number does not", () => {
  const [a, b] = [
    names.map((name) => racer(name)),
    names.slice(1).map((name) => racer(name)),
  ];
  const heronHex = hash40("heron").toString(16).padStart(10, "0");
  assert.deepEqual(listed(a, b), [`removed [kind=0x${heronHex}]`]);
  assert.deepEqual(
    listed([{ x: 1, y: 1 }, { x: 2, y: 2 }], [{ x: 9, y: 1 }, { x: 2, y: 2 }]),
    ["changed [0].x"],
  );
});

Deno.test("value objects are matched by all their labels", () => {
  const grid = [2026, 2027].flatMap((year) =>
    ["single", "joint"].map((status) => ({ year, status, value: 1 }))
  );
  assert.deepEqual(
    listed(grid, [...grid.with(1, { ...grid[1], value: 2 }), {
      year: 2028,
      status: "joint",
      value: 1,
    }]),
    [
      "changed [year=2026,status=joint].value",
      "added [year=2028,status=joint]",
    ],
  );
});

Deno.test("rows that share a name are given by index", () => {
  const base = [heron, badger, newt, stoat, { ...heron, laps: 9 }];
  assert.deepEqual(listed(base, base.with(4, { ...heron, laps: 8 })), [
    "changed [4].laps",
  ]);
});

Deno.test("lists without names are matched by content, and fixed ones by position", () => {
  assert.deepEqual(listed([0, 45, 90], [0, 30, 45, 90]), ["added [1]"]);
  assert.deepEqual(listed([1, 2, 3], [2, 3, 4]), [
    "changed [0]",
    "changed [1]",
    "changed [2]",
  ]);
  assert.deepEqual(listed([1, 2, 3, 4, 5, 6, 7, 8], [2, 3, 4, 5, 6, 7, 8, 9]), [
    "removed [0]",
    "added [7]",
  ]);
  assert.deepEqual(
    listed([[1, 1, 1], [2, 2, 2]], [[7, 7, 7], [1, 1, 5], [2, 2, 2]]),
    ["added [0]", "changed [0][2]"],
  );
});

Deno.test("long lists that defeat the exact search still give a short, right diff", () => {
  const a = Array.from({ length: 6000 }, (_, id) => ({ id }));
  const b = [...a.slice(1500), ...a.slice(0, 1500)];
  const changes = diff(a, b);
  assert.equal(changes.length, 1500);
  assert.ok(patch(a, changes).equals(Param.from(b)));
  const bits = (step: number) =>
    Param.from(a.slice(step).map(({ id }) => id * id % step % 2));
  assert.ok(patch(bits(101), diff(bits(101), bits(67))).equals(bits(67)));
});

Deno.test("member order counts only when asked; NaN is NaN; 0 is not -0", () => {
  const [a, b] = [{ x: NaN, y: 1, z: 2 }, { z: 2, x: NaN, y: 1 }];
  assert.deepEqual(listed(a, b), []);
  assert.deepEqual(listed(a, b, { ordered: true }), ["moved z"]);
  assert.deepEqual(listed([Param.f32(0)], [Param.f32(-0)]), ["changed [0]"]);
});

Deno.test("a repeated key is named with its repeat", () => {
  const twice = (last: number) => Param.struct([["a", 1], ["a", last]]);
  assert.deepEqual(listed(twice(2), twice(3)), ["changed a#1"]);
});

Deno.test("a new class is one change, beside those inside it", async () => {
  const classed = (name: string, x: number) =>
    decode(
      `{"paramkit": 1, "root": {"class": "${name}", "struct": [{"key": "x", "int": ${x}}]}}`,
    );
  const [a, b] = [await classed("Qubit", 1), await classed("Coupler", 2)];
  assert.deepEqual(listed(a, b), ["retyped ", "changed x"]);
  assert.ok(patch(a, diff(a, b)).equals(b));
});

Deno.test("with ignoreTypes, plain JSON is read in the types of the prc", async () => {
  const prc = await decode(
    await encode({ racers: [racer("heron", 0.1), racer("newt")] }, {
      format: "prc",
    }),
  );
  const json = Param.from(racers(
    { kind: "owl", weight: 1, jumps: 1 },
    { kind: "heron", weight: 0.1, jumps: 5 },
    { kind: "newt", weight: 70, jumps: 2.5 },
  ));
  const changes = diff(prc, json, { ignoreTypes: true });
  assert.deepEqual(changes.map(({ kind, after }) => `${kind} ${after!.type}`), [
    "added struct",
    "changed u8",
    "retyped f64",
  ]);
  assert.ok(changes[0].after!.equals(Param.from(racer("owl", 1, 1))));
});

Deno.test("a diff does not follow later edits", () => {
  const b = Param.from({ x: 2 });
  const changes = diff({ x: 1 }, b);
  b.set("x", 3);
  assert.equal(patch({ x: 1 }, changes).get("x").value, 2);
});

Deno.test("a tree past the depth limit is refused", () => {
  const deep = (leaf: number) => {
    let node: Param = Param.int(leaf);
    for (let level = 0; level < 300; level++) node = Param.list([node]);
    return node;
  };
  assert.throws(() => diff(deep(1), deep(2)), /limit of 256/);
});

/** A table of rows at addresses, as a store gives it. It counts what is opened. */
class Addressed extends Origin {
  opened = 0;

  constructor(readonly ids: number[]) {
    super();
  }

  override fingerprint(at: number) {
    return at < 0 ? undefined : `row ${at}`;
  }

  override expand(at: number): Members {
    if (at < 0) return { nodes: this.ids.map((id) => this.struct(id)) };
    this.opened++;
    return {
      keys: ["id", "x"],
      nodes: [at, 0].map((n) => this.scalar(0, "int", n)),
    };
  }
}

Deno.test("rows under one address are not opened, wherever they have gone", () => {
  const ids = [...Array(5000).keys()];
  const [old, next] = [
    new Addressed(ids),
    new Addressed([4000, ...ids.filter((id) => id !== 4000), 9999]),
  ];
  const b = edited(next.list(-1), (rows) => rows.get(101).set("x", 1));
  assert.deepEqual(listed(old.list(-1), b), [
    "moved [id=4000]",
    "changed [id=100].x",
    "added [id=9999]",
  ]);
  assert.ok(old.opened + next.opened < 30);
});

Deno.test("a copied row that the sample misses is still added", () => {
  const a = new Addressed([...Array(500).keys()]).list(-1);
  const b = edited(a, (rows) => rows.push({ id: 7, x: 0 }));
  assert.ok(patch(a, diff(a, b)).equals(b));
});
