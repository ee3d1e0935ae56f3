import assert from "node:assert/strict";
import { decode, encode, Param } from "../../../mod.ts";
import { npy } from "./support.ts";

const format = "npy";
const read = (bytes) => decode(bytes, { format });

Deno.test("an array keeps its byte order and layout", async () => {
  const root = await read(npy(">i2", "(2, 2)", "0001000200030004", "True"));
  assert.deepEqual(root.toJSON(), [[1, 3], [2, 4]]);
  root.at("[0][1]").value = -1;
  assert.deepEqual(
    await encode(root, { format }),
    npy(">i2", "(2, 2)", "00010002ffff0004", "True"),
  );
});

Deno.test("a NaN keeps its payload when it moves", async () => {
  const root = await read(npy(">f4", "(2,)", "ff8001233f800000"));
  assert.deepEqual(
    await encode(root.move(0, 1), { format }),
    npy(">f4", "(2,)", "3f800000ff800123"),
  );
});

Deno.test("what an array cannot hold is refused, and rounding is told", async () => {
  const refused = (tree, why) => assert.rejects(encode(tree, { format }), why);
  await refused([[1, 2], [3]], /\[1\].*a list of 2/);
  await refused([1, "a"], /expected numbers/);
  await refused([null], /its type is null/);
  await refused(["a\0"], /cannot hold/);
  await refused(
    (await read(npy("<u8", "(0,)"))).push(-1),
    /<u8 cannot hold -1/,
  );
  const half = await read(npy("<f2", "(1,)", "003c"));
  await refused(half.set(0, 1e6), /<f2 cannot hold/);
  const warnings = [];
  await encode(half.set(0, 0.1), {
    format,
    onWarning: (w) => warnings.push(w),
  });
  assert.match(`${warnings}`, /rounds 0.1 at \[0\] to 0.0999/);
});

Deno.test("pickled, complex and cut arrays are refused", async () => {
  await assert.rejects(read(npy("|O", "(1,)", "80")), /pickled/);
  await assert.rejects(read(npy("<c8", "(0,)")), /complex/);
  await assert.rejects(read(npy("<f8", "(1,)", "00")), /cut short/);
});

Deno.test("an archive may not unpack to more than it says, or than the limit", async () => {
  const bytes = await encode({ a: ["a".repeat(2 ** 18)] }, { format: "npz" });
  const view = new DataView(bytes.buffer);
  const size = view.getUint32(bytes.length - 6, true) + 24;
  view.setUint32(size, 200, true);
  await assert.rejects(decode(bytes, { format: "npz" }), /larger than it says/);
  view.setUint32(size, 2 ** 30, true);
  await assert.rejects(decode(bytes, { format: "npz" }), /past the limit/);
});

Deno.test("a new archive is compressed only if it is large", async () => {
  for (const [length, isSmaller] of [[2 ** 17, false], [2 ** 18, true]]) {
    const arrays = { a: ["a".repeat(length)], "é": [1.5, 2.5] };
    const bytes = await encode(arrays, { format: "npz" });
    assert.equal(bytes.length < length, isSmaller);
    // Reading checks each part against node:zlib's CRC.
    assert.deepEqual((await decode(bytes, { format: "npz" })).toJSON(), arrays);
  }
});

Deno.test("an empty array keeps its type when numbers are pushed", async () => {
  const empty = await decode(await encode([Param.f32(1)], { format: "npy" }));
  empty.delete(0);
  for (const value of [3, 2.5]) {
    const root = await decode(await encode(empty));
    root.push(value);
    const item = (await decode(await encode(root))).get(0);
    assert.deepEqual([item.type, item.value], ["f32", value]);
  }
});

Deno.test("long text is written and read whole, counted in code points", async () => {
  const texts = ["😀é".repeat(4097), "a"];
  const bytes = await encode(texts, { format });
  assert.match(new TextDecoder().decode(bytes.subarray(0, 64)), /'<U8194'/);
  assert.deepEqual((await read(bytes)).toJSON(), texts);
});
