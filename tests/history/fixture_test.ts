import assert from "node:assert/strict";
import { ParamDB } from "../../mod.ts";
import { PROJECT, tempDir } from "../support/mod.ts";
import { assertOpensWhole, TAGS } from "./fixture.ts";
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
  await assertOpensWhole(file);
  const first = await db.load(1);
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

// Each holds { gain: 1.5 } and { gain: 2.5 }, with TAGS. None is ever made again.
for (const name of ["version_1", "version_2", "paramdb"]) {
  Deno.test(`the tags of tagged_${name}.db open, and take one more`, async () => {
    using dir = tempDir();
    const bytes = Deno.readFileSync(
      `${PROJECT}/tests/fixtures/tagged_${name}.db`,
    );
    await using db = await ParamDB.open(dir.write("h.db", bytes));
    assert.deepEqual(await db.tags(), TAGS);
    assert.deepEqual((await db.load("cooldown-3")).toJSON(), { gain: 1.5 });
    assert.deepEqual((await db.load("réglé")).toJSON(), { gain: 2.5 });
    assert.deepEqual(dir.bytes("h.db"), bytes);
    await db.tag("later", (await db.commit("Later", { gain: 3.5 })).id);
    assert.deepEqual(await db.tags(), new Map([...TAGS, ["later", 3]]));
  });
}
