import assert from "node:assert/strict";
import { brotliCompressSync, crc32 } from "node:zlib";
import { decode, encode, Param, ParamDB } from "../../../mod.ts";
import { addressOf } from "../../../lib/history/records/chunk.ts";
import {
  MalformedPack,
  MAX_BYTES,
  MAX_RECORDS,
  Pack,
  type Parts,
} from "../../../plugins/sqlite/pack.ts";
import { mutate, randomInts } from "../../faults/mutate.ts";
import {
  assertSame,
  emptyVersion1,
  refused,
  sql,
} from "../../history/support.ts";
import { paramkit, tempDir, textOf, utf8 } from "../../support/mod.ts";

const TIME = "2026-01-31T12:00:00Z";
const STAMP = 2 ** 50 + 1;

const f64 = (value: number) => new Uint8Array(Float64Array.of(value).buffer);

function record(bytes: number[], ...links: string[]) {
  const data = Uint8Array.from(bytes);
  return { address: addressOf(data), data, links };
}

/** A pack that uses every code. */
function sample() {
  const text = record([2, ...utf8(`[0.0, 1.5, "${TIME}", -16384]`)]);
  const values = record([
    ...[0, 11, ...f64(1.5), 12, 40, ...utf8(TIME), 0x88, 128, 128, 1],
    ...[11, ...f64(-0), 0xfd, ...f64(STAMP), ...f64(STAMP - 1)],
  ]);
  const { address } = values;
  const index = record([4, 3, ...Uint8Array.fromHex(address)], address);
  const pack = new Pack();
  for (const each of [text, values, index]) pack.add(each);
  return pack;
}

function readings(seed: number, count: number) {
  const random = randomInts(seed);
  return Array.from({ length: count }, (_, id) => ({ id, x: random(1e9) / 7 }));
}

Deno.test("a pack is written as the manual says", () => {
  const pack = sample();
  assert.equal(
    pack.parts[0].toHex(),
    "fd0554" + "00fd0302fd0302fd0302" + "0b0000000000000080" + "fd01" +
      "fd048280808080808004" + "fd0401" + "fd00" + "0403fd0202fd00",
  );
  assert.deepEqual(Pack.read(pack.parts).records, pack.records);
});

Deno.test("any bytes come back from a pack, however much they look like values", () => {
  const { records } = sample();
  const random = randomInts(3);
  for (let run = 0; run < 3000; run++) {
    const given = records.map((data) =>
      random(2) ? mutate(data, random) : data
    );
    const pack = new Pack();
    for (const data of given) pack.add(record([...data], addressOf(given[1])));
    assert.deepEqual(
      Pack.read(pack.parts).records.map((r) => r.toHex()),
      given.map((r) => r.toHex()),
    );
  }
});

Deno.test("a mutated pack is refused, or gives records under their true addresses", () => {
  const { parts } = sample();
  const random = randomInts(1);
  let read = 0;
  for (let run = 0; run < 5000; run++) {
    const at = Number(run % 5 === 0);
    try {
      const pack = Pack.read(
        parts.with(at, mutate(parts[at], random)) as Parts,
      );
      assert.deepEqual(pack.addresses, pack.records.map(addressOf));
      read++;
    } catch (error) {
      assert.ok(error instanceof MalformedPack, `run ${run}: ${error}`);
    }
  }
  assert.ok(read > 200 && read < 4000, `${read}`);
});

Deno.test("a pack that expands past a limit is refused", async () => {
  const ends = Uint8Array.fromHex("fd00".repeat(MAX_RECORDS + 1));
  assert.throws(() => Pack.read([ends, new Uint8Array()]), MalformedPack);
  using dir = tempDir();
  const file = dir.at("h.db");
  {
    await using db = await ParamDB.open(file);
    await db.commit("", readings(1, 100));
  }
  const bomb = brotliCompressSync(new Uint8Array(MAX_BYTES + 1), {
    params: { 1: 1 },
  });
  sql(file, "UPDATE packs SET codes = ?, crc = ?", bomb, crc32(bomb) | 0);
  await using db = await ParamDB.open(file);
  await refused(async () => (await db.load()).toJSON(), "damaged", /missing/);
});

Deno.test("writers that take turns, or fail, keep each other's records", async () => {
  using dir = tempDir();
  const file = dir.at("h.db");
  await using one = await ParamDB.open(file);
  await using two = await ParamDB.open(file);
  const random = randomInts(2);
  const wanted = [];
  for (let turn = 0; turn < 40; turn++) {
    const db = random(2) ? one : two;
    const data = readings(random(4), 300 + turn);
    const root = turn % 3 === 0
      ? await decode(JSON.stringify(data), { format: "json" })
      : turn % 3 === 1
      ? (await db.load()).insert(random(300), turn)
      : Param.from(data);
    if (turn % 7 === 1) {
      sql(
        file,
        "CREATE TRIGGER stop BEFORE INSERT ON commits BEGIN SELECT raise(ABORT, 'stop'); END",
      );
      await assert.rejects(db.commit("", root, { expectedHead: turn }), /stop/);
      sql(file, "DROP TRIGGER stop");
    }
    await db.commit("", root, { expectedHead: turn });
    wanted.push(root.toJSON());
  }
  const [{ freelist_count: free }] = sql(file, "PRAGMA freelist_count");
  assert.ok(Number(free) < 3, `${free} free pages`);
  for (const [at, data] of wanted.entries()) {
    await using db = await ParamDB.open(file);
    assert.deepEqual((await db.load(at + 1)).toJSON(), data);
  }
});

Deno.test("a tree that spans packs is not stored again when it is made anew", async () => {
  using dir = tempDir();
  const file = dir.at("h.db");
  const data = readings(3, 40_000);
  const sizes = [];
  for (const x of [1.5, 2.5]) {
    data[20_000].x = x;
    await using db = await ParamDB.open(file);
    await db.commit("", data);
    sizes.push(Deno.statSync(file).size);
  }
  assert.ok(Number(sql(file, "SELECT count(*) AS n FROM packs")[0].n) > 4);
  assert.ok(sizes[1] - sizes[0] < 20_000, `${sizes}`);
  await using db = await ParamDB.open(file);
  assert.deepEqual((await db.load()).toJSON(), data);
});

Deno.test("a copy of a version 1 history is compact, and has the same in it", async () => {
  using dir = tempDir();
  const [from, to] = [emptyVersion1(dir.at("old.db")), dir.at("new.db")];
  await using old = await ParamDB.open(from);
  const texts = Array.from(
    { length: 10 },
    (_, n) => JSON.stringify(readings(n, 400), null, 1),
  );
  for (const text of texts) {
    await old.commit("", await decode(text, { file: "a.json" }));
  }
  assert.equal((await paramkit(["copy", from, to])).code, 0);
  assert.ok(Deno.statSync(to).size * 4 < Deno.statSync(from).size);
  await using copy = await ParamDB.open(to);
  for (const [at, text] of texts.entries()) {
    assertSame(await copy.load(at + 1), await old.load(at + 1));
    assert.equal(textOf(await encode(await copy.load(at + 1))), text);
  }
});
