import assert from "node:assert/strict";
import { pathToFileURL } from "node:url";
import {
  decode,
  diff,
  encode,
  FileError,
  load,
  Param,
  ParamDB,
  Registry,
  save,
  validate,
} from "../../mod.ts";
import { folderOf } from "../../lib/io/atomic.ts";
import { toPath } from "../../lib/io/files.ts";
import { execute, PROJECT, tempDir } from "../support/mod.ts";
import { linkTest, unixTest } from "../support/platform.ts";

Deno.test("save makes folders, takes URLs, and leaves nothing else behind", async () => {
  using dir = tempDir();
  await save({ a: 1 }, pathToFileURL(dir.at("new folder", "é", "X.JSON")));
  assert.deepEqual((await load(dir.at("new folder", "é", "X.JSON"))).toJSON(), {
    a: 1,
  });
  assert.deepEqual(dir.list("new folder/é"), ["X.JSON"]);
});

unixTest("save keeps the mode, and writes through a link", async () => {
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

linkTest(
  "save writes through a link to a file that is not there yet",
  async () => {
    using dir = tempDir();
    Deno.symlinkSync("game/real.json", dir.at("link.json"));
    await save([2], dir.at("link.json"));
    assert.equal(dir.read("game/real.json"), "[2]\n");
    assert.ok(Deno.lstatSync(dir.at("link.json")).isSymlink);
  },
);

Deno.test("a format found under another's ending is kept only under that ending", async () => {
  const root = await decode("<struct/>", { file: "a.prcx" });
  const start = async (file: string) => (await encode(root, { file }))[0];
  assert.equal(await start("b.PRCX"), "<".charCodeAt(0));
  assert.equal(await start("b.prc"), "p".charCodeAt(0));
});

Deno.test("a save warns of an unknown ending, and of a property that it leaves out", async () => {
  const root = await decode('{"rows": [{"a": 1}]}', {
    file: "in.cfg",
    format: "json",
  });
  async function warnings(file: string) {
    const all: string[] = [];
    await encode(root, { file, onWarning: (text) => all.push(text) });
    return all.join("\n");
  }
  for (const file of ["b.CFG", "b.json", "a.b/c", ".merge_file_Ab1"]) {
    assert.equal(await warnings(file), "");
  }
  assert.match(
    await warnings("b.conf"),
    /file extension .conf, so .* as json$/,
  );
  Object.assign(root.at("rows[0]"), { a: 2 });
  assert.match(
    await warnings("b.json"),
    /property a that was assigned on rows\[0\] .* Use set\("a", …\)$/,
  );
});

Deno.test("a node inside plain input is left as it was", async () => {
  const node = Param.from({ a: 1 });
  const stamp = node.lastUpdated;
  await encode({ node }, { format: "json" });
  await validate([node], {});
  assert.equal(diff({ node }, { node }).length, 0);
  assert.deepEqual([node.parent, node.lastUpdated.equals(stamp)], [
    undefined,
    true,
  ]);
});

Deno.test("output that could not be read back is refused", async () => {
  const codec = {
    name: "big",
    extensions: [],
    decode() {},
    encode: () => new Uint8Array(2 ** 28 + 1),
  };
  const registry = new Registry([{ name: "big", codecs: [codec] }]);
  await assert.rejects(
    encode([], { registry, format: "big" }),
    /write the output: .*256 MiB/,
  );
  await assert.rejects(
    encode([], { file: "x.unknown" }),
    /ends in one of \.prc/,
  );
});

Deno.test("the folder of a path is found in Windows' forms too", async () => {
  const folders = {
    "C:\\mods\\out/vl.prc": "C:\\mods\\out/",
    "C:\\vl.prc": "C:\\",
    "C:vl.prc": "C:",
    "\\\\server\\share\\vl.prc": "\\\\server\\share\\",
    "vl.prc": "",
  };
  for (const [path, folder] of Object.entries(folders)) {
    assert.equal(folderOf(path, true), folder);
  }
  assert.equal(folderOf("a/b\\c:d.prc", false), "a/");
  assert.equal(await toPath("C://mods/vl.prc"), "C://mods/vl.prc");
});
