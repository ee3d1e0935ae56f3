import { pythonText, valueKey } from "../plugin/plain_values.ts";
import { defaultRegistry } from "../plugin/registry.ts";
import { type Plain, ValueError } from "../tree/mod.ts";
import type { Issue } from "../validate/issue.ts";
import type { Input } from "./input.ts";
import type { Model } from "./model.ts";
import type { Label } from "./schema/labels.ts";
import type { Spec } from "./schema/spec.ts";
import type { Row, Table } from "./table/table.ts";

// Warnings for adjustments that ParamTools accepts silently. The resulting
// values match its own.

/** One parameter's part of an adjustment that has been applied. */
interface Applied {
  spec: Spec;
  rows: readonly Row[];
  before: Table;
  after: Table;
}

function warn({ name }: Spec, row: Row, message: string, key?: string): void {
  row.mark.source.report(name, message, row.mark.keysOf(key), "warn");
}

/** Whether two rows hold the same value. */
export function isSame(a: Row, b: Row): boolean {
  return Object.is(valueKey(a.value), valueKey(b.value));
}

/** Whether the rows that differ only in a label give one value to all of its grid. */
function areAlike({ rows, after }: Applied, label: Label): boolean {
  const groups = Map.groupBy(
    rows.filter(({ point }) => point.mask & label.bit),
    ({ point }) => after.space.project(point, ~label.bit),
  );
  return groups.values().every((group) =>
    group.length === label.size && group.every((row) => isSame(row, group[0]))
  );
}

/** Describes the effect of a label that the parameter lacked, if that effect is unexpected. */
function outcomeOf(applied: Applied, label: Label): string | undefined {
  const { rows, before, after } = applied;
  const { name, axis } = label;
  if ((after.mask & label.bit) === 0) {
    return areAlike(applied, label)
      ? undefined
      : `the last value given holds for every ${name}`;
  }
  if (!after.isUniform) {
    return `this value is added to those with no ${name}, and replaces none of them`;
  }
  // An adjustment that deletes the old values means to add the label.
  if (rows.some(({ value }) => value === null)) return undefined;
  const ids = new Set(after.rows.map(({ point }) => point.ids[axis]));
  if (ids.size < label.size) return `no value is left for any other ${name}`;
  const isBackfilled = (row: Row): boolean =>
    row.filled && row.point.ids[axis] === 0 &&
    rows.every(({ point }) => point.ids[axis] !== 0) &&
    !before.agreeing(row.point).every((old) => isSame(old, row));
  return after.rows.some(isBackfilled)
    ? `its value changes for every earlier ${name} too. To keep that, ` +
      `state it for ${name} ${label.show(label.value(0))}`
    : undefined;
}

function warnOfLabels(applied: Applied, lacking: number): void {
  const { spec, rows, after } = applied;
  for (const label of after.space.labelsIn(lacking)) {
    const outcome = outcomeOf(applied, label);
    if (!outcome) continue;
    const row = rows.find(({ point }) => point.mask & label.bit)!;
    const message = `${spec.name} has no label ${label.name}, so ${outcome}`;
    warn(spec, row, message, label.name);
  }
}

/** Warns of each value that a later one, with fewer or more labels, fully replaced. */
function warnOfOverlaps({ spec, rows, after }: Applied): void {
  const kept = new Set(after.rows.map(({ mark }) => mark));
  for (const row of rows) {
    if (row.value === null || kept.has(row.mark)) continue;
    const heirs = after.agreeing(row.point);
    if (heirs.length > 0 && heirs.every((heir) => isSame(heir, row))) continue;
    const value = pythonText(row.value, spec.kind.name === "float");
    warn(
      spec,
      row,
      `${spec.name}${after.space.text(row.point)} ${value} has no effect: a ` +
        `later value object replaces it. Put the one with fewer labels first`,
    );
  }
}

/** Why nested lists make no array: two differ in length, or a cell is null. */
function flawOf(value: Plain, dims: number): string | undefined {
  if (value === null) return undefined;
  let lists = [value as Plain[]];
  for (let depth = 1; depth <= dims; depth++) {
    const odd = lists.find(({ length }) => length !== lists[0].length);
    if (odd) return `has lists of ${lists[0].length} and ${odd.length} items`;
    if (lists.some((list) => list.includes(null))) return "holds a null";
    if (depth < dims) lists = lists.flat() as Plain[][];
  }
}

/** Warns of each value that is not a full array, unless one of `earlier` was not either. */
export function warnOfShapes(
  spec: Spec,
  rows: readonly Row[],
  earlier: readonly Row[] = [],
): void {
  if (spec.dims === 0) return;
  for (const row of rows) {
    const flaw = flawOf(row.value, spec.dims);
    if (!flaw || earlier.some((old) => flawOf(old.value, spec.dims))) continue;
    warn(spec, row, `${spec.name} ${flaw}, so it is not a full array`);
  }
}

