import assert from "node:assert/strict";
import { Buffer } from "node:buffer";
import { existsSync, globSync } from "node:fs";
import { encode, load } from "../../mod.ts";
import { corpus, corpusTable } from "../support/corpus.ts";
import { paramkit, sha256, tempDir } from "../support/mod.ts";

const MARIO = "fighter/mario/param/vl";
const CHARA = "ui/param/database/ui_chara_db";
const LIST = "fighter/wolf/motion/body/c00/motion_list";
const TEXT = "ui/message/msg_melee";

const read = (...names: string[]) => Deno.readFileSync(corpus(...names));
const known = (patch: string) =>
  corpusTable("prc", "PAIRS.tsv").find((row) => row.patch === patch)!
    .sha256_of_arcropolis_result;
/** The places at which two files of one length differ, with the new bytes. */
function changedBytes(old: Uint8Array, next: Uint8Array) {
  assert.equal(next.length, old.length);
  return [...next].flatMap((byte, at) => byte === old[at] ? [] : [byte]);
}

Deno.test("a game and three mods go through diff, validate, patch and merge", async () => {
  using dir = tempDir();
  const run = (line: string) => paramkit(line.split(" "), { cwd: dir.path });
  const bytes = (name: string) => Deno.readFileSync(dir.at(name));
  const list = read("mods/motion/wolf_body_c00/motion_list.bin");
  dir.write(`game/${MARIO}.prc`, read("prc/vanilla_mario_vl.prc"));
  dir.write(`game/${CHARA}.prc`, read("prc/ui_chara_db.prc"));
  dir.write(`game/${LIST}.bin`, list);
  dir.write(`game/${TEXT}+us_en.msbt`, read("mods/text/msg_melee.msbt"));
  const motions = async (at: number, frames: number) => {
    const root = await load(dir.at(`game/${LIST}.bin`));
    [...root.get("list")][at].get("blend_frames").value = frames;
    return await encode(root);
  };
  const texts = await load(dir.at(`game/${TEXT}+us_en.msbt`));
  const [label] = texts.keys();
  const xmsbt = `\ufeff<?xml version="1.0" encoding="utf-16"?>\n<xmsbt>` +
    `<entry label="${label}"><text>Quokka</text></entry></xmsbt>`;
  dir.write(`a/${MARIO}.prcxml`, read("prc/mario_vl_hdr.prcxml"));
  dir.write(`a/${LIST}.bin`, await motions(0, 201));
  dir.write(`b/${CHARA}.prcxml`, read("prc/ui_chara_db_hdr.prcxml"));
  dir.write(`b/${LIST}.bin`, await motions(1, 202));
  dir.write(`b/${TEXT}.xmsbt`, Buffer.from(xmsbt, "utf16le"));
  dir.write(`c/${LIST}.bin`, await motions(0, 203));
  for (const mod of "abc") dir.write(`${mod}/info.toml`, `name = "${mod}"\n`);

  const checked = await run("validate a b c --base game --json");
  assert.deepEqual(JSON.parse(checked.stdout).errors, []);
  assert.equal(JSON.parse(checked.stdout).files, 6);

  assert.equal((await run("diff game a -o small")).code, 0);
  assert.deepEqual(globSync("**/*.*", { cwd: dir.at("small") }).sort(), [
    `${MARIO}.prcxml`,
    `${LIST}.motdiff`,
    "info.toml",
  ]);
  for (const line of ["patch game small b -o p", "merge game small b -o m"]) {
    const { code, stderr } = await run(line);
    assert.equal(code, 0, stderr);
    const out = line.at(-1);
    assert.equal(
      await sha256(bytes(`${out}/${MARIO}.prc`)),
      known("mario_vl_hdr.prcxml"),
    );
    assert.equal(
      await sha256(bytes(`${out}/${CHARA}.prc`)),
      known("ui_chara_db_hdr.prcxml"),
    );
    assert.deepEqual(changedBytes(list, bytes(`${out}/${LIST}.bin`)), [
      201,
      202,
    ]);
    const text = Buffer.from(bytes(`${out}/${TEXT}+us_en.msbt`));
    assert.ok(text.includes(Buffer.from("Quokka\0", "utf16le")));
    const patched = await load(dir.at(`${out}/${TEXT}+us_en.msbt`));
    assert.deepEqual(patched.toJSON(), {
      ...texts.toJSON(),
      [label]: "Quokka",
    });
    assert.ok(!existsSync(dir.at(`${out}/info.toml`)));
  }

  const clash = await run("merge game small b c -o all --json");
  assert.equal(clash.code, 1);
  const [conflict, ...more] = JSON.parse(clash.stdout).conflicts;
  assert.deepEqual(more, []);
  assert.equal(conflict.file, `${LIST}.bin`);
  assert.match(conflict.path, /blend_frames$/);
  assert.deepEqual(conflict.sides, [
    { file: `small/${LIST}.motdiff`, value: 201 },
    { file: `c/${LIST}.bin`, value: 203 },
  ]);
  assert.ok(!existsSync(dir.at("all")));
});
