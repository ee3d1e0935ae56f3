import assert from "node:assert/strict";
import { rounder } from "../../lib/diff/rounding.ts";
import { Param } from "../../mod.ts";

Deno.test("a rounded number shows no false digit", () => {
  const nodes = [3246.2616, 5662.122, -999.96001, 78].map((n) => Param.f64(n));
  assert.deepEqual(nodes.map(rounder(nodes)), [
    "3246",
    "5662",
    "-1000",
    "78.0",
  ]);
});
