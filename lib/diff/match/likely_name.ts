// A column of integers, such as a qubit's number, may name rows without proving it.
import { measure, TRIED } from "../../fill/mod.ts";
import { childrenOf, keysOf } from "../../tree/internal.ts";
import type { Param, ParamContainer } from "../../tree/mod.ts";
import { scalarToken } from "./likeness.ts";
import { cellAt, eachRow, partsOf, quickColumn, type Rows } from "./rows.ts";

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

/** Each row's value under a key, where that is an integer. */
function integersIn(rows: Rows, key: string): Token[] {
  const quick = quickColumn(rows, key, false);
  if (quick?.type === "int") return quick.tokens;
  return Array.from({ length: rows.length }, (_, at) => {
    const cell = cellAt(rows, at, key);
    return cell?.type === "int" ? scalarToken(cell, false) : undefined;
  });
}

/** Seeks such a field in `rows`. `changed` is the stretch of them that differs. */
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
  for (const key of fields.slice(0, TRIED)) {
    const valuesIn = (some: Rows) =>
      ([] as Token[]).concat(
        ...partsOf(some).map((part) => integersIn(part, key)),
      );
    const [was, is] = changed.map(valuesIn);
    const differing = [...was.keys()].filter((at) =>
      at < is.length && was[at] !== is[at] &&
      differBeside(changed[0].at(at)!, changed[1].at(at)!, key)
    );
    if (differing.length === 0) continue;
    const values = rows === changed ? [was, is] : rows.map(valuesIn);
    const { distinct, persisting } = measure(values);
    if (distinct < 1 || persisting < 0.5) continue;
    const [old, next] = [new Set(was), new Set(is)];
    const isShifted = differing.some((at) =>
      old.has(is[at]) || next.has(was[at])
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
