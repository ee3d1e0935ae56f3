import * as fc from "fast-check";
import {
  type Change,
  decode,
  diff,
  encode,
  Param,
  toPatch,
} from "../../mod.ts";
import { anyScalar, anyTree, edits } from "../support/trees.ts";

export const listed = (...args: Parameters<typeof diff>) =>
  diff(...args).map(({ kind, path }) => `${kind} ${path}`);

/** A diff, by way of its file. */
export async function stored(changes: Change[]) {
  return await decode(await encode(toPatch(changes), { format: "json" }));
}

export function edited(base: Param, edit: (copy: Param) => unknown) {
  const copy = base.clone();
  edit(copy);
  return copy;
}

export const racer = (name: string, weight = 70, jumps = 2) => ({
  kind: Param.hash(name),
  weight: Param.f32(weight),
  jumps: Param.u8(jumps),
});

const small = fc.nat(3);
const row = fc.oneof(
  fc.record({ id: fc.nat(9), x: small, y: fc.array(small, { maxLength: 4 }) }),
  fc.record({
    name: fc.constantFrom("a", "b", "c", "d]", " e").map(Param.hash),
    x: small,
  }),
  fc.record({
    year: small,
    status: fc.constantFrom("one", "a, b"),
    value: small,
  }),
);

/** Lists in which rows and numbers often repeat, which is hard on matching. */
export const table = fc.record({
  rows: fc.array(row, { maxLength: 8 }),
  keyed: fc.uniqueArray(fc.record({ id: fc.nat(9), x: small }), {
    selector: (r) => r.id,
  }),
  numbers: fc.array(small, { maxLength: 12 }),
}).map((plain) => Param.from(plain).clone());

export const anyBase = fc.oneof(anyTree, table);
export const anyEdit = edits(anyScalar, anyTree);

/** Two trees: unrelated, or one an edit of the other. */
export const pair: fc.Arbitrary<Param[]> = fc.oneof(
  fc.tuple(anyTree, anyTree),
  fc.tuple(table, table),
  fc.tuple(anyScalar, anyBase),
  {
    weight: 3,
    arbitrary: fc.tuple(anyBase, anyEdit).map((
      [a, edit],
    ) => [a, edited(a, edit)]),
  },
);
