import { isPlainObject, type Key, Param, ValueError } from "../../tree/mod.ts";
import type { Issue } from "../../validate/issue.ts";
import { Input } from "../input.ts";
import { isSame } from "../losses.ts";
import type { Model } from "../model.ts";
import type { AdjustOptions } from "../options.ts";
import type { Point } from "../schema/labels.ts";
import type { Spec } from "../schema/spec.ts";
import { bySeries } from "../table/extend.ts";
import { Row, type Table } from "../table/table.ts";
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

/** An unchanged cell, and the rows after it up to the next that the table lists. */
interface Gap {
  entry: Listed;
  rows: Row[];
}

function gapsIn(
  model: Model,
  table: Table,
  listed: ReadonlyMap<Point, Listed>,
): Gap[] {
  const gaps: Gap[] = [];
  const series = bySeries(table.sorted().rows, table, model.extended!);
  for (const [, line] of series) {
    let gap: Gap | undefined;
    for (const row of line) {
      const entry = listed.get(row.point);
      if (entry) gap = entry.isChanged ? undefined : { entry, rows: [] };
      else if (gap?.rows.push(row) === 1) gaps.push(gap);
    }
  }
  return gaps;
}

/**
 * The gaps that filling from the cell before would give other values, or nothing
 * if the rates do not allow it.
 */
function movedByFilling(
  model: Model,
  spec: Spec,
  gaps: Gap[],
  clobber: boolean,
): Gap[] | undefined {
  if (gaps.length === 0) return gaps;
  const [trial, table] = [model.with(model.tables), model.tables[spec.index]];
  const open = new Set(gaps.flatMap(({ rows }) => rows));
  trial.tables[spec.index] = table.with(
    table.rows.filter((row) => !(open.has(row) && (row.auto || clobber))),
  );
  if (!ifRatesAllow(() => trial.extend([spec], model.extended!))) return;
  const filled = trial.tables[spec.index];
  const isMoved = (row: Row) =>
    !filled.agreeing(row.point).some((other) => isSame(other, row));
  return gaps.filter(({ rows }) => rows.some(isMoved));
}

/** The rates may lack the points whose values are already filled in. */
function ifRatesAllow<T>(work: () => T): T | undefined {
  try {
    return work();
  } catch (error) {
    if (!(error instanceof ValueError)) throw error;
  }
}

/**
 * Decides what follows each unchanged cell. Before an empty cell it counts as a
 * change, so that it lasts, as when an expiring provision is extended. Points that
 * are only left out stay, since the table may be an excerpt. That gets a warning,
 * unless the table is the whole model cut to some points.
 */
function readGaps(model: Model, reader: CellReader, clobber: boolean): void {
  const { axis, bit, name: label } = model.extended!;
  const specs = model.specs.filter((s) => model.tables[s.index].mask & bit);
  const isWhole = specs.length > 1 && specs.every((s) => reader.listed.has(s));
  const shown = new Set(
    reader.listed.values().flatMap((listed) => listed.keys())
      .map(({ ids }) => ids[axis]),
  );
  const doubts: [Spec, Gap][] = [];
  for (const spec of specs) {
    const [listed, empty] = [reader.listed.get(spec), reader.empty.get(spec)];
    if (!listed) continue;
    const { cleared = [], omitted = [] } = Object.groupBy(
      gapsIn(model, model.tables[spec.index], listed),
      ({ rows }) =>
        rows.some(({ point }) => empty?.has(point)) ? "cleared" : "omitted",
    );
    const moved = (gaps: Gap[]) => movedByFilling(model, spec, gaps, clobber);
    for (const { entry } of moved(cleared) ?? cleared) entry.isChanged = true;
    // Beside a change, an unchanged cell is there to end it or to complete a vector.
    if (listed.values().some(({ isChanged }) => isChanged)) continue;
    const unclear = omitted.filter(({ rows }) =>
      !isWhole || rows.some(({ point }) => shown.has(point.ids[axis]))
    );
    for (const gap of moved(unclear) ?? []) doubts.push([spec, gap]);
  }
  if (doubts.length === 0) return;
  const [[{ name }, { entry: { old, mark }, rows: [next] }]] = doubts;
  const message = `${name}${model.space.text(old!.point)} is unchanged` +
    (doubts.length > 1 ? ` (one of ${doubts.length} such cells)` : "") +
    `, so the different values after it stay. To make it last, add an empty ` +
    `cell for ${label} ${model.extended!.value(next.point.ids[axis])}`;
  mark.source.report(name, message, mark.keys, "warn");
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
  for (const { old, value, cells, mark } of listed) {
    const [was, count] = [old?.value ?? null, value].map((list) =>
      cellsOf(list).filter(([, cell]) => cell !== null).length
    );
    if (cells.size >= count) continue;
    const message = count > was
      ? `${spec.name} grows from ${was} to ${count} items. The first has ` +
        `the index ${"[0]".repeat(spec.dims)}`
      : `The table has ${cells.size} of the ${count} items of ${spec.name}, ` +
        `and the others stay. A table cannot shorten a list: to do that, ` +
        `give an adjustment with the shorter list before the table`;
    return mark.source.report(spec.name, message, mark.keys, "warn");
  }
}

