import assert from "node:assert/strict";
import * as fc from "fast-check";
import { decode, encode, Param } from "../../../mod.ts";
import { textOf } from "../../support/mod.ts";
import { seeded } from "../../support/trees.ts";
import { cellsOf } from "./spreadsheet.ts";
import { read, typed, write } from "./support.ts";

async function edited(text: string, edit: (table: Param) => unknown) {
  const { table } = await read(text);
  edit(table);
  return await write(table);
}

Deno.test("rows that lack keys get empty cells", async () => {
  assert.equal(
    await write([{ a: 1, c: 2.5 }, { a: 2, b: true, c: null }, {}]),
    'a,b,c\n1,,2.5\n2,true,\n"",,\n',
  );
  assert.equal(await write([]), "");
});

Deno.test("what lies deeper is named by its path", async () => {
  const row = Param.struct([
    ["k", 1],
    ["k", 2],
    ["pos", [{ x: 3 }, 4]],
    ["a.b", { "c d": 5 }],
  ]);
  assert.deepEqual(cellsOf(await write([row])), [
    ["k", "k", "pos[0].x", "pos[1]", '["a.b"]["c d"]'],
    ["1", "2", "3", "4", "5"],
  ]);
  assert.equal(await write([Param.struct([["k", 1], ["k", 2]])]), "k,k\n1,2\n");
  assert.equal(
    await write([Param.struct([[7, 1], [7, 2]])]),
    "0x0000000007,0x0000000007#1\n1,2\n",
  );
});

Deno.test("what is no table is refused, with the list to pick", async () => {
  await assert.rejects(write({ rows: [{ a: 1 }] }), /--at rows$/);
  await assert.rejects(write([{ a: 1 }, 2]), /the type of \[1\] is int/);
  await assert.rejects(write([{}]), /hold no values/);
  const ragged = Array.from({ length: 3200 }, (_, at) => ({ [`k${at}`]: 1 }));
  await assert.rejects(write(ragged), /past the limit/);
});

Deno.test("a formula stays text, and reads back unchanged", async () => {
  const texts = ["=1+1", "+x", "-2", "@a", "\tx", " =a", "'=a", "''-", "＝1"];
  const text = await write(texts.map((x) => ({ "=h": x, n: -2 })));
  for (const [cell] of cellsOf(text)) assert.equal(cell[0], "'");
  assert.deepEqual(
    (await read(text)).table.toJSON(),
    texts.map((x) => ({ "=h": x, n: -2 })),
  );
});

Deno.test("options choose the separator, the decimal mark and a mark", async () => {
  const rows = [{ a: 1.234, b: 0.5 }];
  assert.equal(await write(rows, { separator: ";" }), "a;b\n1,2340;0,5\n");
  assert.equal(await write(rows, { bom: "true" }), "\ufeffa,b\n1.234,0.5\n");
  const { table } = await read("a;b\r\n1;0,5\r\n");
  assert.equal(
    textOf(await encode(table, { file: "t.TSV" })),
    "a\tb\n1\t0.5\n",
  );
  assert.equal(await write(table, { separator: "comma" }), "a,b\r\n1,0.5\r\n");
});

Deno.test("a new value is spelt as its column is", async () => {
  const text = 'n;x;on;day\r\n"a";1.000,50;TRUE;13.04.2026\r\nb; 2,50 ;FALSE;';
  assert.equal(
    await edited(text, (table) => {
      table.get(0).set("n", "c").set("on", false).set("day", "2026-05-21");
      table.get(1).set("x", 0.75);
    }),
    'n;x;on;day\r\n"c";1.000,50;FALSE;21.05.2026\r\nb; 0,75 ;FALSE;',
  );
  assert.equal(
    await edited('"a","b"\n"1","x"\n', (table) => table.push({ a: 2, b: "3" })),
    '"a","b"\n"1","x"\n"2","\'3"\n',
  );
});

