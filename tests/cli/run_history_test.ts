import assert from "node:assert/strict";
import { ParamDB } from "../../mod.ts";
import {
  assertRefused,
  AWAIT_GO,
  CANARY,
  IN_OUT,
  listener,
  workshop,
} from "../sandbox/support.ts";
import { linkTest } from "../support/platform.ts";

const OPEN = `(await import("@paramkit/core")).ParamDB.open`;

async function commit(path: string, message: string, data: object) {
  await using db = await ParamDB.open(path);
  await db.commit(message, data);
}

async function messages(path: string) {
  await using db = await ParamDB.open(path, { readOnly: true });
  return (await db.commitHistory()).map(({ message }) => message);
}

Deno.test("a script's commits are staged like its saves", async () => {
  using dir = workshop();
  dir.write("rules.json", '{ "jumps": { "range": { "max": 3 } } }');
  const code = `import { ParamDB } from "@paramkit/core";
    await using db = await ParamDB.open("out/new/h.db");
    await db.commit("One", await load("in/a.json"));
    await db.commit("Two", { jumps: Param.u8(4) });
    console.log(await db.numCommits, (await db.load(2)).get("jumps"));
    await save({}, "out/a.json");`;
  assert.equal((await dir.run(`${code} throw 1;`)).code, 1);
  assert.match(
    (await dir.run(code, [...IN_OUT, "--rules=rules.json"])).stderr,
    /h.db@2.*4 > max 3/,
  );
  const dry = await dir.run(code, [...IN_OUT, "--dry-run"]);
  assert.match(dry.stdout, /h.db@2 "Two"/);
  assert.match(dry.stderr, /A real run would make these commits/);
  assert.ok(!dir.has("out"));
  const { stdout, stderr } = await dir.run(code);
  assert.equal(stdout, "2 u8(4)\n");
  assert.match(
    stderr,
    /committed +out[\\/]new[\\/]h.db@2 "Two"\nWrote 1 file and 2 commits/,
  );
  assert.deepEqual(await messages(dir.at("out/new/h.db")), ["One", "Two"]);
});

linkTest("a script uses a database only as it was granted", async () => {
  using dir = workshop();
  await using server = listener();
  Deno.mkdirSync(dir.at("out"));
  for (const folder of ["in", "out", "private"]) {
    await commit(dir.at(folder, "h.db"), "Old", { key: CANARY });
  }
  dir.link("out/link.db", "private/h.db");
  dir.link("out/dangling.db", "private/new.db");
  const on = (file: string, call: string) =>
    `(await ${OPEN}("${file}")).${call}`;
  const { read, add, memory, remote, dangling, ...refused } = await dir.attempt(
    {
      read: on("in/h.db", "load()"),
      add: `(await ${on("out/h.db", `commit("New", {})`)}).id`,
      memory: `(await ${on(":memory:", `commit("New", {})`)}).id`,
      addToReadable: on("in/h.db", `commit("New", {})`),
      readWritable: on("out/h.db", "load(1)"),
      outside: on("private/h.db", "load()"),
      link: on("out/link.db", `commit("New", {})`),
      dangling: on("out/dangling.db", `commit("New", {})`),
      remote: `${OPEN}(new URL("postgres://${server.host}/db"))`,
    },
  );
  assert.deepEqual([read, add, memory], [`{"key":"${CANARY}"}`, "2", "1"]);
  assertRefused(refused, /--allow-(read|write)=.* would allow it/);
  assertRefused(
    { remote, dangling },
    /only a database that is a file|leads nowhere/,
  );
  assert.deepEqual(await messages(dir.at("out/h.db")), ["Old", "New"]);
  assert.deepEqual(await messages(dir.at("in/h.db")), ["Old"]);
  assert.deepEqual(await messages(dir.at("private/h.db")), ["Old"]);
  assert.ok(!dir.has("private/new.db"));
});

Deno.test("a commit that is refused at the end takes the files back", async () => {
  using dir = workshop();
  dir.write("out/a.json", "1");
  await commit(dir.at("out/h.db"), "Old", {});
  const { end } = await dir.start(
    `await (await ${OPEN}("out/h.db")).commit("Mine", {}, { expectedHead: 1 });
     await save(2, "out/a.json"); await save(2, "out/b.json");
     console.log("ready"); ${AWAIT_GO}`,
  );
  await commit(dir.at("out/h.db"), "Theirs", {});
  dir.write("in/go", "");
  assert.match((await end()).stderr, /the head is commit 2/);
  assert.deepEqual([dir.read("out/a.json"), dir.has("out/b.json")], [
    "1",
    false,
  ]);
  assert.deepEqual(await messages(dir.at("out/h.db")), ["Old", "Theirs"]);
});

Deno.test("--db records a run, and the command that it prints undoes it", async () => {
  using dir = workshop();
  const old = '// mine\r\n{ "jumps": 1.0 }';
  dir.write("out/a.json", old);
  const code =
    `await save({ jumps: 5 }, "out/a.json"); await writeFile("out/b.txt", "b");`;
  const flags = [...IN_OUT, "--db=out/undo.db"];
  await dir.run(`${code} throw 1;`, flags);
  await dir.run(code, [...flags, "--dry-run"]);
  assert.match(
    (await dir.run(`await writeFile("out/undo.db", "");`, flags)).stderr,
    /belongs to a database/,
  );
  assert.deepEqual(dir.list("out"), ["a.json"]);

  const { stderr } = await dir.run(code, flags);
  assert.deepEqual(await messages(dir.at("out/undo.db")), [
    "Before mod/main.ts",
    "After mod/main.ts",
  ]);
  const undo = /To undo it: paramkit (.*)/.exec(stderr)![1].split(" ");
  assert.equal((await dir.cli(undo)).code, 0);
  assert.deepEqual([dir.read("out/a.json"), dir.has("out/b.txt")], [
    old,
    false,
  ]);
  await dir.cli(["checkout", "out/undo.db@2", "-o", "."]);
  assert.equal(dir.read("out/b.txt"), "b");

  const bad = await dir.run(`console.log("ran");`, ["--db=in/a.json"]);
  assert.deepEqual([bad.code, bad.stdout], [1, ""]);
});

Deno.test("a save does not replace a database", async () => {
  using dir = workshop();
  await commit(dir.at("out/h.db"), "Old", {});
  const { stderr } = await dir.run(
    `await save({}, "out/a.json"); await writeFile("out/h.db", "");`,
  );
  assert.match(stderr, /out[\\/]h.db: Cannot write a file over a database/);
  assert.ok(!dir.has("out/a.json"));
  assert.deepEqual(await messages(dir.at("out/h.db")), ["Old"]);
});
