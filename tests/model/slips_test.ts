import assert from "node:assert/strict";
import { encode, Parameters, validate } from "../../mod.ts";
import {
  extended,
  model,
  param,
  refusal,
  SCHEMA,
  told,
  years,
} from "./models.ts";

const sample = () => extended({ a: param("float", years([1, 2])) });

Deno.test("an array of one cell serves as a number, and no other becomes NaN", () => {
  const params = sample();
  assert.equal(Number(params.toArray("a", { y: 2 })) * 3, 6);
  const all = params.toArray("a");
  assert.throws(() => Number(all), /shape \[4\] as one value/);
  assert.throws(
    () => all.mul([1, 2, 3, 4] as never),
    /a number or a ParamArray/,
  );
  assert.equal(`${all}`, "[1, 2, 2, 2]");
});

Deno.test("a parameter is printed with its values, and cannot be assigned to", () => {
  const params = model({ a: param("int", 1) });
  assert.equal(Deno.inspect(params), "Parameters { a: [ { value: 1 } ] }");
  assert.throws(
    () => Object.assign(params, { a: 2 }),
    /change it with adjust\(\)/,
  );
});

Deno.test("a script gets the tidy table, within the state", async () => {
  const params = sample();
  params.setState({ y: [2, 3] });
  const bytes = await encode(params.toTable(), { format: "csv" });
  assert.equal(
    new TextDecoder().decode(bytes),
    "parameter,y,value\na,2,2.0\na,3,2.0\n",
  );
});

Deno.test("the wrong thing in place of a file says what to do", () => {
  const remedy = /Read a file with await load\(\)/;
  assert.throws(() => sample().adjust(Promise.resolve({})), remedy);
  assert.throws(() => extended({}, { indexRates: "rates.csv" }), remedy);
  assert.throws(
    () => sample().adjust([{ a: 1 }]),
    /Cannot read a list as an adjustment/,
  );
  assert.throws(
    () => new Parameters({ a: { 2020: 1 } }, { labelToExtend: "year" }),
    /no labels are declared here/,
  );
  const a = param("float", years([1]), {}, { indexed: true });
  const indexRates = [{ y: 1, prices: 1.1, wages: 1.2 }];
  assert.throws(
    () => extended({ a }, { indexRates, usesExtendFunc: true }),
    /needs a dialect/,
  );
});

Deno.test("a label that is near none is answered with all of them", () => {
  assert.deepEqual(refusal(sample(), { a: [{ period: 1, value: 1 }] }), [
    "Unknown field: period. Expected one of y, m, value",
  ]);
  for (
    const slip of [
      () => sample().get("a", { period: 1 }),
      () => sample().sel("a").eq({ period: 1 }),
      () => sample().extend({ label: "period" }),
    ]
  ) assert.throws(slip, /Expected one of y, m$/);
});

Deno.test("validate takes plain defaults, and refuses a misspelt option", async () => {
  const rules = { a: { range: { max: "default" } } };
  const { errors } = await validate({ a: 2 }, rules, { defaults: { a: 1 } });
  assert.equal(errors[0].message, "a 2 > max 1 default");
  await assert.rejects(
    validate({ a: 2 }, rules, { default: {} } as never),
    /Did you mean defaults/,
  );
});

Deno.test("labels that lack their list do not delete every value", () => {
  const params = sample();
  assert.throws(
    () => params.delete({ a: { y: 1 } }),
    /Value objects go in a list/,
  );
  assert.throws(() => params.delete({ a: [1] }), /Not a valid number/);
  assert.equal(params.get("a").length, 4);
  params.delete({ a: null });
  assert.deepEqual(params.get("a"), []);
});

Deno.test("a lone year in place of labels is refused, and not ignored", () => {
  const [params, year] = [sample(), 2 as never];
  for (
    const slip of [
      () => params.setState(year),
      () => params.get("a", year),
      () => params.toArray("a", year),
      () => params.sel("a").eq(year),
    ]
  ) assert.throws(slip, /Cannot read 2 as labels/);
});

Deno.test("rates or an extendFunc are used once given, and its results are checked", () => {
  const a = param("float", years([1]), {}, { indexed: true });
  const grown = (options: object) =>
    extended({ a }, options).toArray("a").toJSON();
  assert.deepEqual(grown({ indexRates: () => 1 }), [1, 2, 4, 8]);
  assert.deepEqual(grown({ indexRates: () => 1, usesExtendFunc: false }), [
    1,
    1,
    1,
    1,
  ]);
  assert.deepEqual(grown({ extendFunc: (x: number) => (x + 1).toFixed(2) }), [
    1,
    2,
    3,
    4,
  ]);
  assert.throws(() => grown({ extendFunc() {} }), /what extendFunc gave for a/);
});

Deno.test("a value that nests too little is shown the form that it needs", () => {
  const params = model({
    a: param("float", [{ value: [[1]] }], {}, { number_dims: 2 }),
  });
  for (const a of [0.25, [0.25]]) {
    assert.deepEqual(refusal(params, { a }), [
      "Not a valid list. Expected the form [[0.25]], as number_dims is 2.",
    ]);
  }
  assert.deepEqual(refusal(params, { a: [["x"]] }), ["Not a valid number: x."]);
});

Deno.test("a dialect's model that is opened without it gets a warning", () => {
  const schema = {
    labels: { year: SCHEMA.labels.y },
    additional_members: { compatible_data: { type: "compatible_data" } },
  };
  const a = param("float", [{ year: 1, value: 1 }]);
  const open = (options = {}) =>
    told(new Parameters({ schema, a }, options).report);
  assert.match(open(), /no value carries forward.*--dialect taxcalc/);
  assert.equal(open({ dialect: "taxcalc" }), "");
  assert.equal(open({ labelToExtend: "year" }), "");
  assert.equal(open({ labelToExtend: null }), "");
});

Deno.test("options that do not fit the model say so", () => {
  const a = param("int", 1);
  assert.throws(
    () => model({ a }, { dialect: "taxcalc" }),
    /the taxcalc dialect does not fit this model/,
  );
  const wide = (params: Parameters) => () => params.toTable({ wide: true });
  assert.throws(wide(model({ a })), /no labels to put across/);
  assert.throws(wide(model({ a: param("int", years([1])) })), /--extend/);
});
