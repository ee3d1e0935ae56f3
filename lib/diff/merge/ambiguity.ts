// Finds the lists whose merge would depend on a guess at which row is which.
import type { Param, ParamContainer } from "../../tree/mod.ts";
import { inPlace } from "../match/match_rows.ts";
import { otherReadings, paired } from "../match/readings.ts";
import type { RowRules } from "../match/rules.ts";
import { type Version, versionOf } from "./version.ts";

/** Merges versions of a list on trial. Gives nothing if they conflict. */
type Trial = (versions: Version[], rules: RowRules) => Param | undefined;

/** Whether another plausible matching of unnamed rows gives another result. */
export function isAmbiguous(
  base: ParamContainer,
  versions: Version[],
  rules: RowRules,
  trial: Trial,
): boolean {
  const { likeness } = rules;
  const unnamed = versions.filter(({ isGuess }) => isGuess);
  const isResized = versions.some(({ node }) => node.length !== base.length);
  const isShifted = ({ pairs }: Version) =>
    pairs.some((from, at) => from !== at);
  if (
    unnamed.length === 0 || !(isResized || unnamed.some(isShifted)) ||
    versions.every(({ node }) => likeness.equal(node, versions[0].node))
  ) return false;

  if (!isResized) {
    const pairs = inPlace(base.length, base.length);
    const placed = trial(
      versions.map((one) =>
        one.isGuess ? versionOf(base, one, paired(one, pairs)) : one
      ),
      { ...rules, staysInPlace: true },
    );
    const shifted = placed && trial(versions, rules);
    return !!shifted && !likeness.equal(placed!, shifted);
  }

  // Sides that made the same edit are read in the same way.
  const others = unnamed.flatMap((own) =>
    otherReadings(base, own.node, own, likeness).map((reading) =>
      versions.map((one) =>
        likeness.equal(one.node, own.node) ? versionOf(base, one, reading) : one
      )
    )
  );
  const chosen = others.length > 0 && trial(versions, rules);
  return !!chosen && others.some((other) => {
    const result = trial(other, rules);
    return !result || !likeness.equal(result, chosen);
  });
}
