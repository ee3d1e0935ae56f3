// Mods as the loader takes them: clashes, misnamed files, and patches kept as written.
import assert from "node:assert/strict";
import { decode, encode, load, Param, patch, save } from "../../mod.ts";
import { writeAllAtomically } from "../../lib/io/atomic.ts";
import { findBase } from "../../lib/io/base.ts";
import { applyMods, mergeMods } from "../../lib/mods/combine.ts";
import { diffFolders } from "../../lib/mods/compare.ts";
import { makeMod } from "../../lib/mods/make_mod.ts";
import { straysOf } from "../../lib/mods/strays.ts";
import { RuleSet } from "../../lib/validate/rule_set.ts";
import { paramkit, tempDir, textOf, utf8 } from "../support/mod.ts";
import { folder, listener, yml } from "./support.ts";

const table = (...names) =>
  encode({ rows: names.map((name) => ({ name, n: Param.i32(1) })) }, {
    format: "prc",
  });
const rowAt = (at, body) =>
  `<struct><!-- mine --><list hash="rows">${
    "<hash40>dummy</hash40>".repeat(at)
  }<struct>${body}</struct></list></struct>`;
const N = '<int hash="n">5</int>';
const append = (name) => rowAt(3, `<string hash="name">${name}</string>${N}`);
const bin = async (frames) =>
  encode(await decode(utf8(yml(frames)), { file: "motion_list.yml" }), {
    format: "motion-list",
  });
const xmsbt = (label, text = "x") =>
  `<xmsbt><entry label="${label}"><text>${text}</text></entry></xmsbt>`;

Deno.test("patch and merge tell of mods that clash when installed together", async () => {
  const game = folder("game", { "x.prc": await table("a", "b", "c") });
  for (
    const [first, second, count] of [
      [{ "x.prcxml": append("d") }, append("e"), 1],
      [{ "x.prc": await table("b", "c") }, rowAt(1, N), 1],
      [{ "x.prc": await table("a", "b") }, rowAt(1, N), 0],
      [{ "x.prcxml": append("d") }, rowAt(1, N), 0],
    ]
  ) {
    const mods = [folder("m", first), folder("n", { "x.prcxml": second })];
    const options = listener();
    await applyMods(game, mods, options);
    const { ifInstalled } = await mergeMods(game, mods, listener());
    assert.equal(ifInstalled.length, count);
    assert.deepEqual(
      options.said.filter((text) => /would clash/.test(text)),
      ifInstalled,
    );
  }
});

Deno.test("a .yml replaces a later binary, and a faulty .xmsbt is skipped", async () => {
  const text = await encode({ go: "Go" }, { format: "msbt" });
  const game = folder("game", {
    "motion_list.bin": await bin(1),
    "t.msbt": text,
  });
  const { made } = await applyMods(game, [
    folder("m", {
      "motion_list.yml": yml(2),
      "t.xmsbt": xmsbt("go", "&#xE;a"),
    }),
    folder("n", { "motion_list.bin": await bin(3) }),
  ], listener());
  assert.deepEqual(made.map(({ bytes }) => bytes), [await bin(2), text]);
});

Deno.test("a motion list that would fail to load is left out", async () => {
  const game = folder("game", { "motion_list.bin": await bin(1) });
  for (
    const files of [
      { "motion_list.yml": yml(2).replace(/,unk_800.*?}/, "}") },
      {
        "motion_list.motdiff":
          "motion_path: ~\naltered:\n  wait: {blend_frames: 1}\nremoved: []\n",
      },
    ]
  ) {
    const options = listener();
    const { made } = await applyMods(game, [folder("m", files)], options);
    assert.deepEqual(made, []);
    assert.match(options.said.join(), /motion_list.bin is left out/);
  }
});

Deno.test("a rule's miss is told from the tree where it got furthest", () => {
  const rules = new RuleSet(Param.from({ "rows[*].m": {} }));
  for (const tree of [{ a: 1 }, { rows: [{ n: 1 }] }, { z: 1 }]) {
    rules.check(Param.from(tree));
  }
  assert.match(rules.unmatched()[0].message, /Cannot find m in rows/);
});

Deno.test("misplaced and misnamed files are named", () => {
  const game = folder("game", { "ui/x.prc": "", "ui/stage_db.prc": "" });
  for (
    const [name, message] of [
      ["romfs/ui/x.prc", /the mod is m\/romfs$/],
      ["x.prc", /the base is game\/ui$/],
      ["ui/stages_db.prc", /Did you mean stage_db.prc\?$/],
      ["ui/Stage_db.prc", /not use it for ui\/stage_db.prc/],
      ["ui/x.prcxml.txt", /not use it for ui\/x.prc/],
      ["ui/x.PRCXML", /not use it for ui\/x.prc/],
      ["ui/x+en_us.prcxml", /Did you mean us_en/],
      ["ui/x+us_en.prcxml", /^$/],
    ]
  ) assert.match(straysOf(game, folder("m", { [name]: "" })).join(), message);
});

