import {
  describe,
  fileOf,
  keyText,
  type Param,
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

function numberIn(cell: Param): number {
  const text = String(cell).trim();
  const percent = /^([+-]?[\d.,]+)\s*%$/.exec(text)?.[1].replace(",", ".");
  const number = Number(percent ? `${percent}e-2` : text);
  if (Number.isFinite(number)) return number;
  throw refusal(`expected a number, not ${describe(text)}`, cell);
}

/** The two cells of a row. Without a name, a column is found by elimination. */
function cellsOf(row: Param, label: string, column?: string): [Param, Param] {
  if (row.type !== "struct") throw refusal("expected rows with columns", row);
  const names = row.keys().map((key) => keyText(key).trim());
  const find = (name: string): number =>
    names.findIndex((other) => other.toLowerCase() === name.toLowerCase());
  const isPair = column === undefined && names.length === 2;
  let [point, rate] = [find(label), find(column ?? "rate")];
  if (isPair && point < 0) point = rate === 0 ? 1 : 0;
  if (isPair) rate = 1 - point;
  const cells = [...row];
  if (point >= 0 && rate >= 0) return [cells[point], cells[rate]];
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
 * `rate` column, or a struct that maps each point to its rate.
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
  const rates = new Map<string, Param>();
  const add = (point: unknown, cell: Param): void => {
    const key = pointText(point);
    if (isBlank(cell)) return;
    const old = rates.get(key);
    if (old && numberIn(old) !== numberIn(cell)) {
      throw refusal(`${label} ${key} has two different rates`, cell);
    }
    rates.set(key, cell);
  };
  if (table.type === "struct" && column === undefined) {
    for (const [key, cell] of table.entries()) add(keyText(key), cell);
  } else if (table.type === "list") {
    for (const row of table) {
      const [point, cell] = cellsOf(row, label, column);
      if (!isBlank(point)) add(point.toJSON(), cell);
    }
  } else throw refusal(`expected a table with a ${label} column`, table);
  const numbers = new Map([...rates].map(([k, cell]) => [k, numberIn(cell)]));
  const file = fileOf(table);
  const points = [...numbers.keys()];
  return {
    points,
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
