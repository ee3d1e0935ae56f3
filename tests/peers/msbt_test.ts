import assert from "node:assert/strict";
import * as fc from "fast-check";
import { load, save } from "../../mod.ts";
import { corpus } from "../support/corpus.ts";
import { gameText } from "../support/game.ts";
import { tempDir } from "../support/mod.ts";
import { python } from "../support/python.ts";
import { seeded } from "../support/trees.ts";

const inPeerSpelling = (text) =>
  text.replace(
    /\{(\d+)\.(\d+):(\w+)\}/g,
    (_, group, type, hex) =>
      `[${group}:${type} ${hex.toUpperCase().match(/../g).join("-")}]`,
  ).replace(/\{\/(\d+)\.(\d+)\}/g, "[/$1:$2]");

Deno.test("PyLibMS reads the texts that we read, change, add and leave", async () => {
  using dir = tempDir();
  const original = corpus("mods", "text", "msg_melee.msbt");
  const root = await load(original), before = root.toJSON();
  const wanted = new Map(Object.entries(before));
  for (
    const [n, text] of fc.sample(fc.tuple(fc.nat(), gameText), seeded(300))
  ) {
    const labels = [...wanted.keys()];
    const label = n % 4 === 0 ? `new_${n}` : labels[n % labels.length];
    if (n % 4 === 1) {
      root.delete(label);
      wanted.delete(label);
    } else {
      root.set(label, text);
      wanted.set(label, text);
    }
  }
  await save(root, dir.at("edited.msbt"));
  const read = await python("tests/peers/msbt_peer.py", [
    original,
    dir.at("edited.msbt"),
  ]);
  assert.deepEqual(
    JSON.parse(read),
    [Object.entries(before), [...wanted]].map((entries) =>
      entries.map(([label, text]) => [label, inPeerSpelling(text)])
    ),
  );
});
