import assert from "node:assert/strict";
import { encode, type ParamDataFrame, ParamDB } from "../../mod.ts";
import { NO_CLASSES } from "../../lib/history/history.ts";
import { openStore } from "../../lib/history/open.ts";
import { PROJECT, tempDir, textOf } from "../support/mod.ts";
import { everyKind, FOLDER, JSON_TEXT, TIME } from "./fixture.ts";
import { sql } from "./support.ts";

async function opensWhole(version: number) {
  using dir = tempDir();
  const fixture = Deno.readFileSync(
    `${PROJECT}/tests/fixtures/version_${version}.db`,
  );
  const file = dir.write(
    "h.db",
    fixture,
  );
  await using db = await ParamDB.open(file);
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

  const history = await openStore(file, { readOnly: true });
  const files = (await history.load(5, NO_CLASSES))!.files();
  assert.deepEqual(
    files.map((f) => [f.name, f.role === "file" ? f.bytes() : f.role]),
    FOLDER,
  );
  await history.close();
  assert.deepEqual(Deno.readFileSync(file), fixture);
  await db.commit("Later", first.set("more", 1));
  assert.ok((await db.load(6)).equals(first));
  assert.deepEqual(sql(file, "PRAGMA user_version"), [{
    user_version: version,
  }]);
}

for (const version of [1, 2]) {
  Deno.test(`a database of format version ${version} opens whole, takes a commit and keeps its version`, () =>
    opensWhole(version));
}
