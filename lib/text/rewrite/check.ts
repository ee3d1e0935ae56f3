import { describe, isContainer, Param } from "../../tree/mod.ts";
import type { TextRange } from "./origin.ts";

const isUpTo = (from: number, to: number): boolean =>
  Number.isInteger(from) && from <= to;

/** Refuses a parser's node whose range is out of order, or whose value is no scalar. */
export function checkParsed(
  node: TextRange & { value?: unknown },
  key: unknown,
  length: number,
): void {
  const { start, valueStart = start, inside, end, value } = node;
  const isInOrder = start >= 0 && isUpTo(start, valueStart) &&
    isUpTo(valueStart, inside ? inside[0] : end) && isUpTo(end, length) &&
    (!inside || (isUpTo(inside[0], inside[1]) && isUpTo(inside[1], end)));
  if (!isInOrder) {
    const range = JSON.stringify({ key, start, valueStart, inside, end });
    throw new TypeError(
      `the range ${range} must have offsets within the text, in the order start, valueStart, inside: [start, end], end`,
    );
  }
  if (!("value" in node) || (value instanceof Param && !isContainer(value))) {
    return;
  }
  const found = value instanceof Param ? `a ${value.type}` : describe(value);
  throw new TypeError(
    `the value at offset ${valueStart} is ${found}. Give a scalar such as Param.f64(1.5), or else members or items`,
  );
}
