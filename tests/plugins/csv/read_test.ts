import assert from "node:assert/strict";
import * as fc from "fast-check";
import { decode, FormatError, Param, ParamError } from "../../../mod.ts";
import { limits, placeOf } from "../../../lib/plugin/mod.ts";
import { column, columnNames } from "../../../plugins/csv/mod.ts";
import { seeded } from "../../support/trees.ts";
import { read, typed, write } from "./support.ts";

const CLEAN = [
  ["name: str heron", "mass: f64 1234.5", "jumps: int 3", "swims: bool true"],
  ["name: str newt", "mass: f64 0.25", "jumps: int 2", "swims: bool false"],
];
const H = "name,mass,jumps,swims";
const [A, B] = ["heron,1234.5,3,true", "newt,0.25,2,false"];
const PLAIN = `${H}\n${A}\n${B}\n`;
const SEMI = PLAIN.replaceAll(",", ";");

const FORMS = {
  "clean": PLAIN,
  "CRLF": PLAIN.replaceAll("\n", "\r\n"),
  "CR": PLAIN.replaceAll("\n", "\r"),
  "mixed line ends": `${H}\r\n${A}\n${B}\r`,
  "no final newline": PLAIN.trimEnd(),
  "a byte-order mark": `\ufeff${PLAIN}`,
  "semicolons": SEMI,
  "tabs": PLAIN.replaceAll(",", "\t"),
  "pipes": PLAIN.replaceAll(",", "|"),
  "a sep= line": `sep=~\n${PLAIN.replaceAll(",", "~")}`,
  "a quoted sep= line": `"sep=;"\r\n${SEMI}`,
  "decimal commas": SEMI.replaceAll(".", ","),
  "quoted decimal commas": `${H}\nheron,"1234,5",3,true\nnewt,"0,25",2,false`,
  "thousands commas": PLAIN.replace("1234.5", '"1,234.5"'),
  "thousands points": SEMI.replaceAll(".", ",").replace("1234", "1.234"),
  "thousands spaces": SEMI.replaceAll(".", ",").replace("1234", "1\u202f234"),
  "thousands apostrophes": SEMI.replace("1234", "1'234"),
  "exponents": PLAIN.replace("1234.5", "1.2345E+03"),
  "full-width digits": PLAIN.replace("0.25", "０．２５"),
  "a title": `Racers\n${PLAIN}`,
  "a padded title and a blank row": `Racers,,,\n,,,\n${PLAIN}`,
  "a comment": `# made, by, a, tool, today\n${PLAIN}`,
  "a title with a comma above semicolons": `Racers, 2026\n${SEMI}`,
  "blank rows": `\n${H}\n\n${A}\n,,,\n  \n${B}\n\n,,,\n`,
  "trailing empty columns": PLAIN.replaceAll("\n", ",,\n"),
  "trailing empty cells": `${H}\n${A},\n${B},,\n`,
  "padding": PLAIN.replaceAll(",", " , "),
  "padding around quotes": PLAIN.replace(/[^,\n]+/g, ' "$&" '),
  "quotes on every cell": PLAIN.replace(/[^,\n]+/g, '"$&"') + '"","","",""\n',
  "TRUE and False": PLAIN.replace("true", "TRUE").replace("false", "False"),
  "a repeat of the header": `${H}\n${A}\n${H}\n${B}\n`,
};

for (const [form, text] of Object.entries(FORMS)) {
  Deno.test(`a table with ${form} reads, and an edit keeps the rest`, async () => {
    const { table, warnings } = await read(text);
    assert.deepEqual(typed(table), CLEAN);
    assert.deepEqual(warnings, []);
    table.at("[1].name").value = "toad";
    assert.equal(await write(table), text.replace("newt", "toad"));
  });
}

async function cells(text: string, options?: Record<string, unknown>) {
  const { table } = await read(text, options);
  return column(table, "x").map((cell) => `${cell.type} ${cell}`).join("; ");
}