Deno.test("rows and columns come and go, and the rest stays", async () => {
  const text = 'Title\r\na,b\r\n1.50,"x"\r\n\r\n2e0,y\r\n';
  const cases: [(table: Param) => unknown, string][] = [
    [(t) => t.push({ b: "z", a: 3.5 }), `${text}3.5,z\r\n`],
    [(t) => t.delete(1), 'Title\r\na,b\r\n1.50,"x"\r\n'],
    [(t) => t.move(1, 0), 'Title\r\na,b\r\n2e0,y\r\n\r\n1.50,"x"\r\n'],
    [(t) => t.push(t.get(0)), `${text}1.50,"x"\r\n`],
    [(t) => t.get(0).delete("a"), text.replace("1.50", "")],
    [(t) => [t.delete(0), t.delete(0)], "Title\r\na,b\r\n"],
    [
      (t) => t.get(1).add("c", 1),
      'Title\r\na,b,c\r\n1.50,"x",\r\n\r\n2e0,y,1\r\n',
    ],
  ];
  for (const [edit, expected] of cases) {
    assert.equal(await edited(text, edit), expected, `${edit}`);
  }
  assert.equal(
    await edited("a,b,c\n1,2.0,3\n", (t) => t.get(0).delete("a")),
    "b,c\n2.0,3\n",
  );
  assert.equal(await edited("a,b", (t) => t.push({ b: 1 })), "a,b\n,1");
  assert.equal(await edited("", (t) => t.push({ b: 1 })), "b\n1\n");
});

const awkward = fc.array(
  fc.constantFrom(
    ...",;\t\"\n\r '=-#.a0|é".split(""),
    ...["1", "234", "true", "sep=", "03/04/2026", "NaN", "e5", "(1)"],
  ),
  { maxLength: 4 },
).map((pieces) => pieces.join(""));

const columnOf = (rows: number) =>
  fc.constantFrom<fc.Arbitrary<Param>>(
    awkward.map(Param.str),
    awkward.map(Param.str),
    fc.maxSafeInteger().map(Param.int),
    fc.oneof(fc.double(), fc.constant(1.234)).map(Param.f64),
    fc.boolean().map(Param.bool),
    fc.nat(27).map((day) => Param.date(`2026-03-${day + 1}`)),
    fc.date({ noInvalidDate: true }).map(Param.datetime),
  ).chain((cell) => fc.array(cell, { minLength: rows, maxLength: rows }));

const tables = fc.integer({ min: 1, max: 4 }).chain((rows) =>
  fc.array(fc.tuple(awkward.filter(Boolean), columnOf(rows)), {
    minLength: 1,
    maxLength: 3,
  }).map((columns) =>
    Param.list(
      Array.from({ length: rows }, (_, row) =>
        Param.struct(
          columns.map(([name, cells]) => [name, cells[row].clone()]),
        )),
    )
  )
);

Deno.test("any table reads back with its values and types", async () => {
  await fc.assert(
    fc.asyncProperty(
      tables,
      fc.constantFrom(",", ";", "\t"),
      async (table, separator) => {
        const text = await write(table, { separator });
        const format = separator === "\t" ? "tsv" : "csv";
        const back = await decode(text, { format, onWarning() {} });
        assert.deepEqual(typed(back), typed(table), text);
      },
    ),
    seeded(1500),
  );
});

Deno.test("any text put into a table that was read comes back", async () => {
  await fc.assert(
    fc.asyncProperty(
      fc.constantFrom("a,b\nx,y\nz,w\n", 'T\r\n"a";"b"\r\n"x";"y"\r\n"z";"w"'),
      awkward.filter(Boolean),
      awkward.filter(Boolean),
      async (text, a, b) => {
        const { table } = await read(text);
        table.get(0).set("a", a).set("b", b);
        const back = await read(await write(table));
        assert.deepEqual(typed(back.table), typed(table));
      },
    ),
    seeded(500),
  );
});
