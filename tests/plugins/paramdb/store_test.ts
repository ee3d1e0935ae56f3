import assert from "node:assert/strict";
import { zstdCompressSync, zstdDecompressSync } from "node:zlib";
import {
  Param,
  ParamDB,
  ParamDict,
  ParamError,
  Quantity,
  ValueError,
} from "../../../mod.ts";
import { compress } from "../../../plugins/paramdb/frame.ts";
import { mutate, randomInts } from "../../faults/mutate.ts";
import { refused, sql } from "../../history/support.ts";
import { tempDir, textOf, utf8 } from "../../support/mod.ts";

/** A ParamDB file, to which rows can be added as Python would add them. */
async function pythonFile() {
  const dir = tempDir();
  const file = dir.at("lab.db");
  const db = await ParamDB.open(file, { store: "paramdb", classes: false });
  return {
    db,
    file,
    add(
      row: string | Uint8Array,
      time: string | number = "2024-01-02 03:04:05.000006",
    ) {
      const data = typeof row === "string" ? compress(utf8(row)) : row;
      sql(
        file,
        "INSERT INTO snapshot (message, data, timestamp) VALUES ('', ?, ?)",
        data,
        time,
      );
      return db.load();
    },
    lastRow() {
      const [{ data }] = sql(
        file,
        "SELECT data FROM snapshot ORDER BY id DESC LIMIT 1",
      );
      return textOf(zstdDecompressSync(data as Uint8Array));
    },
    async [Symbol.asyncDispose]() {
      await db.dispose();
      dir[Symbol.dispose]();
    },
  };
}

const iso = (seconds: number) =>
  `{"__type": "datetime.datetime", "isoformat": "1970-01-01T01:00:${seconds}+01:00"}`;
const OLD_QUANTITY =
  '{"__type": "astropy.units.quantity.Quantity", "value": 2.0, "unit": "mV"}';
const ROWS = {
  "0.11": `{"__type": "Coil", "__last_updated": ${
    iso(20)
  }, "n": 1.0, "rest": [1, ${OLD_QUANTITY}, {"at": ${iso(30)}}]}`,
  "0.12": `{"__type": "Coil", "last_updated": ${
    iso(20)
  }, "data": {"n": {"__type": "ParamFloat", "last_updated": ${
    iso(10)
  }, "data": 1.0}, "rest": [1, ${OLD_QUANTITY}, {"at": ${iso(30)}}]}}`,
  "0.13":
    '["p", "Coil", 20.0, ["d", {"n": ["w", 10.0, 1.0], "rest": ["w", 20.0, ["l", [1, ["q", 2.0, "mV"], ["d", {"at": ["t", 30.0]}]]]]}]]',
  "0.14":
    '["p",["d",{"n":["p",1.0,null,10.0],"rest":["p",["l",[1,["q",2.0,"mV"],["d",{"at":["t",30.0]}]]],null,20.0]}],"Coil",20.0]',
  "0.15":
    '{"type":"ParamData","className":"Coil","lastUpdated":20.0,"data":{"type":"dict","data":{' +
    '"n":{"type":"ParamData","lastUpdated":10.0,"data":1.0},' +
    '"rest":{"type":"ParamData","lastUpdated":20.0,"data":{"type":"list","data":[1,' +
    '{"type":"Quantity","value":2.0,"unit":"mV"},{"type":"dict","data":{"at":{"type":"datetime","timestamp":30.0}}}]}}}}}',
};

Deno.test("one file may mix every encoding, and each is added to as 0.15", async () => {
  await using lab = await pythonFile();
  for (const [version, row] of Object.entries(ROWS)) {
    const root = await lab.add(row);
    assert.equal(root.className, "Coil");
    assert.deepEqual(root.at("rest[1]").value, new Quantity(2, "mV"));
    await lab.db.commit("again", root);
    // 0.11 kept no time for a field.
    const wanted = version === "0.11"
      ? ROWS["0.15"].replace("10.0", "20.0")
      : ROWS["0.15"];
    assert.equal(lab.lastRow(), wanted, version);
  }
});

Deno.test("roots that are plain, and what custom classes store", async () => {
  await using lab = await pythonFile();
  for (
    const row of [
      "5",
      '"l"',
      "[]",
      '["t", "x"]',
      '{"type": "dict"}',
      '{"type": "constructor"}',
      '[["l", [1]]]',
    ]
  ) {
    assert.deepEqual((await lab.add(row)).toJSON(), JSON.parse(row));
  }
  for (
    const row of [
      '{"type":"ParamData","className":"Volts","lastUpdated":1.5,"data":2.5}',
      '{"type":"dict","data":{"1":1,"1":NaN,"__proto__":-Infinity}}',
    ]
  ) {
    await lab.db.commit("", await lab.add(row));
    assert.equal(lab.lastRow(), row);
  }
  const naive = await lab.add(
    '{"__type": "datetime.datetime", "isoformat": "2024-03-01T12:00:00"}',
  );
  assert.equal(
    (naive.value as Temporal.Instant).epochMilliseconds,
    +new Date(2024, 2, 1, 12),
  );
});