Deno.test("a column has one type", async () => {
  for (
    const [text, expected] of [
      ["x\n1\n2.5", "f64 1.0; f64 2.5"],
      ["x\n007\n12", "str 007; str 12"],
      ["x\n12345678901234567890\n1", "str 12345678901234567890; str 1"],
      ["x\n+15551234567", "str +15551234567"],
      ["x\n192.168.100.200", "str 192.168.100.200"],
      ["x\n1e999", "str 1e999"],
      ['x\n"1"\n"2"', "str 1; str 2"],
      ["x\nNaN\n-inf\n-0.0", "f64 NaN; f64 -Infinity; f64 -0.0"],
      ["x\n−5\n(2)\n3-", "int -5; int -2; int -3"],
      ["x\n(1)\n(2)", "str (1); str (2)"],
      ['x\n"1,23,456"', "int 123456"],
      ["x\n0,5\n1,25", "f64 0.5; f64 1.25"],
      ['x,y\n,1\n"",2\na,3', "null null; str ; str a"],
      ["x,y\n,1\n4,2", "null null; int 4"],
      ["x\n'=1+1\n'007\n'tis", "str =1+1; str 007; str 'tis"],
      ['x\n"a\r\nb ""c"""', 'str a\r\nb "c"'],
      ['x\n5" disk', 'str 5" disk'],
      ["x\n2026-01-31 12:00:00+01:00", "datetime 2026-01-31T11:00:00Z"],
      ["x\n2026-01-31 12:00:00", "str 2026-01-31 12:00:00"],
      ["x\n2026-02-30", "str 2026-02-30"],
    ]
  ) assert.equal(await cells(text), expected, text);
});

Deno.test("dates are read in each usual spelling", async () => {
  for (
    const spelling of [
      "2020-4-21",
      "2020/04/21",
      "21/04/2020",
      "4/21/2020",
      "21.4.2020",
      "21-04-2020",
      "4/21/20",
      "21 Apr 2020",
      "21-Apr-20",
      '"April 21, 2020"',
      "2020年4月21日",
      "2020-04-21 00:00:00",
    ]
  ) assert.equal(await cells(`x\n${spelling}`), "date 2020-04-21", spelling);
  assert.equal(await cells("x\n2020-4-01"), "date 2020-04-01");
});

Deno.test("03/04/2026 is asked about, unless the file tells", async () => {
  const text = "y,x\n1,03/04/2026\n";
  await assert.rejects(read(text), {
    name: "FormatError",
    message: /^t.csv:2:3: .*2026-04-03 or 2026-03-04.*dates=dmy or dates=mdy/,
  });
  assert.equal(await cells(text, { dates: "dmy" }), "date 2026-04-03");
  assert.equal(await cells(text, { dates: "mdy" }), "date 2026-03-04");
  assert.equal(await cells(text, { text: "X" }), "str 03/04/2026");
  assert.equal(await cells("x\n04/04/2026"), "date 2026-04-04");
  assert.match(await cells(`${text}2,13/04/2026`), /^date 2026-04-03/);
  assert.equal(await cells("y,x\n4/13/2026,3/4/2026"), "date 2026-03-04");
});

Deno.test("a lone 1,234 is asked about, unless the file tells", async () => {
  for (const text of ['y,x\n1,"1,234"', "y;x\n1;1,234"]) {
    await assert.rejects(read(text), {
      message: /^t.csv:2:3: .*decimal=comma/,
    });
    assert.equal(await cells(text, { decimal: "point" }), "int 1234");
    assert.equal(await cells(text, { decimal: "comma" }), "f64 1.234");
  }
  await assert.rejects(read("y;x\n1;1.234"), /decimal=point/);
  await assert.rejects(read('y,x\n"1,5",1.234'), /decimal=point/);
  assert.equal(await cells("y,x\n1,1.234"), "f64 1.234");
  assert.equal(await cells('y,x\n0.5,"1,234"'), "int 1234");
  assert.equal(await cells("y;x\n0,5;1,234"), "f64 1.234");
  assert.equal(await cells("y;x\n0,5;1.234"), "int 1234");
});

Deno.test("a cell that turns a column into text is told of", async () => {
  for (const odd of ["n/a", "#DIV/0!", '"2,5"']) {
    const { table, warnings } = await read(`x\n1.5\n${odd}\n3\n`);
    assert.equal(table.at("[0].x").value, "1.5");
    assert.match(
      warnings.join(),
      /^t.csv:3:1: The column "x" was read as text/,
    );
  }
  assert.deepEqual((await read("x\n007\n12\n13")).warnings, []);
});

