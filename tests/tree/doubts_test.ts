import assert from "node:assert/strict";
import {
  decode,
  encode,
  fill,
  hash40,
  hashLabel,
  Param,
  view,
} from "../../mod.ts";
import { sendWarningsTo } from "../../lib/tree/mod.ts";
import { paramkit, tempDir, textOf } from "../support/mod.ts";

const json = (text) => decode(text, { format: "json" });
const qubit = (name, f) => ({
  class: "Q",
  struct: [{ key: "name", str: name }, { key: "f", quantity: f }],
});
const LAB = JSON.stringify({
  paramkit: 1,
  root: {
    struct: [{ key: "qs", list: [qubit("q0", "5 GHz"), qubit("q1", "6 GHz")] }],
  },
});
const lab = () => decode(LAB, { file: "lab.param.json" });
const hashed = (name) =>
  Param.struct([[hash40("name"), Param.hash(name)], [
    hash40("size"),
    Param.u8(1),
  ]]);
const rows = () => Param.list([hashed("mario"), hashed("luigi")]);

async function warningsOf(root, edit) {
  const warnings = [];
  using _ = sendWarningsTo((text) => warnings.push(text));
  edit(root);
  await encode(root, { file: "out.param.json" });
  return warnings.join("\n");
}

Deno.test("a row that lacks a field gets a warning, from fill as from push", async () => {
  const [q0, q1] = [{ name: "q0", f: 5 }, { name: "q1", f: 6 }];
  for (
    const [root, edit, expected] of [
      [
        await lab(),
        (r) => fill(r.get("qs"), [q0, q1, { name: "q2" }]),
        /The new Q in qs lacks f,/,
      ],
      [
        await lab(),
        (r) => fill(r.get("qs"), [q0, { name: "q1" }]),
        /The Q at qs\[1\] lacks f,/,
      ],
      [
        await lab(),
        (r) => fill(r.at("qs[0]"), { f: 5 }),
        /The Q at qs\[0\] lacks name,/,
      ],
      [await lab(), (r) => fill(r.get("qs"), [q0, q1, q1]), /^$/],
      [
        rows(),
        (r) => r.push({ size: 2 }),
        /new row .* lacks .*, which the other rows have/,
      ],
      [
        rows(),
        (r) => fill(r, [...r.toJSON(), { size: 2 }]),
        /new row .* lacks/,
      ],
      [rows(), (r) => r.push({ size: 2, name: "peach" }), /^$/],
      [rows(), (r) => (r.get(0).delete("name"), r.push({ size: 2 })), /^$/],
      [Param.list([{ a: 1, b: 2 }]), (r) => r.push({ a: 2 }), /^$/],
    ]
  ) assert.match(await warningsOf(root, edit), expected);
});

Deno.test("an edit to a pushed row is not excused by another edit to its copy", async () => {
  const pushed = (edit) =>
    warningsOf(
      rows(),
      (list) => edit(list.get(0), list.push(list.get(0)).get(-1)),
    );
  for (
    const [edit, expected] of [
      [
        (held, copy) => (held.set("name", "wario"), copy.set("size", 4)),
        /does not reach its copy/,
      ],
      [
        (held, copy) => (copy.set("size", 4), held.set("name", "wario")),
        /does not reach its copy/,
      ],
      [
        (held, copy) => (held.set("size", 4), copy.set("name", "wario")),
        /does not reach its copy/,
      ],
      [(held, copy) => (copy.set("name", "wario"), held.set("size", 4)), /^$/],
      [(held, copy) => (held.set("name", "a"), copy.set("name", "b")), /^$/],
    ]
  ) assert.match(await pushed(edit), expected);
});

Deno.test("a property that is assigned on a scalar gets a warning", async () => {
  assert.match(
    await warningsOf(rows(), (r) => r.at("[0].size").val = 3),
    /property val .* on \[0\].size/,
  );
});

Deno.test("text for a quantity is answered with what to type", async () => {
  const code = /new Quantity\(6100, "MHz"\)/;
  const root = await lab();
  assert.throws(() => root.at("qs[0].f").value = "6100 MHz", code);
  assert.match(
    await warningsOf(
      root,
      (r) => r.get("qs").push({ name: "q", f: "6100 MHz" }),
    ),
    code,
  );
  using dir = tempDir();
  const set = async (...args) =>
    (await paramkit([
      "set",
      dir.write("l.param.json", LAB),
      "qs[0].f",
      ...args,
    ])).stderr;
  assert.match(
    await set("5100 MHz"),
    /warning: .*the unit was GHz.*--type quantity/,
  );
  assert.doesNotMatch(await set("5100 MHz", "--type", "quantity"), /warning/);
  assert.match(await set("5.1ghz"), /"5.1 GHz"/);
});

Deno.test("a whole number takes a fraction where its column has one", async () => {
  const text = (a, b) =>
    `{"ws": [\n  // light\n  ${a}, // kg\n  ${b}\n], "rows": [{"w": ${a} /* kg */}, {"w": ${b}}], "n": 1}`;
  const root = await json(text(99, 70.5));
  for (const node of root.select("ws[*]")) node.update((w) => w / 2);
  for (const row of view(root).rows) row.w /= 2;
  assert.equal(
    textOf(await encode(root, { format: "json" })),
    text(49.5, 35.25),
  );
  assert.throws(
    () => root.set("n", 1.5),
    /use root.at\("n"\).become\(Param.f64\(1.5\)\)$/,
  );
  assert.throws(() => Param.list([1, 2]).set(0, 1.5), /whole numbers/);
  assert.throws(() => Param.list([Param.u8(1), 0.5]).set(0, 1.5), /a u8/);
  const list = Param.list([98, 70.5]);
  fill(list, [1.5, 2]);
  assert.deepEqual(list.toJSON(), [1.5, 2]);
  using dir = tempDir();
  const file = dir.write("w.json", text(99, 70.5));
  await paramkit(["set", file, "**[w>80].w", "1.5"]);
  assert.match(dir.read("w.json"), /"w": 1.5 .*"w": 70.5/);
  assert.match(
    (await paramkit(["set", file, "n", "1.5"])).stderr,
    /--type f64/,
  );
});

Deno.test("a hash may be a bigint", () => {
  const big = 0x054ff4f23fn;
  assert.equal(Param.hash(big).value, hash40("dummy"));
  assert.ok(Param.hash("dummy").equals(big));
  assert.equal(hashLabel(big), "0x054ff4f23f");
  const struct = Param.struct().set(big, 1);
  assert.deepEqual([struct.keys(), struct.get(big).value], [
    [hash40("dummy")],
    1,
  ]);
  assert.throws(() => Param.hash(2n ** 40n), /10 hex digits/);
});
