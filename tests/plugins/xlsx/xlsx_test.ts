import assert from "node:assert/strict";
import { textOf } from "../../support/mod.ts";
import { encode, fill, Param } from "../../../mod.ts";
import {
  data,
  number,
  partOf,
  read,
  text,
  workbook,
  write,
} from "./support.ts";

const open = async (...args) => (await read(await workbook(...args))).root;
const again = async (root) => (await read(await write(root))).root.toJSON();
const HEAD = text("a") + text("b");

Deno.test("cells read by their kind", async () => {
  const { root, warnings } = await read(
    await workbook(data(
      text("a"),
      '<c t="inlineStr"><is><r><t>x_x000D_</t></r><r><t>&lt;_x005F_x0041_</t></r><rPh><t>no</t></rPh></is></c>',
      '<c t="b"><v>1</v></c>',
      number(43831, 2),
      number(43831.5, 2),
      number(59, 2),
      number("9007199254740993"),
      "<c><f>1+1</f><v>2</v></c>",
      '<c t="e"><v>#N/A</v></c>',
      "<c><f>1+1</f></c>",
    )),
    { header: 1 },
  );
  assert.deepEqual(
    root.select("S[*].a").map((cell) => `${cell.type} ${cell}`),
    [
      "str x\r<_x0041_",
      "bool true",
      "date 2020-01-01",
      "str 2020-01-01T12:00:00",
      "date 1900-02-28",
      "int 9007199254740993",
      "int 2",
      "str #N/A",
      "null null",
    ],
  );
  assert.match(`${warnings}`, /S!A9 shows #N\/A.*1 more/);
  assert.throws(
    () => fill(Param.list(Array(9).fill({ a: "x" })), root, { onWarning() {} }),
    /failed formula/,
  );
});

Deno.test("dates follow the 1904 system, and set their cell's format", async () => {
  const root = await open(
    data(HEAD, number(1, 2) + number(5)),
    (xml) => xml.replace("<bookViews", '<workbookPr date1904="1"/>$&'),
  );
  assert.equal(`${root.at("S[0].a")}`, "1904-01-02");
  root.at("S[0].a").become(7);
  root.at("S[0].b").become(Param.date("1904-01-11"));
  assert.match(
    await partOf(await write(root)),
    /<v>7<\/v><\/c><c r="B2" s="2"><v>10</,
  );
  assert.equal((await again(root)).S[0].a, 7);
});

Deno.test("formulas, their arrays and merged cells refuse edits", async () => {
  const sheet = data(
    HEAD,
    '<c><f t="array" ref="A2:A3">B2:B3</f><v>1</v></c><c><f t="shared" si="0"/><v>1</v></c>',
    number(1) + number(1),
    number(1),
  ) + '<mergeCell ref="A4:B4"/>';
  for (
    const [path, why] of [["[0].b", /S!B2: it has a formula/], [
      "[1].a",
      /array formula/,
    ], ["[2].b", /merged/]]
  ) {
    const root = await open(sheet);
    root.at(`S${path}`).become(9);
    await assert.rejects(write(root), why);
  }
  const root = await open(sheet);
  root.get("S").push({ a: 5, b: 6 });
  const back = await read(await write(root));
  assert.deepEqual(back.root.at("S[3]").toJSON(), { a: 5, b: 6 });
  assert.match(`${back.warnings}`, /await recalculation/);
  root.get("S").delete(0);
  await assert.rejects(write(root), /it has formulas/);
});

Deno.test("rows and sheets move only if nothing refers to them", async () => {
  const sheet = data(HEAD, number(1) + number(2), "", number(3) + number(4));
  const root = await open(sheet);
  root.get("S").insert(1, { a: 8, b: 9, c: "new" }).delete(0);
  root.set("T", [{ x: true }]);
  assert.deepEqual(await again(root), {
    S: [{ a: 8, b: 9, c: "new" }, { a: 3, b: 4, c: null }],
    T: [{ x: true }],
  });
  root.delete("S");
  assert.deepEqual(await again(root), { T: [{ x: true }] });
  const named = await open(
    sheet,
    (xml) =>
      xml.replace(
        "</sheets>",
        '$&<definedNames><definedName name="n">S!$A$4</definedName></definedNames>',
      ),
  );
  named.get("S").delete(0);
  await assert.rejects(write(named), /a defined name/);
  named.set("T", []).delete("S");
  await assert.rejects(write(named), /a defined name/);
});

Deno.test("irregular, sparse and empty sheets load", async () => {
  const sparse = await open(
    '<dimension ref="A1:XFD1048576"/>' +
      data(number(1), "", '<c r="XFD3"><v>2</v></c>'),
  );
  assert.deepEqual(sparse.toJSON().S, [{ A: 1, XFD: null }, {
    A: null,
    XFD: null,
  }, { A: null, XFD: 2 }]);
  const empty = await open("<sheetData/>");
  empty.get("S").push({ a: 1 });
  assert.deepEqual(await again(empty), { S: [{ a: 1 }] });
  await assert.rejects(read(Uint8Array.of(0xd0, 0xcf, 0x11, 0xe0)), /password/);
});

Deno.test("a table goes to typed cells and fills its original", async () => {
  const row = {
    f: Param.f32(0.1),
    big: 2n ** 60n + 1n,
    nan: NaN,
    id: "007",
    run: "=A1\r\0",
    h: Param.hash("x"),
    in: [1.5],
  };
  const table = Param.list([row]);
  const bytes = await write(table);
  assert.match(
    await partOf(bytes),
    /state="frozen".*<v>0.1<\/v>.*>1152921504606846977<\/t>/,
  );
  const { root, warnings } = await read(bytes);
  assert.equal(fill(table, root).changed, 0);
  root.at("Sheet1[0].f").value = 0.105;
  assert.equal(fill(table, root).changed, 1);
  assert.ok(table.equals(Param.list([{ ...row, f: Param.f32(0.105) }])));
  assert.deepEqual(warnings, []);
});

Deno.test("the option sheet picks one table, and saving keeps the others", async () => {
  const bytes = await write({ A: [{ x: 1 }], B: [{ x: 2 }] });
  const { root: book } = await read(bytes);
  assert.throws(() => fill(Param.list([{ x: 0 }]), book), /sheet=NAME/);
  const { root } = await read(bytes, { sheet: "B" });
  root.at("[0].x").value = 3;
  assert.deepEqual(await again(root), { A: [{ x: 1 }], B: [{ x: 3 }] });
});

Deno.test("a sole sheet converts to CSV", async () => {
  const { root } = await read(await write([{ x: 1, y: "a" }]));
  assert.equal(textOf(await encode(root, { format: "csv" })), "x,y\n1,a\n");
});

Deno.test("reordered columns warn that they stay", async () => {
  const { root } = await read(await write({ S: [{ a: 1, b: 2 }] }));
  root.at("S[0]").setStruct(root.at("S[0]").entries().toReversed());
  const warnings = [];
  await encode(root, { onWarning: (one) => warnings.push(one) });
  assert.match(warnings.join(), /columns of the sheet "S" keep their order/);
});
