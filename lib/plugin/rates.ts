import {
  describe,
  fileOf,
  keyText,
  Origin,
  type Param,
  type Place,
  placeOf,
  type Plain,
  suggest,
  ValueError,
} from "../tree/mod.ts";
import { readDate } from "./plain_values.ts";

/**
 * Rounds to some decimal places as NumPy does: it scales, rounds a half to the
 * even neighbour, and scales back.
 *
 * @example
 * ```ts
 * import { roundHalfEven } from "@paramkit/core/plugin";
 * import assert from "node:assert/strict";
 *
 * assert.equal(roundHalfEven(2.675, 2), 2.68);
 * assert.equal(roundHalfEven(1234.565, 2), 1234.56);
 * ```
 */
export function roundHalfEven(value: number, places: number): number {
  const scale = 10 ** places;
  const scaled = value * scale;
  const near = Math.round(scaled);
  return (near - scaled === 0.5 && near % 2 !== 0 ? near - 1 : near) / scale;
}

/** One column of numbers, by the points of a label. */
export interface RateTable {
  /** The text of each point, in the table's order. */
  readonly points: readonly string[];
  /** The number for a point. One that is missing is an error that names the file. */
  at(point: Plain): number;
}

/** Why a rate may be in another unit than it was taken for, and where it lies. */
export interface RateDoubt extends Place {
  message: string;
}

/** A table of rates that knows how each was written. */
export interface RateColumn extends RateTable {
  /** What is doubtful about the unit of a point's rate, if anything is. */
  doubt(point: Plain): RateDoubt | undefined;
}

/** A cell with a rate, and whether its header says that it is a percentage. */
interface RateCell {
  cell: Param;
  isPercent: boolean;
}

const PERCENT =
  /[%％]|(?<![a-z])(per ?cent(ages?)?|pct|pro[zc]ent|pourcent(age)?)(?![a-z])/i;

/** Past this, a bare number is more often a factor, a percentage or an index. */
const LARGEST_RATE = 0.5;

/** From here on, a percentage is more often an index whose base is 100. */
const LOWEST_INDEX = 0.9;

/** If no percentage of a column comes to this, they are more often fractions. */
const SMALLEST_PERCENTAGE = 0.0015;

function percentText(rate: number): string {
  return `${Number((rate * 100).toPrecision(12))}%`;
}

/** The warning for a rate with no unit that is unusually large. */
export function doubtRate(rate: number, point: string): RateDoubt | undefined {
  if (Math.abs(rate) <= LARGEST_RATE) return undefined;
  const likely = Math.abs(rate - 1) < 0.2
    ? `a growth factor, subtract 1`
    : rate < 50
    ? `a percentage, write "${rate}%"`
    : `an index, give its change from each point to the next`;
  return {
    message: `The rate ${rate} for ${point} is taken as growth of ` +
      `${percentText(rate)}. If it is ${likely}. If it is right, write ` +
      `"${percentText(rate)}" in a table of rates`,
  };
}

/**
 * The warning for an unlikely rate whose header says percent. `largest` is the
 * largest of its column.
 */
function doubtPercentage(
  rate: number,
  largest: number,
  point: string,
): RateDoubt | undefined {
  const isSmall = rate !== 0 && largest < SMALLEST_PERCENTAGE;
  if (!isSmall && rate < LOWEST_INDEX) return undefined;
  const remedy = isSmall
    ? "a fraction, take the unit out of the header"
    : "an index, give its change from each point to the next";
  return {
    message: `The rate for ${point} is taken as ${percentText(rate)}, as its ` +
      `header says. If it is ${remedy}. If it is right, write ` +
      `"${percentText(rate)}" in the cell`,
  };
}

/**
 * The warning for a rate with no unit, when there is a title, which may name a unit, or
 * cells with `%`, of which `marked` is the largest.
 */
function doubtBare(
  rate: number,
  { hasTitle, marked }: { hasTitle: boolean; marked: number },
  point: string,
): RateDoubt | undefined {
  const [size, likely] = [Math.abs(rate), SMALLEST_PERCENTAGE * 100];
  const isMixed = marked > 0 && size > marked &&
    size >= Math.min(likely, marked * 10);
  if (!isMixed && !(hasTitle && size >= likely)) return undefined;
  const reason = isMixed
    ? "though other cells of its column are percentages"
    : "since a unit in the lines above the header is not read";
  return {
    message: `The rate ${rate} for ${point} is taken as growth of ` +
      `${percentText(rate)}, ${reason}. Write "${rate}%" or ` +
      `"${percentText(rate)}" in the cell`,
  };
}

function pointText(point: unknown): string {
  return String(
    typeof point === "string" ? readDate(point) ?? point.trim() : point,
  );
}

function refusal(reason: string, node: Param): ValueError {
  return new ValueError(`Cannot read the rates: ${reason}`, placeOf(node));
}

function isBlank(cell: Param): boolean {
  return cell.type === "null" || String(cell).trim() === "";
}

function numberIn({ cell, isPercent }: RateCell): number {
  const text = String(cell).trim();
  const [, digits, sign] = /^([+-]?[\d.,]+)\s*(%?)$/.exec(text) ?? [];
  // Moving the point in the text gives the same number as writing the fraction.
  const number = digits && (sign || isPercent)
    ? Number(`${digits.replace(",", ".")}e-2`)
    : Number(text) / (isPercent ? 100 : 1);
  if (Number.isFinite(number)) return number;
  throw refusal(`expected a number, not ${describe(text)}`, cell);
}

