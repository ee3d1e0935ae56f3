import {
  type Grid,
  limits,
  type Plain,
  readDate,
  type ValidatorContext,
  type ValidatorOptions,
} from "../../lib/plugin/mod.ts";

function checkCount(count: number, context: ValidatorContext): void {
  if (count <= limits.gridPoints) return;
  throw context.error(
    `its grid of ${Math.floor(count)} points is past the limit ` +
      `of ${limits.gridPoints}`,
  );
}

/** The numbers from `min` to `max`, by `step`. */
export function numberGrid(
  { min, max, step }: ValidatorOptions,
  context: ValidatorContext,
): number[] {
  const [from, to, by] = [min, max, step || 1].map((input) =>
    typeof input === "bigint" ? Number(input) : input as number
  );
  if (typeof from !== "number" || typeof to !== "number") {
    throw context.error("a label's range needs numbers for both min and max");
  }
  if (typeof by !== "number" || !(by > 0)) {
    throw context.error("step must be a number above 0");
  }
  const count = Math.ceil((to + by - from) / by);
  checkCount(count, context);
  // The rounding of numpy.arange, so that each point is ParamTools' own.
  const stride = from + by - from;
  const grid: number[] = [];
  for (let i = 0; i < count; i++) {
    const point = i === 1 ? from + by : from + i * stride;
    if (point <= to) grid.push(point);
  }
  return grid;
}

/** Each unit of a step between dates, in days. Months are counted apart. */
const DAYS: Record<string, number> = {
  years: 0,
  months: 0,
  weeks: 7,
  days: 1,
  hours: 1 / 24,
  minutes: 1 / 1440,
  seconds: 1 / 86_400,
};

function readStep(step: Plain, context: ValidatorContext) {
  const parts = Object.entries(step as object) as [string, number][];
  const sound = typeof step === "object" &&
    parts.every(([unit, n]) =>
      Object.hasOwn(DAYS, unit) && typeof n === "number" && n >= 0
    );
  const { years = 0, months = 0 } = step as Record<string, number>;
  const days = parts.reduce((sum, [unit, n]) => sum + n * DAYS[unit], 0);
  const whole = { months: years * 12 + months, days: Math.round(days) };
  if (
    sound && Number.isInteger(whole.months) &&
    Math.abs(days - whole.days) < 1e-9 && whole.months + whole.days > 0 &&
    whole.months * 31 + whole.days < 4e6
  ) return whole;
  throw context.error(
    `step must come to whole days or months, as in {"months": 1}, from ` +
      Object.keys(DAYS).join(", "),
  );
}

const DAY = 86_400_000;

/** A day as milliseconds since 1970. The month counts from 0, and may run over. */
function timeOf(year: number, month: number, day: number): number {
  return new Date(0).setUTCFullYear(year, month, day);
}

function timeOfDate({ year, month, day }: Temporal.PlainDate): number {
  return timeOf(year, month - 1, day);
}

/** Adds months, keeping to the end of a shorter one, and then days. */
function later(time: number, by: { months: number; days: number }): number {
  if (by.months === 0) return time + by.days * DAY;
  const date = new Date(time);
  const [year, month] = [date.getUTCFullYear(), date.getUTCMonth() + by.months];
  const last = timeOf(year, month + 1, 0);
  return Math.min(timeOf(year, month, date.getUTCDate()), last) + by.days * DAY;
}

/** The days from `min` to `max`. They are kept as numbers, as dates are slow to make. */
export function dateGrid(
  { min, max, step }: ValidatorOptions,
  context: ValidatorContext,
): Grid {
  const [from, to] = [readDate(min), readDate(max)];
  if (!from || !to) {
    throw context.error("a label's range needs dates for both min and max");
  }
  const by = readStep(step ?? { days: 1 }, context);
  // As in ParamTools, a step that falls short of max is followed by one more.
  const [start, end] = [timeOfDate(from), later(timeOfDate(to), by)];
  checkCount((end - start) / DAY / (by.months * 28 + by.days), context);
  const times: number[] = [];
  for (let time = start; time < end; time = later(time, by)) times.push(time);
  const made = new Map<number, Plain>();
  return {
    length: times.length,
    at(position) {
      if (!made.has(position)) {
        const date = new Date(times[position]);
        const [year, month] = [date.getUTCFullYear(), date.getUTCMonth() + 1];
        made.set(
          position,
          new Temporal.PlainDate(year, month, date.getUTCDate()),
        );
      }
      return made.get(position);
    },
    positionOf(value) {
      const date = readDate(value);
      const time = date ? timeOfDate(date) : NaN;
      let [low, high] = [0, times.length];
      while (high - low > 1) {
        const middle = (low + high) >>> 1;
        if (times[middle] <= time) low = middle;
        else high = middle;
      }
      return times[low] === time ? low : -1;
    },
  };
}
