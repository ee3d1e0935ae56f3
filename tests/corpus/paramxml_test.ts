import assert from "node:assert/strict";
import {
  decode,
  diff,
  encode,
  FormatError,
  load,
  loadLabels,
  merge,
  type Param,
  patch,
  toPatch,
  toPrcx,
} from "../../mod.ts";
import { corpus, corpusTable } from "../support/corpus.ts";
import { paramkit, sha256, tempDir, textOf } from "../support/mod.ts";

const at = (name: string) => corpus("prc", name);
const quiet = { onWarning() {} };
const sources = corpusTable("prc", "SOURCES.tsv");
const isXml = (row: Record<string, string>) =>
  row.prc_rs_roundtrip.startsWith("xml");
const labels = ["--labels", at("ParamLabels.csv")];
const FIGHTERS = at("fighter_param_wubor_2021.prc");
const MARIO = "fighter_param_table[fighter_kind=fighter_kind_mario]";

Deno.test("each patch gives ARCropolis' bytes, and can be made again", async () => {
  for (const row of corpusTable("prc", "PAIRS.tsv")) {
    const [base, mod] = [
      await load(at(row.base)),
      await load(at(row.patch), quiet),
    ];
    if (row.result !== "ok") {
      assert.throws(
        () => patch(base, mod, quiet),
        /typemismatch\.prcxml:5:7: .* the base has an f32 there, but the patch has an i32/,
      );
      continue;
    }
    const result = patch(base, mod, quiet);
    assert.equal(
      await sha256(await encode(result)),
      row.sha256_of_arcropolis_result,
      row.patch,
    );
    const again = await encode(toPrcx(base, result, quiet), {
      format: "prcxml",
    });
    assert.ok(
      patch(base, await decode(again), quiet).equals(result),
      row.patch,
    );
    assert.ok(
      patch(base, toPatch(diff(base, result))).equals(result),
      row.patch,
    );
  }
});

Deno.test("patches that do not do what they say are warned of", async () => {
  using dir = tempDir();
  const run = (base: string, mod: string) =>
    paramkit(["patch", at(base), at(mod), "-o", dir.at("out.prc"), ...labels]);
  const ults = await run(
    "fighter_param_wubor_2021.prc",
    "fighter_param_ults.prcxml",
  );
  assert.equal(ults.code, 0);
  assert.match(
    ults.stderr,
    /ults\.prcxml:5:5: .*index="2".* lands on \S+fighter_kind_mario\], not on \S+fighter_kind_link\]/,
  );
  assert.match(ults.stderr, /and 82 more/);
  const inside = await run("ui_chara_db.prc", "ui_chara_db_xml_inside.prcx");
  assert.match(
    inside.stderr,
    /^warning: .*The base has no db_root\[ui_chara_id=\w+\]\.\w+, so the key was added/,
  );
  assert.equal(
    (await run("fighter_param_wubor_2021.prc", "fighter_param_hdr.prcxml"))
      .stderr,
    "",
  );
  const mismatch = await run(
    "vanilla_sheik_vl.prc",
    "sheik_vl_typemismatch.prcxml",
  );
  assert.equal(mismatch.code, 1);
  assert.match(
    mismatch.stderr,
    /typemismatch\.prcxml:5:7: Cannot patch param_special_n\[0\]\.landing_frame: .*f32.*i32/,
  );
});

Deno.test("a real patch merges with an unrelated edit, and conflicts with a rival", async () => {
  using dir = tempDir();
  const [base, hdr] = [
    await load(FIGHTERS),
    await load(at("fighter_param_hdr.prcxml")),
  ];
  const [unrelated, rival] = [base.clone(), base.clone()];
  unrelated.at(`${MARIO}.jump_count_max`).value = 9;
  const wanted = patch(base, hdr);
  wanted.at(`${MARIO}.jump_count_max`).value = 9;
  assert.deepEqual(
    await encode(merge(base, [hdr, unrelated]).tree!),
    await encode(wanted),
  );
  rival.at(`${MARIO}.dash_speed`).value = 3;
  dir.write("rival.prc", await encode(rival));
  const { code, stdout } = await paramkit(
    [
      "merge",
      FIGHTERS,
      at("fighter_param_hdr.prcxml"),
      "rival.prc",
      "-o",
      "out.prc",
      ...labels,
    ],
    { cwd: dir.path },
  );
  assert.equal(code, 1);
  assert.match(
    stdout,
    /^conflict {2}\S+fighter_kind_mario\]\.dash_speed\n {2}base +[\d.]+\n.*hdr\.prcxml +1\.62\n {2}rival\.prc +3\.0\n$/,
  );
  assert.deepEqual(dir.list(), ["rival.prc"]);
});

Deno.test("every XML file loads but the unclosed one, and keeps all that is not edited", async () => {
  for (const { name, nodes } of sources.filter(isXml)) {
    if (name.includes("unclosed")) {
      await assert.rejects(
        load(at(name)),
        (error: FormatError) =>
          error instanceof FormatError && error.line === 19 &&
          error.column === 1 && /<list> of line 3/.test(error.message),
      );
      continue;
    }
    const root = await load(at(name), quiet);
    let count = 0;
    // Setting each value and order to itself takes every node through the writer.
    (function touch(node: Param) {
      count++;
      if (node.type !== "list" && node.type !== "struct") {
        node.update((value) => value);
      } else for (const child of node.sort(() => 0)) touch(child);
    })(root);
    assert.equal(count, Number(nodes), name);
    assert.ok(
      textOf(await encode(root)) === textOf(Deno.readFileSync(at(name))),
      name,
    );
  }
});

Deno.test("every binary goes to XML and back", async () => {
  await loadLabels(at("ParamLabels.csv"));
  for (
    const row of sources.filter((row) =>
      /^(identical|differs)/.test(row.prc_rs_roundtrip)
    )
  ) {
    const root = await load(at(row.name));
    const back = await decode(
      await encode(root, { format: "paramxml", ...quiet }),
    );
    assert.ok(back.equals(root, { ordered: true }), row.name);
    if (row.prc_rs_roundtrip !== "identical") continue;
    assert.equal(
      await sha256(await encode(back, { format: "prc" })),
      await sha256(Deno.readFileSync(at(row.name))),
      row.name,
    );
  }
});

Deno.test("a file that prc-rs wrote is written the same from its binary", async () => {
  await loadLabels(at("ParamLabels.csv"));
  const binary = await encode(await load(at("groundconfig.prcxml")), {
    format: "prc",
  });
  const ours = textOf(await encode(await decode(binary), { format: "prcxml" }))
    .split("\n");
  const theirs = Deno.readTextFileSync(at("groundconfig.prcxml")).trimEnd()
    .split(/\r?\n/);
  // Hash 0 is written in hex here, which every reader takes.
  assert.deepEqual(
    ours.map((line) => line.replace(">0x0000000000<", "><")),
    theirs,
  );
});
