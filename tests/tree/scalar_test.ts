import assert from "node:assert/strict";
import * as fc from "fast-check";
import {
  hash40,
  hashLabel,
  Param,
  Quantity,
  toHash,
  ValueError,
} from "../../mod.ts";
import { makeScalar, parseValue } from "../../lib/plugin/mod.ts";
import { anyScalar, seeded } from "../support/trees.ts";

Deno.test("each integer type takes exactly its range", () => {
  const ranges = {
    i8: [-128, 127],
    u8: [0, 255],
    i16: [-32768, 32767],
    u16: [0, 65535],
    i32: [-2147483648, 2147483647],
    u32: [0, 4294967295],
  };
  for (const [type, [min, max]] of Object.entries(ranges)) {
    const node = Param[type](min);
    node.value = max;
    for (
      const bad of [
        min - 1,
        max + 1,
        0.5,
        NaN,
        Infinity,
        "1",
        true,
        null,
        undefined,
      ]
    ) {
      assert.throws(() => node.value = bad, ValueError, `${type} took ${bad}`);
      assert.throws(() => Param[type](bad), ValueError);
    }
    assert.deepEqual([node.type, node.value], [type, max]);
  }
});

Deno.test("a refusal names the path, the value and what was wanted", () => {
  const root = Param.from({ rows: [{ jumps: Param.i32(2) }] });
  assert.throws(() => root.at("rows[0].jumps").value = 2.5, {
    name: "ValueError",
    message: "Cannot set rows[0].jumps to 2.5: an i32 holds whole numbers",
    path: "rows[0].jumps",
  });
});

Deno.test("an f32 is rounded, prints short, and does not overflow", () => {
  const node = Param.f32(0.1);
  assert.deepEqual([node.value, String(node), node.toJSON()], [
    Math.fround(0.1),
    "0.1",
    0.1,
  ]);
  assert.throws(() => node.value = 1e39, /up to 3.4028235e38/);
  assert.deepEqual([Infinity, -0, 3].map((n) => String(Param.f32(n))), [
    "Infinity",
    "-0.0",
    "3.0",
  ]);
});

Deno.test("an int is exact at any size", () => {
  assert.equal(Param.int(5n).value, 5);
  assert.equal(Param.int(2n ** 70n).value, 2n ** 70n);
  assert.throws(() => Param.int(2 ** 70), /as a bigint/);
  assert.throws(() => makeScalar("f64", 2n ** 70n + 1n), /16 digits/);
});

Deno.test("dates and times take text, and refuse what is not a real one", () => {
  assert.equal(String(Param.date("2020-4-01")), "2020-04-01");
  assert.throws(() => Param.date("2021-02-29"), /YYYY-MM-DD/);
  assert.equal(
    String(Param.datetime("2026-01-01T01:00:00.000001+01:00")),
    "2026-01-01T00:00:00.000001Z",
  );
  assert.throws(() => Param.datetime("2026-01-01T01:00:00"), /with a zone/);
  assert.throws(() => Param.datetime(new Date(NaN)), ValueError);
  assert.throws(() => new Quantity("5", "GHz"), ValueError);
});

Deno.test("hash40 gives the known values, and lowers only A to Z", () => {
  assert.deepEqual(["", "a", "dummy"].map(hash40), [
    0,
    0x01e8b7be43,
    0x054ff4f23f,
  ]);
  assert.equal(hash40("DuMMy"), hash40("dummy"));
  assert.notEqual(hash40("É"), hash40("é"));
  assert.equal(Math.floor(hash40("é".repeat(129)) / 2 ** 32), 2);
});

Deno.test("names, hex and numbers all serve as hashes", () => {
  for (const input of ["dummy", "0x054ff4f23f", "0x54FF4F23F", 0x054ff4f23f]) {
    assert.equal(Param.hash(input).value, hash40("dummy"));
  }
  assert.equal(toHash("0X1"), hash40("0x1"));
  for (const bad of ["0xzz", "0x10000000000", 2 ** 40, -1, 1.5]) {
    assert.throws(() => Param.hash(bad), ValueError);
  }
  assert.equal(hashLabel(255), "0x00000000ff");
});

Deno.test("a scalar's text reads back as the same value", () => {
  fc.assert(
    fc.property(anyScalar, (node) => {
      assert.ok(
        makeScalar(node.type, parseValue(node.type, String(node))).equals(node),
      );
    }),
    seeded(2000),
  );
});

Deno.test("text that is not of the type is refused", () => {
  const cases = [
    ["u8", ""],
    ["u8", "0x10"],
    ["f32", "1,5"],
    ["f64", "1e999"],
    ["bool", "1"],
    ["int", "1.5"],
    ["quantity", "GHz"],
    ["null", ""],
  ];
  for (const [type, text] of cases) {
    assert.throws(() => parseValue(type, text), ValueError, text);
  }
});

Deno.test("a scalar equals a plain value that is the same in its type", () => {
  assert.ok(Param.hash("heron").equals("heron"));
  assert.ok(Param.f32(0.1).equals(0.1));
  assert.ok(!Param.hash("heron").equals("newt"));
  assert.ok(!Param.u8(1).equals("1") && !Param.list().equals(null));
});
