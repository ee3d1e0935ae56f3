// What the READMEs of ParamTools 0.20 and 0.1 show, on data of the same shapes.
import assert from "node:assert/strict";
import {
  type ParamArray,
  Parameters,
  type ValidationError,
} from "../../mod.ts";
import { param, range, refusal } from "./models.ts";

const open = (options = {}) =>
  new Parameters({
    schema: {
      labels: {
        date: {
          type: "date",
          validators: range("2020-01-01", "2021-01-01", { months: 1 }),
        },
      },
    },
    a: param("int", [{ date: "2020-01-01", value: 2 }, {
      date: "2020-10-01",
      value: 8,
    }], range(0, "b")),
    b: param("float", [{ date: "2020-01-01", value: 10.5 }]),
  }, options);

/** Each value object as its month and value, with a star if it was filled in. */
const months = (values) =>
  [...values].map(({ date, value, _auto }) =>
    `${date.month}:${value}${_auto ? "*" : ""}`
  ).join(" ");

Deno.test("0.20: values are read and looked up with sel", () => {
  const values = open().sel("a");
  assert.equal(months(values), "1:2 10:8");
  const result = values.eq({ date: new Temporal.PlainDate(2020, 1, 1) });
  assert.equal(months(result), "1:2");
  assert.equal(result.isel(0).value, 2);
});

Deno.test("0.20: adjust adds a value, updates one, and updates all", () => {
  const params = open();
  params.adjust({ a: [{ date: "2020-11-01", value: 22 }] });
  assert.equal(months(params.sel("a")), "1:2 10:8 11:22");
  params.adjust({ a: [{ date: "2020-01-01", value: 3 }] });
  assert.equal(months(params.sel("a")), "1:3 10:8 11:22");
  params.adjust({ a: 7 });
  assert.equal(months(params.sel("a")), "1:7 10:7 11:7");
});

Deno.test("0.20: errors keep their text", () => {
  for (
    const [adjustment, errors] of [
      [{ a: -1 }, { a: ["a -1 < min 0 "] }],
      [{ a: [{ date: "2020-01-01", value: 11 }] }, {
        a: ["a[date=2020-01-01] 11 > max 10.5 b[date=2020-01-01]"],
      }],
      [{ b: "abc" }, { b: ["Not a valid number: abc."] }],
    ]
  ) {
    assert.throws(() => open().adjust(adjustment), (error: ValidationError) => {
      assert.deepEqual(error.messages.errors, errors);
      return true;
    });
  }
});

Deno.test("0.20: values extend, carry forward, and respect clobber", () => {
  const [params, gentle] = [0, 1].map(() => open({ labelToExtend: "date" }));
  assert.equal(
    months(params.sel("a")),
    "1:2 2:2* 3:2* 4:2* 5:2* 6:2* 7:2* 8:2* 9:2* 10:8 11:8* 12:8* 1:8*",
  );
  const adjustment = { a: [{ date: "2020-4-01", value: 9 }] };
  params.adjust(adjustment);
  assert.equal(
    months(params.sel("a")),
    "1:2 2:2* 3:2* 4:9 5:9* 6:9* 7:9* 8:9* 9:9* 10:9* 11:9* 12:9* 1:9*",
  );
  gentle.adjust(adjustment, { clobber: false });
  gentle.sortValues();
  assert.equal(
    months(gentle.sel("a")),
    "1:2 2:2* 3:2* 4:9 5:9* 6:9* 7:9* 8:9* 9:9* 10:8 11:8* 12:8* 1:8*",
  );
});

Deno.test("0.20: arrays come first, multiply, narrow, and turn back", () => {
  const params = open({ labelToExtend: "date", arrayFirst: true });
  const [a, b] = [params.a, params.b] as ParamArray[];
  assert.deepEqual(a.toJSON(), [...Array(9).fill(2), ...Array(4).fill(8)]);
  assert.deepEqual(
    a.mul(b).data,
    new Float64Array([...Array(9).fill(21), ...Array(4).fill(84)]),
  );
  const date = ["2020-01-01", "2020-11-01"];
  const some = params.toArray("a", { date });
  assert.deepEqual(some.toJSON(), [2, 8]);
  assert.equal(months(params.fromArray("a", some, { date })), "1:2 11:8");
});

