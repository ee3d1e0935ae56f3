import assert from "node:assert/strict";
import {
  BinaryReader,
  BinaryWriter,
  FormatError,
} from "../../lib/plugin/mod.ts";

const context = { error: (message, place) => new FormatError(message, place) };
const NUMBERS = [
  ["u8", 255, "ff"],
  ["i8", -128, "80"],
  ["u16", 258, "0102"],
  ["i16", -2, "fffe"],
  ["u32", 0xfffffffe, "fffffffe"],
  ["i32", -(2 ** 31), "80000000"],
  ["f16", 1.5, "3e00"],
  ["f32", -2, "c0000000"],
  ["f64", 1, "3ff0000000000000"],
  ["u64", 2n ** 63n + 1n, "8000000000000001"],
  ["i64", -2n, "fffffffffffffffe"],
];

Deno.test("each type of number has its bytes, in both orders", () => {
  for (const [type, value, hex] of NUMBERS) {
    for (const order of ["big", "little"]) {
      const bytes = Uint8Array.fromHex(`00${hex}`).subarray(1);
      if (order === "little") bytes.reverse();
      const reader = new BinaryReader(bytes, context, order);
      assert.equal(reader[typeof value](type), value);
      assert.equal(reader.remaining, 0);
      const writer = new BinaryWriter(context, order);
      writer[typeof value](type, value);
      assert.deepEqual(writer.finish(), bytes);
    }
  }
});

Deno.test("reading outside the bytes names the offset", () => {
  const reader = new BinaryReader(Uint8Array.of(1, 2, 3), context);
  assert.deepEqual([...reader.bytes(2)], [1, 2]);
  assert.throws(() => reader.number("u16"), {
    offset: 2,
    message: /ends at 3/,
  });
  for (const length of [-1, 0.5, NaN, 2]) {
    assert.throws(() => reader.bytes(length), { offset: 2 });
  }
  reader.offset = -1;
  assert.throws(() => reader.number("u8"), FormatError);
});

Deno.test("a writer grows, goes back, and refuses what does not fit", () => {
  const writer = new BinaryWriter(context);
  writer.offset = 1000;
  writer.bytes(Uint8Array.of(7));
  writer.offset = 1;
  writer.number("u8", 9);
  for (
    const [type, value] of [
      ["u8", 256],
      ["u8", -1],
      ["i8", 128],
      ["i32", 0.5],
      ["f32", 1e39],
      ["u64", -1n],
    ]
  ) {
    assert.throws(() => writer[typeof value](type, value), { offset: 2 });
  }
  assert.deepEqual(
    writer.finish(),
    new Uint8Array(1001).with(1, 9).with(1000, 7),
  );
  assert.throws(() => writer.offset = 2 ** 40, /limit/);
});

Deno.test("an offset past the end pads, even after going back", () => {
  const writer = new BinaryWriter(context);
  writer.offset = 300;
  writer.offset = 0;
  writer.number("u8", 1);
  assert.deepEqual(writer.finish(), new Uint8Array(300).with(0, 1));
});

Deno.test("a wrong order, type or kind of value is refused", () => {
  const reader = (order) => new BinaryReader(new Uint8Array(8), context, order);
  const writer = new BinaryWriter(context);
  for (
    const [call, message] of [
      [() => reader("LE"), /"LE" is not one of little, big/],
      [() => new BinaryWriter(context, "be"), /little, big/],
      [() => Object.assign(reader(), { order: "LE" }).number("u16"), /little/],
      [() => reader().number("u64"), /call bigint/],
      [() => reader().number("uint16"), /not one of u8, /],
      [() => reader().bigint("u32"), /not one of u64, i64/],
      [() => writer.bytes("MAGI"), /takes a Uint8Array/],
      [() => writer.bytes([300]), /takes a Uint8Array/],
      [() => writer.number("f32", "abc"), /a string as f32/],
      [() => writer.bigint("u64", "1"), /does not fit/],
    ]
  ) assert.throws(call, message);
  assert.equal(writer.finish().length, 0);
});
