import assert from "node:assert/strict";
import { existsSync } from "node:fs";
import {
  encode,
  hash40,
  hashLabel,
  load,
  loadLabels,
  Param,
} from "../../mod.ts";
import { useLabelFile } from "../../lib/io/labels.ts";
import { applyMods, mergeMods } from "../../lib/mods/combine.ts";
import { diffFolders } from "../../lib/mods/compare.ts";
import { makeMod } from "../../lib/mods/make_mod.ts";
import { racerFolder } from "../cli/racers.ts";
import { paramkit, tempDir, textOf } from "../support/mod.ts";
import { folder } from "./support.ts";

const prc = (values) =>
  encode(
    Object.fromEntries(
      Object.entries(values).map(([key, n]) => [key, Param.i32(n)]),
    ),
    { format: "prc" },
  );
const xml = (key, value) =>
  `<struct><int hash="${key}">${value}</int></struct>`;

function listener() {
  const said: string[] = [];
  const onWarning = (text) => void said.push(text);
  return { said, onWarning, onError: ({ message }) => onWarning(message) };
}

const byName = (made) =>
  Object.fromEntries(made.map(({ name, bytes }) => [name, bytes]));

Deno.test("a mod has patches where they can hold the edit, and else whole files", async () => {
  const old = await prc({ a: 1, b: 2 });
  const game = folder("game", {
    "x.prc": old,
    "y.prc": old,
    "z.prc": old,
    "gone.prc": old,
    "t.nutexb": "1",
  });
  const mod = folder("mod", {
    "x.prc": await prc({ a: 1, b: 3 }),
    "y.prc": await prc({ a: 1 }),
    "z.prc": old,
    "t.nutexb": "2",
  });
  const options = listener();
  const diffs = await diffFolders(game, mod, { ...options, overlay: true });
  const made = byName(await makeMod(diffs, options));
  assert.deepEqual(Object.keys(made), ["t.nutexb", "x.prcxml", "y.prc"]);
  assert.equal(textOf(made["x.prcxml"]).match(/<int/g).length, 1);
  assert.deepEqual(made["y.prc"], mod.read("y.prc"));
  assert.match(
    options.said.join("|"),
    /^y\.prc: It is copied whole[^|]*remove[^|]*$/,
  );
  const all = await diffFolders(game, mod, { ...options, overlay: false });
  assert.deepEqual(all.map(({ kind }) => kind), [
    "removed",
    "replaced",
    "changed",
    "changed",
  ]);
});

Deno.test("patches go over a mod's whole file, and a region gets its own", async () => {
  const game = folder("game", { "x.prc": await prc({ a: 1, b: 1, c: 1 }) });
  const mods = [
    folder("m", { "x.prcxml": xml("a", 2), "x+us_en.prcxml": xml("b", 3) }),
    folder("n", { "x.prc": await prc({ a: 1, b: 1, c: 4 }) }),
  ];
  const want = {
    "x.prc": await prc({ a: 2, b: 1, c: 4 }),
    "x+us_en.prc": await prc({ a: 2, b: 3, c: 4 }),
  };
  const options = listener();
  assert.deepEqual(byName((await applyMods(game, mods, options)).made), want);
  assert.deepEqual(byName((await mergeMods(game, mods, options)).made), want);
  assert.deepEqual(options.said, []);
});

Deno.test("textures clash whole, configurations add up, and a README is no clash", async () => {
  const mod = (n) =>
    folder(n, {
      "t.nutexb": n,
      "same.bntx": "s",
      "README.md": n,
      "config.json": `{"files":{"d":["${n}"]}}`,
    });
  const { clashes, made } = await mergeMods(folder("game", {}), [
    mod("m"),
    mod("n"),
  ], listener());
  assert.deepEqual(clashes, [{
    name: "t.nutexb",
    sides: ["m/t.nutexb", "n/t.nutexb"],
    conflicts: [],
  }]);
  assert.deepEqual(JSON.parse(textOf(byName(made)["config.json"])), {
    files: { d: ["m", "n"] },
  });
});

Deno.test("a folder command writes all or nothing, and never into its input", async () => {
  using dir = tempDir();
  const run = (line) => paramkit(line.split(" "), { cwd: dir.path });
  dir.write("game/x.prc", await prc({ a: 1 }));
  dir.write("mod/x.prcxml", xml("a", 2));
  dir.write("bad/y.prcxml", xml("a", 2));
  dir.write("old/stale.prc", "");
  for (
    const [line, code, message] of [
      [
        "patch game mod bad -o out",
        1,
        /bad\/y\.prcxml: Cannot find the patch's base/,
      ],
      ["patch game mod -o game/out", 2, /overlaps game/],
      ["patch game mod -o old --strict", 1, /stale\.prc/],
    ]
  ) {
    const result = await run(line);
    assert.equal(result.code, code, result.stderr);
    assert.match(result.stderr, message);
    assert.ok(!existsSync(dir.at(line.split("-o ")[1].split(" ")[0], "x.prc")));
  }
});

Deno.test("set --base finds a row by name, and names it in the patch", async () => {
  using dir = racerFolder();
  const file = dir.write(
    "racers.prcxml",
    "<struct>\n  <!-- mine -->\n</struct>\n",
  );
  const path = "racer_table[racer_kind=racer_kind_heron].weight";
  const { code, stderr } = await dir.run(
    `set racers.prcxml ${path} 91 --base racers.prc`,
  );
  assert.equal(code, 0, stderr);
  assert.match(
    dir.read("racers.prcxml"),
    /> <!-- racer_kind_heron -->\s*<float hash="weight">91[^]*<!-- mine -->/,
  );
  assert.equal(
    (await load(file, { base: dir.at("racers.prc") })).at(path).value,
    91,
  );
});

Deno.test("labels come from several files, also with one name to a line", async () => {
  using dir = tempDir();
  try {
    await loadLabels([
      dir.write("a.csv", "0x0000000001,one\n"),
      dir.write("b.txt", "wait\r\nbody/c00\r\n"),
    ]);
    assert.deepEqual([1, hash40("wait"), hash40("body/c00")].map(hashLabel), [
      "one",
      "wait",
      "body/c00",
    ]);
  } finally {
    useLabelFile();
  }
});

Deno.test("labels are found in the user's configuration folder", async () => {
  using dir = tempDir();
  dir.write("config/paramkit/ParamLabels.csv", "0x0000000001,one\n");
  const env = { XDG_CONFIG_HOME: dir.at("config"), APPDATA: dir.at("config") };
  const { stdout } = await paramkit(["hash", "0x0000000001"], {
    cwd: dir.path,
    env,
  });
  assert.match(stdout, /\bone\b/);
});
