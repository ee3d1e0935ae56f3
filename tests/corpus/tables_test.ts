import assert from "node:assert/strict";
import { decode, encode, fill, load, loadLabels, Param } from "../../mod.ts";
import { column } from "../../plugins/csv/mod.ts";
import { resave, sortBy } from "../plugins/csv/spreadsheet.ts";
import { corpus, corpusTable } from "../support/corpus.ts";
import { paramkit, sha256, tempDir, textOf } from "../support/mod.ts";
import { allNodes } from "../support/trees.ts";

const LABELS = corpus("prc", "ParamLabels.csv");
const NOTHING = { changed: 0, added: 0, removed: 0, moved: 0 };
const binaries = corpusTable("prc", "SOURCES.tsv")
  .filter((row) => /^(identical|differs)/.test(row.prc_rs_roundtrip))
  .map((row) => row.name);

const isTable = (node: Param) =>
  node.type === "list" && node.length > 0 &&
  [...node].every((row) => row.type === "struct");
const read = (text: string) => decode(text, { format: "csv", onWarning() {} });
const same = (a: Uint8Array, b: Uint8Array) => Buffer.compare(a, b) === 0;

await loadLabels(LABELS);

for (const name of binaries) {
  Deno.test(`every table of ${name} outlasts a spreadsheet`, async () => {
    const bytes = Deno.readFileSync(corpus("prc", name));
    const root = await decode(bytes);
    for (const table of allNodes(root).filter(isTable)) {
      const text = textOf(await encode(table, { format: "csv" }));
      const report = fill(table, await read(text), { onWarning: assert.fail });
      assert.deepEqual(report, NOTHING, table.path);
      const again = resave(text, { german: true, digits: 6, edit: sortBy(0) });
      assert.deepEqual(
        fill(table, await read(again), { rowOrder: "keep", onWarning() {} }),
        NOTHING,
        table.path,
      );
    }
    assert.ok(same(await encode(root), bytes));
  });

  Deno.test(`the cells of ${name} carry its values`, async () => {
    const root = await load(corpus("prc", name));
    for (const table of allNodes(root).filter(isTable).slice(0, 20)) {
      const rows = Param.list([...table].slice(0, 200));
      const wiped = rows.clone();
      for (const node of allNodes(wiped)) {
        if (node.type === "str") node.value = "wiped";
        else if (node.type === "bool") node.value = !node.value;
        else if (!/list|struct/.test(node.type)) node.value = 77;
      }
      const text = textOf(await encode(rows, { format: "csv" }));
      fill(wiped, await read(text), { rowOrder: "table" });
      assert.ok(wiped.equals(rows, { ordered: true }), table.path);
    }
  });

  Deno.test(`${name} comes back from plain JSON`, async () => {
    const bytes = Deno.readFileSync(corpus("prc", name));
    const root = await decode(bytes);
    const json = await encode(root, { format: "json" });
    assert.deepEqual(
      fill(root, await decode(json, { format: "json" })),
      NOTHING,
    );
    assert.ok(same(await encode(root), bytes));
  });
}

Deno.test("two cells edited in a sorted sheet give the bytes of prc-rs", async () => {
  using dir = tempDir();
  const original = corpus("prc", "fighter_param_wubor_2021.prc");
  const run = async (...args: string[]) => {
    const result = await paramkit([...args, "--labels", LABELS], {
      cwd: dir.path,
    });
    assert.equal(result.code, 0, result.stderr);
    return result.stderr;
  };
  await run("convert", original, "table.csv", "--at", "fighter_param_table");
  dir.write(
    "table.csv",
    resave(dir.read("table.csv"), {
      edit(rows) {
        const at = (name: string) => rows[0].indexOf(name);
        const row = rows.find((r) => r.includes("fighter_kind_pzenigame"))!;
        row[at("jump_count_max")] = "8";
        row[at("landing_attack_air_frame_n")] = "1";
        sortBy(at("weight"))(rows);
      },
    }),
  );
  const said = await run(
    ...["set", original, "fighter_param_table"],
    ...["--from", "table.csv", "-o", "out.prc"],
  );
  assert.match(said, /matched by fighter_kind[^]*2 values changed\n$/);
  assert.equal(
    await sha256(dir.bytes("out.prc")),
    "de1cca7defc12516d6a2274c9df5a0286b9f6a06c4a0e1d599644e8a02c0f8ba",
  );
});

Deno.test("Tax-Calculator's growth factors read and edit in place", async () => {
  const file = corpus("paramtools", "tax-calculator", "growfactors.csv");
  const table = await load(file);
  assert.equal(column(table, "year")[1].value, 2012);
  assert.equal(table.at("[YEAR=2012].ACPIU").value, 1.0209);
  table.at("[YEAR=2012].ACPIU").value = 1.03;
  assert.equal(
    textOf(await encode(table)),
    Deno.readTextFileSync(file).replace(",1.0209,", ",1.03,"),
  );
});

Deno.test("fighter_param without its decimal points is refused", async () => {
  const root = await load(corpus("prc", "fighter_param_wubor_2021.prc"));
  const table = root.get("fighter_param_table");
  // LibreOffice, set to German, changes as many cells in this way.
  const text = textOf(await encode(table, { format: "csv" })).replace(
    /(?<=,)-?\d+\.\d{3}(?=,|$)/gm,
    (cell) => String(Number(cell.replace(".", ""))),
  );
  const saved = await read(text);
  assert.throws(() => fill(table, saved), /and 1431 more.*thousands mark/);
});
