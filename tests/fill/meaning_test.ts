import assert from "node:assert/strict";
import {
  decode,
  fill,
  hash40,
  Param,
  type ParamList,
  Quantity,
} from "../../mod.ts";
import { indexLabels } from "../../lib/io/label_table.ts";
import { setClassName } from "../../lib/tree/internal.ts";
import { setLabels } from "../../lib/tree/mod.ts";
import { read } from "../plugins/csv/support.ts";
import { paramkit, tempDir } from "../support/mod.ts";

/** Fills from a table's text or a plain value, and gives what was said. */
async function told(target: Param, source: string | object, format = {}) {
  const said: string[] = [];
  const input = typeof source === "string"
    ? (await read(source, format)).table
    : source;
  fill(target, input, { onWarning: (text) => said.push(text) });
  return said.join("\n");
}
const floats = (...values: number[]) =>
  Param.list(values.map((value, id) => ({ id, x: Param.f32(value) })));
const sheet = (...cells: string[]) =>
  "id,x\n" + cells.map((cell, id) => `${id},"${cell}"\n`).join("");
const values = (rows: Param, key = "x") => rows.select(`[*].${key}`).join();

function useLabels(...names: string[]) {
  const text = names.map((n) => `0x${hash40(n).toString(16)},${n}`).join("\n");
  setLabels(() => indexLabels(text));
}

Deno.test("numbers that a spreadsheet misread are refused, unless meant", async () => {
  for (
    const [old, cell, cause] of [
      [0.105, "105", /decimal mark/],
      [-1.155, "-1155", /decimal mark/],
      [0.001, "1", /decimal mark/],
      [1.155, "11550", /decimal mark/],
      [1.2345, "12345", /decimal mark/],
      [1.125e-7, "1.13E-04", /decimal mark/],
      [1155, "1.155", /put in a thousands mark/],
      [1.5, "46143", /for a date/],
      [1.35, "12785", /for a date/],
    ] as const
  ) {
    const rows = floats(old, old, 7.5);
    const text = sheet(cell, cell, "7.5");
    await assert.rejects(told(rows, text), cause);
    await assert.rejects(told(rows, text), /\[0\]\.x from .*\[1\]\.x.*exact=/);
    assert.ok(rows.equals(floats(old, old, 7.5)));
    assert.equal(await told(rows, text, { exact: true }), "");
    assert.ok(rows.equals(floats(+cell, +cell, 7.5)));
  }
});

Deno.test("one such edit, or a scaled column, is made with a warning", async () => {
  const rows = floats(0.105, 1.155, 2.5);
  assert.match(await told(rows, sheet("105", "1.155", "2.5")), /0.105 to 105/);
  assert.equal(values(rows), "105.0,1.155,2.5");
  const scaled = floats(0.105, 1.155, 2.5);
  assert.match(await told(scaled, sheet("105", "1155", "2500")), /thousands/);
  assert.equal(await told(floats(77, 77), sheet("0.077", "0.077")), "");
  assert.equal(values(scaled), "105.0,1155.0,2500.0");
  assert.equal(await told(floats(1, 0.5, 1000), sheet("1000", "500", "1")), "");
});

Deno.test("a date is refused for a number, and leaves text as it was", async () => {
  for (const cell of ["01. Mai", "01.05.26", "01-mai"]) {
    await assert.rejects(told(floats(1.5), sheet(cell)), /number for a date/);
  }
  for (
    const [old, cell, isKept] of [
      ["1.5", "01. Mai", true],
      ["3-14", "03/14/26", true],
      ["SEPT2", "2-Sep", true],
      ["1.2.3", "01.02.03", true],
      ["1:30", "01:30:00 AM", true],
      ["5%", "5.00%", true],
      ["1.2", "1.2.3", false],
      ["3-14", "03/15/26", false],
      ["Mario 3", "Marina 3", false],
      ["10:30", "10:30:15", false],
      ["13:30", "01:30:00 PM", true],
      ["01.02.26", "02.01.26", false],
    ] as const
  ) {
    const rows = Param.list([{ id: 0, x: old }]);
    const said = await told(rows, `id,x\n0,${cell}\n`);
    assert.equal(values(rows), isKept ? old : cell);
    assert.equal(said.includes("stays"), isKept, old);
  }
});

Deno.test("a misspelt hash is told, and a new name is not", async () => {
  useLabels("bird_heron", "bird_wren", "bird_swift", "bird_c01");
  for (const isTable of [true, false]) {
    const say = (...names: string[]) =>
      told(
        Param.list(
          ["bird_heron", "bird_wren"].map((x, id) => ({
            id,
            x: Param.hash(x),
          })),
        ),
        isTable ? sheet(...names) : names.map((x, id) => ({ id, x })),
      );
    assert.match(await say("bird_heron", "bird_wern"), /mean bird_wren\?$/);
    assert.match(await say("bird_heron", "bird_swfit"), /mean bird_swift\?$/);
    assert.match(await say("bird_heron", "zzz"), /zzz is not a known label/);
    const add = (name: string) => say("bird_heron", "bird_wren", name);
    assert.match(await add("bird_swif"), /mean bird_swift\?$/);
    for (
      const name of ["bird_swift", "bird_crow", "bird_c02", "0x0512345678"]
    ) {
      assert.equal(await add(name), "");
    }
  }
  setLabels(() => undefined);
  const unlabelled = Param.list([{ id: 0, x: Param.hash("bird_wren") }]);
  assert.equal(await told(unlabelled, sheet("bird_wern")), "");
});

