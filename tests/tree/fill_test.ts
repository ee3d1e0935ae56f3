import assert from "node:assert/strict";
import * as fc from "fast-check";
import { decode, encode, fill, hash40, Param } from "../../mod.ts";
import { Origin, parseValue } from "../../lib/plugin/mod.ts";
import { setLabels } from "../../lib/tree/mod.ts";
import { indexLabels } from "../../lib/io/label_table.ts";
import { resave, sortBy } from "../plugins/csv/spreadsheet.ts";
import { read, write } from "../plugins/csv/support.ts";
import { allNodes, prcTree, seeded } from "../support/trees.ts";

const NOTHING = { changed: 0, added: 0, removed: 0, moved: 0 };
const NAMES = "kind mass jumps note heron newt toad 01 -1 true pos x".split(
  " ",
);

function useLabels() {
  const text = NAMES.map((n) => `0x${hash40(n).toString(16)},${n}`).join("\n");
  setLabels(() => indexLabels(text));
}

/** A list as a prc file gives it, with hashes for keys. */
function list(...rows: object[]) {
  useLabels();
  const hashed = (row: object) =>
    Param.struct(Object.entries(row).map(([key, v]) => [hash40(key), v]));
  return Param.list(rows.map(hashed));
}

const racer = (kind: string, mass: number, jumps: number, note = "") => ({
  kind: Param.hash(kind),
  mass: Param.f32(mass),
  jumps: Param.u8(jumps),
  note,
});
const racers = () =>
  list(
    racer("newt", 0.33333334, 2, "007"),
    racer("heron", 98, 3),
    racer("toad", 1.5, 2, "slow"),
  );
const HEAD = "kind,mass,jumps,note\n";
const [NEWT, HERON, TOAD] = [
  'newt,0.33333334,2,"007"\n',
  "heron,98,3,\n",
  "toad,1.5,2,slow\n",
];

async function filled(target: Param, text: string, options = {}, format = {}) {
  const warnings: string[] = [];
  const { table } = await read(text, format);
  const onWarning = (message: string) => warnings.push(message);
  return { report: fill(target, table, { ...options, onWarning }), warnings };
}
const kinds = (table: Param) => table.select("[*].kind").join();

Deno.test("plain values take the types that are there", () => {
  const table = racers();
  const plain = Param.from(table.toJSON());
  plain.at("[1].mass").value = 100;
  plain.push({ kind: "x", mass: 1, jumps: 1, note: "" });
  assert.deepEqual(fill(table, plain), { ...NOTHING, changed: 1, added: 1 });
  assert.deepEqual([...table.get(3)].map((n) => n.type), [
    "hash",
    "f32",
    "u8",
    "str",
  ]);
  plain.at("[0].mass").value = 5;
  plain.at("[2].jumps").value = 256;
  assert.throws(() => fill(table, plain), /\[2\].jumps to 256: a u8 holds/);
  assert.equal(table.at("[0].mass").toJSON(), 0.33333334);
});

Deno.test("a cell is read as the type that it lands on", async () => {
  const table = racers();
  const { report } = await filled(
    table,
    `${HEAD}${NEWT}0X054FF4F23F,100,4.0,1.50\n${TOAD}`,
  );
  assert.deepEqual(report, { ...NOTHING, changed: 4 });
  assert.ok(table.get(1).equals(list(racer("dummy", 100, 4, "1.50")).get(0)));
  assert.equal(Origin.stampOf(table.get(0))! < Origin.stampOf(table)!, true);
});

