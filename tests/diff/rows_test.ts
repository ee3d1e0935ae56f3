import assert from "node:assert/strict";
import {
  decode,
  diff,
  encode,
  fill,
  hash40,
  merge,
  Param,
  patch,
  toPrcx,
} from "../../mod.ts";
import { listed, stored } from "./support.ts";

const merged = (base, ...sides) => merge(base, sides).tree?.toJSON();
const json = (...texts) =>
  Promise.all(texts.map((text) => decode(text, { format: "json" })));
const csv = (text) => decode(text, { format: "csv" });

/** The plain model: a merge of values of one shape, by position. Throws on a conflict. */
function byPosition(base, a, b) {
  if (Array.isArray(base)) {
    return base.map((one, at) => byPosition(one, a[at], b[at]));
  }
  if (typeof base === "object") {
    return Object.fromEntries(
      Object.keys(base).map((k) => [k, byPosition(base[k], a[k], b[k])]),
    );
  }
  if (a !== base && b !== base && a !== b) throw "conflict";
  return a === base ? b : a;
}

Deno.test("unnamed rows merge as a positional model does, on 10,000 repetitive lists", () => {
  let seed = 13;
  const below = (n) => (seed = seed * 48271 % 2147483647) % n;
  const kinds = [
    () => below(4),
    () => [below(3), below(2)],
    () => ({ x: below(3), y: below(2) }),
  ];
  const hashed = (rows) => Param.struct([[hash40("rows"), rows]]);
  let [clean, refused] = [0, 0];
  for (let run = 0; run < 10_000; run++) {
    const row = kinds[run % 3];
    const base = Array.from({ length: 2 + below(5) }, row);
    const edit = () => {
      const rows = [...base];
      for (let left = 1 + below(2); left > 0; left--) {
        const [from, to, how] = [
          below(rows.length),
          below(rows.length),
          below(4),
        ];
        if (how < 2) rows[from] = row();
        else {
          const [taken] = rows.splice(from, 1);
          rows.splice(to, 0, how === 2 ? taken : row());
        }
      }
      return rows;
    };
    const [a, b] = [edit(), edit()];
    const shown = JSON.stringify([base, a, b]);
    let wanted;
    try {
      wanted = byPosition(base, a, b);
    } catch { /* The model has a conflict. */ }
    const { tree } = merge(hashed(base), [hashed(a), hashed(b)]);
    assert.deepEqual(tree?.get(hash40("rows")).toJSON(), wanted, shown);
    if (!wanted) continue;
    clean++;
    const plain = merged(base, a, b);
    if (plain) assert.deepEqual(plain, wanted, shown);
    else refused++;
    let patched;
    try {
      patched = patch(b, diff(base, a)).toJSON();
    } catch (error) {
      assert.match(error.message, /^Cannot patch/);
    }
    if (patched) assert.deepEqual(patched, wanted, shown);
  }
  assert.ok(clean > 5000 && refused < clean / 10, `${refused} of ${clean}`);
});

Deno.test("a new length conflicts only where the readings give different results", () => {
  assert.equal(merged([8, 8, 8], [8, 8], [8, 20, 8]), undefined);
  assert.equal(merged([1, 8, 8], [1, 8, 8, 8], [1, 8, 20]), undefined);
  assert.deepEqual(merged([1, 8, 8], [1, 8], [2, 8, 8]), [2, 8]);
  assert.deepEqual(merged([8, 8], [8], [8]), [8]);
  assert.deepEqual(merged([1, 2, 3], [0, 1, 2, 3], [1, 2, 9]), [0, 1, 2, 9]);
});

Deno.test("a stored patch is refused where it could mean another unnamed row", async () => {
  const edit = await stored(diff([8, 8, 3], [8, 20, 3]));
  assert.throws(() => patch([5, 8, 8, 3], edit), /unclear which/);
  assert.deepEqual(patch([8, 8, 3, 4], edit).toJSON(), [8, 20, 3, 4]);
  assert.deepEqual(
    patch([5, 8, 8, 3], edit, { force: true, onWarning() {} }).toJSON(),
    [
      5,
      20,
      8,
      3,
    ],
  );
  const removal = await stored(diff([8, 8, 8], [8, 8]));
  assert.throws(() => patch([8, 20, 8], removal), /unclear which/);
  assert.deepEqual(patch([8, 8, 8], removal).toJSON(), [8, 8]);
});

