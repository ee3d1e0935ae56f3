import assert from "node:assert/strict";
import { ParamDB } from "../../mod.ts";
import { tempDir } from "../support/mod.ts";
import { block, connect } from "./client.ts";

const ROWS = [
  { name: "heron", weight: 78, laps: 3 },
  { name: "badger", weight: 112, laps: 2 },
  { name: "newt", weight: 9, laps: 5 },
];
const BY_WEIGHT = { sort: { column: 1, isDescending: false } };

/** Selects as a page does. `catchUp` gives what is selected once the page has asked again. */
async function select(editor, range) {
  const { layout } = await editor.call("sheet", { range });
  const anchor = { row: range.top, column: range.left };
  const cursor = { row: range.bottom, column: range.right };
  return {
    layout,
    async catchUp(rowMoves?) {
      const selected = { layout, cursor, anchor, rowMoves };
      const { carried } = await editor.call("sheet", { range, selected });
      const { view, anchor: from, cursor: to, isLost } = carried;
      editor.view = view;
      return isLost ? "lost" : block(from.row, from.column, to.row, to.column);
    },
  };
}

async function open(dir, data: unknown) {
  const editor = await connect(dir.write("a.json", JSON.stringify(data)));
  const saved =
    async () => (await editor.save(), JSON.parse(dir.read("a.json")));
  return Object.assign(editor, { saved });
}

Deno.test("a search finds its cell in a grid whose sort is outdated", async () => {
  using dir = tempDir();
  await using editor = await open(dir, ROWS);
  editor.grid([], BY_WEIGHT);
  await editor.set(block(2, 1), "1");
  await editor.set(await editor.find("newt laps"), "8");
  assert.deepEqual((await editor.saved()).map((row) => row.laps), [3, 2, 8]);
});

Deno.test("an edit goes by its own tab's order", async () => {
  using dir = tempDir();
  await using editor = await open(dir, ROWS);
  editor.grid([], BY_WEIGHT);
  const { layout } = await select(editor, block(0, 2));
  await editor.set(block(0, 1), "500");
  editor.grid([], { ...BY_WEIGHT, stamp: 1 });
  assert.equal((await editor.cells())[0][0], "heron");
  const action = { kind: "set", text: "8" };
  await editor.call("edit", { layout, range: block(0, 2), action });
  assert.deepEqual((await editor.saved()).map((row) => row.laps), [3, 2, 8]);
});

Deno.test("the selection goes to a copy, though the filter would hide it", async () => {
  using dir = tempDir();
  await using editor = await open(dir, ROWS);
  editor.grid([], { ...BY_WEIGHT, filter: "weight < 100" });
  await editor.set(block(0, 1), "500");
  const selected = await select(editor, block(0));
  const rowMoves = await editor.edit(block(0), { kind: "duplicate", key: "" });
  await editor.set(await selected.catchUp(rowMoves), "owl");
  assert.deepEqual(
    (await editor.saved()).map(({ name, weight }) => `${name} ${weight}`),
    ["heron 78", "badger 112", "newt 500", "owl 500"],
  );
});

Deno.test("a block moves with its rows, and shrinks if they part", async () => {
  using dir = tempDir();
  await using editor = await open(dir, ROWS);
  editor.grid([]);
  const moved = await select(editor, block(0, 1, 1, 2));
  const rowMoves = await editor.edit(block(0, 1, 1), { kind: "move", by: 1 });
  assert.deepEqual(await moved.catchUp(rowMoves), block(1, 1, 2, 2));
  const sorted = await select(editor, block(0, 1, 1, 1));
  editor.grid([], { sort: { column: 0, isDescending: false } });
  assert.deepEqual(await sorted.catchUp(), block(1, 1));
});

Deno.test("the selection and open branches outlast an outside insertion and an undo", async () => {
  using dir = tempDir();
  await using editor = await open(dir, { rows: ROWS });
  const selected = await select(editor, await editor.find("badger laps"));
  const owl = { name: "owl", weight: 1, laps: 1 };
  dir.write("a.json", JSON.stringify({ v: 1, rows: [owl, ...ROWS] }));
  await editor.call("status", { follow: true });
  await editor.edit(block(0), { kind: "remove" });
  await editor.call("undo");
  await editor.set(await selected.catchUp(), "8");
  const { rows } = await editor.saved();
  assert.deepEqual(rows.map((row) => row.laps), [1, 3, 8, 5]);

  const gone = await select(editor, await editor.find("badger laps"));
  dir.write("a.json", JSON.stringify({ v: 1, rows: rows.toSpliced(2, 1) }));
  await editor.call("status", { follow: true });
  assert.equal(await gone.catchUp(), "lost");
});

Deno.test("what is selected in the latest is what is restored from a commit", async () => {
  using dir = tempDir();
  await using db = await ParamDB.open(dir.at("lab.db"));
  const qubits = (...pairs) => ({
    qubits: pairs.map(([name, frequency]) => ({ name, frequency })),
  });
  await db.commit("First", qubits(["q0", 1], ["q1", 2]));
  await db.commit("Second", qubits(["q1", 20], ["q0", 10]));
  await using editor = await connect(dir.at("lab.db"));
  const cell = await editor.find("qubits[name=q1].frequency");
  const selected = await select(editor, cell);
  editor.view = { ...editor.view, commit: 1 };
  await editor.edit(await selected.catchUp(), { kind: "restore" });
  await editor.save("Back");
  assert.deepEqual((await db.load()).toJSON(), qubits(["q1", 2], ["q0", 10]));
});
