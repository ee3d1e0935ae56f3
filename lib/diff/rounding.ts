// Numbers for people to read. Programs get the exact text.
import { type Param, type Quantity, scalarText } from "../tree/mod.ts";
import { numberOf } from "./summary.ts";

const LEAST_DIGITS = 4;
/** A number whose exact text is no longer than this stays as it is. */
const SHORT = 7;

function rounded(value: number, digits: number): string {
  const near = Number(value.toPrecision(digits));
  if (String(value).length <= SHORT || !Number.isFinite(near)) {
    return `${value}`;
  }
  const size = Math.abs(near);
  return size < 1e-3 || size >= 10 ** digits
    ? near.toExponential().replace("e+", "e")
    : String(near);
}

/** Text for each number, with more digits only for those that would look alike. */
function roundApart(values: Iterable<number>): Map<number, string> {
  const digits = new Map([...values].map((value) => [value, LEAST_DIGITS]));
  const texts = new Map([...digits].map(([n, d]) => [n, rounded(n, d)]));
  while (true) {
    const alike = [...Map.groupBy(texts.keys(), (n) => +texts.get(n)!).values()]
      .filter((group) => group.length > 1).flat();
    if (alike.length === 0) return texts;
    for (const value of alike) {
      digits.set(value, digits.get(value)! + 1);
      texts.set(value, rounded(value, digits.get(value)!));
    }
  }
}

/**
 * Rounds the floats and quantities among values that are shown together, so that
 * no two different ones look the same. The result gives the text for any of the
 * nodes, and leaves all that it does not round to `exact`.
 */
export function rounder(
  nodes: Iterable<Param | undefined>,
  exact: (node: Param) => string = scalarText,
): (node: Param) => string {
  const texts = roundApart([...nodes].map(numberOf).filter(Number.isFinite));
  return (node) => {
    const value = numberOf(node);
    const text = texts.get(value);
    const isFloat = /^(f32|f64|quantity)$/.test(node.type);
    if (!isFloat || text === undefined || text === `${value}`) {
      return exact(node);
    }
    // No ".0" is added to a rounded number, as that digit might be false.
    if (node.type !== "quantity") return text;
    return `${text} ${(node.value as Quantity).unit}`.trimEnd();
  };
}
