// Passing over what two files share must give what opening every node gives.
import assert from "node:assert/strict";
import * as fc from "fast-check";
import { decode, diff, encode, merge, Param } from "../../mod.ts";
import { Origin } from "../../lib/plugin/mod.ts";
import { isExpanded } from "../../lib/tree/mod.ts";
import { seeded } from "../support/trees.ts";

type Row = Record<string, number | string>;
type Item = Row | number | number[];
const FORMATS = ["json", "param-json", "prc", "paramxml", "csv", "toml"];

const KINDS: ((i: number) => Row)[] = [
  (i) => ({ id: i, x: i % 3, y: 0.5 }),
  (i) => ({ name: `n${i % 29}`, x: i % 3, y: 0.5 }),
  (i) => ({ qubit: i, x: i % 2, y: i + 0.5 }),
  (i) => ({ x: i % 2, y: 0.5 }),
  () => ({ x: 1, y: 0.5 }),
  (i) => ({ year: 2000 + i, x: i % 2, value: 0.5 }),
];

/** Items that a table cannot hold. */
const OTHER_KINDS: ((i: number) => Item)[] = [
  (i) => i * 7 % 101,
  (i) => i % 5 ? i : i + 0.5,
  (i) => [i, i % 3],
  (i) => i % 100 === 50 ? { name: i } : { id: 900 - i, x: `${i % 2}` },
];
const ALL_KINDS = [...KINDS, ...OTHER_KINDS];

/** A value with the types that prc has. */
function sized(value: Item | string): Param {
  if (typeof value === "string") return Param.str(value);
  if (Array.isArray(value)) return Param.list(value.map(sized));
  if (typeof value === "object") {
    return Param.struct(Object.entries(value).map(([k, v]) => [k, sized(v)]));
  }
  return Number.isInteger(value) ? Param.i32(value) : Param.f32(value);
}

function written(rows: Item[], format: string) {
  if (format === "csv") return encode(rows, { format });
  const isSized = format === "prc" || format === "paramxml";
  return encode({ rows: isSized ? rows.map(sized) : rows }, { format });
}

async function read(bytes: Uint8Array, format: string, isPlain = false) {
  const tree = await decode(bytes, { format, onWarning() {} });
  if (isPlain) {
    Object.assign(Origin.of(tree)!, {
      matches: undefined,
      peek: undefined,
      lazyItems: undefined,
    });
  }
  return tree;
}

async function assertAsPlain(versions: Item[][], format: string) {
  const files = await Promise.all(versions.map((v) => written(v, format)));
  const outcome = async (isPlain: boolean) => {
    const trees = () => Promise.all(files.map((f) => read(f, format, isPlain)));
    const [[a, b], [base, ...sides]] = [await trees(), await trees()];
    const warnings: string[] = [];
    const onWarning = (text: string) => void warnings.push(text);
    const changes = diff(a, b, { onWarning });
    const { tree, conflicts } = merge(base, sides, {
      prefer: "last",
      onWarning,
    });
    const bytes = await encode(tree!, { format, onWarning });
    // An edited copy shares its file with the original.
    const again = diff(base, tree!, { onWarning });
    const paths = conflicts.flatMap(({ sides }) =>
      sides.map(({ value }) => value?.path)
    );
    return [
      JSON.stringify([changes, conflicts, paths, again, warnings]),
      bytes,
    ];
  };
  assert.deepEqual(await outcome(false), await outcome(true));
}

const edits = fc.array(
  fc.tuple(
    fc.constantFrom("set", "rename", "insert", "copy", "remove", "move"),
    fc.constantFrom(0, 0.1, 0.5, 0.9, 1),
  ),
  { minLength: 1, maxLength: 3 },
);

function edited(base: Item[], kind: number, steps: [string, number][]) {
  const rows = [...base];
  for (const [edit, share] of steps) {
    const at = Math.round(share * (rows.length - 1)), row = rows[at];
    if (edit === "insert") rows.splice(at, 0, ALL_KINDS[kind](1000 + at));
    if (typeof row === "number" || Array.isArray(row)) {
      if (edit === "set") rows[at] = Array.isArray(row) ? row.with(1, 7) : 7;
      if (edit === "rename") rows[at] = rows[1];
    } else {
      const [first] = Object.keys(row), name = (rows[1] as Row)[first] ?? 1;
      if (edit === "set") rows[at] = { ...row, x: 7 };
      if (edit === "rename") rows[at] = { ...row, [first]: name };
    }
    if (edit === "copy") rows.splice(at, 0, row);
    if (edit === "remove") rows.splice(at, 1);
    if (edit === "move") rows.splice(2, 0, ...rows.splice(at, 1));
  }
  return rows;
}

const rowsOf = (kind: number, length: number) =>
  Array.from({ length }, (_, i) => ALL_KINDS[kind](i));

for (const format of FORMATS) {
  Deno.test(`${format}: diff and merge give what the plain path gives`, () =>
    fc.assert(
      fc.asyncProperty(
        fc.nat((format === "csv" ? KINDS : ALL_KINDS).length - 1),
        fc.constantFrom(5, 12, 32, 258, 300, 300),
        edits,
        edits,
        (kind, length, ...sides) => {
          const base = rowsOf(kind, length);
          const others = sides.map((steps) => edited(base, kind, steps));
          return assertAsPlain([base, ...others], format);
        },
      ),
      seeded(12),
    ));

  Deno.test(`${format}: a name that repeats far away in a long list is seen, unopened`, async () => {
    const base = rowsOf(0, 9000).with(8002, KINDS[0](10));
    const next = base.with(10, { ...KINDS[0](10), x: 7 })
      .with(11, { ...KINDS[0](11), x: 7 });
    const a = await read(await written(base, format), format);
    const b = await read(await written(next, format), format);
    const changes = diff(a, b);
    assert.deepEqual(
      changes.map(({ route }) => route.at(-2)).map((step) => [
        "index" in step! && step.index,
        "where" in step!,
      ]),
      [[10, false], [11, true]],
    );
    // TOML has no way to read one field of a row without opening it.
    if (format === "toml") return;
    for (const tree of [a, b]) {
      const rows = [...format === "csv" ? tree : tree.get("rows")];
      assert.ok(rows.filter(isExpanded).length <= 3);
    }
  });
}

Deno.test("rows of the same text differ if their column changed its type", async () => {
  const [a, b] = await Promise.all(
    ["id,x\n1,5\n2,6\n", "id,x\n1,5\n2,six\n"].map((text) =>
      read(new TextEncoder().encode(text), "csv")
    ),
  );
  assert.deepEqual(diff(a, b).map(({ after }) => after!.value), ["5", "six"]);
});

Deno.test("prc rows of the same bytes differ if the tables that they refer to do", async () => {
  for (const make of [Param.hash, Param.str]) {
    const [a, b] = await Promise.all(["abc", "xyz"].map(async (name) => {
      const rows = Array.from(
        { length: 600 },
        (_, at) => make(at === 100 ? name : "same"),
      );
      return await read(await encode({ rows }, { format: "prc" }), "prc");
    }));
    assert.deepEqual(diff(a, b).map(({ route }) => route[1]), [{
      index: 100,
      length: 600,
    }]);
  }
});
