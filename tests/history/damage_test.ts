import assert from "node:assert/strict";
import { Param, ParamDB, ParamError } from "../../mod.ts";
import { NO_CLASSES } from "../../lib/history/history.ts";
import { addressOf } from "../../lib/history/records/chunk.ts";
import { seal } from "../../lib/history/records/commit_data.ts";
import { Writer } from "../../lib/history/records/writer.ts";
import { randomInts } from "../faults/mutate.ts";
import { tempDir } from "../support/mod.ts";
import { fuzzRecords } from "./fuzz_records.ts";
import {
  emptyVersion1,
  memoryHistory,
  pending,
  refused,
  sql,
} from "./support.ts";

const data = {
  rows: Array.from({ length: 500 }, (_, id) => ({ id, x: id / 7 })),
};

async function everything(file: string) {
  await using db = await ParamDB.open(file, { readOnly: true });
  const [latest, first] = [await db.loadCommitEntry(2), await db.load(1)];
  return JSON.stringify([latest, first, await db.load(2)]);
}

async function made(file: string) {
  await using db = await ParamDB.open(file);
  await db.commit("first", data);
  await db.commit("second", Param.from(data).set("more", 1));
  return file;
}

Deno.test("mutated records give a tree or one of our errors", async () => {
  const { read, refused } = await fuzzRecords(1500, 1);
  assert.ok(read > 100 && refused > 500, `${read} read, ${refused} refused`);
});

Deno.test("a flipped bit in the file never gives other data", async () => {
  using dir = tempDir();
  const good = Deno.readFileSync(await made(dir.at("good.db")));
  const wanted = await everything(dir.at("good.db"));
  const random = randomInts(1);
  let caught = 0;
  for (let run = 0; run < 300; run++) {
    const bytes = good.slice();
    // Every other one lands near the edge of a page, where its structure is.
    const at = run % 2
      ? random(bytes.length)
      : (random(bytes.length >> 9) * 512 + random(60) - 30 + bytes.length) %
        bytes.length;
    bytes[at] ^= 1 << random(8);
    const found = await everything(dir.write("bad.db", bytes)).catch(
      (error) => {
        assert.ok(error instanceof ParamError, `byte ${at}: ${error.stack}`);
        caught++;
        return wanted;
      },
    );
    assert.equal(found, wanted, `byte ${at}`);
  }
  assert.ok(caught > 50, `${caught}`);
  await refused(
    everything(dir.write("cut.db", good.slice(0, good.length / 2))),
    "damaged",
  );
});

Deno.test("an altered row is named, and the same data mends a record", async () => {
  using dir = tempDir();
  const changes = {
    "UPDATE commits SET message = 'forged' WHERE id = 2":
      /commit 2 does not match/,
    "UPDATE commits SET time = time + 1 WHERE id = 2":
      /commit 2 does not match/,
    "UPDATE commits SET time = 9e18 WHERE id = 2": /row is malformed/,
    "UPDATE commits SET id_copy = 3 WHERE id = 2": /row is malformed/,
  };
  const lost = /missing or altered/;
  const byVersion = [{
    "DROP TABLE records": /no such table/,
    "DELETE FROM records WHERE id = 3": lost,
    "UPDATE records SET data = unhex(hex(data) || '00')": lost,
  }, {
    "DROP TABLE packs": /no such table/,
    "DELETE FROM packs": lost,
    "DELETE FROM places": lost,
    "UPDATE places SET pack = 7": lost,
    "UPDATE packs SET crc = crc + 1": lost,
    "UPDATE packs SET text = NULL": lost,
    "UPDATE packs SET codes = unhex(hex(codes) || '00')": lost,
  }];
  for (const [version, more] of byVersion.entries()) {
    const all = Object.entries({ ...changes, ...more });
    for (const [at, [change, words]] of all.entries()) {
      const file = dir.at(`${version} ${at}.db`);
      if (version === 0) emptyVersion1(file);
      sql(await made(file), change);
      await refused(everything(file), "damaged", words);
      if (words !== lost) continue;
      await made(file);
      await everything(file);
    }
  }
});

Deno.test("a few records that name each other without end are refused", async () => {
  for (const weight of [1e15, 5e6]) {
    const { history, commits, records } = memoryHistory();
    // Each level is a list of a hundred of the level below.
    let node: Uint8Array = Uint8Array.of(0);
    for (let level = 1; level < 9; level++) {
      const record = Uint8Array.from([0, ...Array(100).fill([...node]).flat()]);
      records.set(addressOf(record), record);
      const out = new Writer();
      out.raw(Uint8Array.of(16, 0, 100, 1, 17, 100));
      out.raw(Uint8Array.fromHex(addressOf(record)));
      out.uint(weight);
      out.uint(level);
      node = out.since(0, 0).bytes;
    }
    const entry = pending(Param.null());
    const snapshot = Uint8Array.of(...Array(9).fill(0), ...node, 0, 0, 0);
    commits.push({ ...entry, id: 1, data: seal(entry, new Set(), snapshot) });
    const words = weight > 1e7 ? /past the limit/ : /counts disagree/;
    await refused(
      async () => (await history.load(1, NO_CLASSES))!.tree.toJSON(),
      "damaged",
      words,
    );
    await refused(
      history.select(0, 1, Array(8).fill({ kind: "all" }), NO_CLASSES),
      "damaged",
      words,
    );
  }
});
