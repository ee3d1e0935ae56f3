import { limits } from "../../plugin/limits.ts";
import type { ValueObject } from "../../plugin/dialect.ts";
import { type Plain, ValueError } from "../../tree/mod.ts";
import { copyOf } from "../input.ts";
import type { Model, Selection } from "../model.ts";
import { unwrap } from "../schema/kinds.ts";
import type { Span, Spec } from "../schema/spec.ts";
import { fromNested, pack, ParamArray, sizeOf } from "./array.ts";
import type { ArrayData, Axis } from "./array.ts";
import type { Row } from "./table.ts";

const LISTED = 10;

function refusal(model: Model, { name }: Spec, reason: string): ValueError {
  const message = `Cannot make an array of ${name}: ${reason}`;
  return new ValueError(message, model.source.place([name]));
}

/** The rows that an array holds, and its axes. */
function layOut(model: Model, spec: Spec, selection: Selection) {
  const { order } = spec;
  const ordered = order?.map(({ label, ids }) => [label, ids] as const);
  const picked = ordered ? new Map([...ordered, ...selection]) : selection;
  const table = model.tables[spec.index];
  const rows = model.rowsIn(table, picked);
  const mask = rows[0]?.point.mask ?? table.mask;
  const odd = !table.isUniform && rows.find((row) => row.point.mask !== mask);
  if (odd) {
    const [a, b] = [rows[0], odd].map((row) =>
      model.space.text(row.point) || "[]"
    );
    const reason = "labels were added or omitted for some value object(s)";
    throw refusal(model, spec, `${reason}, as in ${a} and ${b}`);
  }
  const { labels } = model.space;
  const spans: Span[] = [];
  const axes = order
    ? new Set([...order.map((s) => s.label), ...labels])
    : labels;
  for (const label of axes) {
    if ((mask & label.bit) === 0) continue;
    // Without a grid, and in the 0.1 form, values come in the file's order.
    const isFree = label.size === 0 || model.schema.isOld;
    const ids = picked.get(label) ??
      (isFree
        ? [...new Set(rows.map((row) => row.point.ids[label.axis]))]
        : label.gridIds);
    spans.push({ label, ids });
  }
  return { rows, spans };
}

function axesOf(spans: readonly Span[]): Axis[] {
  return spans.map(({ label, ids }) => ({
    label: label.name,
    values: ids === label.gridIds
      ? label.points()
      : ids.map((id) => label.value(id)),
  }));
}

/** Says which combinations of labels have no value, or lie off the grids. */
function gaps(spans: Span[], cells: Row[], extra: Row[], model: Model) {
  const missing: string[] = [];
  for (let at = 0; at < cells.length && missing.length <= LISTED; at++) {
    if (cells[at] !== undefined) continue;
    const ids = [...model.space.origin.ids];
    spans.reduceRight((rest, { label, ids: all }) => {
      ids[label.axis] = all[rest % all.length];
      return Math.floor(rest / all.length);
    }, at);
    missing.push(model.space.text(model.space.point(ids)));
  }
  const list = (title: string, texts: string[]): string =>
    texts.length === 0 ? "" : `. ${title} combinations: ` +
      texts.slice(0, LISTED).join(" ") + (texts.length > LISTED ? " …" : "");
  return list("Missing", missing) +
    list("Extra", extra.map((row) => model.space.text(row.point)));
}

/** For each id of a span's label, its position along the axis. */
function positionsOf({ label, ids }: Span): readonly number[] {
  if (ids === label.gridIds) return ids;
  const positions: number[] = [];
  ids.forEach((id, at) => positions[id] = at);
  return positions;
}

function dataOf(cells: readonly Row[]): ArrayData {
  const numbers = new Float64Array(cells.length);
  for (let at = 0; at < cells.length; at++) {
    const { value } = cells[at];
    if (typeof value === "number") numbers[at] = value;
    else return pack(cells.map((row) => copyOf(row.value)));
  }
  return numbers;
}

/** Whether each row lies in the cell that has its position, as after extending. */
function isInOrder(rows: readonly Row[], spans: readonly Span[]): boolean {
  let stride = rows.length;
  for (const { label: { axis }, ids } of spans) {
    stride /= ids.length;
    for (let at = 0, turn = 0; at < rows.length; turn++) {
      const id = ids[turn % ids.length];
      for (const end = at + stride; at < end; at++) {
        if (rows[at].point.ids[axis] !== id) return false;
      }
    }
  }
  return true;
}

/** The row for each cell. A gap or a row too many is refused. */
function arranged(
  model: Model,
  spec: Spec,
  rows: readonly Row[],
  spans: Span[],
): Row[] {
  const positions = spans.map(positionsOf);
  const cells = new Array<Row>(sizeOf(spans.map(({ ids }) => ids.length)));
  const extra: Row[] = [];
  for (const row of rows) {
    let cell = 0;
    for (let at = 0; at < spans.length; at++) {
      const { label, ids } = spans[at];
      cell = cell * ids.length + positions[at][row.point.ids[label.axis]];
    }
    if (cell >= 0 && cells[cell] === undefined) cells[cell] = row;
    else extra.push(row);
  }
  if (rows.length === cells.length && extra.length === 0) return cells;
  const reason = "its value objects do not span the parameter space";
  throw refusal(model, spec, reason + gaps(spans, cells, extra, model));
}

/** A parameter's values within a selection, as a dense array. */
export function toArray(
  model: Model,
  spec: Spec,
  selection: Selection,
): ParamArray {
  const { rows, spans } = layOut(model, spec, selection);
  if (rows.length === 0) return new ParamArray(new Float64Array(0));
  const shape = spans.map(({ ids }) => ids.length);
  const size = sizeOf(shape);
  if (size > limits.gridPoints) {
    const reason = `${size} cells are past the limit of ${limits.gridPoints}`;
    throw refusal(model, spec, reason);
  }
  const cells = rows.length === size && isInOrder(rows, spans)
    ? rows
    : arranged(model, spec, rows, spans);
  if (spec.dims === 0) {
    return new ParamArray(dataOf(cells), shape, axesOf(spans));
  }
  const array = spans.length === 0 ? fromNested(cells[0].value) : undefined;
  if (array) return array;
  const reason = spans.length > 0
    ? "its values are lists and also have labels. Read them with get()"
    : "its lists differ in length";
  throw refusal(model, spec, reason);
}

/** The value objects that an array stands for, on a parameter's own axes. */
export function fromArray(
  model: Model,
  spec: Spec,
  input: unknown,
  selection: Selection,
): ValueObject[] {
  const axes = axesOf(layOut(model, spec, selection).spans);
  const array = input instanceof ParamArray
    ? input
    : fromNested(unwrap(input) as Plain);
  if (array && axes.length === 0) return [{ value: array.toJSON() }];
  const shape = axes.map(({ values }) => values.length);
  if (array && `${array.shape}` === `${shape}`) {
    return new ParamArray(array.data, shape, axes).toValueObjects();
  }
  const given = array ? `one of [${array.shape.join(", ")}]` : "uneven lists";
  throw new ValueError(
    `Cannot make value objects of ${spec.name}: expected an array of shape ` +
      `[${shape.join(", ")}], not ${given}`,
  );
}
