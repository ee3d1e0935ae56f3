import assert from "node:assert/strict";
import * as fc from "fast-check";
import {
  decode,
  encode,
  ParamArray,
  ParamError,
  Parameters,
  Registry,
  type ValidationError,
} from "../../mod.ts";
import validators from "../../plugins/validators/mod.ts";
import {
  cells,
  extended,
  json,
  model,
  param,
  range,
  refusal,
  SCHEMA,
  years,
} from "./models.ts";

const grid = () => ({
  a: param("float", [
    ...years([1, 2, 3, 4], { m: "s" }),
    ...years([5, 6, 7, 8], { m: "j" }),
  ]),
  b: param("int", years([10, 20, 30, 40])),
  c: param("bool", true),
});

Deno.test("queries narrow, combine, and compare choices by their order", () => {
  const a = model(grid()).sel("a");
  const values = (found: typeof a) => found.column("value").join(" ");
  assert.equal(values(a.eq({ y: 1, m: "j" })), "5");
  assert.equal(values(a.gt({ m: "s" }).lte({ y: 2 })), "5 6");
  assert.equal(values(a.isin({ y: [1, 4] }).and(a.lt({ value: 5 }))), "1 4");
  assert.equal(values(a.gte({ value: 8 }).or(a.eq({ y: 1 }))), "1 5 8");
  assert.equal(values(a.ne({ y: [1, 2, 3] })), "4 8");
  assert.equal(a.gt({ y: -100 }).length, 8);
  assert.equal(
    values(a.slice(0, 3).delete(0, -1).add([{ y: 1, value: "9" }])),
    "5 9",
  );
  assert.deepEqual(a.labels, ["y", "m"]);
  const params = model(grid());
  assert.deepEqual(
    ["Eq", "Ne", "Gt", "Gte", "Lt", "Lte"].map((op) =>
      params[`select${op}` as "selectEq"]("b", { y: 2 }).length
    ),
    [1, 3, 2, 3, 1, 2],
  );
  assert.throws(() => a.eq({ m: "jj" }), /Did you mean j\?/);
  assert.throws(() => a.eq({ yy: 1 }), /not a valid label/);
  assert.throws(() => a.isel(8), /there are 8/);
});

Deno.test("a query that is not strict keeps what lacks the label", () => {
  const params = model(grid());
  const mixed = params.sel([{ y: 1, value: 1 }, { value: 2 }]);
  assert.deepEqual([
    mixed.eq({ y: 2 }).length,
    mixed.eq({ y: 2 }, { strict: false }).length,
  ], [0, 1]);
  assert.deepEqual(mixed.missing("y").toJSON(), [{ value: 2 }]);
  assert.throws(
    () => params.sel("aa"),
    /Unknown parameter: aa\. Did you mean a\?/,
  );
});

Deno.test("the state adds up, orders arrays, and narrows the dump", () => {
  const params = model(grid(), { arrayFirst: true });
  params.setState({ y: [3, 1] });
  params.setState({ m: "j" });
  assert.deepEqual(params.viewState(), { y: [3, 1], m: ["j"] });
  assert.deepEqual([(params.a as ParamArray).toJSON(), params.c], [
    [[7], [5]],
    true,
  ]);
  assert.deepEqual(params.dump().b.value, years([10, undefined, 30]));
  assert.equal(params.dump({ useState: false }).b.value.length, 4);
  assert.deepEqual(
    Object.keys(params.specification({ useState: false, labels: { y: [] } })),
    ["c"],
  );
  assert.equal(params.specification({ metaData: true }).b.title, "T");
  assert.throws(
    () => params.setState({ y: 9, z: 1 }),
    /y 9 > max 4\n.*z is not a valid label/,
  );
  assert.deepEqual([...params], Object.keys(params.toDict()));
});

Deno.test("arrays are typed, and pair their axes by label", () => {
  const params = model({
    ...grid(),
    m: param("int", [{ m: "s", value: 1 }, { m: "j", value: -1 }]),
    s: param("str", years([..."wxyz"])),
  });
  const [a, b, m] = ["a", "b", "m"].map((name) => params.toArray(name));
  assert.deepEqual([a.shape, a.axes[1], a.at(-1, 0)], [[4, 2], {
    label: "m",
    values: ["s", "j"],
  }, 4]);
  assert.deepEqual(b.sub(a).toJSON(), [[9, 5], [18, 14], [27, 23], [36, 32]]);
  assert.equal(a.mul(m).add(1).div(2).sum(), -4);
  assert.deepEqual(
    a.mul(new ParamArray(new Float64Array([0, 1]))).toJSON()![3],
    [0, 8],
  );
  assert.deepEqual(params.toArray("c").data, new Uint8Array([1]));
  assert.throws(() => b.mul(m), /\[y: 4\] and \[m: 2\]/);
  assert.throws(() => params.toArray("s").add(1), /array of numbers/);
  assert.throws(() => a.at(0), /shape \[4, 2\]/);
  params.adjust({ a: a.mul(2) });
  params.adjust({ b: params.fromArray("b", [1, 2], { y: [4, 1] }) });
  assert.deepEqual([cells(params)![0], cells(params, "b")], [[2, 10], [
    2,
    20,
    30,
    1,
  ]]);
  assert.throws(
    () => params.fromArray("a", [1, 2]),
    /shape \[4, 2\], not one of \[2\]/,
  );
});

