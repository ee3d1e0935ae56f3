import { limits } from "../io/limits.ts";
import type { ValueObject } from "../plugin/dialect.ts";
import { type Plain, ValueError } from "../tree/mod.ts";
import { type Axis, fromNested, pack, ParamArray, sizeOf } from "./array.ts";
import { unwrap } from "./kinds.ts";
import type { Model, Selection } from "./model.ts";
import { copyOf } from "./source.ts";
import type { Span, Spec } from "./spec.ts";
import type { Row } from "./table.ts";

const LISTED = 10;

function refusal(model: Model, { name }: Spec, reason: string): ValueError {
  const message = `Cannot make an array of ${name}: ${reason}`;
  return new ValueError(message, model.source.place([name]));
}

/** The rows that an array holds, and its axes. */
function layOut(model: Model, spec: Spec, selection: Selection) {
  const ordered = spec.order?.map(({ label, ids }) => [label, ids] as const);
  const picked = new Map([...ordered ?? [], ...selection]);
  const table = model.tables[spec.index];
  const rows = model.rowsIn(table, picked);
  const mask = rows[0]?.point.mask ?? table.mask;
  const odd = rows.find((row) => row.point.mask !== mask);
  if (odd) {
    const [a, b] = [rows[0], odd].map((row) => model.space.text(row.point));
    throw refusal(
      model,
      spec,
      `labels were added or omitted for some value object(s), as in ` +
        `${a || "[]"} and ${b || "[]"}`,
    );
  }
  const labels = new Set(
    [...spec.order?.map((span) => span.label) ?? [], ...model.space.labels]
      .filter((label) => mask & label.bit),
  );
  const spans = [...labels].map((label): Span => {
    // Without a grid, and in the 0.1 form, values come in the file's order.
    const isFree = label.grid.length === 0 || model.schema.isOld;
    const ids = picked.get(label) ??
      (isFree
        ? [...new Set(rows.map((row) => row.point.ids[label.axis]))]
        : label.grid.map((_, at) => at));
    return { label, ids };
  });
  return { rows, spans };
}

function axesOf(spans: readonly Span[]): Axis[] {
  return spans.map(({ label, ids }) => ({
    label: label.name,
    values: ids.map((id) => label.value(id)),
  }));
}

/** Says which combinations of labels have no value, or lie off the grids. */
function gaps(spans: Span[], cells: Plain[], extra: Row[], model: Model) {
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
  const positions = spans.map(({ ids }) => {
    const byId: number[] = [];
    ids.forEach((id, at) => byId[id] = at);
    return byId;
  });
  const [cells, extra] = [new Array<Plain>(size), [] as Row[]];
  for (const row of rows) {
    let cell = 0;
    for (let axis = 0; axis < spans.length; axis++) {
      const id = row.point.ids[spans[axis].label.axis];
      cell = cell * shape[axis] + positions[axis][id];
    }
    if (!(cell >= 0) || cells[cell] !== undefined) extra.push(row);
    else cells[cell] = spec.dims > 0 ? row.value : copyOf(row.value);
  }
  if (rows.length !== size || extra.length > 0) {
    const reason = "its value objects do not span the parameter space";
    throw refusal(model, spec, reason + gaps(spans, cells, extra, model));
  }
  if (spec.dims === 0) return new ParamArray(pack(cells), shape, axesOf(spans));
  const array = spans.length === 0 ? fromNested(cells[0]) : undefined;
  if (array) return array;
  throw refusal(
    model,
    spec,
    spans.length > 0
      ? "its values are lists and also have labels. Read them with get()"
      : "its lists differ in length",
  );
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
