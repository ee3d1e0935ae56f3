import type { ValueObject } from "../plugin/dialect.ts";
import { Param, type Plain, setOwn, ValueError } from "../tree/mod.ts";
import { checkOptions } from "../validate/compile.ts";
import {
  documentOf,
  pickedRows,
  recordOf,
  schemaOf,
  valuesOf,
  writtenRows,
} from "./document.ts";
import { arraysOf } from "./exchange/arrays.ts";
import { tableRows } from "./exchange/write_table.ts";
import { copyOf, type Members } from "./input.ts";
import type { Model, Selection } from "./model.ts";
import type {
  DumpOptions,
  LabelValues,
  SpecificationOptions,
  ToTableOptions,
} from "./options.ts";
import { KINDS, UNCHECKED } from "./schema/kinds.ts";
import type { Operators } from "./schema/schema.ts";
import type { Spec } from "./schema/spec.ts";
import { ParamArray } from "./table/array.ts";
import { fromArray, toArray } from "./table/dense.ts";
import { toValueObject } from "./table/rows.ts";
import type { Table } from "./table/table.ts";
import { looseRows, type QueryOptions, Values } from "./values.ts";

/** What a parameter's property holds: value objects, or with `arrayFirst` an array. */
export type Attribute = ValueObject[] | ParamArray | Plain;

/**
 * A getter that does not capture the model, since V8 keeps getters after their
 * object is gone.
 */
function propertyFor(name: string): PropertyDescriptor {
  return {
    enumerable: true,
    get(this: ParametersView) {
      return this.attribute(name);
    },
    set() {
      throw new ValueError(`Cannot assign to ${name}: change it with adjust()`);
    },
  };
}

/** The model behind some parameters, for the rest of lib/. */
export let modelOf: (view: ParametersView) => Model;

/** The half of {@linkcode Parameters} that reads values and sets the state. */
export abstract class ParametersView implements Iterable<string> {
  /** Each parameter, as `attribute` gives it, unless a method has its name. */
  readonly [name: string]: unknown;
  readonly #model: Model;
  readonly #shown = new Map<Spec, [Table, Selection, Attribute]>();

  static {
    modelOf = (view) => view.#model;
  }

  /** @internal */
  protected constructor(model: Model) {
    this.#model = model;
    for (const { name } of model.specs) {
      if (!(name in this)) Object.defineProperty(this, name, propertyFor(name));
    }
  }

