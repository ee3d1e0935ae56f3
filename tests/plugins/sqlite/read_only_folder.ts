// Run as a process of its own, since root must give up its rights to be refused.
import assert from "node:assert/strict";
import process from "node:process";
import { DatabaseSync } from "node:sqlite";
import { ParamDB } from "../../../mod.ts";
import { refused, sql } from "../../history/support.ts";

const [folder] = Deno.args;
const isRoot = Deno.uid() === 0;

function setWritable(isWritable: boolean) {
  if (isRoot && isWritable) process.seteuid!(0);
  Deno.chmodSync(folder, isWritable ? 0o755 : 0o555);
  if (isRoot && !isWritable) process.seteuid!(65534);
}

async function commit(file: string, store: string, a: number) {
  await using db = await ParamDB.open(file, { store });
  await db.commit("", { a });
  await db.load();
}

for (const store of ["sqlite", "paramdb"]) {
  for (const mode of ["delete", "wal"]) {
    for (const readOnly of [true, false]) {
      const file = `${folder}/${store} ${mode} #${readOnly}?.db`;
      await commit(file, store, 1);
      sql(file, `PRAGMA journal_mode = ${mode}`);
      setWritable(false);
      await using db = await ParamDB.open(file, { readOnly });
      assert.equal((await db.load()).get("a").value, 1);
      await refused(db.commit("no", 1), "read-only");
      // Someone who may write comes and goes.
      setWritable(true);
      await commit(file, store, 2);
      setWritable(false);
      assert.equal((await db.load()).get("a").value, 2);
      setWritable(true);
    }
  }
  // A copy is taken while the last commit is in the -wal file alone.
  const [file, copy] = [`${folder}/${store}.db`, `${folder}/${store} copy.db`];
  await commit(file, store, 1);
  using holder = new DatabaseSync(file);
  holder.exec("PRAGMA journal_mode = wal; SELECT * FROM sqlite_schema");
  await commit(file, store, 2);
  for (const end of ["", "-wal"]) Deno.copyFileSync(file + end, copy + end);
  setWritable(false);
  await refused(
    ParamDB.open(copy, { readOnly: true }),
    "read-only",
    /-wal file may hold commits/,
  );
  setWritable(true);
  await using db = await ParamDB.open(copy, { readOnly: true });
  assert.equal(await db.numCommits, 2);
}