Deno.test("commit times are read as Python reads them", async () => {
  await using lab = await pythonFile();
  for (const time of ["2024-03-01T04:00:00Z", "2024-03-01 04:00:00+05:00"]) {
    await lab.add("1", time);
    assert.equal(
      `${(await lab.db.loadCommitEntry()).timestamp}`,
      "2024-03-01T04:00:00Z",
    );
  }
  await refused(lab.add("1", 1709265600), "damaged", /commit 3: its time/);
});

Deno.test("a bad row is named, and leaves the others readable", async () => {
  await using lab = await pythonFile();
  await lab.add("1");
  const good = compress(utf8(ROWS["0.15"]));
  const rows: [string | Uint8Array, RegExp][] = [
    ["not json", /in its JSON, expected a value/],
    ['{"type":"list","data":[{"x":1}]}', /expected a member type at data\[0\]/],
    ['{"type":"datetime","timestamp":NaN}', /expected a time/],
    ['["l",[["z",1]]]', /one of the tags/],
    [compress(Uint8Array.of(0xff)), /not UTF-8/],
    [utf8("[1, 2, 3]"), /no zstd frame/],
    [good.slice(0, -20), /compressed data is damaged/],
    [good.with(40, good[40] ^ 1), /compressed data is damaged/],
  ];
  for (const [row, words] of rows) {
    await refused(lab.add(row), "damaged", words);
  }
  assert.equal((await lab.db.load(1)).value, 1);
});

Deno.test("a small row that expands hugely is refused before it is built", async () => {
  await using lab = await pythonFile();
  // Each block of four bytes stands for 128 KiB of spaces.
  const blocks = [
    ...Array(20_000).fill([0x02, 0x00, 0x10, 0x20]).flat(),
    1,
    0,
    0,
  ];
  const frame = (size: number) =>
    Uint8Array.from([
      0x28,
      0xb5,
      0x2f,
      0xfd,
      0x80,
      0x58,
      ...new Uint8Array(Uint32Array.of(size).buffer),
      ...blocks,
    ]);
  await refused(
    lab.add(frame(20_000 * 2 ** 17)),
    "damaged",
    /past the limit of 256 MiB/,
  );
  await refused(lab.add(frame(1000)), "damaged", /compressed data is damaged/);
  await refused(
    lab.add(zstdCompressSync(utf8("1"))),
    "damaged",
    /states its size/,
  );
});

Deno.test("mutated rows give a tree or one of our errors", async () => {
  const { decodeRow } = await import("../../../plugins/paramdb/decode.ts");
  const random = randomInts(1);
  const rows = Object.values(ROWS).map(utf8);
  const context = {
    file: "",
    time: 0,
    classOf: () => undefined,
    fail: (why: string) => new ParamError(why),
  };
  let read = 0;
  for (let run = 0; run < 5000; run++) {
    await decodeRow(mutate(rows[run % rows.length], random), context).then(
      (root) => read += Number(root.lastUpdated instanceof Temporal.Instant),
      (error) => assert.ok(error instanceof ParamError, error.stack),
    );
  }
  assert.ok(read > 100 && read < 4000, `${read}`);
});

Deno.test("what Python could not give back is refused", async () => {
  await using lab = await pythonFile();
  let deep = Param.from(1);
  for (let level = 0; level < 100; level++) deep = new ParamDict({ deep });
  const cases: [Param, RegExp][] = [
    [Param.u8(1), /at\[0\].*no type u8/],
    [Param.date("2026-01-01"), /no type date/],
    [Param.struct([[5, 1]]), /cannot be hashes/],
    [Param.struct([["a", 1], ["a", 2]]), /repeated key/],
    [Param.int(10n ** 5000n), /4300 digits/],
    [Param.datetime(new Date(8e15)), /years 1 to 9999/],
    [deep, /nests too deeply/],
  ];
  for (const [node, words] of cases) {
    await assert.rejects(
      lab.db.commit("", { at: [node] }),
      (e) => e instanceof ValueError && words.test(e.message),
    );
  }
  assert.equal(await lab.db.numCommits, 0);
});

Deno.test("the schema and the journal mode are left alone", async () => {
  using dir = tempDir();
  for (const mode of ["delete", "wal"]) {
    const file = dir.at(`${mode}.db`);
    sql(file, `PRAGMA journal_mode = ${mode}`);
    sql(
      file,
      "CREATE TABLE snapshot (id INTEGER PRIMARY KEY, message, data, timestamp, extra)",
    );
    const facts = () =>
      [
        "SELECT * FROM sqlite_schema",
        "PRAGMA journal_mode",
        "PRAGMA user_version",
        "PRAGMA application_id",
      ]
        .map((text) => sql(file, text));
    const before = facts();
    await using db = await ParamDB.open(file);
    await db.commit("first", [1], "2024-03-01T04:00:00Z");
    assert.deepEqual(facts(), before);
    assert.deepEqual(sql(file, "SELECT timestamp FROM snapshot"), [{
      timestamp: "2024-03-01 04:00:00.000000",
    }]);
  }
});