  /** The state, with `labels` taking the place of its values for those labels. */
  #within(labels?: LabelValues): Selection {
    const { state } = this.#model;
    if (labels === undefined) return state;
    return new Map([...state, ...this.#model.select(labels)]);
  }

  /**
   * A parameter's value objects within the state. With `arrayFirst` it is an
   * array instead, or the value itself if that is one value with no labels.
   */
  attribute(name: string): Attribute {
    const model = this.#model;
    const spec = model.spec(name);
    const [table, shown] = [model.tables[spec.index], this.#shown.get(spec)];
    if (shown?.[0] === table && shown[1] === model.state) return shown[2];
    const array = model.operators.arrayFirst ? this.toArray(name) : undefined;
    const value = array?.ndim === 0 ? array.at() : array ?? this.get(name);
    this.#shown.set(spec, [table, model.state, value]);
    return value;
  }

  /** A parameter's value objects within the state, or with the labels given. */
  get(name: string, labels?: LabelValues): ValueObject[] {
    const model = this.#model;
    const table = model.tables[model.spec(name).index];
    return model.rowsIn(table, this.#within(labels))
      .map((row) => toValueObject(row, model.space));
  }

  /** All of a parameter's value objects, or a list of your own, to query. */
  sel(source: string | Iterable<object>): Values {
    const model = this.#model;
    if (typeof source !== "string") {
      const { space } = model;
      const context = { name: "", kind: UNCHECKED, dims: 0, space };
      return new Values(context, looseRows([...source], context));
    }
    const spec = model.spec(source);
    const choice = (spec.record.validators as Members).choice as Members;
    const choices = spec.kind === KINDS.str ? choice?.choices as [] : undefined;
    const context = { ...model.rowContext(spec), choices };
    return new Values(context, model.tables[spec.index].rows);
  }

  /** The value objects that `sel(name).eq(labels, options)` finds. */
  selectEq(
    name: string,
    labels: LabelValues,
    options?: QueryOptions,
  ): ValueObject[] {
    return this.sel(name).eq(labels, options).toJSON();
  }

  /** The value objects that `sel(name).ne(labels, options)` finds. */
  selectNe(
    name: string,
    labels: LabelValues,
    options?: QueryOptions,
  ): ValueObject[] {
    return this.sel(name).ne(labels, options).toJSON();
  }

  /** The value objects that `sel(name).gt(labels, options)` finds. */
  selectGt(
    name: string,
    labels: LabelValues,
    options?: QueryOptions,
  ): ValueObject[] {
    return this.sel(name).gt(labels, options).toJSON();
  }

  /** The value objects that `sel(name).gte(labels, options)` finds. */
  selectGte(
    name: string,
    labels: LabelValues,
    options?: QueryOptions,
  ): ValueObject[] {
    return this.sel(name).gte(labels, options).toJSON();
  }

  /** The value objects that `sel(name).lt(labels, options)` finds. */
  selectLt(
    name: string,
    labels: LabelValues,
    options?: QueryOptions,
  ): ValueObject[] {
    return this.sel(name).lt(labels, options).toJSON();
  }

  /** The value objects that `sel(name).lte(labels, options)` finds. */
  selectLte(
    name: string,
    labels: LabelValues,
    options?: QueryOptions,
  ): ValueObject[] {
    return this.sel(name).lte(labels, options).toJSON();
  }

  /** A parameter as a dense array, with an axis for each label that it uses. */
  toArray(name: string, labels?: LabelValues): ParamArray {
    return toArray(this.#model, this.#model.spec(name), this.#within(labels));
  }

  /** The value objects for an array or nested lists, by default the property's. */
  fromArray(
    name: string,
    array?: ParamArray | ArrayLike<unknown>,
    labels?: LabelValues,
  ): ValueObject[] {
    const model = this.#model;
    if (array instanceof ParamArray && array.axes.length > 0 && !labels) {
      return array.toValueObjects();
    }
    const isShown = model.operators.arrayFirst && !labels;
    const input = array ??
      (isShown ? this.attribute(name) : this.toArray(name, labels));
    return fromArray(model, model.spec(name), input, this.#within(labels));
  }

  /**
   * Limits the values that are read to some values of some labels. Other labels
   * keep their state.
   */
  setState(labels: LabelValues): void {
    this.#model.state = this.#within(labels);
  }

  /** Clears the state, so that all values are read. */
  clearState(): void {
    this.#model.state = new Map();
  }

  /** The values that the state holds for each label. */
  viewState(): Record<string, Plain[]> {
    return valuesOf(this.#model.state);
  }

  /** Labels as lists of values in their own types. Any that is wrong throws. */
  parseLabels(labels: LabelValues): Record<string, Plain[]> {
    return valuesOf(this.#model.select(labels));
  }

  /** Each label's grid, narrowed by the state. */
  get labelGrid(): Record<string, Plain[]> {
    const { labels } = this.#model.space;
    const grids = labels.map((label) => [label.name, copyOf(label.points())]);
    return { ...Object.fromEntries(grids), ...this.viewState() };
  }

  /** The schema, as a dump gives it. */
  get schema(): Record<string, Plain> {
    return schemaOf(this.#model);
  }

  /** The operators in force. */
  get operators(): Operators {
    return { ...this.#model.operators };
  }

  /** The rate by which an indexed parameter grows from a point to the next. */
  getIndexRate(name: string, point: unknown): number {
    const model = this.#model;
    const label = model.labelToFill(model.operators.labelToExtend);
    const [value] = this.parseLabels({ [label.name]: point })[label.name];
    return model.growth.rateOf(model.spec(name).name, label)(value);
  }

  /** Each parameter's whole record. */
  specification(
    options: SpecificationOptions & { metaData: true },
  ): Record<string, Record<string, Plain>>;
  /** Each parameter's value objects. */
  specification(options?: SpecificationOptions): Record<string, ValueObject[]>;
  specification(options: SpecificationOptions = {}): Record<string, Plain> {
    checkOptions(options, [
      "useState",
      "sortValues",
      "labels",
      "metaData",
      "includeEmpty",
      "serializable",
      "keepAuto",
    ]);
    const model = this.#model;
    const { useState = true, serializable = false } = options;
    const labels = model.select(options.labels ?? {});
    const selection = useState ? new Map([...labels, ...model.state]) : labels;
    const style = { selection, sorted: options.sortValues ?? false };
    const result = {};
    for (const spec of model.specs) {
      const rows = pickedRows(model, spec, style);
      if (rows.length === 0 && !options.includeEmpty) continue;
      const values = serializable
        ? writtenRows(model, spec, rows, { keepAuto: options.keepAuto })
        : rows.map((row) => toValueObject(row, model.space));
      const record = options.metaData &&
        recordOf(model, spec, values, serializable);
      setOwn(result, spec.name, record || values);
    }
    return result;
  }

  /** A defaults document with the present values, which ParamTools loads too. */
  dump(options: DumpOptions = {}): Record<string, Record<string, Plain>> {
    checkOptions(options, ["useState", "sortValues", "keepAuto"]);
    const { useState = true, sortValues: sorted = true, keepAuto } = options;
    const selection = useState ? this.#model.state : new Map();
    return documentOf(this.#model, { selection, sorted, keepAuto });
  }

  /** What `JSON.stringify` writes: the dump. */
  toJSON(): Record<string, Plain> {
    return this.dump();
  }

  /**
   * A tree to save, compare or commit. Unlike a dump, it keeps every value, the
   * `_auto` marks, the state, the rates and the dialect.
   */
  toTree(): Param {
    const style = { selection: new Map(), sorted: false, typed: true };
    const all = { ...style, keepAuto: true, whole: true };
    return Param.from(documentOf(this.#model, all));
  }

  /** A row for each value within the state, to save as CSV: `parameter`, labels, `value`. */
  toTable(options: ToTableOptions = {}): Param {
    checkOptions(options, ["wide"]);
    return Param.from(tableRows(this.#model, options.wide));
  }

  /**
   * A tree to save as `.npz`: an array for each parameter within the state, with
   * its labels in `NAME.axes` and their points in `NAME.LABEL`.
   */
  toArrays(): Param {
    return Param.from(arraysOf(this.#model));
  }

  /** Sorts every parameter's values by the grids, the first label first. */
  sortValues(): void {
    this.#model.tables = this.#model.tables.map((table) => table.sorted());
  }

  /** The names of the parameters. */
  keys(): string[] {
    return [...this.#model.byName.keys()];
  }

  /** Each name with its `attribute`. */
  items(): [string, Attribute][] {
    return this.keys().map((name) => [name, this.attribute(name)]);
  }

  /** The `items` as one object. */
  toDict(): Record<string, Attribute> {
    return Object.fromEntries(this.items());
  }

  /** The names of the parameters, one by one. */
  [Symbol.iterator](): IterableIterator<string> {
    return this.keys().values();
  }

  static {
    Object.defineProperty(this.prototype, Symbol.for("Deno.customInspect"), {
      value(
        this: ParametersView,
        inspect: typeof Deno.inspect,
        options: object,
      ) {
        const values = this.specification({ includeEmpty: true });
        return `${this.constructor.name} ${inspect(values, options)}`;
      },
    });
  }
}
