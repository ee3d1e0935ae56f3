// What tests/fixtures/version_1.db, version_2.db and version_1.postgres.sql hold.
// They must never be made again: a new format gets a new file, from
// `deno run -A tests/history/fixture.ts FILE`.
import assert from "node:assert/strict";
import {
  decode,
  encode,
  Param,
  ParamDataFrame,
  ParamDB,
  ParamDict,
} from "../../mod.ts";
import { commitFiles, type FileState } from "../../lib/history/files/commit.ts";
import { NO_CLASSES } from "../../lib/history/history.ts";
import { openStore } from "../../lib/history/open.ts";
import { setFiles } from "../../lib/io/files.ts";
import { textOf, utf8 } from "../support/mod.ts";

export const TIME = "2026-01-31T12:00:00.123456Z";
export const TABLE = "bias,gain\n" + "0.5,1.5\n".repeat(40);
export const JSON_TEXT = '{ "gain": 1.50 } // as typed\r\n';
export const FOLDER: [string, FileState][] = [
  ["a é/b.json", utf8(JSON_TEXT)],
  ["empty", "folder"],
  ["made later.txt", "absent"],
  ["noise.bin", Uint8Array.from({ length: 5000 }, (_, n) => n * n % 251)],
];

/** The tags of the PostgreSQL fixture, and of each tagged_*.db. */
export const TAGS = new Map([["cooldown-3", 1], ["réglé", 2]]);

/** A tree with every type, and every form of sequence. */
export function everyKind() {
  const count = (length: number) => Array.from({ length }, (_, n) => n);
  return new ParamDict<unknown>({
    sized: [
      Param.i8(-8),
      Param.u8(8),
      Param.i16(-16),
      Param.u16(16),
      Param.i32(-32),
      Param.u32(32),
    ],
    floats: [Param.f32(0.1), Param.f64(1), NaN, -0, -Infinity],
    plain: [null, true, false, -7, 2n ** 70n, -(3n ** 200n), "é", "\ud800"],
    others: [
      Param.hash("heron"),
      Param.date("2026-04-01"),
      Param.datetime(TIME),
      Param.quantity(5.1, "GHz"),
    ],
    long: ["text ".repeat(500), "\udc00".repeat(200)],
    keys: Param.struct([[0x054ff4f23f, 1], ["a", 2], ["a", 3], ["", {}]]),
    list: count(900).map((n) => n + 0.5),
    struct: Object.fromEntries(count(300).map((n) => [`key ${n}`, n])),
    sweep: new ParamDataFrame("sweep.csv"),
  });
}

/** Checks that a history holds all that this file commits. */
export async function assertOpensWhole(location: string) {
  await using db = await ParamDB.open(location);
  const commits = await db.commitHistoryWithData();
  assert.deepEqual(
    commits.map(({ id, message, timestamp }) => [id, message, `${timestamp}`]),
    ["Every kind", "One edit\n失敗", "A file", "An edited file", "A folder"]
      .map((message, at) => [at + 1, message, TIME]),
  );
  const [first, second, third, fourth, fifth] = commits.map(({ data }) => data);
  const wanted = everyKind();
  assert.ok(first.equals(wanted, { ordered: true }));
  wanted.at("list[450]").value = -1;
  assert.ok(second.equals(wanted, { ordered: true }));
  assert.deepEqual(
    ["", "list[450]", "list[449]", "struct"].map((path) =>
      `${second.at(path).lastUpdated}`.slice(0, 10)
    ),
    ["2026-01-02", "2026-01-02", "2026-01-01", "2026-01-01"],
  );
  const table = await (first.get("sweep") as ParamDataFrame).data;
  assert.deepEqual(table.toJSON(), Array(40).fill({ bias: 0.5, gain: 1.5 }));
  assert.equal(textOf(await encode(third)), JSON_TEXT);
  assert.equal(textOf(await encode(fourth)), JSON_TEXT.replace("1.50", "2.5"));
  assert.equal(fifth.get("a é/b.json").get("gain").value, 1.5);

  const history = await openStore(location, { readOnly: true });
  const files = (await history.load(5, NO_CLASSES))!.files();
  assert.deepEqual(
    files.map((f) => [f.name, f.role === "file" ? f.bytes() : f.role]),
    FOLDER,
  );
  await history.close();
}

if (import.meta.main) {
  setFiles({ read: () => ({ bytes: utf8(TABLE) }), write() {} });
  Date.now = () => Date.UTC(2026, 0, 1);
  await using db = await ParamDB.open(Deno.args[0]);
  const root = everyKind();
  await db.commit("Every kind", root, TIME);
  Date.now = () => Date.UTC(2026, 0, 2);
  root.at("list[450]").value = -1;
  await db.commit("One edit\n失敗", root, TIME);
  const file = await decode(JSON_TEXT, { file: "b.json" });
  await db.commit("A file", file, TIME);
  await db.commit("An edited file", file.set("gain", 2.5), TIME);
  const history = await openStore(Deno.args[0], {});
  await commitFiles(history, "A folder", FOLDER, { timestamp: TIME });
}
