import assert from "node:assert/strict";
import * as fc from "fast-check";
import { decode, encode, load } from "../../mod.ts";
import { corpus } from "../support/corpus.ts";
import { tempDir } from "../support/mod.ts";
import { python } from "../support/python.ts";
import { allNodes, prcScalar, prcTree, seeded } from "../support/trees.ts";

const isContainer = (node) => node.type === "list" || node.type === "struct";

/** Clear of pyprc's bugs with empty structs and non-ASCII text, and of what JSON cannot carry. */
const isSafe = (tree) =>
  allNodes(tree).every((node) =>
    node.type === "struct"
      ? node.length > 0
      : node.type === "str"
      ? /^[ -~]*$/.test(node.value)
      : node.type !== "f32" ||
        (Number.isFinite(node.value) && !Object.is(node.value, -0))
  );

function spec(node) {
  if (node.type === "list") return ["list", [...node].map(spec)];
  if (node.type === "struct") {
    return [
      "struct",
      node.entries().map(([key, member]) => [key, spec(member)]),
    ];
  }
  return [node.type === "f32" ? "float" : node.type, node.value];
}

const positions = (node) =>
  node.parent
    ? [...positions(node.parent), [...node.parent].indexOf(node)]
    : [];

/** Makes one edit, and says how pyprc is to make it. */
function edit(node, fresh, choice) {
  const at = positions(node);
  if (node.type === "list" && choice % 3 > 0) {
    if (choice % 3 === 1 && node.length > 0) {
      return node.delete(0), [at, "shift", null];
    }
    return node.push(fresh.clone()), [at, "push", spec(fresh)];
  }
  if (isContainer(node) || choice % 4 === 0) {
    return node.become(fresh), [at, "become", spec(fresh)];
  }
  node.value = node.type === "bool"
    ? !node.value
    : node.type === "str"
    ? `text ${choice % 5}`
    : choice % 100;
  return [at, "value", spec(node)];
}

async function compare(dir, cases, ours) {
  dir.write("cases.json", JSON.stringify(cases));
  await python("tests/peers/prc_peer.py", [dir.path]);
  ours.forEach((bytes, i) => {
    assert.ok(
      Buffer.compare(bytes, dir.bytes(`${i}.prc`)) === 0,
      JSON.stringify(cases[i]),
    );
  });
}

const trees = fc.sample(prcTree.filter(isSafe), seeded(500));
const steps = fc.array(
  fc.tuple(fc.nat(), fc.oneof(prcScalar, prcTree).filter(isSafe), fc.nat()),
  { minLength: 1, maxLength: 5 },
);

Deno.test("random trees are written as pyprc writes them", async () => {
  using dir = tempDir();
  const ours = await Promise.all(
    trees.map((tree) => encode(tree, { format: "prc" })),
  );
  await compare(dir, trees.map((tree) => ({ tree: spec(tree) })), ours);
});

Deno.test("random edits of random and real files give pyprc's bytes", async () => {
  using dir = tempDir();
  const files = [];
  for (const [i, tree] of trees.entries()) {
    // pyprc would reorder the hash table of any other file, which paramkit keeps.
    const bytes = await encode(tree, { format: "prc" });
    const rebuilt = await encode(
      await decode(await encode(await decode(bytes), { format: "param-json" })),
      { format: "prc" },
    );
    if (Buffer.compare(bytes, rebuilt) === 0) {
      files.push(dir.write(`in/${i}.prc`, bytes));
    }
  }
  assert.ok(files.length > 300);
  for (
    const name of [
      "vanilla_mario_vl.prc",
      "ui_chara_db.prc",
      "common.prc",
      "poke_kalos.stdat",
    ]
  ) {
    files.push(...Array(10).fill(corpus("prc", name)));
  }
  const [cases, ours] = [[], []];
  for (const [i, list] of fc.sample(steps, seeded(files.length)).entries()) {
    const root = await load(files[i]);
    const edits = list.map(([pick, fresh, choice]) => {
      const nodes = allNodes(root).slice(1);
      return edit(nodes[pick % nodes.length], fresh, choice);
    });
    cases.push({ file: files[i], edits });
    ours.push(await encode(root));
  }
  await compare(dir, cases, ours);
});
