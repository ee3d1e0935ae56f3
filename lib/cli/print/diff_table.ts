import type { Change } from "../../diff/change.ts";
import { readableSides } from "../../diff/readable.ts";
import { KINDS, sidesOf, tally } from "../../diff/summary.ts";
import { withTypedNames } from "../../tree/mod.ts";
import { paint } from "./terminal.ts";

/** A column is padded to this width at most, so one long cell widens no other row. */
const WIDEST = { path: 88, value: 24 };

const COLOURS = {
  changed: "yellow",
  added: "green",
  removed: "red",
  moved: "blue",
  retyped: "magenta",
} as const;

function widest(cells: string[], most: number): number {
  return cells.reduce(
    (width, { length }) => length > most ? width : Math.max(width, length),
    0,
  );
}

/** The lines of the coloured table for a diff, one for each change. A pipe gets exact numbers. */
export function diffTable(
  changes: readonly Change[],
  isRounded: boolean = Deno.stdout.isTerminal(),
): string[] {
  const sides = changes.map<string[]>(
    isRounded ? readableSides(changes) : sidesOf,
  );
  const paths = changes.map(({ path }) => withTypedNames(path));
  const pathWidth = widest(paths, WIDEST.path);
  const oldWidth = widest(
    sides.map(([before, after]) => after && before),
    WIDEST.value,
  );
  return changes.map(({ kind }, at) => {
    const [before, after, relative] = sides[at];
    const values = before && after
      ? `${paint("red", before.padEnd(oldWidth))} -> ${paint("green", after)}`
      : paint(COLOURS[kind], before || after);
    const name = (paths[at] || ".").padEnd(pathWidth);
    return `${paint(COLOURS[kind], kind.padEnd(7))}  ${name}  ${values}${
      relative ? `  (${relative})` : ""
    }`;
  });
}

/** The lines of `--stat`, one for each named group of changes. */
export function statTable(
  groups: [name: string, counts: readonly Change[] | string][],
): string[] {
  const names = groups.map(([name]) => withTypedNames(name));
  const width = widest(names, WIDEST.path);
  return groups.map(([, counts], at) =>
    `${names[at].padEnd(width)}  ${
      typeof counts === "string" ? counts : tally(counts)
    }`
  );
}

/** How many changes there are of each kind, as `--stat --json` prints it. */
export function countsJson(changes: readonly Change[]): object {
  return Object.fromEntries(
    KINDS.map((kind) => [
      kind,
      changes.filter((change) => change.kind === kind).length,
    ]),
  );
}

/** A change as `--json` prints it. */
export function changeJson(
  { kind, path, before, after, from, to }: Change,
): object {
  const [beforeType, afterType] = [before, after].map((node) =>
    node?.className ?? node?.type
  );
  const fields = { kind, path, before, after, beforeType, afterType, from, to };
  return new Map(
    Object.entries(fields).filter(([, value]) => value !== undefined),
  );
}
