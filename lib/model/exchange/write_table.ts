import {
  countNode,
  isPlainObject,
  type Plain,
  ValueError,
} from "../../tree/mod.ts";
import { pickedRows, written } from "../document.ts";
import type { Members } from "../input.ts";
import type { Model } from "../model.ts";
import { KINDS } from "../schema/kinds.ts";
import type { Label } from "../schema/labels.ts";
import type { Spec } from "../schema/spec.ts";
import { toValueObject } from "../table/rows.ts";

/** The labels that some parameter has. */
export function labelsInUse({ tables, space }: Model): Label[] {
  return space.labelsIn(tables.reduce((mask, table) => mask | table.mask, 0));
}

/** The header of a fixed column. It gains a `_` if a label has the same name. */
export function headerFor(name: string, labels: readonly Label[]): string {
  const isTaken = labels.some((label) => label.name === name);
  return isTaken ? headerFor(`${name}_`, labels) : name;
}

/** The scalars of a value, each with its index, such as `[0][2]`. */
export function cellsOf(value: Plain, at = ""): [string, Plain][] {
  countNode();
  return Array.isArray(value)
    ? value.flatMap((item, i) => cellsOf(item, `${at}[${i}]`))
    : [[at, value]];
}

/** A scalar as a table holds it. */
export function cellFor(value: Plain, { kind }: Spec): Plain {
  return isPlainObject(value)
    ? JSON.stringify(value)
    : written(value, kind === KINDS.float);
}

/** A row for each value, or with `wide` for each series along the extended label. */
export function tableRows(model: Model, wide = false): Map<string, Plain>[] {
  const style = { selection: model.state, sorted: true };
  const labels = labelsInUse(model);
  const across = wide ? model.extended : undefined;
  if (wide && !across) {
    throw new ValueError(
      "Cannot make a wide table: " +
        (labels.length === 0
          ? "this model has no labels to put across. Leave out --wide"
          : "no label is extended. Give the model's --dialect, or " +
            "--extend (labelToExtend in a script)"),
    );
  }
  const [parameter, title, index] = ["parameter", "title", "index"]
    .map((name) => headerFor(name, labels));
  const hasLists = model.specs.some(({ dims }) => dims > 0);
  const points = across &&
    (model.state.get(across) ?? across.gridIds).map((id) => across.value(id));
  const columns = new Set(points?.map(String));
  const table: { head: Members; cells: Map<string, Plain> }[] = [];
  for (const spec of model.specs) {
    const lines = new Map<string, Map<string, Plain>>();
    for (const row of pickedRows(model, spec, style)) {
      const object = toValueObject(row, model.space);
      const head: Members = { [parameter]: spec.name };
      if (across) head[title] = spec.record.title;
      for (const label of labels) {
        if (label !== across) head[label.name] = object[label.name] ?? null;
      }
      const column = String((across && object[across.name]) ?? "value");
      const series = model.space.project(row.point, ~(across?.bit ?? 0));
      columns.add(column);
      for (const [at, value] of cellsOf(object.value)) {
        const key = `${series.serial}${at}`;
        if (!lines.has(key)) {
          const cells = new Map<string, Plain>();
          lines.set(key, cells);
          const where = hasLists ? { [index]: at || null } : {};
          table.push({ head: { ...head, ...where }, cells });
        }
        // As 1 and 0, bools leave each point's column numeric.
        const isBit = across && typeof value === "boolean";
        lines.get(key)!.set(column, isBit ? +value : cellFor(value, spec));
      }
    }
  }
  // An object would put a column such as 2026 before all others.
  return table.map(({ head, cells }) => {
    countNode();
    return new Map([
      ...Object.entries(head),
      ...[...columns].map((name) => [name, cells.get(name) ?? null] as const),
    ]);
  });
}
