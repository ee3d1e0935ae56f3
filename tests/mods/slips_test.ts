// Patches for another version of a file, and folders in the wrong place.
import assert from "node:assert/strict";
import { decode, encode, Param, patch } from "../../mod.ts";
import { applyMods, mergeMods } from "../../lib/mods/combine.ts";
import { diffFolders } from "../../lib/mods/compare.ts";
import { utf8 } from "../support/mod.ts";
import { folder, listener, yml } from "./support.ts";

async function warningsOf(base, file, text) {
  const options = listener();
  patch(base, await decode(utf8(text), { file }), options);
  return options.said.join("\n");
}

const table = (names, cell = Param.hash) =>
  Param.from({
    rows: names.map((name) => ({ name: cell(name), n: Param.i32(1) })),
  });
const rows = (...items) =>
  `<struct><list hash="rows">${
    items.map((one) =>
      one ? `<struct>${one}</struct>` : "<hash40>dummy</hash40>"
    ).join("")
  }</list></struct>`;
const n = (value) => `<int hash="n">${value}</int>`;
const named = (name) => `<hash40 hash="name">${name}</hash40>`;

Deno.test("a patch that lands on another row than its comment names is warned of", async () => {
  for (const cell of [Param.hash, Param.str]) {
    const base = await decode(
      await encode(table(["owl", "newt", "heron"], cell), { format: "prc" }),
    );
    for (
      const [comment, message] of [
        ["heron", /marked heron lands on .*at 2, not 1\./],
        ["newt", /^$/],
        ["heavier", /^$/],
        ["like heron", /^$/],
      ]
    ) {
      const text = rows("", ` <!-- ${comment} -->${n(5)}`);
      assert.match(await warningsOf(base, "x.prcxml", text), message);
    }
  }
  assert.match(
    await warningsOf(
      table(["racer_kind_owl", "racer_kind_newt"], Param.str),
      "x.prcxml",
      rows(`<!-- racer_kind_heron -->${n(5)}`),
    ),
    /lands on rows\[name=racer_kind_owl\], as the base has no such row/,
  );
});

Deno.test("a new row that replaces an old one is warned of, unlike a rename or a move", async () => {
  const base = table(["owl", "newt"]);
  for (
    const [items, message] of [
      [["", named("heron") + n(1)], /position 1 replaces rows\[name=/],
      [["", "", named("heron") + n(1)], /^$/],
      [["", `<!-- heron -->${named("heron")}`], /^$/],
      [["", named("heron") + n(2)], /^$/],
      [[named("newt") + n(1), named("owl") + n(1)], /^$/],
    ]
  ) assert.match(await warningsOf(base, "x.prcxml", rows(...items)), message);
});

Deno.test("a small step of a .motdiff that wraps around is warned of", async () => {
  for (
    const [frames, amount, message] of [
      [3, 251, /from 3 to 254/],
      [250, 10, /from 250 to 4/],
      [43, 251, /^$/],
      [3, 197, /^$/],
      [0, 255, /^$/],
    ]
  ) {
    const base = await decode(utf8(yml(frames)), { file: "motion_list.yml" });
    const text = `altered:\n  wait: {blend_frames: ${amount}, flags: {}, ` +
      "animations: [], scripts: [], extra: NoChange}\nremoved: []\n";
    assert.match(await warningsOf(base, "x.motdiff", text), message);
  }
});

const whole = await encode(table(["owl"]), { format: "prc" });
const game = folder("game", { "p/racers.prc": whole });
const mod = (label) => folder(label, { "p/racers.prcxml": rows(n(5)) });
const overlay = (base, [one], options) =>
  diffFolders(base, one, { ...options, overlay: true });

Deno.test("a mod in the game's place is refused, and a forgotten game is warned of", async () => {
  for (const job of [applyMods, mergeMods, overlay]) {
    await assert.rejects(
      job(mod("m"), [game, mod("n")], listener()),
      /m: Cannot use the folder as the base: its p\/racers.prcxml is a patch/,
    );
    const [right, forgotten] = [listener(), listener()];
    await job(game, [mod("m")], right);
    await job(mod("m"), [mod("n")], forgotten);
    assert.deepEqual(right.said, []);
    // To compare two versions of a mod is ordinary.
    assert.match(
      forgotten.said.join(),
      job === overlay ? /^$/ : /^m: .*looks like a mod/,
    );
  }
});

Deno.test("making a mod warns of a wrong base or a misspelt file, and not of a new one", async () => {
  for (
    const [names, message] of [
      [["top/p/racers.prc"], /None of its files matches/],
      [["p/racers.prc", "p/racesr.prc"], /Did you mean racers.prc/],
      [
        ["p/racers.prc", "p/racers2.prc", "p/racer.nutexb", "q/racers.prc"],
        /^$/,
      ],
    ]
  ) {
    const options = listener();
    const files = Object.fromEntries(names.map((name) => [name, whole]));
    await overlay(game, [folder("m", files)], options);
    assert.match(options.said.join(), message);
  }
});
