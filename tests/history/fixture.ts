// What tests/fixtures/version_1.db and version_2.db hold. They must never be made again:
// a new format gets a new file, from `deno run -A tests/history/fixture.ts FILE`.
import {
  decode,
  Param,
  ParamDataFrame,
  ParamDB,
  ParamDict,
} from "../../mod.ts";
import { commitFiles, type FileState } from "../../lib/history/files/commit.ts";
import { openStore } from "../../lib/history/open.ts";
import { setFiles } from "../../lib/io/files.ts";
import { utf8 } from "../support/mod.ts";

export const TIME = "2026-01-31T12:00:00.123456Z";
export const TABLE = "bias,gain\n" + "0.5,1.5\n".repeat(40);
export const JSON_TEXT = '{ "gain": 1.50 } // as typed\r\n';
export const FOLDER: [string, FileState][] = [
  ["a é/b.json", utf8(JSON_TEXT)],
  ["empty", "folder"],
  ["made later.txt", "absent"],
  ["noise.bin", Uint8Array.from({ length: 5000 }, (_, n) => n * n % 251)],
];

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
