import assert from "node:assert/strict";
import {
  decode,
  encode,
  hashLabel,
  load,
  loadLabels,
  Param,
  toHash,
} from "../../mod.ts";
import { encodeWhole } from "../../plugins/prc/encode.ts";
import { hasMagic } from "../../plugins/prc/layout.ts";
import { corpus, corpusTable } from "../support/corpus.ts";
import { sha256 } from "../support/mod.ts";
import { allNodes } from "../support/trees.ts";

const binaries = corpusTable("prc", "SOURCES.tsv")
  .filter((row) => /^(identical|differs)/.test(row.prc_rs_roundtrip));
const same = (a: Uint8Array, b: Uint8Array) => Buffer.compare(a, b) === 0;

Deno.test("every binary file in the corpus is listed", () => {
  const found = [...Deno.readDirSync(corpus("prc"))].map(({ name }) => name)
    .filter((name) => hasMagic(Deno.readFileSync(corpus("prc", name))));
  assert.ok(found.length > 0);
  assert.deepEqual(binaries.map(({ name }) => name).sort(), found.sort());
});

for (const { name, nodes, prc_rs_roundtrip } of binaries) {
  Deno.test(`${name} comes back byte for byte`, async () => {
    const bytes = Deno.readFileSync(corpus("prc", name));
    const root = await load(corpus("prc", name));
    assert.ok(same(await encode(root), bytes), "untouched");
    assert.ok(same(encodeWhole(root, null), bytes), "from bytes to bytes");

    const all = allNodes(root);
    assert.equal(all.length, Number(nodes));
    for (const node of all) {
      if (node.type !== "list" && node.type !== "struct") node.update((v) => v);
      else node.sort(() => 0);
    }
    assert.ok(same(await encode(root), bytes), "with every node edited");

    const typed = await decode(await encode(root, { format: "param-json" }));
    assert.ok(typed.equals(root, { ordered: true }));
    const rebuilt = await encode(typed, { format: "prc" });
    assert.equal(
      same(rebuilt, bytes),
      prc_rs_roundtrip === "identical",
      "from scratch",
    );
    assert.ok((await decode(rebuilt)).equals(root));
  });
}

Deno.test("two edits give the bytes that prc-rs writes", async () => {
  const root = await load(corpus("prc", "fighter_param_wubor_2021.prc"));
  const row = root.at(
    "fighter_param_table[fighter_kind=fighter_kind_pzenigame]",
  );
  row.set("jump_count_max", 8).set("landing_attack_air_frame_n", 1);
  const expected =
    "de1cca7defc12516d6a2274c9df5a0286b9f6a06c4a0e1d599644e8a02c0f8ba";
  assert.equal(await sha256(await encode(root)), expected);
  assert.equal(await sha256(encodeWhole(root, null)), expected);
});

Deno.test("every real label prints, and pastes back as a path", async () => {
  await loadLabels(corpus("prc", "ParamLabels.csv"));
  const rows = Deno.readTextFileSync(corpus("prc", "ParamLabels.csv"))
    .trimEnd().split("\n").map((line) => line.split(","));
  assert.equal(rows.length, 92_981);
  for (const [hex, label] of rows) {
    assert.equal(hashLabel(Number(hex)), label || hex);
    assert.equal(toHash(label), Number(hex));
    const root = Param.struct([[Number(hex), true]]);
    const [member] = root;
    assert.equal(root.at(member.path), member);
  }
});
