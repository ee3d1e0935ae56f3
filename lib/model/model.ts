import { limits } from "../plugin/limits.ts";
import type { DialectSession } from "../plugin/dialect.ts";
import { defaultRegistry } from "../plugin/registry.ts";
import {
  checkRoom,
  describe,
  Misfit,
  suggest,
  ValueError,
} from "../tree/mod.ts";
import type { Param, Place, Plain } from "../tree/mod.ts";
import { blamed } from "../validate/compile.ts";
import { type Issue, ValidationError } from "../validate/issue.ts";
import { Growth, ratesTree } from "./growth.ts";
import { copyOf, Input, labelPairs, type Members } from "./input.ts";
import type { LabelValues, ParametersOptions } from "./options.ts";
import { KINDS, unwrap } from "./schema/kinds.ts";
import { ABSENT, type Label, type Space } from "./schema/labels.ts";
import { type Operators, readSchema, type Schema } from "./schema/schema.ts";
import { readSpec, type Spec } from "./schema/spec.ts";
import {
  dropLater,
  extendedSize,
  extendTable,
  type ExtendTableOptions,
  spread,
} from "./table/extend.ts";
import { readRows, type RowContext } from "./table/rows.ts";
import { type Row, Table } from "./table/table.ts";

/** For some labels, the ids of the values that are picked, in order. */
export type Selection = ReadonlyMap<Label, readonly number[]>;

/** The options that `toTree` kept under `schema.paramkit`. */
function storedOptions(stored: Members): ParametersOptions {
  return {
    initialState: stored.state,
    indexRates: stored.index_rates,
    dialect: stored.dialect,
    dialectOptions: stored.dialect_options,
    blockOnWarnings: stored.block_on_warnings,
  } as ParametersOptions;
}

/** The implementation of `Parameters`. It adds problems to a list, and does not throw them. */
export class Model {
  readonly options!: ParametersOptions;
  readonly schema!: Schema;
  readonly space!: Space;
  readonly operators!: Operators;
  /** The label that `labelToExtend` names. */
  readonly extended: Label | undefined;
  readonly specs: Spec[] = [];
  readonly byName: Map<string, Spec> = new Map();
  readonly dialect: DialectSession | undefined;
  /** The defaults as they were read, for positions and for telling `2.0` from `2`. */
  readonly source!: Input;
  /** The table of rates, if they were given as one. */
  readonly rates: Param | undefined;
  /** Each parameter's values. A change works on a copy of this array. */
  tables: Table[] = [];
  /** The values as they were after loading, before any adjustment. */
  loaded: readonly Table[] | undefined;
  state: Selection = new Map();
  readonly growth: Growth = new Growth(this);

  /** Reads defaults, and fills nothing yet. Given a model, it makes a copy. */
  constructor(defaults: unknown, given: ParametersOptions, issues: Issue[]) {
    if (defaults instanceof Model) {
      Object.assign(this, defaults, {
        tables: [...defaults.tables],
        growth: new Growth(this, defaults.growth),
      });
      return;
    }
    const source = this.source = new Input(defaults, "defaults", issues);
    const apart = given.schema === undefined
      ? undefined
      : new Input(given.schema, "a schema", issues);
    const keys = apart ? [] : ["schema"];
    const record = copyOf(
      apart?.data ?? source.object("schema", source.data.schema, keys),
    ) as Members;
    const storedAt = [...keys, "paramkit"];
    const stored = source.object("schema", record.paramkit, storedAt);
    const chosen = Object.entries(given).filter(([, v]) => v !== undefined);
    const options = { ...storedOptions(stored), ...Object.fromEntries(chosen) };
    const { registry = defaultRegistry, indexRates } = this.options = options;
    this.rates = indexRates === undefined || typeof indexRates === "function"
      ? undefined
      : ratesTree(indexRates);
    this.dialect = this.#openDialect(record, issues);

    const site = { source: apart ?? source, registry, param: "schema", keys };
    const known = issues.length;
    this.schema = readSchema(record, site);
    this.space = this.schema.space;
    const { operators } = this.schema;
    this.operators = {
      arrayFirst: options.arrayFirst ?? operators.arrayFirst ?? false,
      labelToExtend: options.labelToExtend === undefined
        ? operators.labelToExtend ?? null
        : options.labelToExtend,
      usesExtendFunc: options.usesExtendFunc ??
        Boolean(
          given.indexRates ?? given.extendFunc ?? operators.usesExtendFunc,
        ),
    };
    // With a faulty schema, every value would be reported as well.
    const isSound = issues.slice(known).every(({ level }) => level === "warn");
    const { labelToExtend } = this.operators;
    this.extended = isSound && labelToExtend !== null
      ? this.labelToFill(labelToExtend)
      : undefined;
    if (!isSound) return;

    const names = new Set(Object.keys(source.data));
    names.delete("schema");
    for (const param of names) {
      const input = source.object(param, source.data[param], [param]);
      const at = { source, registry, param, keys: [param] };
      const spec = input === source.data[param] &&
        readSpec(input, this.specs.length, this.schema, names, at);
      if (spec) this.#add(spec, input.value);
    }
    this.state = this.select(options.initialState ?? {});
  }

  /** A copy that has other values. */
  with(tables: readonly Table[]): Model {
    return Object.assign(new Model(this, {}, []), { tables: [...tables] });
  }

