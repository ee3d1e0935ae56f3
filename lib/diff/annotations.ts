// What a file says of a value besides the value, such as its tag or its formula.
import {
  childrenOf,
  keysOf,
  positionInOrigin,
  sameSource,
} from "../tree/internal.ts";
import {
  isContainer,
  nameOf,
  Origin,
  pairKeys,
  type Param,
  placed,
  placeOf,
  sameOrigin,
  type WarningHandler,
} from "../tree/mod.ts";
import { align } from "./match/align.ts";
import { Likeness } from "./match/likeness.ts";
import type { RowRules } from "./match/rules.ts";

const MOST_WARNINGS = 10;

/** A node's annotation. It is empty for none, and missing if the format has none. */
export function annotationOf(node: Param): string | undefined {
  return Origin.of(node)?.annotation?.(positionInOrigin(node));
}

/** Whether two nodes were read from one format, and that has annotations. */
export function areAnnotatedAlike(a: Param, b: Param): boolean {
  const origin = Origin.of(a);
  return !!origin?.annotation &&
    origin.constructor === Origin.of(b)?.constructor;
}

/** Whether the annotations of two nodes themselves differ. */
export function isReannotated(a: Param, b: Param): boolean {
  return areAnnotatedAlike(a, b) && annotationOf(a) !== annotationOf(b);
}

/** The nodes of two trees that belong together, and differ in annotation. */
function* reannotated(
  a: Param,
  b: Param,
  rules?: RowRules,
): Generator<[Param, Param]> {
  if (!areAnnotatedAlike(a, b) || sameOrigin(a, b) || sameSource(a, b)) return;
  if (isReannotated(a, b)) yield [a, b];
  if (a.type !== b.type || !isContainer(a) || !isContainer(b)) return;
  const pairs = a.type === "struct"
    ? pairKeys(keysOf(b), keysOf(a))
    : rules && align(a, b, rules).pairs;
  for (const [at, node] of childrenOf(b).entries()) {
    const old = childrenOf(a)[pairs?.[at] ?? at];
    if (old) yield* reannotated(old, node, rules);
  }
}

/** Gives the first few warnings, and counts the rest. */
export function warnOfSome(texts: string[], warn: WarningHandler): void {
  for (const text of texts.slice(0, MOST_WARNINGS)) warn(text);
  const more = texts.length - MOST_WARNINGS;
  if (more > 0) warn(`The same holds for ${more} more`);
}

/** A message for each annotation that differs between two trees. */
export function annotationChanges(
  a: Param,
  b: Param,
  rules: RowRules,
): string[] {
  return Array.from(reannotated(a, b, rules), ([old, next]) => {
    const [was, is] = [old, next].map(annotationOf);
    const change = !is
      ? `lacks ${was}`
      : `has ${is}${was ? ` in place of ${was}` : ""}`;
    return placed(`The value of ${nameOf(next)} ${change}`, placeOf(next));
  });
}

/** A likeness for which a new annotation is an edit. */
export class AnnotatedLikeness extends Likeness {
  override equal(a: Param, b: Param, ordered = false): boolean {
    return super.equal(a, b, ordered) &&
      (!areAnnotatedAlike(a, b) || reannotated(a, b).next().done === true);
  }
}
