import assert from "node:assert/strict";
import { checkDefaultsEdit } from "../../lib/model/defaults_file.ts";
import { Param } from "../../mod.ts";
import {
  cells,
  extended,
  model,
  param,
  range,
  SCHEMA,
  told,
  years,
} from "./models.ts";

const both = (y: number, s: number, j: number) => [
  { y, m: "s", value: s },
  { y, m: "j", value: j },
];

Deno.test("a label that is dropped is told, unless all of its values agree", () => {
  const params = extended({ a: param("float", years([1])) });
  assert.match(told(params.adjust({ a: both(2, 3, 5) })), /for every m$/);
  assert.deepEqual(cells(params), [1, 5, 5, 5]);
  assert.match(told(params.adjust({ a: both(2, 3, 5).slice(1) })), /every m$/);
  assert.match(told(params.delete({ a: [{ y: 2, m: "s" }] })), /every m$/);
  assert.equal(told(params.adjust({ a: both(2, 3, 3) })), "");
});

Deno.test("a label that is gained is told, unless nothing else changes by it", () => {
  const after = (a: object[], open = extended) =>
    told(open({ a: param("float", 10) }).adjust({ a }));
  assert.match(after([{ y: 3, value: 9 }]), /every earlier y too.* for y 1$/);
  assert.match(after([{ y: 3, value: 9 }], model), /replaces none/);
  assert.match(after([{ y: 1, m: "s", value: 9 }]), /for any other m$/);
  assert.equal(after(years([10, , 9])), "");
  assert.equal(after([{ y: 3, value: 10 }]), "");
  assert.equal(after([{ value: null }, { m: "s", value: 9 }], model), "");
});

Deno.test("a value that a later one covers is told", () => {
  for (const open of [model, extended]) {
    const after = (a: object[]) =>
      told(open({ a: param("float", both(1, 1, 2)) }).adjust({ a }));
    const [one, all] = [{ y: 1, m: "s", value: 3 }, { y: 1, value: 4 }];
    assert.match(after([one, all]), /^a\[m=s, y=1\] 3.0 has no effect/);
    assert.equal(after([all, one]), "");
    assert.equal(after([{ ...one, value: 4 }, all]), "");
  }
});

Deno.test("lists that make no array, and an empty one, are told", () => {
  const after = (old: unknown, a: unknown, number_dims = 2) =>
    told(model({ a: param("float", old, {}, { number_dims }) }).adjust({ a }));
  const square = [[1, 2], [3, 4]];
  assert.match(after(square, [[1, 2], [3]]), /lists of 2 and 1 items/);
  assert.match(after([square], [square, [[1], [2]]], 3), /lists of 2 and 1/);
  assert.match(after(square, [[1, 2], null]), /holds a null/);
  assert.match(after([1], [1, null], 1), /holds a null/);
  assert.match(after(square, []), /stays as it is/);
  assert.equal(after(square, [[1, 2, 3]]), "");
  assert.equal(after([[1], [2, 3]], [[1, 2], [3]]), "");
});

Deno.test("an edit to a defaults file is told only the problems that it brought", async () => {
  const file = Param.from({
    schema: SCHEMA,
    low: param("float", 1.5, range(0, "high")),
    high: param("float", 2.5),
    faulty: param("float", 9.5, range(0, 1)),
    a: param("float", [{ y: 1, value: 1.5, _auto: true }]),
  });
  const edited = async (path: string, value: number, before = file) => {
    const after = before.clone();
    after.at(path).value = value;
    const issues = await checkDefaultsEdit(before, after);
    return issues.map(({ level, message }) => `${level} ${message}`).join();
  };
  assert.equal(await edited("low.value", 2), "");
  assert.equal(await edited("faulty.value", 0.5), "");
  assert.equal(await edited("high.value", 1), "warn low 1.5 > max 1.0 high");
  assert.match(await edited("a.value[0].y", 7), /^warn .*7 > max 4/);
  assert.match(await edited("a.value[0].value", 2), /^warn a is marked _auto/);
  const other = Param.from({ gain: { type: "int", value: 1.5 } });
  assert.equal(await edited("gain.value", 2.5, other), "");
});
