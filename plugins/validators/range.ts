import {
  type Check,
  compareValues,
  type Finding,
  limits,
  literalText,
  type Plain,
  readDate,
  type Subject,
  type Validator,
  type ValidatorContext,
  type ValidatorOptions,
} from "../../lib/plugin/mod.ts";

type Side = "min" | "max";
type Bound = { name: string } | {
  name?: undefined;
  value: Plain;
  text: () => string;
};

function readBound(
  side: Side,
  input: Plain | undefined,
  context: ValidatorContext,
  dates: boolean,
): Bound | undefined {
  if (input === undefined || input === null) return undefined;
  const isText = typeof input === "string";
  const date = dates || isText ? readDate(input) : undefined;
  if (date) return { value: date, text: () => String(date) };
  const value = context.literal(input);
  // Text may be a literal where the values are text, or of a type not yet known.
  const takesText = /^(str|any)$/.test(context.type) || value !== input;
  if (isText && (context.isName(input) || !(takesText || /^\d/.test(input)))) {
    context.refer(input);
    return { name: input };
  }
  if (isText ? !takesText : dates || !isOrdered(value)) {
    throw context.error(
      `${side} must be ${
        dates ? "a date as YYYY-MM-DD" : "a number"
      } or a name, ` +
        `not ${JSON.stringify(literalText(input))}`,
    );
  }
  return { value, text: () => context.show(side) };
}

function isOrdered(value: Plain): boolean {
  return Array.isArray(value)
    ? value.every(isOrdered)
    : compareValues(value, value) === 0;
}

/** 1 if any element lies past the bound, NaN if one has no order, else 0. */
function passes(value: Plain, bound: Plain, sign: number): number {
  if (typeof value === "number" && typeof bound === "number") {
    return (sign > 0 ? value <= bound : value >= bound)
      ? 0
      : value === value && bound === bound
      ? 1
      : NaN;
  }
  if (!Array.isArray(value) && !Array.isArray(bound)) {
    const order = compareValues(value, bound) * sign;
    return order > 0 ? 1 : order <= 0 ? 0 : NaN;
  }
  // As in NumPy, the last axes are paired, and a length of one fits any.
  const [depth, boundDepth] = [depthOf(value), depthOf(bound)];
  const values = depth >= boundDepth ? value as Plain[] : [value];
  const bounds = boundDepth >= depth ? bound as Plain[] : [bound];
  const count = values.length === 1 ? bounds.length : values.length;
  if (bounds.length !== 1 && bounds.length !== count) return NaN;
  for (let i = 0; i < count; i++) {
    const item = values[i % values.length];
    const result = passes(item, bounds[i % bounds.length], sign);
    if (result !== 0) return result;
  }
  return 0;
}

function depthOf(value: Plain): number {
  return Array.isArray(value) ? 1 + depthOf(value[0]) : 0;
}

function sideCheck(side: Side, bound: Bound) {
  const sign = side === "max" ? 1 : -1;
  const finding = (
    result: number,
    value: Plain,
    subject: Subject,
    text: string,
    source: string,
  ): Finding => ({
    message: `${subject.name}${subject.labels} ${subject.show(value)} ${
      result ? sign > 0 ? ">" : "<" : "cannot be compared with"
    } ${side} ${text} ${source}`,
    bound: result ? { side, text } : undefined,
  });
  return (value: Plain, subject: Subject): Finding[] | undefined => {
    if (bound.name === undefined) {
      const result = passes(value, bound.value, sign);
      if (result === 0) return undefined;
      return [finding(result, value, subject, bound.text(), "")];
    }
    let found: Finding[] | undefined;
    for (const other of subject.related(bound.name)) {
      const result = passes(value, other.value, sign);
      if (result === 0) continue;
      const [text, source] = [
        other.show(other.value),
        other.name + other.labels,
      ];
      (found ??= []).push(finding(result, value, subject, text, source));
    }
    return found;
  };
}

function compile(
  options: ValidatorOptions,
  context: ValidatorContext,
  dates: boolean,
): Check {
  const [min, max] = (["min", "max"] as const).map((side) => {
    const bound = readBound(side, options[side], context, dates);
    return bound && sideCheck(side, bound);
  });
  return (value, subject) => {
    const low = min?.(value, subject);
    // What has no order fails both bounds, and is told once.
    if (low && !low[0].bound) return low;
    const high = max?.(value, subject);
    return low && high ? [...low, ...high] : low ?? high;
  };
}

function checkCount(count: number, context: ValidatorContext): void {
  if (count <= limits.gridPoints) return;
  throw context.error(
    `its grid of ${literalText(Math.floor(count))} points is past the limit ` +
      `of ${limits.gridPoints}`,
  );
}

function numberGrid(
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

function dateGrid(
  { min, max, step }: ValidatorOptions,
  context: ValidatorContext,
): Plain[] {
  const [from, to] = [readDate(min), readDate(max)];
  if (!from || !to) {
    throw context.error("a label's range needs dates for both min and max");
  }
  const by = readStep(step ?? { days: 1 }, context);
  checkCount(from.until(to).days / (by.months * 28 + by.days), context);
  // As in ParamTools, a step that falls short of max is followed by one more.
  const stride = Temporal.Duration.from(by);
  const end = to.add(stride);
  const grid: Plain[] = [];
  for (let day = from; Temporal.PlainDate.compare(day, end) < 0;) {
    grid.push(day);
    day = day.add(stride);
  }
  return grid;
}

/** Inclusive bounds on a number, a date, or each element of an array. */
export const range: Validator = {
  name: "range",
  options: ["min", "max", "step"],
  compile: (options, context) =>
    compile(options, context, context.type === "date"),
  grid: (options, context) =>
    (context.type === "date" ? dateGrid : numberGrid)(options, context),
};

/** Inclusive bounds on a date, or on text that spells one. */
export const dateRange: Validator = {
  ...range,
  name: "date_range",
  compile: (options, context) => compile(options, context, true),
  grid: dateGrid,
};
