import type { Conflict, ConflictSide } from "../../diff/merge/conflict.ts";
import { brief, typedBrief, typeName } from "../../diff/summary.ts";
import { type Param, quote, withTypedNames } from "../../tree/mod.ts";
import { paint } from "./terminal.ts";

/** The lines that show a conflict. `file` says where it is among several. */
export function conflictLines(
  { path, base, sides, likelyKey }: Conflict,
  names: string[],
  file?: string,
): string[] {
  const nodes = [base, ...sides.map(({ value }) => value)];
  const types = new Set(nodes.flatMap((node) => node ? typeName(node) : []));
  const show = (node: Param) =>
    types.size > 1 ? typedBrief(node) : brief(node, 72);
  const sideText = ({ value, movedTo }: ConflictSide): string =>
    !value
      ? "(removed)"
      : movedTo === undefined
      ? show(value)
      : `(moved to position ${movedTo})`;
  const rows = [
    ["base", base ? show(base) : "(absent)"],
    ...sides.map((side) => [names[side.side], sideText(side)]),
  ];
  const width = Math.max(...rows.map(([name]) => name.length));
  return [
    `${paint("red", "conflict")}  ${file ? `${file}  ` : ""}${
      withTypedNames(path) || "."
    }`,
    ...rows.map(([name, text]) =>
      `  ${paint("dim", name.padEnd(width))}  ${text}`
    ),
    ...likelyKey === undefined ? [] : [
      `  If ${quote(likelyKey)} names the rows, add --key ${quote(likelyKey)}`,
    ],
  ];
}

/** A conflict as `--json` prints it. */
export function conflictJson(
  { path, base, sides, likelyKey }: Conflict,
  names: string[],
): object {
  return {
    path,
    ...base && { base },
    ...likelyKey !== undefined && { likelyKey },
    sides: sides.map(({ side, value, movedTo }) => ({
      file: names[side],
      ...value && { value },
      ...movedTo !== undefined && { movedTo },
    })),
  };
}