Deno.test("a bare number keeps its unit, and another unit is told", async () => {
  const rig = (unit = "GHz") =>
    Param.list([
      { id: 0, x: Param.quantity(5, "GHz") },
      { id: 1, x: Param.quantity(6, unit) },
    ]);
  const plain = [{ id: 0, x: 5.5 }, { id: 1, x: "6" }, { id: 2, x: 7 }];
  for (
    const source of [
      plain,
      sheet("5.5", "6", "7"),
      "id;x (GHz)\n0;5,5\n1;6\n2;7\n",
    ]
  ) {
    const rows = rig();
    assert.equal(await told(rows, source), "");
    assert.equal(values(rows), "5.5 GHz,6 GHz,7 GHz");
  }
  for (const source of ["id,x [MHz]\n0,50\n1,6 GHz\n", sheet("50 MHz", "6")]) {
    const rows = rig();
    assert.match(await told(rows, source), /50 MHz .* unit was GHz/);
    assert.equal(values(rows), "50 MHz,6 GHz");
  }
  assert.match(await told(rig("MHz"), plain), /other rows have GHz or MHz/);
});

Deno.test("a new row takes the class of the rows like it", async () => {
  const classed = (name: string, plain: object) => {
    const node = Param.from(plain);
    setClassName(node as ParamList, name);
    return node;
  };
  const mixer = (id: number) =>
    classed("Mixer", { id, taps: classed("ParamList", [0.5]) });
  const plain = [0, 1].map((id) => ({ id, taps: [0.5] }));
  for (const source of [plain, "id,taps[0]\n0,0.5\n1,0.5\n"]) {
    const rows = classed("ParamList", [mixer(0)]);
    assert.equal(await told(rows, source), "");
    assert.ok(rows.equals(classed("ParamList", [mixer(0), mixer(1)])));
  }
  const mixed = Param.list([mixer(0), classed("Filter", { cut: 1 })]);
  assert.equal(await told(mixed, [...plain, { cut: 1 }]), "");
  assert.equal([...mixed].map((r) => r.className).join(), "Mixer,Mixer,Filter");
});

Deno.test("a number over text and a slipped key are told", async () => {
  const rows = () => Param.list([{ id: 0, x: "auto" }, { id: 1, x: "007" }]);
  assert.equal(await told(rows(), sheet("manual", "008")), "");
  for (const source of [sheet("48", "007"), [{ id: 0, x: "48" }]]) {
    assert.match(await told(rows(), source), /48 replaces .* in \[0\]\.x$/);
  }
  const root = () => Param.from({ length: 1 });
  assert.match(await told(root(), { lenght: 2 }), /mean length\?$/);
  assert.equal(await told(root(), { length: 1, width: 2 }), "");
});

Deno.test("a header's names print as names without labels", async () => {
  setLabels(() => undefined);
  const rows = Param.list([Param.struct([[hash40("jumps"), Param.u8(1)]])]);
  await assert.rejects(told(rows, "jumps\n300\n"), /\[0\]\.jumps to 300/);
});

Deno.test("convert --like matches rows by --key", async () => {
  using dir = tempDir();
  dir.write("a.json", '[{"name":"a","slot":1},{"name":"b","slot":2}]');
  dir.write("t.csv", "name,slot\na,2\nb,1\n");
  const args = ["convert", "t.csv", "o.json", "--key", "slot"];
  const options = { cwd: dir.path };
  await paramkit([...args, "--like", "a.json"], options);
  const made = await decode(dir.read("o.json"), { format: "json" });
  assert.equal(values(made, "name"), "b,a");
  assert.match((await paramkit(args, options)).stderr, /without --like/);
});

Deno.test("a sheet that lacks most rows gets a warning, and one that lacks a few none", async () => {
  const fillWith = (kept: number, length: number) =>
    told(floats(...Array(length).fill(1)), sheet(...Array(kept).fill("1")));
  assert.match(await fillWith(2, 20), /18 of the 20 rows .* are removed/);
  assert.equal(await fillWith(12, 20), "");
  assert.equal(await fillWith(1, 4), "");
});

Deno.test("a unit in another case is called a likely misspelling", async () => {
  const fillWith = (cell: string) =>
    told(Param.list([{ id: 0, x: new Quantity(5, "GHz") }]), sheet(cell));
  assert.match(await fillWith("5.1 Ghz"), /differ only in case/);
  assert.doesNotMatch(await fillWith("5.1 MHz"), /case/);
});
