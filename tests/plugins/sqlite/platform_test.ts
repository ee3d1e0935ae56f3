import assert from "node:assert/strict";
import { openSqlite } from "../../../plugins/sqlite/mod.ts";
import { execute, PROJECT, tempDir } from "../../support/mod.ts";

Deno.test("the file that both stores open asks for a full sync", async () => {
  using dir = tempDir();
  const options = { name: "h.db", readOnly: false, timeout: 0 };
  const file = await openSqlite(dir.at("h.db"), options);
  const [{ fullfsync }] = file.all("PRAGMA fullfsync");
  const [{ synchronous }] = file.all("PRAGMA synchronous");
  file.close();
  assert.deepEqual([fullfsync, synchronous], [1, 3]);
});

if (Deno.build.os !== "windows") {
  Deno.test("a read-only folder gives the whole history, or says why not", async () => {
    using dir = tempDir();
    const script = `${PROJECT}/tests/plugins/sqlite/read_only_folder.ts`;
    const { code, stderr } = await execute(
      Deno.execPath(),
      ["run", "-Aq", script, dir.path],
    );
    assert.equal(code, 0, stderr);
  });
}
