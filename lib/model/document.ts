import {
  countNode,
  isPlainObject,
  Param,
  type Plain,
  setOwn,
} from "../tree/mod.ts";
import { nodeAt } from "../validate/compile.ts";
import { copyOf, type Members } from "./input.ts";
import type { Model, Selection } from "./model.ts";
import { type Kind, KINDS } from "./schema/kinds.ts";
import { OLD_MESSAGE, OWN_MEMBERS, type Spec } from "./schema/spec.ts";
import type { Row } from "./table/table.ts";

/** How a defaults document is written. */
export interface DocumentStyle {
  /** Which values to keep. */
  selection: Selection;
  sorted: boolean;
  /** Whether floats become `f64` nodes, so that `2.0` stays apart from `2`. */
  typed?: boolean;
  /** Whether values that were filled in keep their `_auto`, which ParamTools reads. */
  keepAuto?: boolean;
  /** Whether to keep the settings too, which ParamTools refuses. */
  whole?: boolean;
}

/** A value as JSON holds it. With `floats`, its numbers become `f64` nodes. */
export function written(value: Plain, floats: boolean): Plain {
  if (typeof value === "number" && floats) {
    return Param.f64(value) as unknown as Plain;
  }
  if (typeof value !== "object" || value === null) return value;
  if (Array.isArray(value)) return value.map((item) => written(item, floats));
  if (!isPlainObject(value)) {
    return value instanceof Temporal.PlainDate ? String(value) : value;
  }
  const pairs = Object.entries(value as Members);
  return Object.fromEntries(pairs.map(([k, v]) => [k, written(v, floats)]));
}

/** Plain values in which a number becomes an `f64` node if it was one in `node`. */
function retyped(value: Plain, node: Param | undefined): Plain {
  if (!node || typeof value !== "object") {
    return written(value, node?.type === "f64");
  }
  if (Array.isArray(value)) {
    return value.map((item, at) => retyped(item, nodeAt(node, [at])));
  }
  if (!isPlainObject(value)) return written(value, false);
  const pairs = Object.entries(value as Members);
  return Object.fromEntries(
    pairs.map(([key, item]) => [key, retyped(item, nodeAt(node, [key]))]),
  );
}

/** Rows as a document holds them. */
export function writtenRows(
  model: Model,
  { kind }: Spec,
  rows: readonly Row[],
  { typed, keepAuto }: Pick<DocumentStyle, "typed" | "keepAuto">,
): Members[] {
  const write = (value: Plain, kind: Kind): Plain =>
    written(value, typed === true && kind === KINDS.float);
  return rows.map(({ point, value, auto }) => {
    countNode();
    const object: Members = {};
    for (const label of model.space.labels) {
      if ((point.mask & label.bit) === 0) continue;
      const id = point.ids[label.axis];
      object[label.name] = write(label.value(id), label.kind);
    }
    object.value = write(value, kind);
    if (keepAuto && auto) object._auto = true;
    return object;
  });
}

/** A parameter's rows within a selection. */
export function pickedRows(
  model: Model,
  { index }: Spec,
  { selection, sorted }: DocumentStyle,
): readonly Row[] {
  const table = model.tables[index];
  return model.rowsIn(sorted ? table.sorted() : table, selection);
}

/** A parameter's whole record around some values. */
export function recordOf(
  model: Model,
  spec: Spec,
  value: Plain,
  serializable: boolean,
): Members {
  const copy = serializable ? written(spec.record, false) : copyOf(spec.record);
  const record: Members = { ...copy as Members, value };
  const { indexed } = model.tables[spec.index];
  if (indexed || "indexed" in record) record.indexed = indexed;
  return record;
}

/**
 * The schema as ParamTools dumps it. paramkit's own members are declared in it,
 * since ParamTools refuses any that are not.
 */
export function schemaOf(model: Model): Members {
  const { space, schema, operators, specs } = model;
  const undeclared = [...OWN_MEMBERS].filter(([key]) =>
    !schema.members.has(key) && specs.some(({ record }) => key in record)
  );
  const members = [...schema.members, ...undeclared].map((
    [name, { kind, dims }],
  ) => [name, { type: kind.name, number_dims: dims }] as const);
  const notes = specs.flatMap(({ record }) =>
    schema.isOld ? Object.keys(record).filter((k) => OLD_MESSAGE.test(k)) : []
  );
  return {
    labels: Object.fromEntries(
      space.labels.map(({ name, record }) => [name, written(record, false)]),
    ),
    additional_members: Object.fromEntries([
      ...members,
      ...notes.map((key) => [key, { type: "str", number_dims: 0 }]),
    ]),
    operators: {
      array_first: operators.arrayFirst,
      label_to_extend: operators.labelToExtend,
      uses_extend_func: operators.usesExtendFunc,
    },
  };
}

/** A selection as the values of each label. */
export function valuesOf(selection: Selection): Record<string, Plain[]> {
  return Object.fromEntries(
    [...selection].map(([label, ids]) => [
      label.name,
      ids.map((id) => copyOf(label.value(id))),
    ]),
  );
}

/** A function's rates as a table, if every indexed parameter has the same. */
function tabulatedRates(model: Model): Plain | undefined {
  const { extended: label, specs, tables, rates, options } = model;
  if (rates) return written(rates.toJSON(), false);
  const indexed = specs.filter(({ index }) => tables[index].indexed);
  if (!label || !options.indexRates || indexed.length === 0) return undefined;
  const [first, ...rest] = indexed.map(({ name }) =>
    model.growth.rateOf(name, label)
  );
  const points = label.points().slice(0, -1);
  return rest.every((rate) => points.every((at) => rate(at) === first(at)))
    ? Object.fromEntries(points.map((at) => [String(at), first(at)]))
    : undefined;
}

/** The options that a saved tree needs to restore the model. */
function settingsOf(model: Model): Members {
  const { state, options } = model;
  const settings = Object.entries({
    state: state.size > 0 ? written(valuesOf(state), false) : undefined,
    index_rates: tabulatedRates(model),
    dialect: options.dialect,
    dialect_options: options.dialectOptions,
    block_on_warnings: options.blockOnWarnings,
  });
  return Object.fromEntries(
    settings.filter(([, value]) => value !== undefined),
  ) as Members;
}

/** A defaults document. With `typed` it holds nodes, and is for `Param.from`. */
export function documentOf(
  model: Model,
  style: DocumentStyle,
): Record<string, Members> {
  const schema = schemaOf(model);
  const settings = style.whole ? settingsOf(model) : {};
  if (Object.keys(settings).length > 0) schema.paramkit = settings;
  // With any key of the 0.1 form, the tree loads with that form's messages and order.
  if (style.whole && model.schema.isOld) schema.schema_name = model.schema.name;
  const document = { schema };
  for (const spec of model.specs) {
    const picked = pickedRows(model, spec, style);
    const rows = writtenRows(model, spec, picked, style);
    const record = recordOf(model, spec, rows, true);
    if (style.typed) {
      const node = model.source.node([spec.name, "validators"]);
      record.validators = retyped(record.validators, node);
    }
    if (style.whole && spec.order) {
      const lists = valuesOf(new Map(spec.order.map((s) => [s.label, s.ids])));
      const order = { dim_order: Object.keys(lists), value_order: lists };
      record.order = written(order, false);
    }
    setOwn(document, spec.name, record);
  }
  return document;
}
