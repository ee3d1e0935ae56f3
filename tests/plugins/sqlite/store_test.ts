import assert from "node:assert/strict";
import { DatabaseSync } from "node:sqlite";
import { FileError, ParamDB, PluginError } from "../../../mod.ts";
import { refused, sql } from "../../history/support.ts";
import { execute, PROJECT, tempDir } from "../../support/mod.ts";

async function made(file: string, store?: string) {
  await using db = await ParamDB.open(file, { store });
  await db.commit("first", { a: 1 });
  return file;
}

Deno.test("what is no database is refused and left as it is", async () => {
  using dir = tempDir();
  sql(dir.at("other.db"), "CREATE TABLE people (name)");
  sql(dir.at("alike.db"), "CREATE TABLE snapshot (name)");
  sql(dir.at("marked.db"), "PRAGMA application_id = 7");
  dir.write("text.db", "[1, 2]");
  for (const name of dir.list()) {
    const before = dir.bytes(name);
    await refused(
      ParamDB.open(dir.at(name)),
      "not-a-database",
      new RegExp(name),
    );
    assert.deepEqual(dir.bytes(name), before);
  }
  await refused(ParamDB.open(dir.path), "not-a-database", /folder/);
  await refused(
    ParamDB.open("mysql://me:hidden@host/db"),
    "not-a-database",
    /^mysql:\/\/me@host\/db: .*no store/,
  );
  await refused(
    ParamDB.open(await made(dir.at("own.db")), { store: "paramdb" }),
    "not-a-database",
    /a sqlite database/,
  );
  await refused(
    ParamDB.open(dir.at("new.db"), { store: "postgres" }),
    "not-a-database",
    /takes a URL/,
  );
  await assert.rejects(
    ParamDB.open(dir.at("new.db"), { store: "sqlit" }),
    PluginError,
  );
  await assert.rejects(
    ParamDB.open(dir.at("new.db"), { readOnly: true }),
    FileError,
  );
  await assert.rejects(ParamDB.open(dir.at("text.db", "new.db")), FileError);
  assert.ok(!dir.list().includes("new.db"));
});

Deno.test("a newer format is refused", async () => {
  using dir = tempDir();
  sql(await made(dir.at("h.db")), "PRAGMA user_version = 3");
  await refused(
    ParamDB.open(dir.at("h.db")),
    "newer-version",
    /version 3.*reads up to 2/,
  );
});

Deno.test("an empty file reads as an empty history, and stays empty", async () => {
  using dir = tempDir();
  for (const store of ["sqlite", "paramdb"]) {
    await using db = await ParamDB.open(dir.write("h.db", ""), {
      store,
      readOnly: true,
    });
    assert.equal(await db.numCommits, 0);
    assert.equal(dir.bytes("h.db").length, 0);
  }
});

Deno.test("a file: URL serves for a path", async () => {
  using dir = tempDir();
  const { pathToFileURL } = await import("node:url");
  await using db = await ParamDB.open(
    pathToFileURL(await made(dir.at("a b.db"))),
  );
  assert.equal(db.path, dir.at("a b.db"));
  assert.equal(await db.numCommits, 1);
});

for (const store of ["sqlite", "paramdb"]) {
  Deno.test(`${store}: a lock is waited for, and then named`, async () => {
    using dir = tempDir();
    await using db = await ParamDB.open(await made(dir.at("h.db"), store), {
      timeout: 50,
    });
    using other = new DatabaseSync(dir.at("h.db"));
    for (
      const lock of ["BEGIN; SELECT * FROM sqlite_schema", "BEGIN EXCLUSIVE"]
    ) {
      other.exec(lock);
      await refused(
        db.commit("blocked", 2),
        "locked",
        /h\.db: Cannot commit: .*locked/,
      );
      if (lock.includes("EXCLUSIVE")) {
        await refused(db.load(), "locked");
        await refused(ParamDB.open(dir.at("h.db"), { timeout: 0 }), "locked");
      }
      other.exec("ROLLBACK");
    }
    assert.equal((await db.commit("free", 2)).id, 2);
  });

  Deno.test(`${store}: a reader gets past what a killed writer left`, async () => {
    using dir = tempDir();
    const file = await made(dir.at("h.db"), store);
    const crash = `import { DatabaseSync } from "node:sqlite";
      new DatabaseSync(Deno.args[0]).exec(\`PRAGMA cache_size = 1; BEGIN;
        DELETE FROM ${store === "sqlite" ? "commits" : "snapshot"};
        CREATE TABLE junk AS SELECT randomblob(500000)\`);
      Deno.kill(Deno.pid, "SIGKILL");`;
    await execute(Deno.execPath(), ["eval", crash, file], { cwd: PROJECT });
    assert.deepEqual(dir.list(), ["h.db", "h.db-journal"]);
    await using db = await ParamDB.open(file, { readOnly: true });
    assert.deepEqual((await db.load()).toJSON(), { a: 1 });
  });
}
