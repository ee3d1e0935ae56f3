import assert from "node:assert/strict";
import { pathToFileURL } from "node:url";
import { FileError, load, ParamDB, save } from "../../mod.ts";
import { execute, PROJECT, tempDir } from "../support/mod.ts";

const unix = { ignore: Deno.build.os === "windows" };

Deno.test("save makes folders, takes URLs, and leaves nothing else behind", async () => {
  using dir = tempDir();
  await save({ a: 1 }, pathToFileURL(dir.at("new folder", "é", "X.JSON")));
  assert.deepEqual((await load(dir.at("new folder", "é", "X.JSON"))).toJSON(), {
    a: 1,
  });
  assert.deepEqual(dir.list("new folder/é"), ["X.JSON"]);
});

Deno.test("save keeps the mode, and writes through a link", unix, async () => {
  using dir = tempDir();
  Deno.chmodSync(dir.write("real.json", "[1]"), 0o640);
  Deno.symlinkSync("real.json", dir.at("link.json"));
  await save([2], dir.at("link.json"));
  assert.equal(dir.read("real.json"), "[2]\n");
  assert.equal(Deno.statSync(dir.at("real.json")).mode & 0o777, 0o640);
  assert.ok(Deno.lstatSync(dir.at("link.json")).isSymlink);
});

Deno.test("a save that fails leaves the old file whole", async () => {
  using dir = tempDir();
  await assert.rejects(
    save({ a: 1 }, dir.write("x.prc", "old")),
    /x\.prc: Cannot write a as prc/,
  );
  await assert.rejects(save([], dir.at("x.prc", "y.json")), FileError);
  Deno.mkdirSync(dir.at("folder.json"));
  await assert.rejects(
    save([], dir.at("folder.json")),
    /folder\.json: Cannot write the file/,
  );
  assert.deepEqual([dir.read("x.prc"), dir.list()], ["old", [
    "folder.json",
    "x.prc",
  ]]);
});

Deno.test("save never replaces a database, nor takes a URL for a path", async () => {
  using dir = tempDir();
  await using db = await ParamDB.open(dir.at("lab.db"));
  await db.commit("First", [1]);
  await assert.rejects(
    save([2], dir.at("lab.db"), { format: "json" }),
    /over a database/,
  );
  assert.deepEqual((await db.load()).toJSON(), [1]);
  await assert.rejects(save([2], "postgres://me:secret@localhost/x.json"), {
    message:
      'Cannot use "postgres://…" as a file: expected a path or a file: URL',
  });
});

Deno.test("a file that cannot be read is named, with the reason", async () => {
  using dir = tempDir();
  await assert.rejects(load(dir.at("no.json")), {
    name: "FileError",
    message: /no\.json: .*no such file/,
  });
  await assert.rejects(load(dir.path), FileError);
  await assert.rejects(
    load(dir.write("x.what", "hello")),
    /x\.what: Cannot tell the format/,
  );
  await assert.rejects(load(undefined), /expected a path/);
  Deno.truncateSync(dir.write("huge.json", ""), 2 ** 28 + 1);
  await assert.rejects(
    load(dir.at("huge.json")),
    /huge\.json: .*limit of 256 MiB/,
  );
});

Deno.test("a node read from a file has the file's time", async () => {
  using dir = tempDir();
  Deno.utimeSync(dir.write("x.json", '{"a": [1]}'), 1000, 1000);
  assert.equal(
    (await load(dir.at("x.json"))).at("a[0]").lastUpdated.epochMilliseconds,
    1_000_000,
  );
});

Deno.test("under deno run, each job needs only its own permission", async () => {
  using dir = tempDir();
  const run = (body, ...flags) => {
    const mod = pathToFileURL(`${PROJECT}/mod.ts`).href;
    dir.write("main.ts", `import * as pk from "${mod}";\n${body}`);
    return execute(Deno.execPath(), [
      "run",
      "-q",
      "--no-prompt",
      ...flags,
      "main.ts",
    ], { cwd: dir.path });
  };
  const coded = await run(
    `console.log(await pk.decode(await pk.encode({ a: "b" }, { format: "prc" })));`,
  );
  assert.equal(coded.stdout, '{ 0x01e8b7be43: str("b") }\n');
  const saving = (value) => `await pk.save([${value}], "out/x.json");`;
  assert.match((await run(saving(0))).stderr, /--allow-write/);
  assert.equal((await run(saving(1), "--allow-write=out")).stderr, "");
  assert.match(
    (await run(saving(2), "--allow-write=out")).stderr,
    /For an atomic save, add its folder to --allow-read/,
  );
  assert.deepEqual([dir.read("out/x.json"), dir.list("out")], ["[2]\n", [
    "x.json",
  ]]);
  assert.equal(
    (await run(saving(3), "--allow-write=out", "--allow-read=out")).stderr,
    "",
  );
  assert.equal(dir.read("out/x.json"), "[3]\n");
});
