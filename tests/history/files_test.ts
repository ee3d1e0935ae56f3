import assert from "node:assert/strict";
import { diff, encode, load, Param, ParamDB, Parameters } from "../../mod.ts";
import { checkOutFiles } from "../../lib/history/files/checkout.ts";
import { commitFiles } from "../../lib/history/files/commit.ts";
import { NO_CLASSES } from "../../lib/history/history.ts";
import { shownName } from "../../lib/history/location.ts";
import { splitId } from "../../lib/cli/input.ts";
import { tempDir, textOf, utf8 } from "../support/mod.ts";
import { memoryHistory, refused } from "./support.ts";

Deno.test("a tree that came from a file saves in that file's form", async () => {
  using dir = tempDir();
  const text = '\ufeff{ // gains\r\n  "a": 1.50, "b": 2,\r\n}';
  const root = await load(dir.write("a.json", text));
  await using db = await ParamDB.open(":memory:");
  await db.commit("as read", root);
  await db.commit("edited", root.set("b", 3));
  await db.commit("loaded", await db.load(2));
  await db.commit("loaded and edited", (await db.load(1)).set("b", 4));
  for (const [at, b] of ["2", "3", "3", "4"].entries()) {
    assert.equal(
      textOf(await encode(await db.load(at + 1))),
      text.replace("2,", `${b},`),
    );
  }
  assert.equal(
    textOf(await encode((await db.load()).become([1]))).trim(),
    "[1]",
  );
});

Deno.test("named files are put back, and those that were absent are removed", async () => {
  using dir = tempDir();
  const { history } = memoryHistory();
  await commitFiles(history, "before", [["a/b.json", utf8("[1]")], [
    "new.txt",
    "absent",
  ], ["gone.txt", "absent"]]);
  for (const name of ["a/b.json", "new.txt", "other.txt"]) {
    dir.write(name, "modded");
  }
  const commit = (await history.load(1, NO_CLASSES))!;
  assert.deepEqual(commit.tree.toJSON(), { "a/b.json": [1] });
  assert.deepEqual(checkOutFiles(commit.files(), dir.path, "h"), {
    written: 1,
    unchanged: 0,
    removed: ["new.txt"],
  });
  assert.deepEqual([dir.list(), dir.read("a/b.json")], [
    ["a", "other.txt"],
    "[1]",
  ]);
});

Deno.test("no name leads out of the folder", async () => {
  using dir = tempDir();
  const { history } = memoryHistory();
  for (const name of ["../x", "/x", "a/../../x", "", "a//b", "a\0"]) {
    await assert.rejects(
      commitFiles(history, "", [[name, utf8("1")]]),
      /within the folder/,
    );
    const files = ["fine", name].map((
      name,
    ) => ({
      name,
      role: "file",
      reading: "",
      bytes: () => utf8("1"),
    } as const));
    await refused(() => checkOutFiles(files, dir.at("out"), "h"), "damaged");
  }
  assert.deepEqual(dir.list(), []);
});

Deno.test("a file that did not change keeps its time, and adds no record", async () => {
  const { history, stats } = memoryHistory();
  const big = await encode(Param.from([...Array(9000).keys()]), {
    format: "json",
  });
  for (const text of ["1", "2"]) {
    stats.sent = 0;
    await commitFiles(history, "", [["big.json", big], [
      "small.json",
      utf8(text),
    ]]);
  }
  assert.ok(stats.sent < 1000, `${stats.sent}`);
  const [old, next] = await history.loadAll(0, 2, NO_CLASSES);
  const isSame = (name: string) =>
    old.tree.childLastUpdated(name).equals(next.tree.childLastUpdated(name));
  assert.deepEqual([isSame("big.json"), isSame("small.json")], [true, false]);
});

Deno.test("DB@ID is split, and a password is hidden, in every form", () => {
  const cases: [string, number | undefined, string?][] = [
    ["C:\\mods\\h.db@12", 12],
    ["me@home/h.db", undefined],
    ["postgres://u@127", undefined],
    ["postgres://host:5432/db@3", 3],
    [
      "postgres://u:pw@host/db@3?schema=a",
      3,
      "postgres://u@host/db?schema=a@3",
    ],
    ["postgres://u:pw@host/db@3", 3, "postgres://u@host/db@3"],
    ["postgres://u:pw@host@3", 3, "postgres://u@host@3"],
    ["postgres://u:p@w/x?y@[::1]:5/db", undefined, "postgres://u@[::1]:5/db"],
    [
      "postgres://h/db?password=pw&schema=s@2",
      2,
      "postgres://h/db?password=***&schema=s@2",
    ],
  ];
  for (const [arg, id, shown = arg] of cases) {
    assert.equal(splitId(arg).id, id, arg);
    assert.equal(shownName(arg), shown);
  }
});

Deno.test("labelled parameters are committed, and made again from a commit", async () => {
  const params = new Parameters({
    rate: { title: "Rate", description: "", type: "float", value: 0.2 },
  });
  await using db = await ParamDB.open(":memory:");
  await db.commit("Defaults", params);
  params.adjust({ rate: 0.25 });
  await db.commit("Raise the rate", params);
  assert.ok(new Parameters(await db.load()).toTree().equals(params.toTree()));
  assert.deepEqual(diff(await db.load(1), await db.load(2)).length, 1);
});
