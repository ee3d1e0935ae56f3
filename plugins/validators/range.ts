import {
  type Check,
  compareValues,
  type Finding,
  type Plain,
  readDate,
  type Subject,
  type Validator,
  type ValidatorContext,
  type ValidatorOptions,
} from "../../lib/plugin/mod.ts";
import { dateGrid, numberGrid } from "./grids.ts";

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
    const wanted = dates ? "a date as YYYY-MM-DD" : "a number";
    const given = JSON.stringify(context.show(side));
    throw context.error(`${side} must be ${wanted} or a name, not ${given}`);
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
      const text = other.show(other.value);
      const source = other.name + other.labels;
      (found ??= []).push(finding(result, value, subject, text, source));
    }
    return found;
  };
}

/** A bound as a number, `open` if there is none, or else NaN, which nothing is within. */
function numberOf(bound: Bound | undefined, open: number): number {
  if (!bound) return open;
  return "value" in bound && typeof bound.value === "number"
    ? bound.value
    : NaN;
}

function compile(
  options: ValidatorOptions,
  context: ValidatorContext,
  dates: boolean,
): Check {
  const lower = readBound("min", options.min, context, dates);
  const upper = readBound("max", options.max, context, dates);
  const min = lower && sideCheck("min", lower);
  const max = upper && sideCheck("max", upper);
  const floor = numberOf(lower, -Infinity), ceiling = numberOf(upper, Infinity);
  return (value, subject) => {
    if (typeof value === "number" && value >= floor && value <= ceiling) return;
    const low = min?.(value, subject);
    // A value that cannot be compared fails both bounds, but is reported once.
    if (low && !low[0].bound) return low;
    const high = max?.(value, subject);
    return low && high ? [...low, ...high] : low ?? high;
  };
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
