import {
  asTree,
  keyText,
  type Param,
  type ParamInput,
  placeOf,
  ValueError,
} from "../tree/mod.ts";
import { isUntyped } from "./assign.ts";
import { fill as fillFromTree } from "./fill.ts";
import type { FillOptions, FillReport } from "./options.ts";

/** Of a struct of untyped tables, as a workbook is, the one that has rows. Any other tree is itself. */
export function soleTable(source: Param): Param {
  const sheets = source.type === "struct" ? source.entries() : [];
  const isBook = sheets.length > 0 &&
    sheets.every(([, sheet]) => sheet.type === "list" && isUntyped(sheet));
  if (!isBook) return source;
  const filled = sheets.filter(([, sheet]) => sheet.length > 0);
  if (filled.length < 2) return (filled[0] ?? sheets[0])[1];
  throw new ValueError(
    `Cannot choose a table among ${
      filled.map(([key]) => keyText(key)).join(", ")
    }. ` +
      `Name one with --format-option sheet=NAME`,
    placeOf(source),
  );
}

/**
 * Gives `target` the values of `input` while keeping its own types, so that a
 * tree which went through plain JSON gets them back. A new row or key takes its
 * types from the others like it. Nothing changes if a value does not fit.
 *
 * The rows of a table, such as a CSV file, are matched with those of the list
 * even if they were sorted, and each cell's own text is read as the type that it
 * replaces. Columns that the table lacks are left as they are. A workbook
 * with one sheet counts as that table.
 *
 * @example
 * ```ts
 * import { fill, Param } from "@paramkit/core";
 * import assert from "node:assert/strict";
 *
 * const table = Param.list([{ weight: Param.f32(98) }]);
 * fill(table, [{ weight: 100 }, { weight: 75 }]);
 * assert.equal(table.at("[1].weight").type, "f32");
 * ```
 */
export function fill(
  target: Param,
  input: ParamInput,
  options: FillOptions = {},
): FillReport {
  return fillFromTree(
    target,
    target.type === "list" ? soleTable(asTree(input)) : input,
    options,
  );
}
