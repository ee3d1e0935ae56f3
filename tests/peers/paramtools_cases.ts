import * as fc from "fast-check";

const KINDS = ["low", "mid", "high"];
const ZONES = [true, false];

/** A schema, valid defaults and some changes, all drawn from a list of numbers. */
function build(draws: number[]) {
  let at = 0;
  const below = (count: number) => draws[at++ % draws.length] % count;
  const pick = <T>(items: T[]) => items[below(items.length)];
  const chance = (percent: number) => below(100) < percent;

  const isExtended = chance(60);
  const isDated = chance(25);
  const times = Array.from(
    { length: 3 + below(4) },
    (_, i) => isDated ? `2020-0${i + 1}-01` : 2020 + i,
  );
  const grids = { t: times, kind: KINDS.slice(below(2)), zone: ZONES };
  const step = isDated ? { months: 1 } : 1;
  const labels = Object.entries({
    t: {
      type: isDated ? "date" : "int",
      validators: { range: { min: times[0], max: times.at(-1), step } },
    },
    kind: { type: "str", validators: { choice: { choices: grids.kind } } },
    zone: { type: "bool", validators: { choice: { choices: ZONES } } },
  });
  if (chance(40)) labels.reverse();
  const used = ["t", ...["kind", "zone"].filter(() => chance(45))];
  const points = (names: string[]): object[] =>
    names.reduce(
      (all, name) =>
        all.flatMap((p) => grids[name].map((x) => ({ ...p, [name]: x }))),
      [{}],
    );
  const rows = (value: () => unknown) =>
    points(used.slice(1)).flatMap((series) => {
      const kept = pick(times);
      return times.filter((t) => t === kept || chance(isExtended ? 35 : 80))
        .map((t) => ({ t, ...series, value: value() }));
    });
  const cents = (from: number, span: number) =>
    (from * 100 + below(span * 100)) / 100;
  const param = (type: string, value: unknown, validators = {}, more = {}) => (
    { title: type, type, value, validators, ...more }
  );
  const defaults = {
    schema: {
      labels: Object.fromEntries(labels),
      operators: isExtended
        ? { label_to_extend: "t", uses_extend_func: true }
        : {},
    },
    floor: param("float", rows(() => cents(10, 10)), {
      range: { min: 0, max: "cap" },
    }, { indexed: !isDated && chance(50) }),
    cap: param("float", rows(() => cents(50, 40)), { range: { max: 200 } }, {
      indexed: !isDated && chance(50),
    }),
    count: param("int", rows(() => below(5)), {
      range: { min: 0, max: 9 },
      ...chance(50) &&
        {
          when: {
            param: "on",
            is: false,
            then: { range: { max: 6 } },
            otherwise: {},
          },
        },
    }),
    on: param("bool", rows(() => chance(50))),
    mode: param("str", "a", { choice: { choices: ["a", "b"] } }),
    soft: param("int", 1, { range: { max: 5, level: "warn" } }),
    day: param("date", "2021-06-01", { range: { min: "2021-01-01" } }),
    list: param("float", [1, 2], { range: { min: 0, max: 9 } }, {
      number_dims: 1,
    }),
  };
  const values = {
    floor: () =>
      chance(4) ? "x" : chance(10) ? `${cents(0, 30)}` : cents(-3, 65),
    cap: () => cents(10, 195),
    count: () => chance(4) ? 1.5 : below(11),
    on: () => pick([true, false, "yes", 0, true, false, 2]),
    mode: () => pick(["a", "b", "b", "c"]),
    soft: () => below(9),
    day: () => pick(["2021-03-04", "2022-01-01", "2020-12-31"]),
    list: () => [cents(0, 10), cents(0, 10)],
  };

  function change(name: string, isDelete: boolean) {
    if (!["floor", "cap", "count", "on"].includes(name)) return values[name]();
    if (!isDelete && chance(10)) return values[name]();
    // Several value objects that each leave out a label corrupt ParamTools.
    const isPartial = chance(25);
    const all = points(used.filter((label) => label === "t" || !isPartial));
    const chosen = new Set(
      Array.from({ length: isPartial ? 1 : 1 + below(3) }, () => pick(all)),
    );
    return [...chosen].map((point) => ({
      ...point,
      value: isDelete
        ? (name === "cap" ? 150 : 0)
        : chance(7) && !isPartial
        ? null
        : values[name](),
    }));
  }

  const steps = Array.from({ length: 7 }, () => {
    const kind = chance(12) ? "delete" : "adjust";
    const pool = Object.keys(values);
    const names = kind === "delete"
      ? [pick(["floor", "count"])]
      : [pick(pool.slice(0, 4)), ...chance(40) ? [pick(pool)] : []];
    return {
      kind,
      change: Object.fromEntries(
        names.map((name) => [name, change(name, kind === "delete")]),
      ),
      options: kind === "adjust" && isExtended ? { clobber: chance(70) } : {},
    };
  });
  const rates = isDated
    ? {}
    : Object.fromEntries(times.map((t) => [t, below(800) / 10_000]));
  return { defaults, rates, steps };
}

/** The same cases for the same seed. */
export function randomCases(seed: number, count: number) {
  const draws = fc.array(fc.noBias(fc.nat(999_999)), {
    minLength: 997,
    maxLength: 997,
  });
  return fc.sample(draws.map(build), { seed, numRuns: count });
}