/** The first `_auto` row of a parameter that the rates do not give. */
function staleRow(model: Model, spec: Spec, label: Label): Row | undefined {
  const table = model.tables[spec.index];
  const step = model.growth.stepOf(spec, label);
  // With `round_to`, a value grows from the last stated one, so its neighbour cannot check it.
  if (step?.round) return undefined;
  const hasGrown = model.schema.operators.usesExtendFunc;
  try {
    return table.rows.find((row) => {
      const at = row.point.ids[label.axis];
      if (!row.auto || at < 1) return false;
      const ids = row.point.ids.with(label.axis, at - 1);
      const [last] = table.agreeing(table.space.point(ids));
      // A stated value may have been set without refilling, and equal ones by
      // turning indexing off.
      if (!last || (hasGrown && (!last.auto || isSame(last, row)))) {
        return false;
      }
      return `${step!(last.value, at - 1, at)}` !== `${row.value}`;
    });
  } catch (error) {
    // The rates may lack the points whose values are already filled in.
    if (!(error instanceof ValueError)) throw error;
  }
}

/** Warns, before any gap is filled, of rates that leave the defaults as they are. */
export function warnOfUnusedRates(model: Model): void {
  const { specs, tables, extended, source, operators, options } = model;
  const indexed = specs.filter(({ index }) => tables[index].indexed);
  if (indexed.length === 0 && specs.length > 0 && !model.dialect) {
    const message = `The rates are not used: no parameter has "indexed": true`;
    source.report("schema", message, [], "warn");
  }
  const byTable = model.rates && !options.extendFunc;
  if (!extended || !byTable || !operators.usesExtendFunc) return;
  for (const spec of indexed) {
    const row = staleRow(model, spec, extended);
    if (!row) continue;
    const message = `${spec.name}${model.space.text(row.point)} was filled ` +
      `in before, and stays, though these rates give another value. To grow ` +
      `by them, start from the original defaults`;
    return warn(spec, row, message);
  }
}

/**
 * Warns of a model that seems to need a dialect, since its schema has a type from
 * a plugin that brings one. Being indexed is no sign: ParamTools' own examples
 * are, and are used unextended.
 */
export function warnOfNoDialect({ options, schema, source }: Model): void {
  if (options.dialect !== undefined || options.labelToExtend === null) return;
  const { plugins } = options.registry ?? defaultRegistry;
  for (const [member, { kind }] of schema.members) {
    const dialect = plugins.find(({ types }) =>
      types?.some(({ name }) => name === kind.name)
    )?.dialects?.[0];
    if (!dialect) continue;
    const message = `This looks like a ${dialect.name} model, but no dialect ` +
      `is given, so no value carries forward or grows. Give --dialect ` +
      `${dialect.name} (dialect in a script)`;
    const keys = ["schema", "additional_members", member];
    return source.report("schema", message, keys, "warn");
  }
}

/** Warns if rows that were just applied to `before` had an unexpected effect. */
export function warnOfLosses(
  model: Model,
  spec: Spec,
  rows: readonly Row[],
  before: Table,
): void {
  let [inAny, inAll] = [0, -1];
  for (let at = 0; at < rows.length; at++) {
    inAny |= rows[at].point.mask;
    inAll &= rows[at].point.mask;
  }
  const applied = { spec, rows, before, after: model.tables[spec.index] };
  const lacking = before.rows.length > 0 ? inAny & ~before.mask : 0;
  if (lacking !== 0) warnOfLabels(applied, lacking);
  else if (inAny !== inAll) warnOfOverlaps(applied);
  warnOfShapes(spec, rows, before.rows);
}

/**
 * Warns if `source` overwrote a later change of value that an earlier file had stated.
 * There is no warning if the earlier file only repeated the value before, as baselines
 * do, or if the new value is the default.
 */
export function warnOfErased(
  model: Model,
  { name, index, kind }: Spec,
  source: Input,
  before: Table,
): void {
  const [loaded, label] = [model.loaded?.[index], model.extended];
  if (!label || !loaded || before === loaded || !source.node([])) return;
  const after = model.tables[index];
  const lost = before.rows.filter((row) => {
    const { mark, point } = row;
    // What a dialect worked out by itself is marked with another key.
    const isOwn = mark.source !== model.source && mark.keys.includes(name);
    const now = isOwn && !row.auto && after.agreeing(point)[0];
    if (!now || !now.filled || isSame(now, row)) return false;
    const ids = point.ids.with(label.axis, point.ids[label.axis] - 1);
    const isStep = point.ids[label.axis] < 1 ||
      !before.agreeing(model.space.point(ids)).some((old) => isSame(old, row));
    return isStep && mark.place.file &&
      !loaded.agreeing(point).some((old) => isSame(old, now));
  });
  const isTold = (issue: Issue) => issue.param === name;
  if (lost.length === 0 || source.issues.some(isTold)) return;
  const [row, [now]] = [lost[0], after.agreeing(lost[0].point)];
  const [from, to] = [row, now].map(({ value }) =>
    pythonText(value, kind.name === "float")
  );
  source.report(
    name,
    `${name}${model.space.text(row.point)} was set to ${from} by ` +
      `${row.mark.place.file}, and becomes ${to}` +
      (lost.length > 1 ? ` (one of ${lost.length} such values)` : "") +
      `: a value replaces all later ones. To keep it, give --keep-later`,
    now.mark.source === source ? now.mark.keysOf() : [name],
    "warn",
  );
}
