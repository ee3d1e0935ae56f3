import type { Draft, ModelReader, ValueObject } from "../plugin/dialect.ts";
import { defaultRegistry } from "../plugin/registry.ts";
import type { Level } from "../plugin/validator.ts";
import { type Key, Misfit, type Plain, PluginError } from "../tree/mod.ts";
import { copyOf, type Input } from "./input.ts";
import type { Model } from "./model.ts";
import { Names } from "./schema/names.ts";
import { findKind } from "./schema/kinds.ts";
import { readRows, toValueObject } from "./table/rows.ts";
import { type Row, Table } from "./table/table.ts";

/** What a dialect may see of a model. */
export class Reader implements ModelReader {
  #names: readonly string[] | undefined;
  readonly #model: Model;

  constructor(model: Model) {
    this.#model = model;
  }

  protected table(name: string): Table {
    return this.#model.tables[this.#model.spec(name).index];
  }

  get names(): readonly string[] {
    return this.#names ??= this.#model.specs.map((spec) => spec.name);
  }

  member(name: string, key: string): Plain | undefined {
    if (key === "indexed") return this.table(name).indexed;
    if (key === "value") return this.values(name);
    const { record } = this.#model.spec(name);
    return Object.hasOwn(record, key) ? copyOf(record[key]) : undefined;
  }

  labelsOf(name: string): string[] {
    const labels = this.#model.space.labelsIn(this.table(name).mask);
    return labels.map((label) => label.name);
  }

  grid(label: string): readonly Plain[] {
    return this.#model.space.label(label).points();
  }

  values(name: string): ValueObject[] {
    const { rows, space } = this.table(name);
    return rows.map((row) => toValueObject(row, space));
  }
}

/** How a dialect changes a model. */
export class Editor extends Reader implements Draft {
  /** The rows that were written, by parameter. */
  readonly asked: Map<string, Row[]> = new Map();
  readonly #rows = new Map<ValueObject, Row>();
  readonly #model: Model;
  readonly #source: Input;
  readonly #clobber: boolean;
  readonly #names: Names;

  constructor(model: Model, source: Input, clobber: boolean) {
    super(model);
    this.#model = model;
    this.#source = source;
    this.#clobber = clobber;
    this.#names = new Names(model, source);
  }

  #read(name: string, input: Plain, at: Key[], type?: string): Row[] {
    const model = this.#model;
    const context = model.rowContext(model.spec(name));
    if (type !== undefined) {
      const kind = findKind(type, model.options.registry ?? defaultRegistry);
      if (kind instanceof Misfit) throw new PluginError(kind.reason);
      Object.assign(context, { kind, dims: 0 });
    }
    return readRows(input, context, this.#source, at);
  }

  /** The rows of value objects. Those that `read` did not give are checked now. */
  #rowsOf(name: string, values: readonly ValueObject[]): Row[] {
    return values.map((value) =>
      this.#rows.get(value) ?? this.#read(name, [value], [name])[0]
    ).filter((row) => row !== undefined);
  }

  read(name: string, input: Plain, at: Key[], type?: string): ValueObject[] {
    const rows = this.#read(name, input, at, type);
    if (type === undefined) {
      if (!this.asked.has(name)) this.asked.set(name, []);
      for (const row of rows) this.asked.get(name)!.push(row);
    }
    return rows.map((row) => {
      const value = Object.freeze(toValueObject(row, this.#model.space));
      if (type === undefined) this.#rows.set(value, row);
      return value;
    });
  }

  find(key: string, at: Key[]): string | undefined {
    return this.#names.find(key, at)?.name;
  }

  write(name: string, values: readonly ValueObject[]): void {
    this.#model.write(this.#model.spec(name), this.#rowsOf(name, values));
  }

  adjust(name: string, values: readonly ValueObject[]): void {
    const rows = this.#rowsOf(name, values);
    this.#model.adjust(this.#model.spec(name), rows, this.#clobber);
  }

  remove(name: string, test: (value: ValueObject) => boolean): void {
    const table = this.table(name);
    this.#model.tables[this.#model.spec(name).index] = table.with(
      table.rows.filter((row) => !test(toValueObject(row, table.space))),
    );
  }

  fill(name: string, through?: Plain): void {
    const model = this.#model;
    const label = model.extended;
    if (!label) return;
    const wanted = through === undefined
      ? undefined
      : (at: number) => label.compare(label.value(at), through) <= 0;
    model.extend([model.spec(name)], label, wanted);
  }

  setIndexed(name: string, indexed: boolean): void {
    const { space, rows } = this.table(name);
    const { index } = this.#model.spec(name);
    this.#model.tables[index] = new Table(space, rows, indexed);
  }

  report(level: Level, name: string, message: string, at: Key[]): void {
    this.#source.report(name, message, at, level);
  }
}
