import assert from "node:assert/strict";
import { Parameters, ValidationError } from "../../mod.ts";
import {
  cells,
  extended,
  json,
  model,
  param,
  range,
  refusal,
  years,
} from "./models.ts";

const _ = undefined;
const pair = () => ({
  a: param("int", years([1, 1, 1, 1]), range(0, "b")),
  b: param("int", years([5, 5, 5, 5])),
});

Deno.test("values are read in their types as ParamTools reads them", () => {
  const start = { int: 0, float: 0, bool: true, str: "", date: "2020-01-01" };
  const params = model(
    Object.fromEntries(
      Object.entries(start).map(([type, value]) => [type, param(type, value)]),
    ),
  );
  const read = (type: string, value: unknown) => {
    const { ok, adjustment } = params.adjust({ [type]: value }, {
      raiseErrors: false,
    });
    return ok ? String(adjustment[type][0].value) : "no";
  };
  const all = (type: string, ...values: unknown[]) =>
    values.map((value) => read(type, value)).join(" ");
  assert.equal(
    all("int", 3, 1.5, "2", true, 2n ** 62n, 2n ** 63n),
    "3 no no no 4611686018427387904 no",
  );
  assert.equal(
    all("float", " 2 ", "1_0", "-inf", "1e3", true, "", "0x10", [1]),
    "2 10 -Infinity 1000 no no no no",
  );
  assert.equal(
    all("bool", 0, 1, "yes", "off", "F", 2, ""),
    "false true true false false no no",
  );
  assert.equal(all("str", "x", 1), "x no");
  assert.equal(
    all(
      "date",
      "20200102",
      "2020-W01-1",
      "2020-4-01",
      "2020/4/1",
      new Date("2020-04-01"),
      "2020-02-30",
      "03/04/2026",
      20200102,
    ),
    "2020-01-02 2019-12-30 2020-04-01 2020-04-01 2020-04-01 no no no",
  );
});

Deno.test("2.0 in a file is not an integer, and a bound keeps its spelling", async () => {
  const params = new Parameters(
    await json(`{"n": {"title": "", "type": "int", "value": 1},
    "x": {"title": "", "type": "float", "value": 1, "validators": {"range": {"max": 1.0}}}}`),
  );
  assert.deepEqual(refusal(params, await json(`{"n": 2.0, "x": 2}`)), [
    "Not a valid integer: 2.0.",
    "x 2.0 > max 1.0 ",
  ]);
});

Deno.test("a label of 1.9 or null is refused, and text for a number is not", () => {
  const params = model(pair());
  assert.deepEqual(
    refusal(params, {
      a: [1.9, null, 5].map((y) => ({ y, value: 2 })),
      b: [{ m: "ss", value: 5 }, { yy: 1, value: 5 }, { y: 1 }, 4],
    }),
    [
      "Not a valid integer: 1.9.",
      "Not a valid label: None.",
      "y 5 > max 4",
      `m "ss" must be in list of choices s, j. Did you mean s?`,
      "Unknown field: yy. Did you mean y?",
      "Missing data for required field: value.",
      "Not a valid value object: 4.",
    ],
  );
  params.adjust({ a: [{ y: "2", value: 2 }] });
  assert.deepEqual(cells(params), [1, 2, 1, 1]);
});

Deno.test("NaN fails a range, alone or in a list", () => {
  const params = model({
    x: param("float", 1, range(0, 2)),
    v: param("float", [1], range(0, 2), { number_dims: 1 }),
  });
  assert.deepEqual(refusal(params, { x: "NaN", v: [1, NaN] }), [
    "x nan cannot be compared with min 0 ",
    "v [1.0, nan] cannot be compared with min 0 ",
  ]);
});

Deno.test("value objects merge one at a time", () => {
  const params = model({
    a: param("int", [
      ...years([1, 2], { m: "s" }),
      ...years([3, 4], { m: "j" }),
    ]),
    b: param("int", years([1])),
  });
  const values = (name: string) => params.sel(name).column("value");
  params.adjust({
    a: [{ y: 1, value: 9 }, { y: 1, m: "j", value: 8 }, {
      y: 2,
      m: "s",
      value: null,
    }],
  });
  assert.deepEqual(values("a"), [9, 8, 4]);
  params.adjust({ b: [{ y: 1, m: "j", value: 7 }, { y: 3, value: 6 }], a: [] });
  assert.deepEqual(params.b, years([7, _, 6]));
  params.delete({ a: params.sel("a").eq({ m: "j" }), b: [{ y: 3 }] });
  assert.deepEqual([values("a"), values("b")], [[9], [7]]);
  params.adjust({ a: null });
  assert.deepEqual(params.a, []);
});

