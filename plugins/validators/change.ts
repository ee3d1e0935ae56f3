import type { Plain, Validator } from "../../lib/plugin/mod.ts";

/** A number, and its unit if it is the text of a quantity. */
function amountOf(value: Plain): [number, string] {
  if (typeof value === "number" || typeof value === "bigint") {
    return [Number(value), ""];
  }
  const [, digits, unit] = /^(\S+) (.+)$/.exec(String(value)) ?? [];
  return [Number(digits), unit];
}

/** The scalars that two values both have, each pair with its path. */
function pairsOf(value: Plain, old: Plain, at = ""): [string, Plain, Plain][] {
  if (Array.isArray(value) && Array.isArray(old)) {
    return value.slice(0, old.length)
      .flatMap((item, i) => pairsOf(item, old[i], `${at}[${i}]`));
  }
  if (value?.constructor !== Object || old?.constructor !== Object) {
    return [[at, value, old]];
  }
  const olds = new Map(Object.entries(old));
  return Object.entries(value).filter(([key]) => olds.has(key))
    .flatMap(([key, item]) => pairsOf(item, olds.get(key), `${at}.${key}`));
}

/** A limit on how far a number may move from its default or its previous value. */
export const change: Validator = {
  name: "change",
  options: ["max"],
  compile({ max }, context) {
    const percent = /^(\d*\.?\d+)\s*%$/.exec(String(max))?.[1];
    if (percent === undefined && !(typeof max === "number" && max >= 0)) {
      throw context.error(
        `max must be an amount from 0, or a percentage such as "5%"`,
      );
    }
    const faultOf = (value: Plain, old: Plain): string | undefined => {
      if (String(value) === String(old)) return undefined;
      const [[to, unit], [from, oldUnit]] = [amountOf(value), amountOf(old)];
      if (Number.isNaN(to - from) || unit !== oldUnit) {
        return "cannot be compared with";
      }
      const limit = percent
        ? Math.abs(from) * Number(percent) / 100
        : Number(max);
      // A move of just the limit passes, though floats make it a hair more.
      const slack = Math.min(Math.abs(from), Math.abs(to)) * 1e-15 +
        limit * 1e-12;
      const move = Math.abs(to - from);
      if (move <= limit + slack && move < Infinity) return undefined;
      return `is a change of more than ${max} from`;
    };
    return (value, subject) =>
      (subject.loaded?.() ?? subject.related("default")).flatMap((old) =>
        pairsOf(value, old.value).flatMap(([at, now, was]) => {
          const fault = faultOf(now, was);
          if (!fault) return [];
          const name = `${subject.name}${subject.labels}${at}`;
          return {
            message: `${name} ${subject.show(now)} ${fault} ${old.show(was)}`,
          };
        })
      );
  },
};
