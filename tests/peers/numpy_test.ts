import assert from "node:assert/strict";
import { join } from "node:path";
import { encode, load, save } from "../../mod.ts";
import { corpus } from "../support/corpus.ts";
import { tempDir } from "../support/mod.ts";
import { python } from "../support/python.ts";

const peer = (...args) => python("tests/peers/numpy_peer.py", args);
let seed = 1;
const pick = (count) => (seed = seed * 48271 % 0x7fffffff) % count;

/** Makes the same edits to a tree and to plain arrays. */
function edit(node, plain, isReshaped) {
  if (!Array.isArray(plain) || plain.length === 0) return;
  for (let round = 0; round < 8; round++) {
    let [list, items] = [node, plain];
    let at = pick(items.length);
    for (; Array.isArray(items[at]); at = pick(items.length)) {
      [list, items] = [list.get(at), items[at]];
    }
    items[at] = {
      boolean: !items[at],
      string: `x${pick(99)}`,
      number: pick(99),
    }[typeof items[at]];
    list.get(at).value = items[at];
  }
  if (!isReshaped) return;
  node.push(node.get(0).clone(), node.get(1).clone()).delete(1);
  plain.push(plain[0], plain[1]);
  plain.splice(1, 1);
}

Deno.test("NumPy reads exactly what was edited, in the types that it wrote", async () => {
  using dir = tempDir();
  const made = join(dir.path, "made.npz");
  await peer("make", made);
  const folder = corpus("formats", "numpy");
  const files = [
    made,
    ...[...Deno.readDirSync(folder)].map(({ name }) => join(folder, name))
      .filter((name) => /\.np[yz]$/.test(name)),
  ];
  const before = JSON.parse(await peer("read", ...files));
  const [outputs, wanted] = [[], []];
  for (const [at, file] of files.entries()) {
    for (const isReshaped of [false, true]) {
      const [root, format] = [await load(file), file.slice(-3)];
      assert.deepEqual(
        await encode(root, { format, formatOptions: {} }),
        Deno.readFileSync(file),
      );
      const arrays = structuredClone(before[at]);
      for (const name in arrays) {
        edit(name ? root.get(name) : root, arrays[name].values, isReshaped);
      }
      if (format === "npz" && isReshaped) {
        const [first] = root.keys();
        root.set("names", [["é", "😀bc"]]).delete(first);
        arrays.names = { type: "<U3", values: [["é", "😀bc"]] };
        delete arrays[first];
      }
      outputs.push(join(dir.path, `${outputs.length}.${format}`));
      await save(root, outputs.at(-1));
      wanted.push(arrays);
    }
  }
  assert.deepEqual(JSON.parse(await peer("read", ...outputs)), wanted);
});