Deno.test("every problem is reported at once, with its file, line and path", async () => {
  const adjustment = await json(
    `{\n"aa": 1,\n"zz": 1,\n"b": "x",\n"a": [\n{"y": 1, "value": -1}]}`,
    "r.json",
  );
  assert.throws(() => model(pair()).adjust(adjustment), {
    name: "ValidationError",
    message: `Found 4 problems:
  r.json:2:7: Unknown field: aa. Did you mean a?
  r.json:3:7: Unknown field: zz
  r.json:4:6: b: Not a valid integer: x.
  r.json:6:19: a[0].value: a[y=1] -1 < min 0`,
  });
});

Deno.test("a duplicate key or value object is an error, or a warning if it agrees", async () => {
  const params = model(pair());
  const twice = (value: number) => ({
    a: [{ y: 1, value: 2 }, { y: "1", value }],
  });
  assert.match(
    refusal(params, twice(3))[0],
    /Duplicate value object: a\[y=1\] .* another value/,
  );
  assert.match(
    params.adjust(twice(2)).warnings[0].message,
    /Duplicate value object/,
  );
  assert.equal(
    refusal(
      params,
      await json(`{"a": 1,\n"a": 2, "b": [{"y": 1, "y": 2, "value": 5}]}`),
    ).length,
    2,
  );
  assert.match(
    params.adjust(await json(`{"a": 1,\n"a": 1}`)).warnings[0].message,
    /Duplicate key: a .* line 1/,
  );
  assert.throws(
    () => model({ a: param("int", twice(3).a) }),
    /Duplicate value object/,
  );
});

Deno.test("a refusal changes nothing, and does not spoil the next adjustment", () => {
  const params = extended(pair(), { arrayFirst: true });
  const before = params.toTree();
  assert.throws(
    () => params.adjust({ b: 7, a: years([_, 8]) }),
    ValidationError,
  );
  assert.ok(params.toTree().equals(before));
  params.adjust({ a: years([_, 3]) });
  assert.deepEqual([params.errors, cells(params)], [{}, [1, 3, 3, 3]]);
});

Deno.test("a bound between parameters holds whichever of them is adjusted", async () => {
  const params = model(pair());
  const { errors } = params.adjust(
    await json(`{"b": [\n{"y": 2, "value": 0}]}`, "r.json"),
    { raiseErrors: false },
  );
  assert.deepEqual(errors.map((e) => [e.file, e.line, e.message]), [[
    "r.json",
    2,
    "a[y=2] 1 > max 0 b[y=2]",
  ]]);
  assert.deepEqual(refusal(params, { a: years([99]), b: years([_, 6]) }), [
    "a[y=1] 99 > max 5 b[y=1]",
  ]);
  assert.deepEqual(refusal(params, { a: 9, b: 9 }), []);
});

Deno.test("a bound may lack labels, and an old fault blocks nothing else", () => {
  const params = model({
    a: param(
      "int",
      [...years([9], { m: "s" }), ...years([_, 1], { m: "j" })],
      range(0, "b"),
    ),
    b: param("int", years([5, 5])),
  });
  assert.deepEqual(refusal(params, { b: years([_, 4]) }), []);
  assert.deepEqual(refusal(params, { a: years([_, 6], { m: "j" }) }), [
    "a[m=j, y=2] 6 > max 4 b[y=2]",
  ]);
  assert.throws(() => params.validate(), /a\[m=s, y=1\] 9 > max 5/);
});

Deno.test("default means the value before the adjustment", () => {
  const params = model({ a: param("int", 5, { range: { min: "default" } }) });
  params.adjust({ a: 8 });
  assert.deepEqual(refusal(params, { a: 6 }), ["a 6 < min 8 default"]);
  assert.throws(
    () => params.transaction(() => void params.adjust({ a: 6 })),
    /6 < min 8/,
  );
});