/** The words of a header in lower case, so that `ratePct` has two. */
function wordsOf(header: string): string {
  return header.replace(/([a-z])([A-Z])/g, "$1 $2").toLowerCase();
}

/** A header without its unit: `rate` for `Rate (in %)`. */
function withoutUnit(header: string): string {
  return wordsOf(header).replace(PERCENT, "").replace(/\bin\b|[\W_]/g, "");
}

/** The two cells of a row. Without a name, a column is found by elimination. */
function cellsOf(
  row: Param,
  label: string,
  column?: string,
): [Param, RateCell] {
  if (row.type !== "struct") throw refusal("expected rows with columns", row);
  const names = row.keys().map((key) => keyText(key).trim());
  const find = (name: string): number =>
    names.findIndex((other) => other.toLowerCase() === name.toLowerCase());
  const isPair = column === undefined && names.length === 2;
  let [point, rate] = [find(label), find(column ?? "rate")];
  if (rate < 0) {
    rate = names.map(withoutUnit).indexOf(withoutUnit(column ?? "rate"));
  }
  if (isPair && point < 0) point = rate === 0 ? 1 : 0;
  if (isPair) rate = 1 - point;
  const cells = [...row];
  if (point >= 0 && rate >= 0) {
    const isPercent = PERCENT.test(wordsOf(names[rate]));
    return [cells[point], { cell: cells[rate], isPercent }];
  }
  const wanted = point < 0 ? label : column ?? "rate";
  const hint = suggest(wanted, names) ||
    (point >= 0 && column === undefined && names.length > 2
      ? ". A table of several factors needs a dialect, such as taxcalc"
      : "");
  throw refusal(`there is no ${wanted} column${hint}`, row);
}

/**
 * Reads rates from a table with a column for `label` and one named `column`, in
 * any letter case. Without `column`, it takes a table of two columns, one with a
 * `rate` column, or a struct that maps each point to its rate. A cell that ends
 * in `%`, or whose header has `%` or `percent`, is a percentage.
 *
 * @example
 * ```ts
 * import { Param, readRates } from "@paramkit/core/plugin";
 * import assert from "node:assert/strict";
 *
 * const table = Param.from([{ Year: 2026, CPI: "2.5%" }]);
 * assert.equal(readRates(table, "year").at(2026), 0.025);
 * ```
 */
export function readRates(
  table: Param,
  label: string,
  column?: string,
): RateTable {
  const { points, at } = readRateColumn(table, label, column);
  return { points, at };
}

/** As `readRates`, for a caller that warns of doubtful units. */
export function readRateColumn(
  table: Param,
  label: string,
  column?: string,
): RateColumn {
  const rates = new Map<string, RateCell>();
  const add = (point: unknown, rate: RateCell): void => {
    const [key, { cell }] = [pointText(point), rate];
    if (isBlank(cell)) return;
    const old = rates.get(key);
    if (old && numberIn(old) !== numberIn(rate)) {
      throw refusal(`${label} ${key} has two different rates`, cell);
    }
    rates.set(key, rate);
  };
  if (table.type === "struct" && column === undefined) {
    for (const [key, cell] of table.entries()) {
      add(keyText(key), { cell, isPercent: false });
    }
  } else if (table.type === "list") {
    for (const row of table) {
      const [point, rate] = cellsOf(row, label, column);
      if (!isBlank(point)) add(point.toJSON(), rate);
    }
  } else throw refusal(`expected a table with a ${label} column`, table);
  const numbers = new Map([...rates].map(([k, cell]) => [k, numberIn(cell)]));
  const file = fileOf(table);
  const points = [...numbers.keys()];
  const largest = numbers.values()
    .reduce((most, rate) => Math.max(most, Math.abs(rate)), 0);
  const marked = rates.values().filter(({ cell }) => `${cell}`.includes("%"))
    .reduce((most, rate) => Math.max(most, Math.abs(numberIn(rate))), 0);
  const hasTitle = Origin.of(table)?.readAs !== undefined &&
    table.length > 0 && placeOf(table.get(0)).line! > 2;
  return {
    points,
    doubt(point) {
      const key = rates.has(String(point)) ? String(point) : pointText(point);
      const [{ cell, isPercent }, rate] = [rates.get(key)!, numbers.get(key)!];
      const doubt = isPercent
        ? doubtPercentage(rate, largest, `${label} ${key}`)
        : doubtRate(rate, `${label} ${key}`) ??
          doubtBare(rate, { hasTitle, marked }, `${label} ${key}`);
      if (!doubt || String(cell).includes("%")) return undefined;
      return { ...placeOf(cell), path: undefined, ...doubt };
    },
    at(point) {
      const rate = numbers.get(String(point)) ?? numbers.get(pointText(point));
      if (rate !== undefined) return rate;
      const span = points.length === 0
        ? "or for any other"
        : `in a table that runs from ${points[0]} to ${points.at(-1)}`;
      throw new ValueError(
        `Cannot index from ${label} ${point}: there is no ${
          column ?? "rate"
        } ` + `for it, ${span}`,
        { file },
      );
    },
  };
}