/**
 * Warns if a table undoes an earlier adjustment, as one made without it does.
 * `model` is as it was before the table.
 */
function warnOfUndone(model: Model, written: Map<Spec, Row[]>): void {
  const has = (table: Table | undefined, row: Row) =>
    table?.agreeing(row.point).some((old) => isSame(old, row));
  const undone = [...written].flatMap(([{ name, index }, rows]) =>
    rows.filter((row) =>
      has(model.loaded?.[index], row) && !has(model.tables[index], row)
    ).map((row) => ({ name, row }))
  );
  if (undone.length === 0) return;
  const [{ name, row }] = undone;
  const message = `The table puts ${name}${model.space.text(row.point)} ` +
    (undone.length > 1 ? `and ${undone.length - 1} more ` : "") +
    `back to the default, after an earlier adjustment. If it was made ` +
    `without that one, give the table first`;
  row.mark.source.report(name, message, row.mark.keys, "warn");
}

/**
 * Refuses a table that changes a dialect's rates, but not the values that grow by
 * them. A reform may hold a few of those still, so most of them decide.
 */
function refuseNewRates(
  model: Model,
  before: Model,
  written: Map<Spec, Row[]>,
): void {
  const { extended: label, specs, tables } = model;
  if (!label || !model.dialect?.rates || !model.rates) return;
  const causes = [...written].filter(([{ index }]) => !tables[index].indexed);
  const movedBy = (changed: Spec[]): Spec[] => {
    const after = before.with(before.tables);
    for (const { index } of changed) after.tables[index] = tables[index];
    return specs.filter((spec) => {
      const { rows, indexed } = before.tables[spec.index];
      const [old, now] = [before, after].map(({ growth }) =>
        indexed ? growth.stepOf(spec, label) : undefined
      );
      return old && now &&
        ifRatesAllow(() =>
          rows.some(({ point, value, auto }) => {
            const at = point.ids[label.axis];
            return auto && at > 0 &&
              `${old(value, at - 1, at)}` !== `${now(value, at - 1, at)}`;
          })
        );
    });
  };
  const moved = causes.length > 0 ? movedBy(causes.map(([spec]) => spec)) : [];
  const stale = moved.filter((spec) => !written.has(spec));
  if (stale.length === 0 || stale.length * 2 < moved.length) return;
  const [{ name }, [{ mark }]] =
    causes.find(([spec]) => movedBy([spec]).length > 0) ?? causes[0];
  const message = `${name} would have no effect: it changes the rates by ` +
    `which ${stale[0].name} grows` +
    (stale.length > 1 ? ` (one of ${stale.length})` : "") +
    `, but a table sets only its own cells. Make that change in a reform file`;
  mark.source.report(name, message, mark.keys);
}

/**
 * Sets the cells that differ from the present values, and gives their rows. A
 * dialect takes no part, except by its rates.
 */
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
  reader.review(sheets[0]);
  const written = new Map<Spec, Row[]>();
  // Applying cells that were misread would only cause more errors.
  if (issues.some(({ level }) => level === "error")) return written;
  if (extendAdj && model.extended) readGaps(model, reader, clobber);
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
  warnOfUndone(before, written);
  refuseNewRates(model, before, written);
  return written;
}
