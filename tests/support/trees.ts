import * as fc from "fast-check";
import { hash40, Param } from "../../mod.ts";

/** Settings that make a property test repeatable and quick. */
export const seeded = (numRuns = 200) => ({ seed: 20261220, numRuns });

const NAMES = ["a", "b", "c", "id", "name", "weight", "speed", "x", "y", "z"];
const whole = (min: number, max: number) => fc.integer({ min, max });

/** Scalars of the types that prc has. */
export const prcScalar: fc.Arbitrary<Param> = fc.oneof(
  fc.boolean().map(Param.bool),
  whole(-128, 127).map(Param.i8),
  whole(0, 255).map(Param.u8),
  whole(-32768, 32767).map(Param.i16),
  whole(0, 65535).map(Param.u16),
  whole(-(2 ** 31), 2 ** 31 - 1).map(Param.i32),
  whole(0, 2 ** 32 - 1).map(Param.u32),
  fc.float().map(Param.f32),
  fc.oneof(fc.constantFrom(...NAMES), whole(0, 2 ** 40 - 1)).map(Param.hash),
  fc.string({ unit: "grapheme", maxLength: 6 }).map(Param.str),
);

/** Scalars of the types that JSON has. */
export const jsonScalar: fc.Arbitrary<Param> = fc.oneof(
  fc.boolean().map(Param.bool),
  fc.oneof(whole(-9, 9), fc.bigInt()).map(Param.int),
  fc.double().map(Param.f64),
  fc.string({ unit: "binary", maxLength: 6 }).map(Param.str),
  fc.constant(0).map(Param.null),
);

/** Scalars of every type. */
export const anyScalar: fc.Arbitrary<Param> = fc.oneof(
  { arbitrary: prcScalar, weight: 4 },
  { arbitrary: jsonScalar, weight: 3 },
  fc.date({ min: new Date(0), max: new Date(4e12), noInvalidDate: true })
    .map((date) => Param.date(date.toISOString().slice(0, 10))),
  fc.date({ noInvalidDate: true }).map(Param.datetime),
  fc.tuple(fc.double(), fc.constantFrom("", "GHz", "mV / s"))
    .map(([value, unit]) => Param.quantity(value, unit)),
);

const hashKey = fc.constantFrom(...NAMES).map(hash40);
const textKey = fc.constantFrom(
  ...NAMES,
  "",
  "a.b",
  "10",
  "2",
  "__proto__",
  '"',
  "é ü",
  "*",
  "#1",
);

function structs(
  scalar: fc.Arbitrary<Param>,
  key: fc.Arbitrary<string | number>,
): fc.Arbitrary<Param> {
  const size = { maxLength: 5 };
  return fc.letrec<Record<string, Param>>((tie) => ({
    node: fc.oneof({ maxDepth: 3 }, scalar, scalar, tie("list"), tie("struct")),
    list: fc.array(tie("node"), size).map((items) =>
      Param.list(items.map((n) => n.clone()))
    ),
    struct: fc.array(fc.tuple(key, tie("node")), size)
      .map((pairs) => Param.struct(pairs.map(([k, n]) => [k, n.clone()]))),
  })).struct;
}

/** Structs, with repeated keys and mixed lists. Clone one before editing it. */
export const prcTree = structs(prcScalar, hashKey);
export const jsonTree = structs(jsonScalar, textKey);
export const anyTree = fc.oneof(
  structs(anyScalar, textKey),
  structs(anyScalar, hashKey),
);

/** A node and everything in it, parents first. */
export function allNodes(node: Param, found: Param[] = []): Param[] {
  found.push(node);
  if (node.type === "list" || node.type === "struct") {
    for (const child of node) allNodes(child, found);
  }
  return found;
}

/** Functions that make up to six edits of every kind to a tree, in place. */
export function edits(scalar: fc.Arbitrary<Param>, tree: fc.Arbitrary<Param>) {
  const edit = fc.tuple(
    fc.nat(),
    fc.nat(5),
    fc.nat(),
    fc.oneof(scalar, scalar, tree),
  );
  return fc.array(edit, { maxLength: 6 }).map((steps) =>
    Object.assign((root: Param) => {
      for (const [pick, kind, at, fresh] of steps) {
        const nodes = allNodes(root);
        const node = nodes[pick % nodes.length];
        const { parent } = node;
        if (kind === 0 && parent) node.remove();
        else if (kind === 1 && parent) node.become(fresh);
        else if (kind === 2 && parent) {
          parent.move(at % parent.length, pick % parent.length);
        } else if (node.type === "list") {
          node.insert(at % (node.length + 1), fresh.clone());
        } else if (node.type === "struct") {
          node.add(
            NAMES[at % NAMES.length],
            fresh.clone(),
            at % (node.length + 1),
          );
        } else if (node.type === "bool") node.value = !node.value;
        else if (node.type === "str" || node.type === "hash") {
          node.value = NAMES[at % NAMES.length];
        } else if (typeof node.value === "number") node.value = at % 100;
      }
    }, { [fc.toStringMethod]: () => Deno.inspect(steps, { depth: 9 }) })
  );
}