Deno.test("marks inside text do not pass for the separator", async () => {
  const rows = Array.from({ length: 50 }, (_, at) => `${at},a;b|c\n`);
  const { table } = await read(`id,x\n${rows.join("")}`);
  assert.deepEqual(table.get(49).toJSON(), { id: 49, x: "a;b|c" });
});

Deno.test("a doubtful header is told of, and can be named", async () => {
  const titled = "made by,me\na,b,c\n1,2,3\n4,5,6\n";
  const { table, warnings } = await read(titled);
  assert.deepEqual(columnNames(table), ["a", "b", "c"]);
  assert.match(warnings[0], /^t.csv:2:1: .*title/);
  assert.deepEqual((await read(titled, { header: "2" })).warnings, []);
  assert.match((await read("1,2\n3,4")).warnings[0], /header=none/);
  const bare = (await read("1,2\n3,4", { header: "none" })).table;
  assert.deepEqual(bare.get(0).toJSON(), { column1: 1, column2: 2 });
  bare.delete(0);
  bare.push({ column1: 5, column2: 6 });
  assert.equal(await write(bare), "3,4\n5,6");
});

Deno.test("columns are found in any case, and may repeat", async () => {
  const { table } = await read(" Year ,x,x\n2020,1,2\n");
  assert.deepEqual(column(table, "year").map(String), ["2020"]);
  assert.equal(table.at("[0].x#1").value, 2);
  assert.throws(() => column(table, "x"), /repeat|2/);
  assert.throws(() => column(table, "yeer"), /Did you mean Year/);
  const hashed = Param.list([Param.struct([[0x054ff4f23f, 1]])]);
  assert.equal(column(hashed, "dummy")[0].value, 1);
  assert.deepEqual(columnNames((await read("a,b\n")).table), ["a", "b"]);
  assert.equal((await read("")).table.length, 0);
});

Deno.test("a short row is told of, and its cells have places", async () => {
  const { table, warnings } = await read('a,b\n"x\ny",1\nz\n');
  assert.equal(table.at("[1].b").type, "null");
  assert.match(warnings[0], /^t.csv:4:1: This row has 1 of 2 cells/);
  assert.deepEqual(placeOf(table.at("[0].b")), {
    file: "t.csv",
    path: "[0].b",
    line: 3,
    column: 4,
  });
});

Deno.test("a fault has its file, line and column", async () => {
  for (
    const [text, message] of [
      ['a,b\n1,"2\n3,4\n', /^t.csv:2:3: .*never closed/],
      ['a,b\r\n1,2\r\n3,"4"x\r\n', /^t.csv:3:3: .*follows its closing quote/],
      ["a,b\n1,2\n3,4,5\n", /^t.csv:3:5: .*3 cells and the header has 2/],
      ["a,b\n1,2,3\n4,5,6\n", /^t.csv:2:5: .*3 cells/],
      ["PK\x03\x04\0", /^t.csv:1:5: .*workbook/],
    ] as const
  ) await assert.rejects(read(text), { name: "FormatError", message });
  await assert.rejects(read("a", { decimal: "dot" }), /one of point, comma/);
  await assert.rejects(read("a", { header: "5" }), /no row starts/);
});

Deno.test("a table past the limit is refused before it is built", async () => {
  const wide = "a,".repeat(4000) + "z\n" + "1,2\n".repeat(3000);
  for (const text of [",".repeat(limits.nodes + 2), wide]) {
    await assert.rejects(
      decode(text, { format: "csv", formatOptions: { separator: "," } }),
      (error) => error instanceof FormatError && /limit/.test(error.message),
    );
  }
});

Deno.test("any text gives a table or our own error", async () => {
  const piece = fc.constantFrom(
    ...',,,;\t""\n\n\r \'#.-a1'.split(""),
    ...["sep=", "1,234", "3/4/26", "true", "0.5", "(1)", "１"],
  );
  await fc.assert(
    fc.asyncProperty(fc.array(piece, { size: "medium" }), async (pieces) => {
      const text = pieces.join("");
      let table;
      try {
        ({ table } = await read(text));
      } catch (error) {
        return assert.ok(error instanceof ParamError && error.line, `${error}`);
      }
      for (const row of table) for (const cell of row) cell.update((v) => v);
      assert.equal(await write(table), text);
    }),
    seeded(1500),
  );
});
