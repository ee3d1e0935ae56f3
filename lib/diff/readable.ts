// A diff for people to read. Programs get the exact values.
import { isContainer, type Param } from "../tree/mod.ts";
import type { Change } from "./change.ts";
import { rounder } from "./rounding.ts";
import { stepPath } from "./route.ts";
import { brief, sidesOf, stepOf } from "./summary.ts";

/** A number's relative change, such as "+1.5%", or nothing if it has none. */
function relativeChange(change: Change): string {
  const step = stepOf(change);
  const percent = step ? step.by / Math.abs(step.from) * 100 : 0;
  if (percent === 0 || !Number.isFinite(percent)) return "";
  const size = Math.abs(percent);
  // Near -100%, rounding to two digits would suggest that the value became 0.
  const near = +size.toPrecision(size > 99 ? 4 : size >= 10 ? 3 : 2);
  const text = near < 1e-3 || near >= 1e6 ? near.toExponential(1) : near;
  return `${percent < 0 ? "-" : "+"}${text}%`;
}

/**
 * Makes a function that gives a change's old and new value, rounded, and its
 * relative change.
 */
export function readableSides(
  changes: readonly Change[],
): (change: Change) => [string, string, string] {
  const round = rounder(
    changes.flatMap(({ before, after }) => [before, after]),
  );
  const show = (node?: Param) =>
    !node ? "" : isContainer(node) ? brief(node) : round(node);
  return (change) => {
    const isExact = change.kind === "moved" || change.kind === "retyped";
    const [old, next] = isExact
      ? sidesOf(change)
      : [change.before, change.after].map(show);
    return [old, next, relativeChange(change)];
  };
}

/** The changes by path, with wildcards for rows and numbered keys. The largest group is first. */
export function byColumn(changes: readonly Change[]): [string, Change[]][] {
  const columnOf = ({ route }: Change) =>
    route.map((step, at) => {
      if (!("key" in step)) return "[*]";
      const isNumbered = typeof step.key === "string" &&
        /^\d[\d,-]*$/.test(step.key);
      return isNumbered ? (at === 0 ? "*" : ".*") : stepPath(step, at === 0);
    }).join("") || ".";
  return [...Map.groupBy(changes, columnOf)].sort(([, a], [, b]) =>
    b.length - a.length
  );
}
