// Finds the lists whose merge would depend on a guess at which row is which.
import type { Param, ParamContainer } from "../../tree/mod.ts";
import { align } from "../match/align.ts";
import { likelyName } from "../match/likely_name.ts";
import { inPlace } from "../match/match_rows.ts";
import { otherReadings, paired } from "../match/readings.ts";
import { rowsOf } from "../match/rows.ts";
import { isIndexed, type RowRules } from "../match/rules.ts";
import { type Version, versionOf } from "./version.ts";

/** The most combinations of several sides' readings that are tried. */
const MOST_TRIALS = 256;

/** Merges versions of a list on trial. Gives nothing if they conflict. */
export type Trial = (versions: Version[], rules: RowRules) => Param | undefined;

/** A field that may name the rows, if matching by it gives another result. */
export function rivalKey(
  base: ParamContainer,
  versions: Version[],
  rules: RowRules,
  trial: Trial,
): string | undefined {
  const { likeness } = rules;
  const unnamed = versions.filter(({ isGuess }) => isGuess);
  if (
    unnamed.length === 0 || isIndexed(base) ||
    versions.every(({ node }) => likeness.equal(node, versions[0].node))
  ) return undefined;
  const key = unnamed.values()
    .map(({ node }) => likelyName([rowsOf(base), rowsOf(node)])?.key)
    .find((key) => key !== undefined);
  const chosen = key !== undefined && trial(versions, rules);
  if (!chosen) return undefined;
  const named = trial(
    versions.map((one) =>
      versionOf(base, one, align(base, one.node, { ...rules, key }))
    ),
    rules,
  );
  return named && likeness.equal(named, chosen) ? undefined : key;
}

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
  const isShifted = ({ pairs, start, end }: Version) =>
    pairs.subarray(start, end).some((from, at) => from !== start + at);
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
  const edits = unnamed.filter((own, at) =>
    unnamed.findIndex(({ node }) => likeness.equal(node, own.node)) === at
  );
  const others: Version[][] = [];
  for (const own of edits) {
    const readings = otherReadings(base, own.node, own, likeness);
    // Two readings may matter only together, as when they meet on one row.
    const isFew = others.length * readings.length <= MOST_TRIALS;
    const alike = versions.map(({ node }) => likeness.equal(node, own.node));
    for (const start of [versions, ...isFew ? others : []]) {
      for (const reading of readings) {
        others.push(
          start.map((one, at) =>
            alike[at] ? versionOf(base, one, reading) : one
          ),
        );
      }
    }
  }
  const chosen = others.length > 0 && trial(versions, rules);
  return !!chosen && others.some((other) => {
    const result = trial(other, rules);
    return !result || !likeness.equal(result, chosen);
  });
}