const choices = (...choices: string[]) => ({
  type: "str",
  validators: { choice: { choices } },
});
const schema = {
  schema_name: "harbours",
  dims: {
    city: choices("Ayr", "Wick"),
    month: choices("May", "June"),
    dayofmonth: { type: "int", validators: range(1, 31) },
  },
  optional: { scale: { type: "str", number_dims: 0 } },
};
const grid = (values: number[], more = {}) =>
  values.map((value, i) => ({
    city: i < 2 ? "Wick" : "Ayr",
    month: i % 2 ? "June" : "May",
    ...more,
    value,
  }));
const openOld = (high = {}, rain = {}) =>
  new Parameters({
    high: param(
      "int",
      grid([50, 55, 57, 62], { dayofmonth: 1 }),
      range(-130, 135),
      {
        scale: "fahrenheit",
        number_dims: 0,
        out_of_range_minmsg: "",
        out_of_range_maxmsg: "",
        out_of_range_action: "stop",
        ...high,
      },
    ),
    rain: param("float", grid([1.9, 2.2, 2.5, 3]), range(0, 50), rain),
    place: param("int", [{ city: "Ayr", value: [55, -4] }], {}, {
      number_dims: 1,
    }),
  }, { schema });
const june = (...values: unknown[]) => ({
  high: values.map((value, i) => ({
    city: ["Wick", "Ayr"][i],
    month: "June",
    dayofmonth: 1,
    value,
  })),
});

Deno.test("0.1: get queries along dimensions, and adjust sets or adds", () => {
  const params = openOld();
  assert.deepEqual(params.get("high", { month: "June" }), june(55, 62).high);
  params.adjust(june(60, 63));
  assert.deepEqual(params.get("high", { month: "June" }), june(60, 63).high);
  params.adjust({
    high: [{ city: "Ayr", month: "June", dayofmonth: 2, value: 64 }],
  });
  assert.equal(params.get("high", { month: "June" }).length, 3);
  assert.deepEqual(params.get("place"), [{ city: "Ayr", value: [55, -4] }]);
});

Deno.test("0.1: errors keep their text, thrown or not", () => {
  const params = openOld();
  assert.throws(() => params.adjust(june("HOT", 63)), /Not a valid number\.$/);
  params.adjust(june("HOT", 63), { raiseErrors: false });
  assert.deepEqual(params.errors, { high: ["Not a valid number."] });
  assert.deepEqual(refusal(params, june(2000, 3000)), [
    "high 2000 must be less than 135 for dimensions city=Wick , month=June , dayofmonth=1",
    "high 3000 must be less than 135 for dimensions city=Ayr , month=June , dayofmonth=1",
  ]);
});

Deno.test("0.1: the action may be to warn, and the min and max messages are added", () => {
  const notes = {
    out_of_range_minmsg: "Too cold",
    out_of_range_max_msg: "Too hot",
  };
  for (
    const make of [
      (p: Parameters) => p,
      (p: Parameters) => new Parameters(p.toTree()),
    ]
  ) {
    const params = make(openOld({ ...notes, out_of_range_action: "warn" }));
    assert.ok(params.adjust(june(-200, 200)).ok);
    assert.match(
      params.warnings.high[0],
      /-200 must be greater than -130 .*\. Too cold$/,
    );
    assert.match(
      params.warnings.high[1],
      /200 must be less than 135 .*\. Too hot$/,
    );
    assert.deepEqual(
      params.get("high", { month: "June" }),
      june(-200, 200).high,
    );
  }
  assert.throws(
    () => openOld({ out_of_range_action: "halt" }),
    /"stop" or "warn"/,
  );
});

Deno.test("0.1: arrays follow the order object, or else the file", () => {
  const params = openOld();
  const array = params.toArray("rain");
  assert.deepEqual(array.toJSON(), [[1.9, 2.2], [2.5, 3]]);
  assert.deepEqual(params.fromArray("rain", array), grid([1.9, 2.2, 2.5, 3]));
  const order = (...city: string[]) => ({
    order: {
      dim_order: ["month", "city"],
      value_order: { city, month: ["June"] },
    },
  });
  const ordered = openOld({}, order("Ayr", "Wick"));
  assert.deepEqual(ordered.toArray("rain").toJSON(), [[3, 2.2]]);
  assert.deepEqual(new Parameters(ordered.toTree()).toArray("rain").toJSON(), [[
    3,
    2.2,
  ]]);
  assert.throws(() => openOld({}, order("Wic")), /Did you mean Wick\?/);
});
