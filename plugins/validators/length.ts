import type {
  Finding,
  Plain,
  Subject,
  Validator,
  ValidatorContext,
} from "../../lib/plugin/mod.ts";

const SIDES = {
  is: { words: "", fits: (length: number, n: number) => length === n },
  min: { words: "at least ", fits: (length: number, n: number) => length >= n },
  max: { words: "at most ", fits: (length: number, n: number) => length <= n },
};

/** One limit on the length of the lists at one depth. */
interface Limit {
  side: keyof typeof SIDES;
  depth: number;
  size: number | string;
}

function readLimits(
  side: Limit["side"],
  input: Plain | undefined,
  context: ValidatorContext,
): Limit[] {
  return (Array.isArray(input) ? input : [input]).flatMap((size, depth) => {
    if (size === undefined || size === null) return [];
    if (typeof size === "string" && !/^[+-]?\d/.test(size)) context.refer(size);
    else if (!Number.isInteger(size) || Number(size) < 0) {
      throw context.error(
        `${side} must be a whole number from 0, a name, or a list of those`,
      );
    }
    return { side, depth, size: size as Limit["size"] };
  });
}

/** The parts that lie some lists deep, each with its indexes. */
function partsAt(value: Plain, depth: number, at = ""): [string, Plain][] {
  return depth === 0 || !Array.isArray(value)
    ? [[at, depth === 0 ? value : null]]
    : value.flatMap((item, i) => partsAt(item, depth - 1, `${at}[${i}]`));
}

/** Another value as a size: a number itself, or a list's length at that depth. */
function sizeIn(value: Plain, depth: number): number {
  if (!Array.isArray(value)) return typeof value === "number" ? value : NaN;
  const isDeeper = depth > 0 && Array.isArray(value[0]);
  return isDeeper ? sizeIn(value[0], depth - 1) : value.length;
}

function check({ side, depth, size }: Limit, value: Plain, subject: Subject) {
  const sizes: [number, string][] = typeof size === "number"
    ? [[size, ""]]
    : subject.related(size).map((
      other,
    ) => [sizeIn(other.value, depth), ` (${other.name}${other.labels})`]);
  return sizes.flatMap(([wanted, source]): Finding[] => {
    for (const [at, part] of partsAt(value, depth)) {
      const { length } = typeof part === "string"
        ? [...part]
        : Array.isArray(part)
        ? part
        : { length: -1 };
      if (length >= 0 && SIDES[side].fits(length, wanted)) continue;
      const message = `${subject.name}${subject.labels}${at} has ` +
        `${length < 0 ? "no length" : `length ${length}`}, but must have ` +
        `${SIDES[side].words}${wanted}${source}`;
      return [{ message }];
    }
    return [];
  });
}

/** Bounds on the length of a list or text, or on each dimension of nested lists. */
export const length: Validator = {
  name: "length",
  options: Object.keys(SIDES),
  compile(options, context) {
    const limits = (["is", "min", "max"] as const)
      .flatMap((side) => readLimits(side, options[side], context));
    if (limits.length === 0) throw context.error("it needs is, min or max");
    return (value, subject) =>
      limits.flatMap((limit) => check(limit, value, subject));
  },
};
