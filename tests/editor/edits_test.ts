import assert from "node:assert/strict";
import { Param, save } from "../../mod.ts";
import { tempDir } from "../support/mod.ts";
import { block, connect } from "./client.ts";

const TABLE = `[
  {"name": "heron", "weight": 78.50, "laps": 3, "swims": true},
  {"name": "badger", "weight": 112.0, "laps": 2, "swims": false},
  {"name": "newt", "weight": 0.1, "laps": 5, "swims": true}
]
`;

async function table(text = TABLE) {
  const dir = tempDir();
  const client = await connect(dir.write("a.json", text));
  const stop = client[Symbol.asyncDispose];
  client.grid([]);
  return Object.assign(client, {
    column: async (at) => (await client.cells()).map((row) => row[at]),
    saved: async () => (await client.save(), dir.read("a.json")),
    async [Symbol.asyncDispose]() {
      await stop();
      dir[Symbol.dispose]();
    },
  });
}

Deno.test("sorting and filtering move no row of the file", async () => {
  await using editor = await table();
  editor.grid([], { sort: { column: 1, isDescending: false } });
  assert.deepEqual(await editor.column(0), ["newt", "heron", "badger"]);
  await editor.set(block(0, 1), "500");
  assert.deepEqual(await editor.column(1), ["500.0", "78.5", "112.0"]);
  await assert.rejects(editor.edit(block(), { kind: "move", by: 1 }), /sorted/);
  editor.grid([], { filter: "laps >= 3" });
  assert.deepEqual(await editor.column(0), ["heron", "newt"]);
  editor.grid([], { filter: "BADG" });
  assert.deepEqual(await editor.column(0), ["badger"]);
  assert.equal(await editor.saved(), TABLE.replace("0.1", "500.0"));
});

Deno.test("marks follow rows, and a reset or an undo leaves no trace", async () => {
  await using editor = await table();
  await editor.set(block(0, 1), "1");
  await editor.set(block(2, 2), "9");
  await editor.edit(block(1), { kind: "remove" });
  const _ = undefined;
  assert.deepEqual(await editor.cells("mark"), [
    [_, "changed", _, _],
    [_, _, "changed", _],
  ]);
  await editor.call("undo");
  await editor.call("undo");
  await editor.call("redo");
  await editor.edit(block(0, 1), { kind: "reset" });
  assert.equal(await editor.saved(), TABLE.replace('"laps": 5', '"laps": 9'));
});

Deno.test("rows are duplicated, moved, added to and removed", async () => {
  await using editor = await table();
  await editor.edit(block(0, 0, 1), { kind: "duplicate", key: "" });
  await editor.edit(block(3, 0, 4), { kind: "move", by: -1 });
  const names = ["heron", "badger", "badger", "newt", "heron"];
  assert.deepEqual(await editor.column(0), names);
  await editor.edit(block(1, 0, 4), { kind: "remove" });
  const add = { kind: "add", to: [0], key: "gear", type: "str", text: "hat" };
  await editor.edit(block(), add);
  await assert.rejects(editor.edit(block(), add), /it has "gear" already/);
  assert.deepEqual(JSON.parse(await editor.saved()), [
    { name: "heron", weight: 78.5, laps: 3, swims: true, gear: "hat" },
  ]);
});

Deno.test("a selection is scaled or shifted as a whole, or not at all", async () => {
  await using editor = await table();
  const all = block(0, 0, 2, 3);
  const scale = { kind: "scale", by: "1.5", isRounded: false };
  await assert.rejects(editor.edit(all, scale), /\[0\]\.laps to 4\.5/);
  assert.equal((await editor.call("status")).changeCount, 0);
  await editor.edit(all, { ...scale, isRounded: true });
  await editor.edit(block(0, 2), { kind: "shift", by: "-7" });
  assert.deepEqual(await editor.column(1), ["117.75", "168.0", "0.15"]);
  assert.deepEqual(await editor.column(2), ["-2", "3", "8"]);
});

Deno.test("scaling and shifting give the numbers that a spreadsheet gives", async () => {
  await using editor = await table("[[-5, 5, 100.1, 0.0]]");
  const scale = { kind: "scale", by: "0.5", isRounded: true };
  await editor.edit(block(0, 0, 0, 1), scale);
  await editor.edit(block(0, 2, 0, 3), { kind: "shift", by: "-100" });
  const huge = { kind: "shift", by: "9007199254740993" };
  await assert.rejects(editor.edit(block(), huge), /too large to be exact/);
  assert.equal(await editor.saved(), "[[-3, 3, 0.1, -100.0]]");
});

Deno.test("a paste sets exactly the cells that its text has", async () => {
  for (
    const [text, wanted] of [
      ["x\ty\nz", [["x", "y"], ["z", "d"]]],
      ["x\ny\tz", [["x", "b"], ["y", "z"]]],
      ["x\t\ny\t\n", [["x", ""], ["y", ""]]],
      ["\r\n", [["", "b"], ["c", "d"]]],
      ['"x\t5" y', [['"x', '5" y'], ["c", "d"]]],
      ['"x\t""y"""\t#z', [['x\t"y"', "#z"], ["c", "d"]]],
    ]
  ) {
    await using editor = await table('[["a", "b"], ["c", "d"]]');
    await editor.edit(block(), { kind: "paste", text });
    assert.deepEqual(await editor.cells(), wanted);
  }
});

