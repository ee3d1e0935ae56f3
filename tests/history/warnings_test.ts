import assert from "node:assert/strict";
import { z } from "zod";
import { load, Param, ParamDataclass, ParamDB, Quantity } from "../../mod.ts";
import {
  commitFiles,
  commitSnapshot,
  fileSnapshot,
} from "../../lib/history/files/commit.ts";
import { openStore } from "../../lib/history/open.ts";
import { tempDir, utf8 } from "../support/mod.ts";
import { sql } from "./support.ts";

class Coil extends ParamDataclass({ turns: z.number() }) {}

const rig = () => ({
  coil: new Coil({ turns: 3 }),
  bias: new Quantity(2, "mA"),
});
const PLAIN = '{"coil": {"turns": 3}, "bias": 2.0}';
const DROPS =
  /drops the class Coil \(at coil\), the unit mA \(at bias\).*\.param\.json/;

function listener() {
  const told: string[] = [];
  const onWarning = (message: string) => void told.push(message);
  return { onWarning, take: () => told.splice(0).join("\n") };
}

for (const store of ["sqlite", "paramdb"]) {
  Deno.test(`a script is told of the classes and units it drops (${store})`, async () => {
    using dir = tempDir();
    const { onWarning, take } = listener();
    const open = () => ParamDB.open(dir.at("h.db"), { store, onWarning });
    await using db = await open();
    await db.commit("start", rig());
    const root = await db.load();
    root.at("coil.turns").value = 4;
    await db.commit("edit", root.set("note", { by: "me" }));
    assert.equal(take(), "");
    await db.commit("strip", root.set("coil", Param.struct({ turns: 5 })));
    assert.match(take(), /drops the class Coil \(at coil\)\./);
    await db.commit("again", rig());
    Deno.writeTextFileSync(dir.at("a.json"), PLAIN);
    await using other = await open();
    await other.commit("file", await load(dir.at("a.json")));
    assert.match(take(), DROPS);
  });

  Deno.test(`a file that is a patch, or lacks classes, is told (${store})`, async () => {
    using dir = tempDir();
    const { onWarning, take } = listener();
    await using db = await ParamDB.open(dir.at("h.db"), { store });
    await db.commit("start", rig());
    const history = await openStore(dir.at("h.db"), {});
    const commit = async (name: string) => {
      const file = await fileSnapshot(name, { bytes: utf8(PLAIN) }, {}, false);
      await commitSnapshot(history, "", file, { onWarning });
      return take();
    };
    assert.match(await commit("a.json"), DROPS);
    assert.equal(await commit("a.json"), "");
    assert.match(
      await commit("a.patch.json"),
      /is a patch, not a complete file/,
    );
    if (history.keepsFiles) {
      assert.equal(await commit("a.patch.json"), "");
      await commit("a.json");
      await commitFiles(history, "", [["a.patch.json", utf8(PLAIN)]], {
        onWarning,
      });
      assert.equal(take(), "");
    }
    await history.close();
  });
}

Deno.test("a second history in a file is told, and the advice reaches it", async () => {
  using dir = tempDir();
  const [file, theirs] = [dir.at("h.db"), dir.at("theirs.db")];
  for (const [path, store] of [[file, "sqlite"], [theirs, "paramdb"]]) {
    await using db = await ParamDB.open(path, { store });
    await db.commit(store, { store });
  }
  const { onWarning, take } = listener();
  const opened = async () => {
    await using db = await ParamDB.open(file, { readOnly: true, onWarning });
    return (await db.load()).get("store").value;
  };
  sql(file, "DROP VIEW snapshot");
  sql(file, "CREATE TABLE snapshot (message, data, id, timestamp)");
  assert.deepEqual([await opened(), take()], ["sqlite", ""]);
  const row = Object.values(sql(theirs, "SELECT * FROM snapshot")[0]);
  sql(file, "INSERT INTO snapshot VALUES (?, ?, ?, ?)", ...row as string[]);
  for (const store of ["sqlite", "paramdb", "sqlite"]) {
    assert.equal(await opened(), store);
    const [, pragmas] = /second history, of 1 commit .*"(.*)"$/.exec(take())!;
    for (const pragma of pragmas.split(";")) sql(file, pragma);
  }
});