Deno.test("a misspelt label or motion is warned of, and a new costume's label is not", async () => {
  const texts = Param.from({ name_00: "a", ready: "b" });
  for (
    const [base, file, text, message] of [
      [texts, "t.xmsbt", xmsbt("redy"), /Did you mean ready/],
      [texts, "t.xmsbt", xmsbt("other"), /none of the patch's labels/],
      [texts, "t.xmsbt", xmsbt("name_08"), /^$/],
      [
        await decode(await bin(1)),
        "motion_patch.yaml",
        "wiat: {blend_frames: 2}",
        /no motion at wiat/,
      ],
    ]
  ) {
    const options = listener();
    patch(base, await decode(utf8(text), { file }), options);
    assert.match(options.said.join(), message);
  }
});

Deno.test("an edit of a .motdiff keeps its comments, spellings and idle entries", async () => {
  using dir = tempDir();
  const base = dir.write("motion_list.bin", await bin(1));
  const text = (n) =>
    `motion_path: ~\naltered:\n  wait:\n    # why\n    game_script: ~\n    flags: { turn: false }\n    blend_frames: ${n} # slower\n    animations: []\n    scripts: []\n    extra: NoChange\nremoved: []\n`;
  const file = dir.write("t.motdiff", text(2));
  const root = await load(file, { base });
  root.at("list.wait.blend_frames").value = 10;
  await save(root, file);
  assert.equal(dir.read("t.motdiff"), text(9));
  const extra = (indent, n) =>
    ["xlu_start: 0", "# late", "xlu_end: 0", `cancel_frame: ${n} # soon`].map((
      line,
    ) => `\n${indent}${line}`).join("");
  dir.write(
    "t.motdiff",
    text(2).replace("NoChange", `!Some${extra("      ", 3)}`),
  );
  const tagged = await load(file, { base, onWarning() {} });
  tagged.at("list.wait.extra.cancel_frame").value = 4;
  await save(tagged, file);
  assert.equal(
    dir.read("t.motdiff"),
    text(2).replace(" NoChange", `\n      Some:${extra("        ", 4)}`),
  );
});

Deno.test("a base is found in a region or a costume, and a missing patch gets advice", async () => {
  using dir = tempDir();
  for (
    const [base, file] of [["ui/t+us_en.msbt", "ui/t.xmsbt"], [
      "body/c00/motion_list.bin",
      "body/motion_patch.yaml",
    ]]
  ) {
    dir.write(`game/${base}`, "");
    assert.equal(
      findBase(dir.at(`mod/${file}`), dir.at("game")),
      `${dir.at("game")}/${base}`,
    );
  }
  await assert.rejects(
    load(dir.at("new.prcxml"), { base: dir.at("game") }),
    /To start a patch/,
  );
});

Deno.test("validate --base names rows, and explains a rule by the nearest file", async () => {
  using dir = tempDir();
  dir.write("game/x.prc", await table("a", "b", "c"));
  dir.write("mod/x.prcxml", rowAt(1, N));
  dir.write("mod/config.json", '{"other":1}');
  dir.write("r.json", '{"rows[*].n":{"range":{"max":2}},"rows[*].m":{}}');
  const { stderr } = await paramkit(
    "validate mod --base game --rules r.json".split(" "),
    { cwd: dir.path },
  );
  assert.match(stderr, /x\.prcxml: rows\[\w+=b\]\.n 5 > max 2/);
  assert.match(stderr, /Cannot find m in rows/);
});

Deno.test("a mod's patch is copied as it is", async () => {
  const game = folder("game", { "x.prc": await table("a", "b") });
  const mod = folder("m", { "x.prcxml": rowAt(1, N) });
  const options = { ...listener(), overlay: true };
  const made = await makeMod(await diffFolders(game, mod, options), options);
  assert.deepEqual(made.map(({ bytes }) => textOf(bytes)), [rowAt(1, N)]);
});

Deno.test("a disk that fails at the second file leaves the first as it was", () => {
  using dir = tempDir();
  const files = ["a", "b"].map((name) => [dir.write(name, "old"), utf8("new")]);
  const { prototype } = Deno.FsFile, { syncSync } = prototype;
  let count = 0;
  prototype.syncSync = () => {
    if (++count === 2) throw new Error("No space left on device (os error 28)");
  };
  try {
    assert.throws(() => writeAllAtomically(files), /b: Cannot write/);
  } finally {
    prototype.syncSync = syncSync;
  }
  assert.deepEqual(
    [...Deno.readDirSync(dir.path)].map(({ name }) => dir.read(name)),
    ["old", "old"],
  );
});
