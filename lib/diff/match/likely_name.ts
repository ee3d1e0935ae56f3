// A column of integers, such as a qubit's number, may be what names the rows,
// though that is not certain.
import { measure, TRIED } from "../../fill/mod.ts";
import { childrenOf, keysOf } from "../../tree/internal.ts";
import type { Param, ParamContainer } from "../../tree/mod.ts";
import { scalarToken } from "./likeness.ts";
import {
  cellAt,
  eachRow,
  partsOf,
  quickColumn,
  type Rows,
  unequalIndexes,
} from "./rows.ts";

/** Two versions of some rows. */
type Pair = readonly Rows[];

/** A field that may name rows, and would match them otherwise than position does. */
export interface LikelyName {
  key: string;
  /** Whether it is the first column of a table of readings, so that it is used. */
  isSure: boolean;
}

/** Whether two rows differ in more than the field under `key`. */
function differBeside(a: Param, b: Param, key: string): boolean {
  if (a.type !== "struct" || b.type !== "struct") return false;
  return keysOf(a as ParamContainer).some((own) => {
    const [x, y] = [a.getAll(own)[0], b.getAll(own)[0]];
    return own !== key && y !== undefined && !x.equals(y);
  });
}

type Token = string | number | undefined;

/** A row's value under a key, if that is an integer. */
function integerAt(rows: Rows, at: number, key: string): Token {
  const cell = cellAt(rows, at, key);
  return cell?.type === "int" ? scalarToken(cell, false) : undefined;
}

/** The same for each row. */
function integersIn(rows: Rows, key: string): Token[] {
  const quick = quickColumn(rows, key, false);
  if (quick?.type === "int") return quick.tokens;
  return Array.from(
    { length: rows.length },
    (_, at) => integerAt(rows, at, key),
  );
}

/** Looks for such a field in `rows`. `changed` is the stretch of them that differs. */
export function likelyName(
  rows: Pair,
  changed: Pair = rows,
): LikelyName | undefined {
  const model = rows[0].at(0) as ParamContainer | undefined;
  if (model?.type !== "struct" || rows[0].length < 2) return undefined;
  const cells = childrenOf(model);
  const fields = keysOf(model).filter((key, at): key is string =>
    typeof key === "string" && cells[at].type === "int"
  );
  const unequal = fields.length > 0
    ? unequalIndexes(changed[0], changed[1])
    : [];
  for (const key of fields.slice(0, TRIED)) {
    const valuesIn = (some: Rows) =>
      ([] as Token[]).concat(
        ...partsOf(some).map((part) => integersIn(part, key)),
      );
    const differs = (at: number) =>
      integerAt(changed[0], at, key) !== integerAt(changed[1], at, key) &&
      differBeside(changed[0].at(at)!, changed[1].at(at)!, key);
    if (!unequal.some(differs)) continue;
    const [was, is] = changed.map(valuesIn);
    const values = rows === changed ? [was, is] : rows.map(valuesIn);
    const { distinct, persisting } = measure(values);
    if (distinct < 1 || persisting < 0.5) continue;
    const [old, next] = [new Set(was), new Set(is)];
    const isShifted = unequal.some((at) =>
      (old.has(is[at]) || next.has(was[at])) && differs(at)
    );
    const numbers = values[0].map(Number);
    const sorted = numbers.toSorted((a, b) => a - b);
    const isSeveral = numbers.length > 2;
    const counts = isSeveral && sorted.every((n, at) => n === sorted[0] + at);
    const leadsTable = isSeveral && key === keysOf(model)[0] &&
      eachRow(rows[0]).some((row) =>
        childrenOf(row as ParamContainer).some(({ type }) => type === "f64")
      );
    if (isShifted || counts) return { key, isSure: leadsTable };
    if (leadsTable && numbers.every((n, at) => n === sorted[at])) {
      return { key, isSure: false };
    }
  }
}
