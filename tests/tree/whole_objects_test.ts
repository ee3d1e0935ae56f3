import assert from "node:assert/strict";
import {
  decode,
  encode,
  fill,
  hash40,
  nodeOf,
  Param,
  view,
} from "../../mod.ts";
import { sendWarningsTo } from "../../lib/tree/mod.ts";
import { hashHex, setLabels } from "../../lib/tree/values/hash.ts";

const NAMES = ["rows", "weight", "sub", "gain", "o"];
const LABELS = {
  labelOf: (hash) => NAMES.find((name) => hash40(name) === hash),
  hashOf: (name) => NAMES.includes(name) ? hash40(name) : undefined,
};
const HEX = hashHex(hash40("weight"));
const tree = (...weights) =>
  Param.struct({
    rows: weights.map((n) => ({
      weight: Param.u8(n),
      sub: { gain: Param.u8(1) },
    })),
    o: { gain: Param.u8(1) },
  });

for (const format of ["prc", "json", "yaml"]) {
  for (const labels of [undefined, LABELS]) {
    const bytes = (root) => encode(root, { format, onWarning() {} });
    const test = (name, body) =>
      Deno.test(`${name}: ${format}, ${labels ? "" : "no "}labels`, async () => {
        const warnings = [];
        using _ = sendWarningsTo((text) => warnings.push(text));
        setLabels(() => labels);
        try {
          const start = await bytes(tree(1, 2));
          await body(() => decode(start, { format }), warnings);
        } finally {
          setLabels(() => undefined);
        }
      });

    test("an override in a spread is one key", async (open, warnings) => {
      for (
        const [edit, weights] of [
          [({ rows }, row) => rows[0] = row, [50, 2]],
          [({ rows }, row) => rows.push(row), [1, 2, 50]],
          [({ rows }, row) => rows.splice(1, 1, row), [1, 50]],
          [({ rows }, row) => rows.fill(row), [50, 50]],
          [
            (d) => d.rows = d.rows.map((r) => ({ ...r, weight: r.weight * 2 })),
            [2, 4],
          ],
          [({ rows }, row) => (rows[0] = row, rows[0].weight++), [51, 2]],
          [({ rows }, row) => rows[0] = { ...row, [HEX]: 7, weight: 7 }, [
            7,
            2,
          ]],
          [({ rows }, row) => nodeOf(rows).set(0, row), [50, 2]],
          [({ rows }, row) => nodeOf(rows).push(row), [1, 2, 50]],
          [({ rows }, row) => nodeOf(rows[0]).setStruct(row), [50, 2]],
          [({ rows }, row) => fill(nodeOf(rows[0]), row), [50, 2]],
        ]
      ) {
        const root = await open();
        const data = view(root);
        edit(data, { ...data.rows[0], weight: 50 });
        const rows = [
          ...(await decode(await bytes(root), { format })).get("rows"),
        ];
        assert.deepEqual(
          rows.map((r) => r.get("weight").value),
          weights,
          `${edit}`,
        );
        assert.ok(rows.every((r) => r.length === 2), `${edit}`);
        if (format === "prc") {
          assert.ok(root.equals(tree(...weights)), `${edit}`);
        }
      }
      assert.deepEqual(warnings, []);
    });

    test("a whole object adds no key", async (open, warnings) => {
      const root = await open();
      const d = view(root);
      const typo = { ...d.rows[0], wieght: 50 };
      for (
        const edit of [
          () => d.rows[0] = typo,
          () => d.rows[2] = typo,
          () => d.rows.push(d.rows[0], typo),
          () => d.rows.unshift(typo),
          () => d.rows.splice(0, 1, typo),
          () => d.rows.fill(typo),
          () => d.rows = [typo],
          () => d.o = { ...d.o, gian: 3 },
          () => d.rows[1] = { ...d.rows[1], sub: { gian: 3 } },
        ]
      ) {
        assert.throws(
          edit,
          /Cannot find (wieght|gian) in .*To add it/,
          `${edit}`,
        );
      }
      assert.throws(() => d.o = { ...d.o, gain: "3" }, /Cannot use "3"/);
      assert.ok(root.equals(await open()));
      root.get("rows").set(0, typo);
      assert.match(warnings.join("\n"), /wieght is new.*Did you mean weight/);
      d.rows[1] = typo;
      assert.equal(d.rows[1].wieght, 50);
    });
  }
}

Deno.test("only spellings of one hash merge, and repeats stay", async () => {
  const distinct = { a: 1, A: 2, "0x10": 3, "0x010": 4, [HEX]: 5 };
  assert.deepEqual(Param.struct(distinct).toJSON(), distinct);
  assert.deepEqual(Param.struct({ weight: 1, [HEX]: 2 }).toJSON(), {
    weight: 2,
  });
  for (
    const [keys, values, count] of [
      [[HEX, "weight"], [1], 1],
      [["weight", "Weight"], [1], 1],
      [["weight", "weight"], [0, 1], 0],
    ]
  ) {
    const root = Param.struct(keys.map((key, at) => [key, Param.u8(at)]));
    const warnings = [];
    const onWarning = (text) => warnings.push(text);
    const back = await decode(await encode(root, { format: "prc", onWarning }));
    assert.deepEqual([...back].map((node) => node.value), values);
    assert.deepEqual([root.length, warnings.length], [2, count]);
  }
});