Deno.test("what cannot be an array says why", () => {
  const array = (value: unknown, number_dims = 0) => () =>
    model({ a: param("int", value, {}, { number_dims }) }).toArray("a");
  assert.throws(array(years([1, 2, 3])), /Missing combinations: \[y=4\]/);
  assert.throws(
    array([{ y: 1, value: 1 }, { m: "s", value: 1 }]),
    /added or omitted/,
  );
  assert.throws(array([[1], [1, 2]], 2), /differ in length/);
  assert.throws(array(years([[1], [1], [1], [1]]), 1), /also have labels/);
  assert.deepEqual(array([[1, 2], [3, 4]], 2)().shape, [2, 2]);
});

Deno.test("a model comes back whole from its tree, through JSON too", async () => {
  const params = extended({
    a: param("float", years([1, undefined, 3]), { range: { max: 9.5 } }, {
      indexed: true,
    }),
    d: param("date", "2020-4-1"),
  }, {
    usesExtendFunc: true,
    indexRates: { 1: 1, 2: 1, 3: 1 },
    initialState: { y: 2 },
    arrayFirst: true,
  });
  const copy = new Parameters(
    await decode(await encode(params, { format: "json" }), { format: "json" }),
  );
  assert.ok(copy.toTree().equals(params.toTree(), { ordered: true }));
  assert.deepEqual([copy.operators, copy.viewState()], [params.operators, {
    y: [2],
  }]);
  copy.clearState();
  copy.adjust({ a: years([2]) }, { clobber: false });
  assert.deepEqual(cells(copy), [2, 4, 3, 6]);
  assert.equal(params.toTree().at("a.value[0].value").type, "f64");
});

Deno.test("a parameter may have the name of a method, or of a prototype", async () => {
  const one = JSON.stringify(param("int", 1));
  const params = new Parameters(
    await json(`{"dump": ${one}, "__proto__": ${one}, "constructor": ${one}}`),
  );
  params.adjust(await json(`{"__proto__": 2}`));
  assert.deepEqual([params.attribute("dump"), params.get("__proto__")], [[{
    value: 1,
  }], [{ value: 2 }]]);
  assert.deepEqual(Object.keys(params.dump()), [
    "schema",
    "dump",
    "__proto__",
    "constructor",
  ]);
  assert.deepEqual(refusal(params, { toString: 1 }), [
    "Unknown field: toString",
  ]);
});

Deno.test("all that is wrong with defaults is reported at once", async () => {
  const defaults = await json(
    `{"schema": ${JSON.stringify(SCHEMA)},
    "a": {"type": "int", "value": 1},
    "b": {"title": "", "type": "flaot", "value": 1},
    "c": {"title": "", "type": "int", "value": 1, "note": ""},
    "d": {"title": "", "type": "int", "value": [{"y": 9, "value": 1}]},
    "e": {"title": "", "type": "int", "value": 1, "validators": {"range": {"max": "dd"}}},
    "f": 3}`,
    "d.json",
  );
  assert.throws(() => new Parameters(defaults), (error: ValidationError) => {
    assert.deepEqual(error.issues.map((issue) => issue.line), [
      2,
      3,
      4,
      5,
      6,
      7,
    ]);
    assert.match(
      error.message,
      /field: title[^]*mean float\?[^]*mean notes\?[^]*y 9 > max 4[^]*'dd' is not a specified parameter\. Did you mean d\?/,
    );
    return true;
  });
});

Deno.test("a member of an unknown type is kept unchecked, with a warning", () => {
  const params = new Parameters({
    schema: {
      additional_members: {
        links: { type: "url_map" },
        since: { type: "int" },
      },
    },
    a: param("int", 1, {}, { links: { any: ["thing"] }, since: "2020" }),
  });
  assert.match(
    params.warnings.schema[0],
    /url_map, so links is kept unchecked/,
  );
  assert.deepEqual([params.dump().a.links, params.dump().a.since], [{
    any: ["thing"],
  }, 2020]);
});