Deno.test("a cell that does not fit has its place, and nothing changes", async () => {
  for (
    const [row, message] of [
      [
        "toad,1.5,2.5,",
        /^t.csv:4:10: Cannot set \[2\].jumps to 2.5: a u8 holds whole/,
      ],
      ["toad,1.5,256,", /^t.csv:4:10: .*from 0 to 255$/],
      ["toad,#REF!,2,", /^t.csv:4:6: .*mass to "#REF!": an f32 holds numbers$/],
      ["toad,,2,", /^t.csv:4:6: .*mass to an empty cell: it needs an f32$/],
      ["0xzz,1.5,2,", /^t.csv:4:1: .*a hash holds/],
    ] as const
  ) {
    const table = racers();
    await assert.rejects(
      filled(table, `${HEAD}${NEWT}heron,1,1,\n${row}`),
      { name: "ValueError", message },
    );
    assert.ok(table.equals(racers()));
  }
  await assert.rejects(
    filled(racers(), "kind,mas\nnewt,1"),
    /t.csv:2:6: Cannot use the column "mas".*Did you mean mass/,
  );
});

Deno.test("what a spreadsheet shortens is no edit", async () => {
  const floats = [0.33333334, 1e-7, 3.4028235e38, 1.2345678e-4, -0, NaN, 98];
  const notes = [
    "007",
    "12345678901234567890",
    "true",
    " a ",
    "=1",
    "1.50",
    "",
  ];
  const make = () =>
    list(
      ...floats.map((mass, at) =>
        racer(
          ["01", "-1", "true", "x", "newt", "toad", "pos"][at],
          mass,
          1,
          notes[at],
        )
      ),
    );
  const text = await write(make());
  for (const habits of [{}, { digits: 6 }, { german: true, edit: sortBy(0) }]) {
    const table = make();
    const { report } = await filled(table, resave(text, habits));
    assert.deepEqual(report, NOTHING);
    assert.ok(table.equals(make()));
  }
});

Deno.test("a shortened cell is told of, and can be taken to the letter", async () => {
  const text = `${HEAD}newt,0.333333,2,7\n${HERON}${TOAD}`;
  const { warnings } = await filled(racers(), text);
  assert.match(warnings.join(), /^t.csv:2:6: 2 cells .*mass stays 0.33333334/);
  const table = racers();
  await filled(table, text, {}, { exact: "true" });
  assert.ok(table.get(0).equals(list(racer("newt", 0.333333, 2, "7")).get(0)));
});

Deno.test("text that a spreadsheet would convert is guarded in a prc table", async () => {
  const rows = ["007", "1-2", "SEPT2", "12:30", "plain"].map((note) => ({
    note,
  }));
  assert.equal(
    await write(list(...rows)),
    "note\n'007\n'1-2\n'SEPT2\n'12:30\nplain\n",
  );
});

Deno.test("text that a spreadsheet has converted all the same is no edit", async () => {
  const notes = ["007", "12345678901234567890", "true", "2020-04-21", "1.50"];
  const make = () => Param.list(notes.map((note) => ({ note })));
  const table = make();
  await filled(table, "note\n7\n1.23457E+19\nTRUE\n4/21/2020\n1.5");
  assert.ok(table.equals(make()));
});

Deno.test("rounding by hand is an edit", async () => {
  for (
    const [old, cell] of [
      [0.33333334, "0.33"],
      [0.33333334, "0.33333"],
      [1000001, "1000000"],
      [1e-12, "0"],
      [1.5e-7, "2E-07"],
    ] as const
  ) {
    const table = list({ mass: Param.f32(old) });
    await filled(table, `mass\n${cell}`);
    assert.equal(table.at("[0].mass").value, Math.fround(+cell), cell);
  }
});

Deno.test("sorted rows go back to their places", async () => {
  const text = HEAD + "toad,9,2,slow\n" + HERON + "x,1,1,new\n" + NEWT;
  const table = racers();
  const { report, warnings } = await filled(table, text);
  assert.deepEqual(report, { ...NOTHING, changed: 1, added: 1 });
  assert.equal(kinds(table), "newt,heron,toad,x");
  assert.equal(table.at("[2].mass").value, 9);
  assert.match(warnings[0], /matched by kind.*--row-order table/);
  const moved = racers();
  await filled(moved, text, { rowOrder: "table" });
  assert.equal(kinds(moved), "toad,heron,x,newt");
});

