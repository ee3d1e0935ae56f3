// Passing over what two files share must give what opening every node gives.
import assert from "node:assert/strict";
import * as fc from "fast-check";
import { decode, diff, encode, merge, Param } from "../../mod.ts";
import { Origin } from "../../lib/plugin/mod.ts";
import { isExpanded } from "../../lib/tree/internal.ts";
import { seeded } from "../support/trees.ts";

type Row = Record<string, number | string>;
const FORMATS = ["json", "prc", "paramxml", "csv"];

const KINDS: ((i: number) => Row)[] = [
  (i) => ({ id: i, x: i % 3, y: 0.5 }),
  (i) => ({ name: `n${i % 29}`, x: i % 3, y: 0.5 }),
  (i) => ({ qubit: i, x: i % 2, y: i + 0.5 }),
  (i) => ({ x: i % 2, y: 0.5 }),
  () => ({ x: 1, y: 0.5 }),
  (i) => ({ year: 2000 + i, x: i % 2, value: 0.5 }),
];

function written(rows: Row[], format: string) {
  if (format === "csv") return encode(rows, { format });
  if (format === "json") return encode({ rows }, { format });
  const cell = (value: number | string) =>
    typeof value === "string"
      ? Param.str(value)
      : Number.isInteger(value)
      ? Param.i32(value)
      : Param.f32(value);
  const typed = rows.map((row) =>
    Param.struct(Object.entries(row).map(([k, v]) => [k, cell(v)] as const))
  );
  return encode({ rows: typed }, { format });
}

async function read(bytes: Uint8Array, format: string, isPlain = false) {
  const tree = await decode(bytes, { format, onWarning() {} });
  if (isPlain) {
    Object.assign(Origin.of(tree)!, { matches: undefined, peek: undefined });
  }
  return tree;
}

async function assertAsPlain(versions: Row[][], format: string) {
  const files = await Promise.all(versions.map((v) => written(v, format)));
  const outcome = async (isPlain: boolean) => {
    const trees = () => Promise.all(files.map((f) => read(f, format, isPlain)));
    const [[a, b], [base, ...sides]] = [await trees(), await trees()];
    const { tree, conflicts } = merge(base, sides, {
      prefer: "last",
      onWarning() {},
    });
    return JSON.stringify([diff(a, b), conflicts, tree]);
  };
  assert.equal(await outcome(false), await outcome(true));
}

const edits = fc.array(
  fc.tuple(
    fc.constantFrom("set", "rename", "insert", "copy", "remove", "move"),
    fc.constantFrom(0, 0.1, 0.5, 0.9, 1),
  ),
  { minLength: 1, maxLength: 3 },
);

function edited(base: Row[], kind: number, steps: [string, number][]) {
  const rows = [...base];
  for (const [edit, share] of steps) {
    const at = Math.round(share * (rows.length - 1)), row = rows[at];
    const [first] = Object.keys(row);
    if (edit === "set") rows[at] = { ...row, x: 7 };
    if (edit === "rename") rows[at] = { ...row, [first]: rows[1][first] };
    if (edit === "insert") rows.splice(at, 0, KINDS[kind](1000 + at));
    if (edit === "copy") rows.splice(at, 0, row);
    if (edit === "remove") rows.splice(at, 1);
    if (edit === "move") rows.splice(2, 0, ...rows.splice(at, 1));
  }
  return rows;
}

const rowsOf = (kind: number, length: number) =>
  Array.from({ length }, (_, i) => KINDS[kind](i));

for (const format of FORMATS) {
  Deno.test(`${format}: diff and merge give what the plain path gives`, () =>
    fc.assert(
      fc.asyncProperty(
        fc.nat(KINDS.length - 1),
        fc.constantFrom(5, 12, 12, 32, 32, 270),
        edits,
        edits,
        (kind, length, ...sides) => {
          const base = rowsOf(kind, length);
          const others = sides.map((steps) => edited(base, kind, steps));
          return assertAsPlain([base, ...others], format);
        },
      ),
      seeded(25),
    ));

  Deno.test(`${format}: a name that repeats far away in a long list is seen, unopened`, async () => {
    const base = rowsOf(0, 9000).with(8002, KINDS[0](10));
    const next = base.with(10, { ...base[10], x: 7 })
      .with(11, { ...base[11], x: 7 });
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
