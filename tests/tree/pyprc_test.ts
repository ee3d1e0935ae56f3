// What pyprc's documentation shows, and what its source adds, done with paramkit.
import assert from "node:assert/strict";
import {
  hash40,
  hashLabel,
  load,
  loadLabels,
  Param,
  save,
  toHash,
} from "../../mod.ts";
import { setLabels } from "../../lib/tree/mod.ts";
import { PROJECT, tempDir } from "../support/mod.ts";

const racers = () => load(`${PROJECT}/scripts/data/racers.prc`);

Deno.test("a hash prints as hex until labels are loaded, and a label beats the algorithm", async () => {
  using dir = tempDir();
  const hash = hash40("fighter_kind_pzenigame");
  assert.equal(hashLabel(hash), "0x16b9c57bd9");
  await loadLabels(
    dir.write(
      "l.csv",
      "0x16b9c57bd9,fighter_kind_pzenigame\n0x0000000007,seven\n",
    ),
  );
  try {
    assert.equal(String(Param.hash(hash)), "fighter_kind_pzenigame");
    assert.deepEqual([toHash("seven"), Param.hash("seven").value], [7, 7]);
    assert.notEqual(hash40("seven"), 7);
    assert.throws(
      () => toHash("eight", { strict: true }),
      /not a loaded label/,
    );
  } finally {
    setLabels(() => undefined);
  }
});

Deno.test("all twelve types can be made, and become one another", () => {
  const made = [
    Param.bool(true),
    Param.i8(1),
    Param.u8(1),
    Param.i16(1),
    Param.u16(1),
    Param.i32(1),
    Param.u32(1),
    Param.f32(1),
    Param.hash("name"),
    Param.str("text"),
    Param.list([Param.u32(0)]),
    Param.struct([["r", Param.u8(0)]]),
  ];
  assert.equal(
    made.map((node) => node.type).join(" "),
    "bool i8 u8 i16 u16 i32 u32 f32 hash str list struct",
  );
  for (const from of made) {
    for (const to of made) assert.ok(from.clone().become(to).equals(to));
  }
});

Deno.test("values are read and set, and a list is rebuilt", () => {
  const lives = Param.u8(42);
  lives.value += 1;
  assert.equal(lives.value, 43);
  const list = Param.list([1, 2, 3].map(Param.u32));
  list.become([...list, Param.u32(5), Param.u32(8)]);
  list.get(-1).update((n) => Math.floor(n / 2));
  assert.deepEqual([list.length, list.toJSON()], [5, [1, 2, 3, 5, 4]]);
});

Deno.test("structs are indexed by name or hash, iterated, and made into a map", async () => {
  const row = (await racers()).at("racer_table[0]");
  row.get(hash40("jump_count_max")).value = 8;
  row.get("racer_kind").value = "racer_kind_stork";
  new Map(row.entries()).get(hash40("weight")).value = 1;
  assert.deepEqual(row.entries().map(([, node]) => node.value).slice(0, 3), [
    hash40("racer_kind_stork"),
    "Heron",
    1,
  ]);
  assert.equal(row.get("jump_count_max").value, 8);
});

Deno.test("one row is copied over another, and the file is saved", async () => {
  using dir = tempDir();
  const root = await racers();
  const table = root.get("racer_table");
  table.set(2, table.at("[racer_kind=racer_kind_heron]").clone());
  table.get(2).set("racer_kind", "racer_kind_newt");
  await save(root, dir.at("new.prc"));
  const saved = await load(dir.at("new.prc"));
  assert.equal(
    saved.at("racer_table[racer_kind=racer_kind_newt].weight").value,
    78,
  );
  assert.equal(
    saved.at("racer_table[0].racer_kind").value,
    hash40("racer_kind_heron"),
  );
  await assert.rejects(save(table, dir.at("list.prc")), /not a struct/);
});