Deno.test("rows are added, removed and renamed where the table has them", async () => {
  for (
    const [rows, expected, report] of [
      [NEWT + "x,1,1,\n" + HERON + TOAD, "newt,x,heron,toad", { added: 1 }],
      [NEWT + HERON + HERON + TOAD, "newt,heron,heron,toad", { added: 1 }],
      [HERON + TOAD, "heron,toad", { removed: 1 }],
      ["x,98,3,\n" + TOAD, "x,toad", { changed: 1, removed: 1 }],
      [
        NEWT.replace("newt", "toad") + HERON + TOAD.replace("toad", "newt"),
        "toad,heron,newt",
        { changed: 2 },
      ],
    ] as const
  ) {
    const table = racers();
    const result = await filled(table, HEAD + rows);
    assert.deepEqual(result, {
      report: { ...NOTHING, ...report },
      warnings: [],
    });
    assert.equal(kinds(table), expected);
  }
});

Deno.test("rows that nothing names are not unsorted by a guess", async () => {
  const make = () => list(...[2, 1, 2, 1, 3].map((x) => ({ x: Param.u8(x) })));
  const values = async (text: string, options = {}) => {
    const table = make();
    await filled(table, `x\n${text.replaceAll(" ", "\n")}`, options);
    return table.select("[*].x").join(" ");
  };
  await assert.rejects(values("1 1 2 2 3"), /seem to have been sorted/);
  assert.equal(await values("1 1 2 2 3", { rowOrder: "keep" }), "2 1 2 1 3");
  assert.equal(await values("1 1 2 2 3", { rowOrder: "table" }), "1 1 2 2 3");
  assert.equal(await values("1 2 2 1 3"), "1 2 2 1 3");
  assert.equal(await values("1 2 1 3"), "1 2 1 3");
});

Deno.test("columns may be left out, moved, padded or in capitals", async () => {
  const table = racers();
  await filled(table, " JUMPS ,Kind,\n2,newt,\n5,heron,\n2,toad,\n");
  assert.ok(
    table.get(1).equals(list(racer("heron", 98, 5)).get(0), { ordered: true }),
  );
  await assert.rejects(
    filled(table, "kind\nnewt\nheron\ntoad\nx"),
    /\[3\].mass in a new row: the table lacks that column/,
  );
  await assert.rejects(
    filled(table, "mass\n98"),
    /none of the table's columns/,
  );
});

Deno.test("nested lists grow and shrink with their cells", async () => {
  const row = (kind: string, ...xs: number[]) => ({
    kind: Param.hash(kind),
    pos: xs.map((x) => Param.struct([[hash40("x"), Param.i16(x)]])),
  });
  const table = list(row("newt", 1, 2), row("toad"));
  assert.equal(
    await write(table),
    "kind,pos[0].x,pos[1].x\nnewt,1,2\ntoad,,\n",
  );
  await filled(table, "kind,pos[0].x,pos[1].x\nnewt,1,\ntoad,3,4\nx,,");
  assert.ok(table.equals(list(row("newt", 1), row("toad", 3, 4), row("x"))));
  await assert.rejects(
    filled(table, "kind,pos[0].x,pos[1].x\nnewt,1,\ntoad,,4\nx,,"),
    /t.csv:3:6: .*Move them up/,
  );
});

Deno.test("a table fills JSON, which may gain nulls and columns", async () => {
  const root = await decode(
    '[{"Id": "a", "v": 1, "n": 12345678901234567891}, // one\n {"Id": "b", "v": 1.50, "n": 2}]',
    { format: "json" },
  );
  const { warnings } = await filled(
    root,
    "id,v,n,w\na,2.5,1.23457E+19,\nb,1.5,,7",
  );
  assert.equal(
    new TextDecoder().decode(await encode(root)),
    '[{"Id": "a", "v": 2.5, "n": 12345678901234567891}, // one\n {"Id": "b", "v": 1.50, "n": null, "w": 7}]',
  );
  assert.match(warnings[0], /"w" is new/);
});