Deno.test("a reset or an addition that cannot be made says why", async () => {
  await using editor = await table();
  await editor.edit(block(2), { kind: "duplicate", key: "" });
  await editor.set(block(3), "owl");
  await assert.rejects(editor.edit(block(3, 1), { kind: "reset" }), /new row/);
  const add = { kind: "add", to: [0, 0], key: "", type: "int", text: "1" };
  await assert.rejects(editor.edit(block(), add), /Cannot add to \[0\]\.name/);
});

Deno.test("cells go to a spreadsheet and come back", async () => {
  await using editor = await table();
  const range = block(0, 0, 1, 3);
  const text = await editor.call("copy", { range });
  assert.equal(
    text.replaceAll("\r", ""),
    "heron\t78.5\t3\ttrue\nbadger\t112.0\t2\tfalse",
  );
  const paste = (at, text) => editor.edit(at, { kind: "paste", text });
  await paste(block(), text);
  assert.equal((await editor.call("status")).canUndo, false);
  await paste(block(1, 1), "1,5\t7\tTRUE\r\n2,25\t8\tFALSE\r\n");
  await paste(block(), '"two\nlines"\r\n\r\n007\r\n');
  await paste(block(0, 2, 1), "4\n");
  await assert.rejects(paste(block(2, 2), "1\n2"), /past the last row/);
  await assert.rejects(paste(block(0, 2), "1\nmany"), /\[1\]\.laps to "many"/);
  assert.deepEqual(JSON.parse(await editor.saved()), [
    { name: "two\nlines", weight: 78.5, laps: 4, swims: true },
    { name: "", weight: 1.5, laps: 4, swims: true },
    { name: "007", weight: 2.25, laps: 8, swims: false },
  ]);
  assert.deepEqual(editor.warnings.filter((w) => !/007/.test(w)), []);
});

Deno.test("NaN, big integers and repeated keys show and save exactly", async () => {
  const text = '[{"a": NaN, "n": 9007199254740993, "a": 1.5}]';
  await using editor = await table(text);
  assert.deepEqual(await editor.cells(), [["NaN", "9007199254740993", "1.5"]]);
  await editor.edit(block(0, 1), { kind: "shift", by: "2" });
  await editor.set(block(0, 2), "nan");
  assert.equal(
    await editor.saved(),
    '[{"a": NaN, "n": 9007199254740995, "a": NaN}]',
  );
});

Deno.test("text is read as the type that is there, with its unit", async () => {
  using dir = tempDir();
  const file = dir.at("a.param.json");
  const note = "a\r\nb";
  await save({ f: Param.quantity(5, "GHz"), n: Param.u8(1), note }, file);
  await using editor = await connect(file);
  const hint = await editor.call("hint", { range: block(1), text: "256" });
  assert.match(hint.misfit, /255/);
  await assert.rejects(editor.set(block(1), "256"), /Cannot set n to "256"/);
  await editor.set(block(0), "6");
  await editor.set(block(2), "a\nb");
  await editor.edit(block(1), { kind: "set", text: "256", type: "i16" });
  assert.deepEqual((await editor.cells()).flat(), ["6 GHz", "256", note]);
  assert.deepEqual(editor.warnings, []);
  await editor.set(block(0), "6 MHz");
  assert.match(editor.warnings[0], /Units are never converted/);
});

Deno.test("a search takes keys, values, words and the path language", async () => {
  await using editor = await table();
  const paths = async (query) =>
    (await editor.call("search", { query })).hits.map(({ path }) => path);
  assert.deepEqual(await paths("112"), ["[name=badger].weight"]);
  assert.deepEqual(await paths("NEWT lap"), ["[name=newt].laps"]);
  assert.deepEqual(await paths("[swims=false].laps"), ["[name=badger].laps"]);
  assert.deepEqual(await paths("newt ig"), ["[name=newt].weight"]);
  assert.equal((await paths("swims")).length, 3);
  assert.deepEqual(await paths("[[nothing"), []);
  assert.deepEqual(await editor.find("newt laps"), block(2, 2));
});

Deno.test("a model's parameter has its words, bounds and choices", async () => {
  using dir = tempDir();
  const record = { title: "Rate", description: "Of tax." };
  const range = { min: 0, max: 1 };
  const choice = { choices: ["flat", "steps"] };
  await using editor = await connect(dir.write(
    "defaults.json",
    JSON.stringify({
      rate: { ...record, type: "float", value: 0.5, validators: { range } },
      kind: { ...record, type: "str", value: "flat", validators: { choice } },
    }),
  ));
  const cell = await editor.find("rate.value");
  await editor.set(cell, "1.5");
  const detail = await editor.call("detail", { range: cell });
  assert.deepEqual(
    [detail.title, detail.description, detail.bounds, detail.other],
    ["Rate", "Of tax.", ["min 0", "max 1"], "0.5"],
  );
  assert.match(detail.problems[0].message, /1\.5 > max 1/);
  const kind = { range: await editor.find("kind.value"), text: "st" };
  assert.deepEqual((await editor.call("hint", kind)).completions, ["steps"]);
});
