import assert from "node:assert/strict";
import fc from "fast-check";
import * as core from "../../mod.ts";
import { scriptFor } from "../../lib/editor/server/export/script.ts";
import { paramkit, PROJECT, tempDir } from "../support/mod.ts";
import { block, connect } from "./client.ts";

const { diff, encode, load, Param, patch, save } = core;
const RACERS = Deno.readFileSync(`${PROJECT}/scripts/data/racers.prc`);

async function download(editor, dir, as: string) {
  const { name, base64 } = await editor.call("export", { as });
  return dir.write(name, Uint8Array.fromBase64(base64));
}

Deno.test("a script gives the editor's bytes, and finds rows by name", async () => {
  using dir = tempDir();
  await using editor = await connect(dir.write("racers.prc", RACERS));
  editor.grid([0]);
  await editor.set(block(2, 2), "70.1");
  await editor.edit(block(0), { kind: "duplicate", key: "" });
  await editor.set(block(1, 0), "racer_kind_owl");
  await editor.edit(block(2), { kind: "remove" });
  await download(editor, dir, "script");
  assert.match(dir.read("mod.ts"), /\.clone\(\);[^]*= "racer_kind_owl";/);
  await editor.save();
  const other = await load(dir.write("old.prc", RACERS));
  other.get("racer_table").move(2, 1);
  await save(other, dir.at("other.prc"));
  for (const input of ["old.prc", "other.prc"]) {
    const { code, stderr } = await paramkit([
      ...["run", "--allow-read=.", "--allow-write=out"],
      ...["mod.ts", input, "out/a.prc"],
    ], { cwd: dir.path });
    assert.equal(code, 0, stderr);
    assert.doesNotMatch(stderr, /warning/);
    assert.deepEqual(dir.bytes("out/a.prc"), dir.bytes("racers.prc"));
  }
});

Deno.test("each kind of patch gives the editor's bytes", async () => {
  using dir = tempDir();
  const base = await load(dir.write("racers.prc", RACERS));
  await using editor = await connect(dir.at("racers.prc"));
  editor.grid([0]);
  await editor.set(block(1, 4), "7");
  const { patches } = await editor.call("status");
  assert.deepEqual(patches.toSorted(), [".patch.json", ".prcx", ".prcxml"]);
  const files = await Array.fromAsync(
    patches,
    (as) => download(editor, dir, as),
  );
  await editor.save();
  for (const file of files) {
    const bytes = await encode(patch(base, await load(file)));
    assert.deepEqual(bytes, dir.bytes("racers.prc"));
  }
});

Deno.test("the script of any diff makes the one tree of the other", async () => {
  const scalar = fc.oneof(
    fc.double().map(Param.f64),
    fc.float().map(Param.f32),
    fc.bigInt().map(Param.int),
    fc.constantFrom("a", "b", '"\n`${', "\u2028").map(Param.str),
    fc.double({ noNaN: true }).map((n) => Param.quantity(n, "GHz")),
    fc.constantFrom(Param.null(), Param.bool(true), Param.date("2020-02-29")),
  );
  const key = fc.constantFrom("name", "class", "__proto__", "1", "a b", "root");
  const { tree } = fc.letrec((tie) => ({
    node: fc.oneof({ maxDepth: 3 }, scalar, tie("list"), tie("tree")),
    list: fc.array(tie("node"), { maxLength: 4 })
      .map((items) => Param.list(items.map((item) => item.clone()))),
    tree: fc.array(fc.tuple(key, tie("node")), { maxLength: 4 })
      .map((pairs) => Param.struct(pairs.map(([k, v]) => [k, v.clone()]))),
  }));
  for (
    const [a, b] of fc.sample(fc.tuple(tree, tree), { seed: 1, numRuns: 150 })
  ) {
    const script = scriptFor(a, diff(a, b, { ordered: true }), "a", false);
    const body = script.slice(script.indexOf("const root"));
    const module =
      "export default async (load, save, Param, input, output) => {" +
      `${body}}`;
    const { default: run } = await import(
      `data:text/javascript,${encodeURIComponent(module)}`
    );
    const root = a.clone();
    await run(() => root, () => {}, Param);
    assert.ok(root.equals(b, { ordered: true }), script);
  }
});
