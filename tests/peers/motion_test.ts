import assert from "node:assert/strict";
import { globSync } from "node:fs";
import * as fc from "fast-check";
import { makePatch } from "../../lib/diff/patch/patch.ts";
import { encode, hash40, load, patch, save } from "../../mod.ts";
import plugin from "../../plugins/motion/mod.ts";
import { corpus } from "../support/corpus.ts";
import { motion } from "../support/game.ts";
import { tempDir } from "../support/mod.ts";
import { rust } from "../support/rust.ts";
import { seeded } from "../support/trees.ts";

const FILES = globSync(corpus("mods", "motion", "*", "motion_list.bin")).sort();
const EDITS = fc.array(fc.tuple(fc.nat(), fc.nat(7), motion), { minLength: 6 });
const quiet = { onWarning() {} };

function edit(root, edits) {
  const list = root.get("list");
  let hasRemoved = false;
  for (const [n, kind, donor] of edits) {
    const name = list.keys()[n % list.length], field = donor.keys()[kind];
    if (field && name) list.get(name).get(field).become(donor.get(field));
    else if (kind === 7 && name && !hasRemoved) {
      // The crate takes several removals in a random order, which moves other motions.
      hasRemoved = true;
      list.delete(name);
    } else list.set(hash40(`new_${n}`), donor.clone());
  }
  if (hasRemoved) root.get("motion_path").value = hash40("elsewhere");
}

Deno.test("motion_list_rs makes our bytes of our .motdiff and .yml files", async () => {
  using dir = tempDir();
  assert.equal(FILES.length, 8);
  const jobs = [];
  for (const [i, edits] of fc.sample(EDITS, seeded(24)).entries()) {
    const file = FILES[i % FILES.length], base = await load(file);
    const edited = base.clone();
    edit(edited, edits);
    const diff = dir.at(`${i}.motdiff`);
    await save(makePatch(plugin.patchFormats[0], base, edited, {}), diff);
    const ours = patch(
      base,
      await load(diff, { onWarning: assert.fail }),
      quiet,
    );
    // A .motdiff holds everything but the order of motions.
    const byName = (root) =>
      new Map(root.get("list").entries().map(([k, v]) => [k, v.toJSON()]));
    assert.deepEqual(byName(ours), byName(edited));
    assert.ok(ours.get("motion_path").equals(edited.get("motion_path")));
    jobs.push([file, diff, await encode(ours)]);
    if (i >= FILES.length) continue;
    await save(edited, dir.at(`${i}.yml`));
    jobs.push([file, dir.at(`${i}.yml`), await encode(edited)]);
  }
  await rust(
    "tests/peers/motion_peer",
    jobs.flatMap(([file, text]) => [file, text, `${text}.bin`]),
  );
  for (const [, text, bytes] of jobs) {
    assert.deepEqual(Deno.readFileSync(`${text}.bin`), bytes, text);
  }
});
