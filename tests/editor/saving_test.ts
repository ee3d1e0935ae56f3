import assert from "node:assert/strict";
import { load, Param, ParamDB, save, toPrcx, validate } from "../../mod.ts";
import { checkerFor } from "../../lib/validate/checker.ts";
import { paramkit, PROJECT, tempDir } from "../support/mod.ts";
import { block, clientOf, connect } from "./client.ts";
import { runEditor } from "./command.ts";

const YAML = "# Lap settings\nlaps: 3 # most\nspeed: 1.50\nname: heron\n";

Deno.test("an outside change is merged, and keeps its comments", async () => {
  using dir = tempDir();
  await using editor = await connect(dir.write("a.yaml", YAML));
  await editor.set(block(0), "4");
  const theirs = `gear: hat # new\n${YAML.replace("heron", "newt")}`;
  dir.write("a.yaml", theirs);
  await editor.save();
  assert.equal(dir.read("a.yaml"), theirs.replace("laps: 3", "laps: 4"));
});

Deno.test("a conflict writes nothing until a side is chosen", async () => {
  for (const [keep, laps] of [["mine", "4"], ["theirs", "5"]]) {
    using dir = tempDir();
    await using editor = await connect(dir.write("a.yaml", YAML));
    await editor.set(block(0), "4");
    await editor.set(block(2), "owl");
    dir.write("a.yaml", YAML.replace("3", "5"));
    await assert.rejects(editor.save(), /conflicts with your edits/);
    assert.equal(dir.read("a.yaml"), YAML.replace("3", "5"));
    assert.deepEqual((await editor.call("status")).conflicts, [
      { path: "laps", base: "3", mine: "4", theirs: "5" },
    ]);
    await editor.call("resolve", { keep });
    await editor.save();
    const wanted = YAML.replace("3", laps).replace("heron", "owl");
    assert.equal(dir.read("a.yaml"), wanted);
  }
});

Deno.test("a file that is damaged meanwhile is left alone, and the edits stay", async () => {
  using dir = tempDir();
  await using editor = await connect(dir.write("a.json", '{"a": 1}'));
  await editor.set(block(), "2");
  dir.write("a.json", '{"a": ');
  await assert.rejects(editor.save(), /a\.json:1/);
  assert.equal(dir.read("a.json"), '{"a": ');
  dir.write("a.json", '{"a": 1, "b": 1}');
  await editor.save();
  assert.equal(dir.read("a.json"), '{"a": 2, "b": 1}');
});

Deno.test("an edit that was aimed before rows moved is refused", async () => {
  using dir = tempDir();
  await using editor = await connect(dir.write("a.json", "[1, 2]"));
  const { layout } = await editor.call("sheet", { range: block() });
  dir.write("a.json", "[0, 1, 2]");
  await editor.call("status", { follow: true });
  const late = { layout, range: block(), action: { kind: "remove" } };
  await assert.rejects(editor.call("edit", late), /may have moved/);
});

Deno.test("a rule marks the value, and stops the save", async () => {
  using dir = tempDir();
  const tree = Param.from({ laps: { range: { max: 5 } } });
  const rules = { tree, checker: await checkerFor(tree) };
  await using editor = await connect(dir.write("a.yaml", YAML), { rules });
  await editor.set(block(), "6");
  const [[problem]] = await editor.cells("problem");
  const { errors } = await validate({ laps: 6 }, tree);
  assert.equal(problem.message, errors[0].message);
  await assert.rejects(editor.save(), /Nothing was written/);
  assert.equal(dir.read("a.yaml"), YAML);
});

for (const store of ["sqlite", "paramdb"]) {
  Deno.test(`a ${store} history is followed, compared and restored from`, async () => {
    using dir = tempDir();
    await using db = await ParamDB.open(dir.at("lab.db"), { store });
    await db.commit("First", { t1: 10, gone: { x: 1 }, t2: 20 });
    await db.commit("Second", { t1: 11, t2: 20 });
    await using editor = await connect(dir.at("lab.db"));
    assert.deepEqual((await editor.call("compare", { from: 1, to: 2 })).lines, [
      { kind: "changed", path: "t1", before: "10", after: "11" },
      { kind: "removed", path: "gone", before: "{x: 1}", after: "" },
    ]);
    editor.view = { ...editor.view, commit: 1 };
    await assert.rejects(editor.set(block(), "1"), /earlier commit/);
    await editor.edit(await editor.find("gone.x"), { kind: "restore" });
    await db.commit("Third", { t1: 11, t2: 21 });
    assert.match(await editor.save("Bring back"), /lab\.db@4$/);
    const wanted = { t1: 11, gone: { x: 1 }, t2: 21 };
    assert.deepEqual((await db.load()).toJSON(), wanted);
    await editor.edit(block(), { kind: "restoreAll" });
    await editor.save("Start again");
    assert.ok((await db.load()).equals(await db.load(1), { ordered: true }));
    const { latest } = await editor.call("commits", { count: 2 });
    assert.deepEqual(latest.map((c) => c.message), [
      "Start again",
      "Bring back",
    ]);
  });
}