Deno.test("a third party adds a type, a validator and a dialect", () => {
  const sizes = ["S", "M", "L"];
  const registry = new Registry([validators, {
    name: "shop",
    types: [{
      name: "size",
      grid: sizes,
      compare: (a, b) => sizes.indexOf(`${a}`) - sizes.indexOf(`${b}`),
      parse(input) {
        if (sizes.includes(`${input}`.toUpperCase())) {
          return `${input}`.toUpperCase();
        }
        throw new Error(`No such size: ${input}`);
      },
    }],
    validators: [{
      name: "even",
      compile: () => (n, { name, labels }) =>
        +n! % 2 ? `${name}${labels} is odd` : undefined,
    }],
    dialects: [{
      name: "plus",
      open: () => ({
        apply(input, draft) {
          for (const [name, more] of Object.entries(input)) {
            draft.write(
              name,
              draft.values(name).map((old) => ({
                ...old,
                value: +old.value! + +more!,
              })),
            );
          }
        },
      }),
    }],
  }]);
  const defaults = {
    schema: { labels: { size: { type: "size" } } },
    a: param("int", [{ size: "m", value: 2 }], { even: {} }),
    top: param("size", "l"),
  };
  const params = new Parameters(defaults, { registry, labelToExtend: "size" });
  assert.deepEqual(
    refusal(params, { top: "XL", a: [{ size: "l", value: 3 }] }),
    ["No such size: XL", "a[size=L] is odd"],
  );
  assert.equal(params.sel("top").gt({ value: "m" }).length, 1);
  const plus = new Parameters(defaults, { registry, dialect: "plus" });
  assert.deepEqual([refusal(plus, { a: 1 }), refusal(plus, { a: 2 })], [[
    "a[size=M] is odd",
  ], []]);
  assert.equal(plus.get("a")[0].value, 4);
});

Deno.test("damaged defaults or adjustments give only our own errors", () => {
  const when = {
    when: {
      param: "c",
      is: true,
      then: range(0, 99),
      otherwise: { choice: { choices: [1] } },
    },
  };
  const sound = {
    defaults: {
      schema: {
        labels: {
          ...SCHEMA.labels,
          d: {
            type: "date",
            validators: range("2020-01-01", "2020-01-03", { days: 1 }),
          },
        },
        additional_members: { k: { type: "int", number_dims: 1 } },
        operators: { label_to_extend: "y", uses_extend_func: true },
        optional: {},
        paramkit: {
          index_rates: { 1: 0, 2: 0, 3: 0 },
          state: { y: [1] },
          dialect_options: {},
        },
      },
      a: param("float", years([1], { m: "s" }), range(0, "b"), {
        indexed: true,
        indexable: undefined,
        k: [1],
        order: { dim_order: ["y"], value_order: { y: [1] } },
      }),
      b: param("int", years([5]), when),
      c: param("bool", true),
      v: param("float", [[1]], range(0, 1), { number_dims: 2 }),
    },
    adjustment: { a: [{ y: 2, m: "s", value: 2 }], c: true, v: [[0]] },
  };
  const spots = (node: unknown, keys: string[] = []): string[][] =>
    Object.entries(typeof node === "object" ? node ?? {} : {}).flatMap((
      [key, child],
    ) => [[...keys, key], ...spots(child, [...keys, key])]);
  const junk = fc.oneof(
    fc.constantFrom(
      null,
      "a",
      "y",
      "default",
      "date",
      -1,
      1.5,
      NaN,
      [],
      {},
      [null],
      [{}],
      true,
    ),
    fc.jsonValue({ maxDepth: 2 }),
  );
  const run = ({ defaults, adjustment }: typeof sound) => {
    const params = new Parameters(defaults);
    params.adjust(adjustment, { raiseErrors: false });
    params.validate(undefined, { raiseErrors: false });
    new Parameters(params.toTree());
    for (const name of params) params.toArray(name);
  };
  const fresh = () => JSON.parse(JSON.stringify(sound));
  run(fresh());
  fc.assert(
    fc.property(fc.constantFrom(...spots(fresh())), junk, (keys, value) => {
      const input = fresh();
      keys.slice(0, -1).reduce((node, key) => node[key], input)[keys.at(-1)!] =
        value;
      try {
        run(input);
      } catch (error) {
        assert.ok(
          error instanceof ParamError && error.name !== "PluginError",
          error as Error,
        );
      }
    }),
    { seed: 1, numRuns: Number(Deno.env.get("PARAMKIT_CASES") ?? 1500) },
  );
});
