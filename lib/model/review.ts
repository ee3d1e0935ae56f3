import { pythonText } from "../plugin/plain_values.ts";
import type { Finding, Related, Subject } from "../plugin/validator.ts";
import type { Plain } from "../tree/mod.ts";
import type { Issue } from "../validate/issue.ts";
import type { Model } from "./model.ts";
import type { Point } from "./schema/labels.ts";
import { OLD_MESSAGE, type Spec } from "./schema/spec.ts";
import { toValueObject } from "./table/rows.ts";
import { appended, NONE } from "./table/table.ts";
import type { Mark, Row, Table } from "./table/table.ts";

/** A row of a parameter, as a validator sees it. */
class RowView implements Related {
  constructor(
    readonly model: Model,
    public spec: Spec,
    public row: Row,
    public name: string,
  ) {}

  get value(): Plain {
    return this.row.value;
  }

  get labels(): string {
    return this.model.space.text(this.row.point);
  }

  show(value: Plain): string {
    return pythonText(value, this.spec.kind.name === "float");
  }
}

/** Runs validators on one row after another. */
class Inspector extends RowView implements Subject {
  /** The tables in which other parameters are looked up. Without them, none is. */
  tables: readonly Table[] | undefined;
  /** The tables that `default` means. */
  defaults: readonly Table[] | undefined;
  /** Rows, or their marks, that were refused and so do not serve as bounds for others. */
  ignored: ReadonlySet<Mark | Row> | undefined;
  /** The newest of the rows that the last check compared with. */
  newest: Row | undefined;
  #point!: Point;

  constructor(model: Model) {
    super(model, undefined!, undefined!, "");
  }

  related(name: string): readonly Related[] {
    const isOwn = name === "default";
    const spec = isOwn ? this.spec : this.model.byName.get(name);
    const table = spec && (isOwn ? this.defaults : this.tables)?.[spec.index];
    return table ? this.#agreeing(spec, table, name) : NONE;
  }

  loaded(): readonly Related[] {
    const { model, spec } = this;
    const table = this.tables && model.loaded?.[spec.index];
    return table ? this.#agreeing(spec, table, "default") : NONE;
  }

  #agreeing(spec: Spec, table: Table, name: string): readonly Related[] {
    const { ignored } = this;
    let found: Related[] | undefined;
    for (const row of table.agreeing(this.#point)) {
      if (row.value === null) continue;
      if (ignored?.size && (ignored.has(row.mark) || ignored.has(row))) {
        continue;
      }
      if (row.born > (this.newest?.born ?? -1)) this.newest = row;
      found = appended(found, new RowView(this.model, spec, row, name));
    }
    return found ?? NONE;
  }

  check(spec: Spec, row: Row, point = row.point): Finding[] | undefined {
    if (row.value === null) return undefined;
    this.spec = spec;
    this.name = spec.name;
    this.row = row;
    this.#point = point;
    this.newest = undefined;
    return spec.check(row.value, this);
  }

  /** A finding of the last check, placed at a mark. */
  issue(finding: Finding, mark: Mark): Issue {
    const { level = "error" } = finding;
    const message = this.model.schema.isOld && finding.bound
      ? this.#oldMessage(finding.bound)
      : finding.message;
    const { space } = this.model;
    const { value: _, _auto, ...labels } = toValueObject(this.row, space);
    return { ...mark.place, param: this.name, labels, level, message };
  }

  /** The wording of ParamTools 0.1, with the file's own note for that bound. */
  #oldMessage({ side, text }: NonNullable<Finding["bound"]>): string {
    const { record } = this.spec;
    const key = Object.keys(record).find((key) =>
      OLD_MESSAGE.exec(key)?.[1] === side && record[key]
    );
    const pairs = this.model.space.pairs(this.row.point).join(" , ");
    return `${this.name} ${this.show(this.value)} must be ` +
      `${side === "max" ? "less" : "greater"} than ${text}` +
      (pairs && ` for dimensions ${pairs}`) +
      (key ? `. ${record[key]}` : "");
  }
}

/** What is to be checked. */
export interface Scope {
  /** The tables before the change. Without them, nothing came before. */
  before?: readonly Table[];
  /** Rows made at this `tick` or later are new. */
  since: number;
  /** The rows as the user wrote them. The default is every new row that was not filled in. */
  written?: ReadonlyMap<Spec, readonly Row[]>;
  /** Whether bounds that name a parameter, and `when`, are left for later. */
  deferred?: boolean;
}

/** One run of the validators. Each pass is a method, so that V8 optimizes it separately. */
class Review {
  readonly issues: Issue[] = [];
  /** The marks of the written values that already have an error or a warning. */
  readonly told = { error: new Set<Mark>(), warn: new Set<Mark>() };
  readonly inspector: Inspector;

  constructor(readonly model: Model, readonly scope: Scope) {
    this.inspector = new Inspector(model);
  }

  /** Checks the values that were written. */
  written(spec: Spec): void {
    const { model, inspector, scope: { written, since } } = this;
    const { rows, mask } = model.tables[spec.index];
    for (const row of written ? written.get(spec) ?? [] : rows) {
      if (!written && (row.filled || row.born < since)) continue;
      const point = model.space.project(row.point, mask);
      const findings = inspector.check(spec, row, point);
      if (!findings) continue;
      for (const finding of findings) {
        this.told[finding.level!].add(row.mark);
        this.issues.push(inspector.issue(finding, row.mark));
      }
    }
  }

  /** Checks the values that were filled in, and notes those that are refused. */
  filled(spec: Spec, refused: Set<Mark | Row>): void {
    const { model, inspector, scope: { since } } = this;
    for (const row of model.tables[spec.index].rows) {
      const findings = row.filled && row.born >= since &&
        inspector.check(spec, row);
      if (!findings) continue;
      for (const finding of findings) {
        if (this.told[finding.level!].has(row.mark)) continue;
        if (finding.level === "error") refused.add(row);
        this.issues.push(inspector.issue(finding, row.mark));
      }
    }
  }

  /** Checks older values for faults that `earlier` does not find. */
  bound(spec: Spec, earlier: Inspector): void {
    const { model, inspector, scope: { since } } = this;
    for (const row of model.tables[spec.index].rows) {
      const findings = row.born < since && inspector.check(spec, row);
      if (!findings) continue;
      const old = earlier.check(spec, row)?.map((finding) => finding.message);
      for (const finding of findings) {
        if (old?.includes(finding.message)) continue;
        const { mark } = inspector.newest ?? row;
        this.issues.push(inspector.issue(finding, mark));
      }
    }
  }
}

/**
 * Checks what a change wrote, then what was filled from it, then the older values
 * whose bounds name either. A fault is not reported again for values filled from it.
 */
export function review(model: Model, scope: Scope): Issue[] {
  const { before, deferred } = scope;
  const { tables, specs } = model;
  const passes = new Review(model, scope);
  const { inspector, issues } = passes;
  const changed = specs.filter(({ index }) =>
    tables[index] !== before?.[index]
  );

  inspector.tables = deferred ? undefined : tables;
  inspector.defaults = deferred ? undefined : before;
  for (const spec of changed) passes.written(spec);

  const refused = new Set<Mark | Row>(passes.told.error);
  inspector.defaults = undefined;
  inspector.ignored = refused;
  for (const spec of changed) passes.filled(spec, refused);
  if (deferred || !before) return issues;

  const earlier = new Inspector(model);
  earlier.tables = before;
  const names = new Set(changed.map(({ name }) => name));
  for (const spec of specs) {
    if (!spec.needs.isDisjointFrom(names)) passes.bound(spec, earlier);
  }
  return issues;
}