Deno.test("each file of a folder keeps its own edits", async () => {
  using dir = tempDir();
  const files = ["a.json", "b.json"];
  for (const name of files) dir.write(name, "[1]");
  await using editor = await connect(dir.path, { files });
  for (const name of files) {
    editor.file = name;
    await editor.set(block(), "2");
  }
  await editor.save();
  assert.deepEqual((await editor.call("workspace")).files, [
    { name: "a.json", isEdited: true },
    { name: "b.json", isEdited: false },
  ]);
  assert.deepEqual((await load(dir.at("a.json"))).toJSON(), [1]);
  assert.deepEqual((await load(dir.at("b.json"))).toJSON(), [2]);
});

Deno.test("with --base, edits join those that the patch has", async () => {
  using dir = tempDir();
  const base = `${PROJECT}/scripts/data/racers.prc`;
  const [plain, modded] = [await load(base), await load(base)];
  modded.at("racer_table[0].weight").value = 90;
  await save(toPrcx(plain, modded), dir.at("racers.prcxml"));
  const running = await runEditor(dir.path, "racers.prcxml", "--base", base);
  await using editor = clientOf(running, "racers.prcxml");
  editor.grid([0]);
  for (const jumps of [6, 7]) {
    await editor.set(block(2, 4), `${jumps}`);
    await editor.save();
  }
  modded.at("racer_table[2].jump_count_max").value = 7;
  const saved = await load(dir.at("racers.prcxml"));
  assert.ok(saved.equals(toPrcx(plain, modded)));
  assert.deepEqual(editor.warnings, []);
});

Deno.test("an edit of a committed folder is a folder again", async () => {
  using dir = tempDir();
  dir.write("mod/a.yaml", YAML);
  dir.write("mod/notes.txt", "Keep me");
  const run = (line) => paramkit(line.split(" "), { cwd: dir.path });
  await run("commit h.db mod -m First");
  await using editor = await connect(dir.at("h.db"));
  await editor.set(await editor.find("notes.txt"), "other");
  await assert.rejects(editor.save("Notes"), /notes\.txt/);
  await editor.call("undo");
  await editor.set(await editor.find("laps"), "4");
  await editor.save("More laps");
  const { code, stderr } = await run("checkout h.db -o out");
  assert.equal(code, 0, stderr);
  assert.equal(dir.read("out/a.yaml"), YAML.replace("3", "4"));
  assert.equal(dir.read("out/notes.txt"), "Keep me");
});

Deno.test("a merge keeps either side's order of keys and types of numbers", async () => {
  const text = '{"s": {"a": 1, "b": 2, "c": 3}, "n": 4}';
  const move = { kind: "move", by: 1 };
  const retype = { kind: "set", text: "1", type: "f64" };
  const set = { kind: "set", text: "9" };
  for (
    const [action, theirs, wanted] of [
      [move, '{"a": 1, "b": 2, "c": 5}', '{"b": 2, "a": 1, "c": 5}'],
      [move, '{"x": 0, "a": 1, "b": 2}', '{"x": 0, "b": 2, "a": 1}'],
      [retype, '{"a": 1, "b": 2, "c": 5}', '{"a": 1.0, "b": 2, "c": 5}'],
      [set, '{"c": 3, "a": 1, "b": 2}', '{"c": 3, "a": 9, "b": 2}'],
      [set, '{"a": 1, "b": 2.0, "c": 3}', '{"a": 9, "b": 2.0, "c": 3}'],
    ]
  ) {
    using dir = tempDir();
    await using editor = await connect(dir.write("a.json", text));
    editor.view = { ...editor.view, at: [0] };
    await editor.edit(block(), action);
    dir.write("a.json", `{"s": ${theirs}, "n": 6}`);
    await editor.save();
    assert.equal(dir.read("a.json"), `{"s": ${wanted}, "n": 6}`);
    assert.deepEqual(editor.warnings, []);
  }
});

Deno.test("a save names the edits that the format cannot store", async () => {
  using dir = tempDir();
  const text = "a = 1\nb = 2\n[t]\nc = 3\n";
  await using editor = await connect(dir.write("a.toml", text));
  await editor.set(block(0), "5");
  await editor.edit(block(1), { kind: "move", by: 1 });
  await editor.save();
  assert.equal(dir.read("a.toml"), text.replace("1", "5"));
  assert.match(
    editor.warnings.join(),
    /^The new position of . was not saved[^,]*$/,
  );
});

Deno.test("rows that are restored from a sorted grid get their old order", async () => {
  using dir = tempDir();
  await using db = await ParamDB.open(dir.at("lab.db"));
  const rows = ["a", "b", "c"].map((name) => ({ name }));
  await db.commit("First", rows);
  await db.commit("Second", rows.slice(2));
  await using editor = await connect(dir.at("lab.db"));
  editor.grid([], { commit: 1, sort: { column: 0, isDescending: true } });
  await editor.edit(block(1, 0, 2), { kind: "restore" });
  await editor.save("Back");
  assert.deepEqual((await db.load()).toJSON(), rows);
});

Deno.test("Ctrl-C warns again of edits made since its last warning", {
  ignore: Deno.build.os === "windows",
}, async () => {
  using dir = tempDir();
  dir.write("a.json", "[1]");
  await using running = await runEditor(dir.path, "a.json");
  const editor = clientOf(running, "a.json");
  for (const text of ["2", "3"]) {
    await editor.set(block(), text);
    assert.match(await running.interrupt(), /unsaved edits in a\.json/);
  }
  assert.equal(await running.interrupt(), "");
  assert.equal((await running.status).code, 130);
});