  #openDialect(schema: Members, issues: Issue[]): DialectSession | undefined {
    const { dialect: name, dialectOptions, registry } = this.options;
    if (name === undefined) return undefined;
    const dialect = (registry ?? defaultRegistry).get("dialects", name);
    try {
      const options = dialectOptions ?? {};
      const warn = (message: string, place?: Place): void => {
        issues.push({ ...place, param: "schema", level: "warn", message });
      };
      return dialect.open({ schema, rates: this.rates, options, warn });
    } catch (error) {
      throw blamed(error, `the dialect "${name}"`);
    }
  }

  #add(spec: Spec, value: Plain = []): void {
    const indexed = spec.record.indexed === true;
    // Indexing turns whole numbers into fractions, and a dump with those must load.
    const context = this.rowContext(spec);
    if (spec.kind === KINDS.int) context.fractions = indexed ? "all" : "auto";
    const rows = readRows(value, context, this.source, [spec.name, "value"]);
    this.specs.push(spec);
    this.byName.set(spec.name, spec);
    this.tables.push(new Table(this.space, rows, indexed));
  }

  /** The parameter with a name. */
  spec(name: string): Spec {
    const spec = this.byName.get(name);
    if (spec) return spec;
    const hint = suggest(String(name), this.byName.keys());
    throw new ValueError(`Unknown parameter: ${name}${hint || "."}`);
  }

  /** How a parameter's value objects are read. */
  rowContext({ name, kind, dims }: Spec): RowContext {
    const { space, extended, schema: { isOld } } = this;
    return { name, kind, dims, space, extended, isOld };
  }

  /** The label with a name, which must have a grid. */
  labelToFill(name: string | null): Label {
    if (name === null) {
      throw new ValueError("Cannot extend: name a label, or set labelToExtend");
    }
    const label = this.space.byName.get(name);
    if (label && label.size > 0) return label;
    const { dialect, labelToExtend } = this.options;
    const isMisfit = dialect !== undefined && labelToExtend === undefined &&
      name === this.operators.labelToExtend && "schema" in this.source.data;
    throw new ValueError(
      `Cannot extend along ${describe(name)}: ` +
        (isMisfit
          ? `the ${dialect} dialect does not fit this model, since `
          : "") +
        (label
          ? "the label needs a range or choices to give it a grid"
          : this.space.labels.length === 0 && !isMisfit
          ? "no labels are declared here, as they are in the schema of a defaults file"
          : `the schema has no such label${this.space.hint(name)}`),
      this.source.place(["schema", "labels", name]),
    );
  }

  /** Checks labels and their values, and throws one error for all that is wrong. */
  select(labels: LabelValues): Selection {
    const selection = new Map<Label, number[]>();
    const issues: Issue[] = [];
    for (const [param, given] of labelPairs(labels)) {
      const label = this.space.byName.get(param);
      const list = unwrap(given);
      const ids = (Array.isArray(list) ? list : [list]).map((value) =>
        label?.read(value)
      );
      const hint = label ? "" : this.space.hint(param);
      const faults = label
        ? ids.filter((id) => id instanceof Misfit).map((id) => id.reason)
        : [`${param} is not a valid label${hint || "."}`];
      for (const message of faults) {
        issues.push({ level: "error", param, message });
      }
      if (label) selection.set(label, [...new Set(ids as number[])]);
    }
    if (issues.length > 0) throw new ValidationError(issues);
    return selection;
  }

  /** The rows that match a selection. A row that lacks a label matches any value of it. */
  rowsIn(table: Table, selection: Selection): readonly Row[] {
    let { rows } = table;
    for (const [{ axis, bit }, ids] of selection) {
      if ((table.mask & bit) === 0) continue;
      const wanted = new Set([ABSENT, ...ids]);
      rows = rows.filter((row) => wanted.has(row.point.ids[axis]));
    }
    return rows;
  }

  /** Fills the gaps of some parameters, and gives the rows that they were filled from. */
  extend(
    specs: readonly Spec[],
    label: Label,
    wanted?: ExtendTableOptions["wanted"],
  ): Map<Spec, Row[]> {
    this.#checkSize(specs, label);
    return new Map(specs.map((spec) => {
      const [table, seeds] = [this.tables[spec.index], [] as Row[]];
      const step = table.indexed ? this.growth.stepOf(spec, label) : undefined;
      const options = { step, wanted, seeds };
      this.tables[spec.index] = extendTable(table, label, options);
      return [spec, seeds];
    }));
  }

  /** Refuses an extension that would make more value objects than the limit allows. */
  #checkSize(specs: readonly Spec[], label: Label): void {
    const { tables } = this;
    let total = 0;
    for (let at = 0; at < tables.length; at++) total += tables[at].rows.length;
    // Filling a series allocates several arrays as long as the grid, before any row.
    checkRoom(label.size * 100);
    if (total * label.size <= limits.gridPoints) return;
    for (const table of specs.map(({ index }) => this.tables[index])) {
      total += extendedSize(table, label) - table.rows.length;
    }
    if (total <= limits.gridPoints) return;
    throw new ValueError(
      `Cannot extend along ${label.name}: ${total} value objects are past ` +
        `the limit of ${limits.gridPoints}`,
      this.source.place(["schema", "labels", label.name]),
    );
  }

  /** Sets or deletes rows, and touches no others. */
  write({ index }: Spec, rows: readonly Row[]): void {
    const [table, label] = [this.tables[index], this.extended];
    this.tables[index] = table.merge(label ? spread(table, label, rows) : rows);
  }

  /** Sets rows, and if there is an extended label, carries them along it. */
  adjust(spec: Spec, rows: readonly Row[], clobber: boolean): void {
    const [table, label] = [this.tables[spec.index], this.extended];
    if (!label) return this.write(spec, rows);
    const changes = spread(table, label, rows);
    const kept = dropLater(table, label, changes, clobber);
    this.tables[spec.index] = kept.merge(changes);
    this.extend([spec], label);
  }
}