Deno.test("when picks a branch, element by element, and guards its switch", () => {
  const when = (name: string) => ({
    when: {
      param: name,
      is: { greater_than: 0 },
      then: range(0, 0),
      otherwise: { choice: { choices: [0, 1], level: "warn" } },
    },
  });
  const list = { number_dims: 1 };
  const params = model({
    a: param("int", 1, when("b")),
    b: param("int", 0),
    v: param("int", [0, 0], when("w"), list),
    w: param("int", [0, 1], {}, list),
  });
  assert.deepEqual(refusal(params, { b: 1 }), [
    "When b is greater than 0, a value is invalid: a 1 > max 0 ",
  ]);
  assert.match(
    params.adjust({ a: 2 }).warnings[0].message,
    /^When b is not greater than 0, a value/,
  );
  assert.deepEqual(refusal(params, { v: [1, 1] }), [
    "When w[index=1] is greater than 0, v[index=1] value is invalid: v 1 > max 0 ",
  ]);
  assert.deepEqual(refusal(params, { v: [0] }), [
    "Shape mismatch between parameters: (2,) (1,)",
  ]);
});

Deno.test("a warning is returned, and blocks only when asked to", () => {
  const soft = { a: param("int", 1, { range: { max: 5, level: "warn" } }) };
  const params = model(soft);
  assert.equal(params.adjust({ a: 6 }).warnings.length, 1);
  assert.deepEqual([params.warnings, cells(params)], [
    { a: ["a 6 > max 5 "] },
    6,
  ]);
  assert.throws(
    () => params.adjust({ a: 7 }, { blockOnWarnings: true }),
    /7 > max 5/,
  );
  assert.equal(cells(params), 6);
  const strict = model(soft, { blockOnWarnings: true });
  assert.equal(strict.adjust({ a: 7 }, { raiseErrors: false }).ok, false);
  strict.adjust({ a: 7 }, { ignoreWarnings: true });
  assert.deepEqual([strict.warnings, cells(strict)], [{}, 7]);
});

Deno.test("validate tries an adjustment without keeping it", () => {
  const params = model(pair());
  assert.ok(params.validate({ a: 2 }).ok);
  assert.equal(
    params.validate({ a: 9 }, { raiseErrors: false }).errors.length,
    4,
  );
  assert.deepEqual(cells(params), [1, 1, 1, 1]);
});

Deno.test("a transaction is checked at its end, and kept or undone whole", async () => {
  const params = model(pair());
  params.transaction(() => {
    params.adjust({ a: 8 });
    params.setState({ y: 1 });
    params.adjust({ b: 9 });
  });
  assert.deepEqual(cells(params), [8, 8, 8, 8]);
  const before = params.toTree();
  assert.throws(
    () => params.transaction((p) => void p.adjust({ a: 10 })),
    ValidationError,
  );
  assert.equal(
    params.transaction((p) => void p.adjust({ b: 1 }), { raiseErrors: false })
      .ok,
    false,
  );
  assert.throws(
    () =>
      params.transaction((p) => void p.adjust({ a: 10 }).ok, {
        deferValidation: false,
      }),
    /a 10 > max 9/,
  );
  await assert.rejects(
    params.transaction(async () => {
      params.transaction((p) => void p.adjust({ a: 20 }));
      await Promise.reject(new RangeError());
    }),
    RangeError,
  );
  assert.ok(params.toTree().equals(before));
  assert.equal(refusal(params, { a: 10 }).length, 4);
});

Deno.test("what is handed in or out shares nothing with the model", () => {
  const value = [1, 2];
  const params = model({ a: param("float", value, {}, { number_dims: 1 }) });
  value[0] = 9;
  (params.get("a")[0].value as number[])[0] = 9;
  params.toArray("a").data[0] = 9;
  (params.adjust({ a: new Float64Array([1, 3]) }).adjustment.a[0]
    .value as number[])[0] = 9;
  assert.deepEqual(cells(params), [1, 3]);
});

Deno.test("a misspelt option or a file's name is refused with the remedy", () => {
  assert.throws(
    () => model(pair(), { label_to_extend: "y" } as never),
    /Did you mean labelToExtend\?/,
  );
  assert.throws(
    () => model(pair()).adjust({}, { raise_errors: false } as never),
    /Did you mean raiseErrors\?/,
  );
  assert.match(refusal(model(pair()), { a: { 2026: 1 } })[0], /need a dialect/);
  assert.match(
    refusal(model(pair()), { a: { y: 1, value: 1 } })[0],
    /go in a list/,
  );
  assert.throws(() => new Parameters("defaults.json"), /await load\(\)/);
});
