import assert from "node:assert/strict";
import fc from "fast-check";
import { decode, encode, hash40, nodeOf, Param, view } from "../../mod.ts";
import { sendWarningsTo, warnOfLostEdits } from "../../lib/tree/mod.ts";
import { textOf } from "../support/mod.ts";

const json = (text) => decode(text, { format: "json" });
const saved = async (root) => textOf(await encode(root, { format: "json" }));
const row = (id) => ({
  id: Param.u16(id),
  w: Param.f32(id / 2),
  xs: [Param.u8(id % 7), Param.u8(1)],
});
const table = () => Param.struct({ rows: [0, 1, 2, 3, 4].map(row) });
const fresh = (id) => ({ id, w: 0.25, xs: [2] });

function warningsOf(work) {
  const warnings = [];
  using _ = sendWarningsTo((text) => warnings.push(text));
  work();
  return warnings;
}

/** Each edit as it is written for arrays, and for nodes. */
const EDITS = [
  [
    (d, i, _, n) => d.rows[i].w = n / 4,
    (l, i, _, n) => l.get(i).set("w", n / 4),
  ],
  [(d, _i, _j, n) => d.rows.push(fresh(n)), (l, _i, _j, n) => l.push(fresh(n))],
  [
    (d, _i, _j, n) => d.rows.unshift(fresh(n)),
    (l, _i, _j, n) => l.insert(0, fresh(n)),
  ],
  [
    (d, i, _, n) => d.rows.push({ ...d.rows[i], id: n }),
    (l, i, _, n) => l.push(l.get(i).clone().set("id", n)),
  ],
  [(d, i, j) => d.rows[i] = d.rows[j], (l, i, j) => l.set(i, l.get(j).clone())],
  [(d, i, j) => [d.rows[i], d.rows[j]] = [d.rows[j], d.rows[i]], (l, i, j) => {
    const [a, b] = [l.get(i).clone(), l.get(j).clone()];
    l.set(i, b).set(j, a);
  }],
  [
    (d) => d.rows.sort((a, b) => b.id - a.id).length,
    (l) => l.sort((a, b) => b.get("id").value - a.get("id").value),
  ],
  [(d) => d.rows.reverse().length, (l) => l.setList([...l].reverse())],
  [
    (d, i, j, n) => d.rows.splice(i, j, fresh(n)),
    (l, i, j, n) => l.splice(i, j, fresh(n)),
  ],
  [
    (d, i, j) => d.rows.splice(j, 0, ...d.rows.splice(i, 1)),
    (l, i, j) => l.move(i, j),
  ],
  [(d) => d.rows.push(d.rows.shift()), (l) => l.move(0, -1)],
  [(d, i) => d.rows.length = i + 1, (l, i) => l.splice(i + 1)],
  [
    (d, i) => d.rows = d.rows.filter((_, at) => at >= i),
    (l, i) => l.splice(0, i),
  ],
  [
    (d, i, j) => d.rows.copyWithin(i, j, j + 1).length,
    (l, i, j) => l.set(i, l.get(j).clone()),
  ],
  [
    (d, i) => d.rows[i].xs.fill(9).length,
    (l, i) => l.get(i).select("xs[*]").forEach((x) => x.value = 9),
  ],
  [
    (d, i) => d.rows[i].xs.sort().length,
    (l, i) => l.get(i).get("xs").sort((a, b) => a.value - b.value),
  ],
  [
    (d, i, j) => [d.rows[i].xs, d.rows[j].xs] = [d.rows[j].xs, d.rows[i].xs],
    (l, i, j) => {
      const [a, b] = [i, j].map((at) => l.get(at).get("xs").clone());
      l.get(i).set("xs", b);
      l.get(j).set("xs", a);
    },
  ],
];

Deno.test("seeded edits through a view equal those through nodes and plain data", () => {
  const edits = fc.array(
    fc.tuple(fc.nat(EDITS.length - 1), fc.nat(), fc.nat(), fc.nat(999)),
    { minLength: 10, maxLength: 25 },
  );
  const check = (steps) => {
    const [root, twin] = [table(), table()];
    let plain = root.toJSON();
    for (const [which, a, b, n] of steps) {
      const [onData, onNodes] = EDITS[which];
      const args = [a % plain.rows.length, b % plain.rows.length, n];
      const results = [view(root), plain].map((d) =>
        JSON.stringify(onData(d, ...args))
      );
      onNodes(twin.get("rows"), ...args);
      // A tree shares nothing.
      plain = JSON.parse(JSON.stringify(plain));
      assert.equal(results[0], results[1]);
      assert.deepEqual(root.toJSON(), plain);
      assert.ok(root.equals(twin, { ordered: true }));
    }
    warningsOf(() => [root, twin].forEach((tree) => warnOfLostEdits(tree)));
  };
  fc.assert(fc.property(edits, check), { seed: 15, numRuns: 150 });
});

