import {
  type DialectContext,
  type DialectSession,
  Param,
  type ParamInput,
  placeOf,
  type Plain,
  type RateTable,
  readRates,
  roundHalfEven,
  suggest,
  ValueError,
  type ValueType,
} from "../../lib/plugin/mod.ts";

/** The parameter that is added to the rate of price growth. */
export const OFFSET = "parameter_indexing_CPI_offset";

/** The parameters that grow with wages. All others grow with prices. */
export const WAGE_INDEXED = ["SS_Earnings_c", "SS_Earnings_thd"];

/** The year up to which Tax-Calculator fills, whatever the file's own range. */
const LAST_BUDGET_YEAR = 2036;

/** The range of plausible yearly growth factors for prices and wages. */
const [SMALLEST_FACTOR, LARGEST_FACTOR] = [0.5, 1.5];

/** For a parameter, its rate of growth from each year to the next. */
export type Rates = NonNullable<DialectSession["rates"]>;

/** Which of the two data sets a parameter has an effect on. */
export const compatibleData: ValueType = {
  name: "compatible_data",
  parse(input) {
    const isSound = input?.constructor === Object &&
      Object.entries(input).every(([key, flag]) =>
        (key === "puf" || key === "cps") && typeof flag === "boolean"
      );
    if (isSound) return input;
    throw new ValueError(
      "Not a valid compatible_data: expected true or false for puf and for cps.",
    );
  },
};

function readOptions(options: DialectContext["options"]) {
  const known = ["last_year", "section"];
  const stray = Object.keys(options).find((key) => !known.includes(key));
  const lastYear = Number(options.last_year ?? 0);
  if (stray === undefined && Number.isInteger(lastYear)) {
    return { lastYear, section: options.section as string | undefined };
  }
  throw new ValueError(
    `Cannot use the taxcalc option ${stray ?? "last_year"}: expected ` +
      `last_year, a whole number, or section${suggest(stray ?? "", known)}`,
  );
}

/** One column of growth factors, with a warning if it seems to hold something else. */
function readFactors(
  factors: Param,
  column: string,
  warn: DialectContext["warn"],
): RateTable {
  const table = readRates(factors, "year", column);
  const year = table.points.find((year) => table.at(year) > LARGEST_FACTOR);
  if (year !== undefined) {
    warn(
      `${column} for ${year} is taken as a growth factor, so values grow ` +
        `${table.at(year)} times in that year. If it is a percentage or an ` +
        `index, give factors instead, such as 1.02 for growth of 2%`,
      { file: placeOf(factors).file },
    );
  }
  return table;
}

function ratesFrom({ rates: factors, warn }: DialectContext): Rates {
  const columns = new Map(
    factors &&
      ["ACPIU", "AWAGE"].map((column) =>
        [column, readFactors(factors, column, warn)] as const
      ),
  );
  return (name, model) => {
    if (!factors) {
      throw new ValueError(
        `Cannot index ${name}: give growfactors.csv with indexRates or --rates`,
      );
    }
    const own = model.member(name, "index_rate");
    const column = typeof own === "string" && own !== ""
      ? own.toUpperCase()
      : WAGE_INDEXED.includes(name)
      ? "AWAGE"
      : "ACPIU";
    const table = columns.get(column) ?? readRates(factors, "year", column);
    columns.set(column, table);
    const offsets = column === "ACPIU" && model.names.includes(OFFSET)
      ? model.values(OFFSET)
      : [];
    return (year) => {
      const factor = table.at(year);
      // While the defaults load, the offset may not be filled in yet.
      const offset = offsets.findLast((row) => !(row.year! > year!));
      if (factor > SMALLEST_FACTOR) {
        return roundHalfEven(factor - 1, 4) + Number(offset?.value ?? 0);
      }
      throw new ValueError(
        `Cannot index from ${year}: expected a growth factor such as 1.02, ` +
          `not ${factor}`,
        { file: placeOf(factors).file },
      );
    };
  };
}

/** Sets what Tax-Calculator keeps in its code and not in its files. */
export function setUp(context: DialectContext) {
  const { schema, rates, options } = context;
  const { lastYear, section } = readOptions(options);
  const range = ["labels", "year", "validators", "range"].reduce(
    (part, key) => part?.[key] as typeof schema,
    schema,
  );
  const covered = rates &&
    readRates(rates, "year", "ACPIU").points.map(Number).filter(Boolean)
      .reduce((last, year) => Math.max(last, year), 0);
  if (typeof range?.max === "number") {
    range.max = lastYear ||
      Math.max(range.max, Math.min(covered ?? 0, LAST_BUDGET_YEAR));
  }
  schema.operators = {
    array_first: true,
    label_to_extend: "year",
    uses_extend_func: true,
  };
  return { rates: ratesFrom(context), section };
}

/**
 * A copy of the growth factors, with each yearly value of a GrowDiff model added
 * to the column of the same name.
 *
 * @example
 * ```ts
 * import { applyGrowDiff } from "@paramkit/core/taxcalc";
 * import assert from "node:assert/strict";
 *
 * const factors = [{ YEAR: 2026, ACPIU: 1.25, AWAGE: 1.5 }];
 * const growdiff = { ACPIU: { value: [{ year: 2026, value: 0.25 }] } };
 * assert.equal(applyGrowDiff(factors, growdiff).at("[0].ACPIU").value, 1.5);
 * ```
 */
export function applyGrowDiff(
  factors: ParamInput,
  growdiff: ParamInput,
): Param {
  const [table, model] = [Param.from(factors).clone(), Param.from(growdiff)];
  const tidy = (key: Plain): string => String(key).trim().toUpperCase();
  const isModel = model.type === "struct" &&
    [...model].some((part) => part.type === "struct" && part.has("value"));
  if (!isModel) {
    throw new ValueError(
      "Cannot add to the growth factors: expected Parameters made from " +
        "growdiff.json. Apply a file of assumptions to those with adjust()",
      { file: placeOf(model).file },
    );
  }
  for (const row of table) {
    const cells = new Map(row.entries().map(([k, cell]) => [tidy(k), cell]));
    const year = Number(cells.get("YEAR")?.value);
    for (const [name, cell] of cells) {
      if (!model.has(name)) continue;
      for (const diff of model.get(name).select(`value[year=${year}].value`)) {
        cell.become(Param.f64(Number(cell.value) + Number(diff.value)));
      }
    }
  }
  return table;
}
