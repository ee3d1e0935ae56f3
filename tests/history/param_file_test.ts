import assert from "node:assert/strict";
import { z } from "zod";
import {
  FileError,
  FormatError,
  ParamDataclass,
  ParamDataFrame,
  ParamDB,
  ParamFile,
} from "../../mod.ts";
import { paramkit, tempDir, textOf } from "../support/mod.ts";

class ParamText extends ParamFile<string> {
  loadData(bytes: Uint8Array) {
    return textOf(bytes);
  }
  saveData(text: string) {
    return text;
  }
}

class Run extends ParamDataclass({ n: z.number(), notes: ParamText }) {}

Deno.test("a ParamFile reads and writes its file, and stamps its tree", async () => {
  using dir = tempDir();
  const run = new Run({
    n: 1,
    notes: await ParamText.create(dir.at("a.txt"), "one"),
  });
  assert.equal(run.notes.filePath, dir.at("a.txt"));
  assert.equal(dir.read("a.txt"), "one");
  const [before, ofPath] = [
    run.lastUpdated,
    run.notes.childLastUpdated("path"),
  ];
  await run.notes.updateData("two");
  assert.equal(await run.notes.data, "two");
  assert.equal(Temporal.Instant.compare(run.lastUpdated, before), 1);
  assert.ok(run.notes.childLastUpdated("path").equals(ofPath));
  dir.write("a.txt", "three");
  assert.equal(await run.notes.data, "three");
  assert.throws(() => new ParamText(5 as never), /path/);
});

Deno.test("an old commit gives the file's old contents", async () => {
  using dir = tempDir();
  const long = "a long line\n".repeat(2000);
  const run = new Run({ n: 1, notes: new ParamText(dir.write("a.txt", long)) });
  const db = await ParamDB.open<Run>(dir.at("h.db"));
  await db.commit("written before", run);
  await run.notes.updateData("");
  await db.commit("updated", run);
  dir.write("a.txt", "by an instrument");
  await db.commit("changed on disk", run);
  const { lastUpdated } = run;
  await db.commit("unchanged", run);
  assert.ok(run.lastUpdated.equals(lastUpdated));
  dir.write("a.txt", "for a copy");
  await db.commit("a copy", run.clone());
  const plain = await db.load(1, { classes: false });
  plain.at("notes.path").value = dir.at("renamed.txt");
  await db.commit("edited without classes", plain);
  const mixed = await db.load(3);
  mixed.notes = (await db.load(1)).notes;
  await db.commit("taken from another commit", mixed);
  const commits = await db.commitHistoryWithData();
  await db.dispose();
  Deno.removeSync(dir.at("a.txt"));
  assert.deepEqual(
    await Promise.all(commits.map(({ data }) => data.notes.data)),
    [
      long,
      "",
      "by an instrument",
      "by an instrument",
      "for a copy",
      long,
      long,
    ],
  );
  await commits[0].data.notes.updateData("live again");
  assert.equal(dir.read("a.txt"), "live again");
});

Deno.test("a missing file hinders only its data", async () => {
  using dir = tempDir();
  await using db = await ParamDB.open<ParamText>(":memory:");
  const notes = new ParamText(dir.at("late.txt"));
  await db.commit("missing", notes);
  await assert.rejects((await db.load()).data, FileError);
  dir.write("late.txt", "here");
  await db.commit("there", notes);
  const loaded = await db.load();
  loaded.filePath = dir.write("other.txt", "other");
  await db.commit("another file", loaded);
  Deno.removeSync(dir.at("other.txt"));
  assert.deepEqual([
    await (await db.load(2)).data,
    await (await db.load(3)).data,
  ], ["here", "other"]);
});

Deno.test("a ParamDataFrame is a CSV table, and never a pickle", async () => {
  using dir = tempDir();
  const rows = [{ id: "007", bias: 0.5 }, { id: "=1+1", bias: 1.5 }];
  const frame = await ParamDataFrame.create(dir.at("sweep.csv"), rows);
  assert.match(dir.read("sweep.csv"), /^id,bias\n/);
  for (const store of ["sqlite", "paramdb"]) {
    await using db = await ParamDB.open<ParamDataFrame>(":memory:", { store });
    await frame.updateData(rows);
    await db.commit("two rows", frame);
    const table = await frame.data;
    table.delete(0);
    await frame.updateData(table);
    // ParamDB's files hold the path alone.
    assert.deepEqual(
      (await (await db.load()).data).toJSON(),
      store === "sqlite" ? rows : rows.slice(1),
    );
  }
  dir.write("sweep.csv", Uint8Array.of(0x80, 5, 0x4e, 0x2e));
  await assert.rejects(
    frame.data,
    (e) => e instanceof FormatError && /sweep\.csv: .*pickle/.test(e.message),
  );
});

Deno.test("log shows the commits in which only a file's contents changed", async () => {
  using dir = tempDir();
  await using db = await ParamDB.open<Run>(dir.at("h.db"));
  const notes = new ParamText(dir.write("a.txt", "one"));
  await db.commit("new", new Run({ n: 1, notes }));
  const run = await db.load();
  dir.write("a.txt", "two");
  await db.commit("loaded, so not read again", run);
  run.notes.filePath = dir.at("a.txt");
  await db.commit("read again", run);
  await db.commit("the same", run);
  for (const path of ["notes", "."]) {
    const { stdout } = await paramkit(["log", dir.at("h.db"), path, "--json"]);
    assert.deepEqual(JSON.parse(stdout).map(({ id = 0 }) => id), [3, 1]);
  }
});