Deno.test("rows that move keep their nodes and comments, with no warning", async () => {
  const lines = [
    '  // A\n  {"n": 1.0}',
    '  // B\n  {"n": 2e0}',
    '  // C\n  {"n": 3.00}',
  ];
  const text = (order) =>
    `{"r": [\n${order.map((at) => lines[at]).join(",\n")}\n]}`;
  for (
    const [edit, order] of [
      [({ r }) => r.reverse(), [2, 1, 0]],
      [({ r }) => r.sort((a, b) => b.n - a.n), [2, 1, 0]],
      [({ r }) => [r[0], r[2]] = [r[2], r[0]], [2, 1, 0]],
      [({ r }) => [r[0], r[1], r[2]] = [r[1], r[2], r[0]], [1, 2, 0]],
      [({ r }) => r.splice(0, 2, r[1], r[0]), [1, 0, 2]],
      [({ r }) => (r.push(r[0]), r.shift()), [1, 2, 0]],
      [({ r }) => r.length = 2, [0, 1]],
      [(d) => d.r = d.r.filter((x) => x.n !== 2), [0, 2]],
    ]
  ) {
    const root = await json(text([0, 1, 2]));
    const [data, nodes] = [view(root), [...root.get("r")]];
    const held = [...data.r];
    edit(data);
    assert.equal(await saved(root), text(order), `${edit}`);
    assert.deepEqual([...root.get("r")].map((n) => nodes.indexOf(n)), order);
    assert.deepEqual(order.map((at) => data.r.indexOf(held[at])), [
      ...order.keys(),
    ]);
    assert.deepEqual(
      warningsOf(() => {
        for (const at of order) held[at].n = 7;
        warnOfLostEdits(root);
      }),
      [],
    );
    assert.ok(data.r.every(({ n }) => n === 7));
  }
});

Deno.test("scalars keep their types and comments when mapped or sorted", async () => {
  const text = (...lines) => `{"a": [\n${lines.join("\n")}\n]}`;
  const root = await json(text("  3, // x", "  1.0 // y"));
  const data = view(root);
  data.a = data.a.map((n) => n * 2);
  assert.equal(await saved(root), text("  6, // x", "  2.0 // y"));
  data.a = data.a.toSorted();
  assert.equal(await saved(root), text("  2.0, // y", "  6 // x"));
});

Deno.test("an array that is assigned over keeps its old items", () => {
  const data = view(Param.struct({ a: [1, 2], b: [3] }));
  const old = data.a;
  data.a = [];
  data.b = old;
  assert.equal(JSON.stringify(data), '{"a":[],"b":[1,2]}');
});

Deno.test("a write must fit, and adds no key", () => {
  const root = table();
  const data = view(root);
  const [first] = data.rows;
  for (
    const [edit, message] of [
      [() => first.id = 1.5, /rows\[0\].id to 1.5: a u16/],
      [() => first.id = "1", /a u16/],
      [() => first.id = null, /a u16/],
      [() => first.id = undefined, /a u16/],
      [() => first.id = [1], /a u16/],
      [() => first.xs = 1, /it is a list/],
      [() => first.xs = [300], /a u8/],
      [() => data.rows[0] = [], /it is a struct/],
      [() => first.idd = 1, /nearest keys are id.*nodeOf/],
      [() => data.rows[9] = first, /no gaps/],
      [() => data.rows[-1] = first, /no gaps/],
      [() => data.rows.length = 9, /expected 0 to 5/],
      [() => delete data.rows[0], /splice/],
      [() => Object.defineProperty(first, "id", { value: 1 }), TypeError],
    ]
  ) assert.throws(edit, message);
  assert.ok(root.equals(table()));
  assert.equal(nodeOf(first), root.at("rows[0]"));
  assert.throws(() => nodeOf({ ...first }), /not a view/);
  assert.throws(() => view(Promise.resolve(root)), /await/);
});

Deno.test("a missing key throws unless another row has it, and probes do not", async () => {
  const rows = Array.from({ length: 200 }, () => ({ weight: 1, sub: {} }));
  const root = Param.list([...rows, { weight: 1, rare: 2, sub: { deep: 3 } }]);
  const list = view(root);
  const [first] = list;
  assert.deepEqual([first.rare, first.sub.deep, list[999]], [
    undefined,
    undefined,
    undefined,
  ]);
  assert.throws(() => first.wieght, /nearest keys are weight/);
  assert.throws(() => list.weight, /Pick items/);
  assert.equal(await Promise.resolve(first), first);
  assert.equal(await list, list);
  assert.equal(first[Symbol.iterator], undefined);
  assert.deepEqual(["weight" in first, "wieght" in first], [true, false]);
  assert.deepEqual(Object.keys(first), ["weight", "sub"]);
  assert.deepEqual(first, rows[0]);
  assert.equal(Deno.inspect(first), Deno.inspect(rows[0]));
  assert.ok(Array.isArray(list) && list.includes(first));
  assert.equal(list.shift().rare, undefined);
});

Deno.test("a repeated key is never resolved", () => {
  const data = view(Param.struct([["a", 1], ["a", 2]]));
  for (
    const use of [
      () => data.a,
      () => data.a = 3,
      () => ({ ...data }),
      () => delete data.a,
    ]
  ) {
    assert.throws(use, /occurs 2 times/);
  }
  assert.equal(Deno.inspect(data), '{ "a#0": 1, "a#1": 2 }');
});

Deno.test("a hash with no labels loaded gets one warning", () => {
  const data = view(Param.struct([[hash40("kind"), Param.hash("heron")]]));
  const warnings = warningsOf(() => assert.equal(+data.kind, +data.kind));
  assert.match(warnings.join("\n"), /^No labels are loaded.*$/);
});

Deno.test("a view is saved as its node, and made only where reached", async () => {
  const text = '{"a": [1.0], /* kept */ "b": {"c": 1}}';
  const root = await json(text);
  assert.equal(view(root).a[0], 1);
  assert.equal(root.get("b")._nodes, undefined);
  assert.equal(await saved(view(root)), text);
});
