import { isPlainObject, type Key, Param, ValueError } from "../../tree/mod.ts";
import type { Issue } from "../../validate/issue.ts";
import { Input } from "../input.ts";
import { isSame } from "../losses.ts";
import type { Model } from "../model.ts";
import type { AdjustOptions } from "../options.ts";
import type { Point } from "../schema/labels.ts";
import type { Spec } from "../schema/spec.ts";
import { bySeries } from "../table/extend.ts";
import { Row } from "../table/table.ts";
import { CellReader, headerText, type Listed } from "./cells.ts";
import { cellsOf, headerFor, labelsInUse } from "./write_table.ts";

/** A table of values, or a workbook with the keys of the sheets that are such tables. */
interface Tables {
  root: Param;
  sheets: Key[][];
}

/** The tables in an input, unless it is another kind of adjustment. */
export function tablesIn(input: unknown, model: Model): Tables | undefined {
  const isRows = Array.isArray(input) && isPlainObject(input[0]);
  const root = isRows ? Param.from(input) : input;
  if (!(root instanceof Param)) return undefined;
  const isTable = (node: Param): boolean => {
    const row = node.type === "list" && node.length > 0 && node.get(0);
    if (!row || row.type !== "struct") return false;
    const header = headerFor("parameter", labelsInUse(model));
    return row.keys().some((key) => headerText(key) === header);
  };
  if (root.type === "list") {
    return isTable(root) ? { root, sheets: [[]] } : undefined;
  }
  if (root.type !== "struct") return undefined;
  const sheets = root.entries()
    .filter(([key, node]) => !model.byName.has(`${key}`) && isTable(node))
    .map(([key]) => [key]);
  return sheets.length > 0 ? { root, sheets } : undefined;
}

/**
 * Lets each changed value carry into the points after it that the table leaves
 * out. The next listed one is then stated, so that it does not move later.
 */
function carry(
  model: Model,
  spec: Spec,
  listed: ReadonlyMap<Point, Listed>,
  clobber: boolean,
): void {
  const [table, label] = [model.tables[spec.index], model.extended!];
  const rows = bySeries(table.sorted().rows, table, label).flatMap(
    ([, line]) => {
      let isCarried = false;
      return line.flatMap((row) => {
        const entry = listed.get(row.point);
        if (!entry && isCarried && (row.auto || clobber)) return [];
        const isEnd = isCarried && entry && !entry.isChanged && row.auto;
        isCarried = entry?.isChanged ?? false;
        return isEnd ? new Row(row.point, row.value, false, entry.mark) : row;
      });
    },
  );
  model.tables[spec.index] = table.with(rows);
  model.extend([spec], label);
}

/** Warns of a list that the table has only a part of. */
function warnOfPartLists(spec: Spec, listed: Iterable<Listed>): void {
  for (const { value, cells, mark } of listed) {
    const count = cellsOf(value).filter(([, cell]) => cell !== null).length;
    if (cells.size >= count) continue;
    const message = `The table has ${cells.size} of the ${count} items of ` +
      `${spec.name}, and the others stay. A table cannot shorten a list`;
    return mark.source.report(spec.name, message, mark.keys, "warn");
  }
}

/** Warns if a table undoes an earlier adjustment, as one made without it does. */
function warnOfUndone(model: Model, written: Map<Spec, Row[]>): void {
  const undone = [...written].flatMap(([spec, rows]) =>
    rows.filter((row) =>
      model.loaded?.[spec.index].agreeing(row.point).some((old) =>
        isSame(old, row)
      )
    ).map((row) => ({ name: spec.name, row }))
  );
  if (undone.length === 0) return;
  const [{ name, row }] = undone;
  const message = `The table puts ${name}${model.space.text(row.point)} ` +
    (undone.length > 1 ? `and ${undone.length - 1} more ` : "") +
    `back to the default, after an earlier adjustment. If it was made ` +
    `without that one, give the table first`;
  row.mark.source.report(name, message, row.mark.keys, "warn");
}

/** Warns if a table changes a dialect's rates, but no value that grows by them. */
function warnOfNewRates(
  model: Model,
  before: Model,
  written: Map<Spec, Row[]>,
): void {
  const { extended: label, specs, tables } = model;
  const indexed = specs.filter(({ index }) => tables[index].indexed);
  if (!label || !model.dialect?.rates || !model.rates) return;
  if (written.size === 0 || indexed.some((spec) => written.has(spec))) return;
  const moved = indexed.find(({ name }) => {
    const [old, now] = [before, model].map(({ growth }) =>
      growth.rateOf(name, label)
    );
    try {
      return label.points().slice(0, -1).some((at) => old(at) !== now(at));
    } catch (error) {
      // The rates may lack the points whose values are already filled in.
      if (!(error instanceof ValueError)) throw error;
    }
  });
  if (!moved) return;
  const [[{ name }, [{ mark }]]] = written;
  const message = `The table changes the rates by which ${moved.name} grows, ` +
    `but a table sets only the cells that it lists. Make that change in a reform file`;
  mark.source.report(name, message, mark.keys, "warn");
}

/** Sets the cells that differ from the present values, and gives their rows. */
export function applyTable(
  model: Model,
  { root, sheets }: Tables,
  { extendAdj, clobber = true }: AdjustOptions,
  issues: Issue[],
): Map<Spec, Row[]> {
  const source = new Input(root, "a table", issues, true);
  const before = model.with(model.tables);
  const reader = new CellReader(model, source);
  for (const keys of sheets) {
    [...source.node(keys)!].forEach((row, at) => {
      if (row.type === "struct") reader.row(row, [...keys, at]);
      else source.report("schema", "Not a valid row.", [...keys, at]);
    });
  }
  for (const key of root.type === "struct" ? root.keys() : []) {
    if (sheets.some(([sheet]) => sheet === key)) continue;
    const message =
      `${key} is not read: it is not a table with a parameter column`;
    source.report("schema", message, [key], "warn");
  }
  reader.review(source.node(sheets[0])!);
  const written = new Map<Spec, Row[]>();
  // Applying cells that were misread would only cause more errors.
  if (issues.some(({ level }) => level === "error")) return written;
  for (const [spec, listed] of reader.listed) {
    if (spec.dims > 0) warnOfPartLists(spec, listed.values());
    const rows = [...listed].filter(([, entry]) => entry.isChanged)
      .map(([point, { value, mark }]) => new Row(point, value, false, mark));
    if (rows.length === 0) continue;
    written.set(spec, rows);
    const table = model.tables[spec.index];
    const fresh = new Map(rows.map((row) => [row.point, row]));
    model.tables[spec.index] = table.with([
      ...table.rows.map((row) => fresh.get(row.point) ?? row),
      ...rows.filter(({ point }) => !listed.get(point)!.old),
    ]);
    if (extendAdj && table.mask & (model.extended?.bit ?? 0)) {
      carry(model, spec, listed, clobber);
    }
  }
  warnOfUndone(model, written);
  warnOfNewRates(model, before, written);
  return written;
}
