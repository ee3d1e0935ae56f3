import { isNumber } from "../table/numbers.ts";
import { SEPARATORS } from "../table/options.ts";
import { split } from "../split.ts";
import { findHeader, firstRecords } from "./header.ts";

/** How much of a file is looked at to find its separator. */
const SAMPLE_LENGTH = 32_768;
/** Commas also stand in text and in numbers, so in a tie they lose. */
const RARE_BONUS = 0.001;

/** How well a separator explains a text: 0 for not at all. */
function score(sample: string, separator: string, usual: string): number {
  const { grid, fault } = split(sample, separator);
  const header = findHeader(grid, usual).record;
  if (header < 0 || grid.width(header) < 2) return 0;
  const width = grid.width(header);
  const rows = firstRecords(grid).filter((record) => record >= header);
  const even = rows.filter((row) => grid.width(row) === width).length;
  const isCut = fault?.reason.includes("never") ?? true;
  const isRare = separator !== "," && separator !== "|";
  return even / (rows.length + (isCut ? 0 : 1)) + (isRare ? RARE_BONUS : 0) +
    even * 0.01;
}

/** Whether every comma below the first line is inside a number. */
function hasOnlyDecimalCommas(sample: string, separator: string): boolean {
  const { grid } = split(sample, separator);
  return firstRecords(grid).slice(1).every((record) =>
    grid.raws(record).every((raw) => !raw.includes(",") || isNumber(raw.trim()))
  );
}

/**
 * The separator of a text's cells. `usual` is the one that its format has, and
 * `isTied` says that it would split the rows as evenly as the one found.
 */
export function findSeparator(
  text: string,
  usual: string,
): { separator: string; isTied?: boolean } {
  const firstLine = text.search(/[\r\n]/);
  const sample = text.slice(
    0,
    SAMPLE_LENGTH + Math.min(firstLine * 3, 2 ** 20),
  );
  let [best, bestScore, usualScore] = [usual, 0, 0];
  for (const separator of new Set([usual, ...Object.values(SEPARATORS)])) {
    const found = sample.includes(separator)
      ? score(sample, separator, usual)
      : 0;
    if (found > 0 && separator === "\t" && usual === "\t") return { separator };
    if (separator === usual) usualScore = found;
    if (found > bestScore) [best, bestScore] = [separator, found];
  }
  if (bestScore > 0 || usual !== ",") {
    const isTied = best !== usual && bestScore - usualScore < 2 * RARE_BONUS &&
      best !== "\t" && !hasOnlyDecimalCommas(sample, best);
    return { separator: best, isTied };
  }
  // One column of numbers with decimal commas has no separator to show.
  const lines = sample.replace(/"[^"]*"/g, "").split(/[\r\n]+/).filter((line) =>
    line.includes(",")
  );
  const isNumbers = lines.length > 0 &&
    lines.every((line) => isNumber(line.trim()));
  return { separator: isNumbers ? ";" : usual };
}
