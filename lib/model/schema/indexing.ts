import { type Plain, suggest } from "../../tree/mod.ts";
import type { Members } from "../input.ts";
import { report, type Site } from "./schema.ts";

/** The rules of growth that one parameter has. */
export interface Indexing {
  /** Its column in the table of rates. */
  column?: string;
  /** Rounds a value that has grown. */
  round?: (value: Plain) => Plain;
}

const MODES = new Map<Plain, (steps: number) => number>([
  ["nearest", (steps) => Math.sign(steps) * Math.round(Math.abs(steps))],
  ["down", Math.floor],
  ["up", Math.ceil],
]);

function rounding(unit: number, whole: (steps: number) => number) {
  return function round(value: Plain): Plain {
    if (Array.isArray(value)) return value.map(round);
    if (typeof value !== "number" || !(Math.abs(value / unit) < 1e13)) {
      return value;
    }
    // In floating point, 1000 grown by 10% is just above 1100, which must not round up.
    const steps = whole(Number((value / unit).toPrecision(14)));
    return Number((steps * unit).toPrecision(15));
  };
}

/** Reads `index_rate`, `round_to` and `round_mode`. An empty one counts as missing. */
export function readIndexing(
  record: Members,
  site: Site,
): Indexing | undefined {
  const { index_rate: column, round_to: unit, round_mode: mode } = record;
  if (!column && !unit && !mode) return undefined;
  if (!record.indexed && !record.indexable) {
    // Only a warning, since a model may have its own use for these names.
    const { source, param, keys } = site;
    const idle = ["index_rate", "round_to", "round_mode"]
      .filter((key) => record[key]);
    const message = `${param} is not indexed, so ${idle.join(", ")} ` +
      `${idle.length > 1 ? "have" : "has"} no effect. Set "indexed": true`;
    return void source.report(param, message, [...keys, idle[0]], "warn");
  }
  const whole = MODES.get(mode || "nearest");
  if (column && typeof column !== "string") {
    const message = "index_rate must name a column of the rates";
    return void report(site, message, "index_rate");
  }
  if (!whole) {
    const hint = suggest(String(mode), MODES.keys().map(String));
    const message = `round_mode must be nearest, down or up${hint}`;
    return void report(site, message, "round_mode");
  }
  const isUnit = typeof unit === "number" && unit > 0 && unit < Infinity;
  if ((unit || mode) && !isUnit) {
    return void report(site, "round_to must be a number above 0", "round_to");
  }
  return {
    column: column ? column as string : undefined,
    round: isUnit ? rounding(unit, whole) : undefined,
  };
}
