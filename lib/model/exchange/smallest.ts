import { type Plain, setOwn, ValueError } from "../../tree/mod.ts";
import { blamed } from "../../validate/compile.ts";
import { type Issue, ValidationError } from "../../validate/issue.ts";
import { adjusting, attemptChange } from "../changes.ts";
import { writtenRows } from "../document.ts";
import { Reader } from "../draft.ts";
import type { Members } from "../input.ts";
import { isSame } from "../losses.ts";
import type { Model } from "../model.ts";
import type { Spec } from "../schema/spec.ts";
import { bySeries, type Step } from "../table/extend.ts";
import { isListed } from "../table/rows.ts";
import { Row, type Table } from "../table/table.ts";

/** The rows of one table that another lacks, or has another value in. */
function rowsNotIn(table: Table, other: Table): Row[] {
  if (table === other) return [];
  const rows = new Map(other.rows.map((row) => [row.point, row]));
  return table.rows.filter((row) =>
    !rows.has(row.point) || !isSame(row, rows.get(row.point)!)
  );
}

/** The first position after `from` that filling from there gets wrong. */
function reach(line: readonly Row[], from: number, step?: Step): number {
  let [{ value }, at] = [line[from], from + 1];
  for (; at < line.length; at++) {
    if (step) value = step(value, at - 1, at);
    const { point, mark } = line[at];
    const filled = new Row(point, step?.round?.(value) ?? value, true, mark);
    if (!isSame(filled, line[at])) break;
  }
  return at;
}

/** The fewest rows from which a series is filled, if `first` is its first change. */
function fewest(line: readonly Row[], first: number, step?: Step): Row[] {
  const stated: Row[] = [];
  for (let [due, earliest] = [first, 0]; due < line.length;) {
    let [best, end] = [due, reach(line, due, step)];
    // With unrounded growth, an earlier start may reach further.
    for (let from = due - 1; step?.round && from >= earliest; from--) {
      const further = reach(line, from, step);
      if (further > end) [best, end] = [from, further];
    }
    stated.push(line[best]);
    [due, earliest] = [end, best + 1];
  }
  return stated;
}

/** The rows that turn a parameter's loaded values into its present ones. */
function changesOf(model: Model, spec: Spec): Row[] {
  const [before, after] = [model.loaded![spec.index], model.tables[spec.index]];
  const points = new Set(after.rows.map(({ point }) => point));
  const deleted = before.rows.filter(({ point }) => !points.has(point))
    .map(({ point, mark }) => new Row(point, null, false, mark));
  const [changed, label] = [rowsNotIn(after, before), model.extended];
  if (!label || changed.length === 0) return [...deleted, ...changed];
  const step = before.indexed ? model.growth.stepOf(spec, label) : undefined;
  const isChanged = new Set(changed);
  const stated = bySeries(after.sorted().rows, after, label).flatMap(
    ([, line]) => {
      const first = line.findIndex((row) => isChanged.has(row));
      if (first < 0) return [];
      return line.length === label.size
        ? fewest(line, first, step)
        : line.slice(first);
    },
  );
  return [...deleted, ...after.with(stated).sorted().rows];
}

function inOwnForm(model: Model): Members {
  const adjustment = {};
  for (const spec of model.specs) {
    const rows = changesOf(model, spec);
    if (rows.length === 0) continue;
    const objects = writtenRows(model, spec, rows, {});
    const [{ value }] = objects;
    const isBare = rows.length === 1 && rows[0].point.mask === 0 &&
      !isListed(value);
    setOwn(adjustment, spec.name, isBare ? value : objects);
  }
  return adjustment;
}

function inDialect(model: Model): Members {
  const part = `the dialect "${model.options.dialect}"`;
  if (!model.dialect!.toAdjustment) {
    throw new ValueError(`Cannot write an adjustment: ${part} only reads them`);
  }
  const attempt = (adjustment: Members): Reader => {
    const trial = model.with(model.loaded!);
    adjusting(trial, adjustment, {}, new Map())([]);
    return new Reader(trial);
  };
  try {
    return model.dialect!.toAdjustment(new Reader(model), attempt);
  } catch (error) {
    throw blamed(error, part);
  }
}

/** The smallest adjustment from the loaded values to the present ones, checked. */
export function smallestAdjustment(model: Model): Record<string, Plain> {
  const adjustment = model.dialect ? inDialect(model) : inOwnForm(model);
  const trial = model.with(model.loaded!);
  const change = adjusting(trial, adjustment, {}, new Map());
  const errors: Issue[] = attemptChange(trial, change, false)
    .filter(({ level }) => level === "error");
  const heading = "Cannot write one adjustment that gives these values";
  if (errors.length > 0) throw new ValidationError(errors, heading);
  for (const { name, index } of model.specs) {
    const [wanted, got] = [model.tables[index], trial.tables[index]];
    const [row] = [...rowsNotIn(wanted, got), ...rowsNotIn(got, wanted)];
    if (!row) continue;
    const where = `${name}${model.space.text(row.point)}`;
    throw new ValueError(`${heading}: ${where} would differ`);
  }
  return adjustment;
}
