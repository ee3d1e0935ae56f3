import assert from "node:assert/strict";
import { load, Param, ParamDB, save, toPrcx } from "../../mod.ts";
import { PROJECT, tempDir } from "../support/mod.ts";
import { block, clientOf, connect } from "./client.ts";
import { runEditor } from "./command.ts";

const RACERS = `${PROJECT}/scripts/data/racers.prc`;

Deno.test("a changed unit is shown before a commit, and a likely slip is marked", async () => {
  using dir = tempDir();
  await using db = await ParamDB.open(dir.at("lab.db"));
  await db.commit("First", { f: Param.quantity(5, "GHz") });
  await using editor = await connect(dir.at("lab.db"), { strict: true });
  const marked = async (text) => {
    await editor.set(block(), text);
    return (await editor.cells("problem"))[0][0]?.message;
  };
  assert.match(
    await marked("5.1 Ghz"),
    /GHz to Ghz, which differs only in case/,
  );
  assert.match(await marked("2 bananas"), /is not a prefixed form/);
  await assert.rejects(editor.save("Slip"), /--strict[^]*bananas/);
  assert.equal((await editor.call("commits", { count: 9 })).count, 1);
  assert.equal(await marked("5 Hz"), undefined);
  assert.equal(await marked("5100 MHz"), undefined);
  await editor.call("review");
  assert.match(editor.warnings.at(-1)!, /unit of f changes from GHz to MHz/);
  for (let left = 4; left > 0; left--) await editor.call("undo");
  await editor.set(block(), "6");
  assert.match(await editor.save("Retune"), /@2$/);
});

Deno.test("a blank cell takes what `set` gives it", async () => {
  using dir = tempDir();
  const text = '[["laps", "note"], [null, null], [null, null]]';
  await using editor = await connect(dir.write("a.json", text));
  editor.grid([]);
  await editor.set(block(1, 0), "7");
  await editor.set(block(1, 1), "wet");
  await editor.edit(block(2, 0), { kind: "paste", text: "2.5\t007" });
  await editor.save();
  assert.equal(
    dir.read("a.json"),
    '[["laps", "note"], [7, "wet"], [2.5, "007"]]',
  );
});

Deno.test("a number in a blank workbook cell is text only among texts", async () => {
  using dir = tempDir();
  const row = (rate, code) => ({ rate, code, more: "x" });
  const rows = [
    row("Constant", "a"),
    row(0.5, "b"),
    row(null, null),
    row(null, null),
  ];
  await save({ Rates: rows }, dir.at("a.xlsx"));
  await using editor = await connect(dir.at("a.xlsx"));
  editor.grid([0]);
  const { columns } = await editor.call("sheet", { range: block() });
  const [rate, code] = ["rate", "code"].map((name) => columns.indexOf(name));
  await editor.set(block(2, rate), "42");
  await editor.set(block(2, code), "42");
  await editor.edit(block(3, rate), { kind: "paste", text: "1.5" });
  await editor.save();
  const saved = (await load(dir.at("a.xlsx"))).get("Rates").toJSON();
  assert.deepEqual(saved.slice(2), [row(42, "42"), row(1.5, null)]);
});

Deno.test("a plugin's format is edited, and --strict hears its warnings", async () => {
  using dir = tempDir();
  dir.write(
    "p.ts",
    `import { Param } from "@paramkit/core";
    export default { name: "laps", codecs: [{
      name: "laps", extensions: [".laps"],
      decode: (_, c) => Param.from({ laps: Number(c.text()) }),
      encode(root, c) {
        if (root.get("laps").value > 9) c.warn("A long race");
        return String(root.get("laps"));
      },
    }] };`,
  );
  dir.write("a.laps", "3");
  const running = await runEditor(
    dir.path,
    "a.laps",
    "--plugin",
    "p.ts",
    "--strict",
  );
  await using editor = clientOf(running, "a.laps");
  await editor.set(block(), "10");
  await assert.rejects(editor.save(), /Nothing was written[^]*A long race/);
  assert.equal(dir.read("a.laps"), "3");
  await editor.set(block(), "4");
  await editor.save();
  assert.equal(dir.read("a.laps"), "4");
});

Deno.test("with --base an error names the patch, and every label file completes", async () => {
  using dir = tempDir();
  const [plain, modded] = [await load(RACERS), await load(RACERS)];
  modded.at("racer_table[0].weight").value = 90;
  await save(toPrcx(plain, modded), dir.at("mod.prcxml"));
  dir.write("a.txt", "racer_kind_owl\n");
  dir.write("b.txt", "racer_kind_otter\n");
  const running = await runEditor(
    dir.path,
    ...[
      "mod.prcxml",
      "--base",
      RACERS,
      "--labels",
      "a.txt",
      "--labels",
      "b.txt",
    ],
  );
  await using editor = clientOf(running, "mod.prcxml");
  editor.grid([0]);
  await assert.rejects(
    editor.set(block(0, 4), "x"),
    /Error: mod\.prcxml: Cannot set/,
  );
  const hint = await editor.call("hint", { range: block(), text: "kind_o" });
  assert.deepEqual(hint.completions, ["racer_kind_owl", "racer_kind_otter"]);
});

Deno.test("a patch that cannot take an inserted row names it", async () => {
  using dir = tempDir();
  const row = (name, more = {}) => ({ name, a: Param.i32(1), ...more });
  const rows = [row("heron"), row("newt", { b: Param.i32(2) })];
  await save({ rows }, dir.at("a.prc"));
  await using editor = await connect(dir.at("a.prc"));
  editor.grid([0]);
  await editor.edit(block(), { kind: "duplicate", key: "" });
  await editor.set(block(1), "owl");
  await assert.rejects(
    editor.call("export", { as: ".prcx" }),
    /owl\] is inserted at row 1/,
  );
});