Deno.test("another format can have its text read by the target's types", () => {
  const words = ["", "007", "2"];
  class Words extends Origin {
    override readAs(at, type) {
      return parseValue(type, words[at]);
    }
  }
  const origin = new Words("a.ini");
  const nodes = [1, 2].map((at) => origin.scalar(at, "int", Number(words[at])));
  const source = origin.struct(0, { members: { nodes, keys: ["id", "mass"] } });
  const target = Param.struct({ id: "x", mass: Param.f32(1) });
  fill(target, source);
  assert.ok(target.equals(Param.struct({ id: "007", mass: Param.f32(2) })));
});

const prcRows = fc.array(prcTree, { minLength: 1, maxLength: 5 })
  .map((rows) =>
    Param.list(rows.map((row) => row.clone().add(7, Param.f32(0.5))))
  );

Deno.test("any rows come back from their table unchanged", async () => {
  await fc.assert(
    fc.asyncProperty(prcRows, fc.boolean(), async (rows, german) => {
      const text = await write(rows);
      for (const again of [text, resave(text, { german })]) {
        assert.deepEqual((await filled(rows, again)).report, NOTHING, again);
      }
    }),
    seeded(400),
  );
});

Deno.test("any edits to values arrive through a table", async () => {
  await fc.assert(
    fc.asyncProperty(
      prcRows,
      fc.infiniteStream(fc.nat(9)),
      async (rows, dice) => {
        const wanted = rows.clone();
        for (const node of allNodes(wanted)) {
          const roll = dice.next().value;
          if (roll > 3 || /list|struct/.test(node.type)) continue;
          if (node.type === "bool") node.value = !node.value;
          else node.value = node.type === "str" ? `${roll}` : roll;
        }
        await filled(rows, await write(wanted), { rowOrder: "table" });
        assert.ok(rows.equals(wanted));
      },
    ),
    seeded(400),
  );
});

Deno.test("fill warns on standard error by default, and knows its row orders", async () => {
  const rows = list(racer("heron", 1, 1), racer("newt", 2, 2));
  const table = await decode("kind,mass\nnewt,2\nheron,1\n", { format: "csv" });
  const { error } = console;
  let printed = "";
  console.error = (_, text) => printed += text;
  try {
    assert.deepEqual(fill(rows, table), NOTHING);
  } finally {
    console.error = error;
  }
  assert.match(printed, /^warning: .*another order/);
  assert.throws(
    () => fill(rows, table, { rowOrder: "file" as "keep" }),
    /expected "keep" or "table"/,
  );
});

Deno.test("a plain float reads as it does with padding, which takes the long way", async () => {
  const number = fc.double({ min: -1e9, max: 1e9, noNaN: true });
  await fc.assert(
    fc.asyncProperty(
      number,
      fc.nat(9),
      fc.boolean(),
      async (n, digits, near) => {
        const [plain, padded] = await Promise.all(["", " "].map(async (pad) => {
          const rows = list({ mass: Param.f32(near ? n : 1) });
          const text = `mass\n${pad}${n.toFixed(digits)}\n`;
          fill(rows, await decode(text, { format: "csv" }), { onWarning() {} });
          return rows;
        }));
        assert.ok(plain.equals(padded));
      },
    ),
    seeded(200),
  );
});

Deno.test("fill tells of slips that a game would swallow", async () => {
  async function told(source: string | object) {
    const rows = list(racer("heron", 1, 1), racer("newt", 2, 2));
    const input = typeof source === "string"
      ? await decode(source, { format: "csv" })
      : source;
    let said = "";
    try {
      fill(rows, input, { onWarning: (text) => said += text });
    } catch (error) {
      said += `refused: ${(error as Error).message}`;
    }
    return said;
  }
  assert.match(await told([{ knid: "toad" }]), /^The key knid .*mean kind\?$/);
  assert.match(await told([{ mass: null }]), /^refused: .*needs an f32$/);
  assert.match(await told("kind,mass\nnewt,3\n"), /1 of the rows .* removed/);
  assert.match(await told("kind,mass\n"), /^refused: .*has no rows$/);
  assert.match(
    await told("kind,mass\nheron,1\n#NAME?,2\n"),
    /^refused: line 3.*failed formula$/,
  );
});
