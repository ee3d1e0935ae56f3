import assert from "node:assert/strict";
import {
  decode,
  diff,
  encode,
  load,
  Param,
  patch,
  save,
  toPatch,
  toPrcx,
} from "../../mod.ts";
import { paramkit, tempDir, textOf } from "../support/mod.ts";
import { base } from "../support/racers.ts";

async function warningsOf(
  work: (onWarning: (text: string) => void) => unknown,
) {
  const heard: string[] = [];
  await work((text) => void heard.push(text));
  return heard.join("\n");
}

Deno.test("a text patch that is written over keeps its comments and names", async () => {
  using dir = tempDir();
  const run = async (line: string) => {
    const { code, stderr } = await paramkit(line.split(" "), { cwd: dir.path });
    assert.equal(code, 0, stderr);
    assert.doesNotMatch(stderr, /warning/);
  };
  await save({ mass: Param.i32(1), grip: Param.i32(1) }, dir.at("a.prc"));
  await save({ mass: Param.i32(4), grip: Param.i32(1) }, dir.at("b.prc"));
  const xml = (n: number) =>
    `<struct>\n\t<!-- why -->\n\t<int hash="mass">${n}</int>\n</struct>\n`;
  dir.write("m.prcxml", xml(2));
  await run("set a.prc mass 3 -o m.prcxml");
  assert.equal(textOf(dir.bytes("m.prcxml")), xml(3));
  await run("diff a.prc b.prc -o m.prcxml");
  assert.equal(textOf(dir.bytes("m.prcxml")), xml(4));
  dir.write("n.prcxml", '<struct><int hash="grip">6</int></struct>');
  await run("merge a.prc m.prcxml n.prcxml -o m.prcxml");
  assert.equal(
    textOf(dir.bytes("m.prcxml")),
    xml(4).replace("</struct>", '\t<int hash="grip">6</int>\n$&'),
  );
  dir.write("m.patch.json", '// why\n{"paramkitPatch": 1, "changes": []}');
  await run("patch a.prc m.prcxml -o m.patch.json");
  assert.match(textOf(dir.bytes("m.patch.json")), /^\/\/ why\n[^]*"i32 4"/);
});

Deno.test("a binary patch that ARCropolis would misread is told, out and in", async () => {
  const full = { n: Param.i32(1) };
  for (
    const [tree, told] of [
      [{ name: "Zoë" }, /misread the text of/],
      // Members are stored in the order of their hashes, which puts b first.
      [{ a: full, b: {} }, /misread .* one of them is empty/],
      [{ a: {}, b: full }, /^$/],
      [{ name: "Zoe", b: full }, /^$/],
      [{}, /^$/],
    ] as const
  ) {
    const bytes = await encode(tree, { format: "prc" });
    for (const [file, want] of [["m.prcx", told], ["m.prc", /^$/]] as const) {
      assert.match(
        await warningsOf((onWarning) => encode(tree, { file, onWarning })),
        want,
      );
      assert.match(
        await warningsOf((onWarning) => decode(bytes, { file, onWarning })),
        want,
      );
    }
  }
});

Deno.test("only a whole file under a patch's name is told", async () => {
  using dir = tempDir();
  const saving = (tree: Param, name: string) =>
    warningsOf((onWarning) => save(tree, dir.at(name), { onWarning }));
  assert.match(await saving(base, "all.prcx"), /sets every value/);
  assert.equal(await saving(await load(dir.at("all.prcx")), "b.prcxml"), "");
  assert.equal(await saving(toPrcx(base, base), "none.prcx"), "");
});

Deno.test("a digest is stored in no field that the first release refuses", () => {
  const known = "kind path rows key before after from to last length".split(
    " ",
  );
  for (
    const [a, b] of [[[8, 8, 3], [8, 3]], [[8, 8, 3], [8, 8, 8, 3]], [[
      1,
      2,
      3,
      4,
      5,
      6,
      7,
    ], [7, 1, 2, 3, 4, 5, 6]]]
  ) {
    const tree = (list: number[]) =>
      Param.from({ rows: [{ name: "a", lists: [list] }] });
    const changes = diff(tree(a), tree(b));
    assert.ok(changes.some(({ digest }) => digest !== undefined), `${b}`);
    const stored = toPatch(changes);
    for (const change of stored.get("changes")) {
      assert.ok(change.keys().every((key) => known.includes(`${key}`)));
    }
    assert.ok(patch(tree(a), stored).equals(tree(b)));
    assert.throws(() => patch(tree(a.with(2, 99)), stored));
  }
});