Deno.test("the rows of an ARCropolis patch never move", async () => {
  const rows = (file, ...names) =>
    decode(
      `<struct><list hash="n">${
        names.map((name) =>
          name
            ? `<struct><string hash="name">${name}</string></struct>`
            : "<hash40>dummy</hash40>"
        ).join("")
      }</list></struct>`,
      { file },
    );
  const mergedIn = async (file, ...lists) => {
    const [base, ...sides] = await Promise.all(
      lists.map((names) => rows(file, ...names)),
    );
    const { tree } = merge(base, sides);
    return tree &&
      [...tree.get("n")].map((row) =>
        row.type === "hash" ? 0 : row.get("name").value
      );
  };
  assert.deepEqual(
    await mergedIn("p.xml", ["a", 0, 0, 0], [0, 0, 0, "a"], ["a", 0, "b", 0]),
    [0, 0, "b", "a"],
  );
  assert.deepEqual(
    await mergedIn("p.xml", ["a", 0], ["a", 0, "b"], ["a", 0, 0, "c"]),
    ["a", 0, "b", "c"],
  );
  assert.deepEqual(
    await mergedIn("p.xml", ["a", 0, "b"], ["a"], ["a", 0, "b", "c"]),
    ["a", 0, 0, "c"],
  );
  assert.equal(
    await mergedIn("p.prcxml", ["a", "b"], ["a"], ["a", "b", "c"]),
    undefined,
  );
  const kinds = (...args) => diff(...args).map(({ kind }) => kind);
  const [ab, ba] = [
    await rows("p.xml", "a", "b"),
    await rows("p.xml", "b", "a"),
  ];
  assert.deepEqual(kinds(ab, ba), ["moved"]);
  assert.deepEqual(kinds(ab, ba, { byPosition: true }), ["changed", "changed"]);
  assert.deepEqual(kinds(await rows("p.prcxml", "a", "b"), ba), [
    "changed",
    "changed",
  ]);
  const numbers = (...all) =>
    Param.struct([[hash40("n"), all.map((n) => Param.i32(n))]]);
  toPrcx(numbers(1, 2, 3, 4), numbers(4, 1, 2, 3), { onWarning: assert.fail });
});

Deno.test("a field whose values do not persist names no row", () => {
  const table = (...notes) => notes.map((note, n) => ({ n, note }));
  for (const notes of [["d", "e", "f"], ["a", "b", "f"]]) {
    const changes = diff(table("a", "b", "c"), table(...notes));
    assert.deepEqual([...new Set(changes.map(({ kind }) => kind))], [
      "changed",
    ]);
  }
  const row = (at, site) => ({ at, site });
  assert.deepEqual(listed([row("t1", "x"), row("t2", "y")], [row("t3", "y")]), [
    "removed [site=x]",
    "changed [site=y].at",
  ]);
});

Deno.test("key says which field names rows, for diff, merge and fill", async () => {
  const rows = (...all) => all.map(([q, f]) => ({ f, q }));
  const [base, sorted] = [rows([1, 5], [2, 6]), rows([2, 5], [1, 6])];
  const key = "q";
  assert.deepEqual(listed(base, rows([2, 7]), { key }), [
    "removed [q=1]",
    "changed [q=2].f",
  ]);
  assert.deepEqual(
    merge(base, [base.toReversed(), rows([1, 9], [2, 6])], { key }).tree
      .toJSON(),
    rows([2, 6], [1, 9]),
  );
  const target = Param.from(base);
  fill(target, await csv("f,q\n5,2\n6,1\n"), { key, rowOrder: "keep" });
  assert.deepEqual(target.toJSON(), sorted.toReversed());
  const typed = Param.from([{ q: 1, f: Param.u8(1) }, {
    q: 2,
    f: Param.f32(1),
  }]);
  fill(typed, sorted, { key });
  assert.equal(typed.at("[0].f").type, "f32");
  const table = await csv("f,q\n5,1\n6,1\n");
  for (
    const run of [
      (b, o) => diff(base, b, o),
      (b, o) => merge(base, [b], o),
      (b, o) => fill(Param.from(base), b, o),
    ]
  ) {
    assert.throws(() => run(table, { key: "qq" }), /by "qq".*Did you mean q/);
    assert.throws(() => run(table, { key }), /rows 0 and 1 .* both have 1/);
  }
  const hashed = (...all) => all.map((q) => Param.struct([[hash40("q"), q]]));
  assert.deepEqual(
    diff(hashed(1, 2), hashed(2, 1), { key }).map(({ kind }) => kind),
    ["moved"],
  );
});

Deno.test("equal numbers are no edit, unless the file states their types", async () => {
  assert.deepEqual(
    merged(
      ...await json(
        '{"a": [5, 1]}',
        '{"a": [5.0, 2], "s": [{"x": 0}]}',
        '{"a": [6, 2.0], "s": [{"x": 0.0}]}',
      ),
    ),
    { a: [6, 2], s: [{ x: 0 }] },
  );
  const big = (a) => json("[9007199254740993]", `[${a}]`, "[1]");
  assert.equal(merged(...await big("9007199254740992.0")), undefined);
  assert.deepEqual(
    merged(...await json("[9007199254740994]", "[9007199254740994.0]", "[1]")),
    [1],
  );
  const typed = [Param.int(5), Param.f64(5), Param.int(6)].map(async (x) =>
    decode(await encode(Param.from({ x }), { format: "param-json" }))
  );
  assert.equal(merged(...await Promise.all(typed)), undefined);
});
