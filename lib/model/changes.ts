import { setOwn } from "../tree/mod.ts";
import { blamed } from "../validate/compile.ts";
import type { Issue } from "../validate/issue.ts";
import { Editor } from "./draft.ts";
import { applyTable, tablesIn } from "./exchange/read_table.ts";
import { Input, unknownField } from "./input.ts";
import { warnOfErased, warnOfLosses } from "./losses.ts";
import type { Model } from "./model.ts";
import type { AdjustOptions, AdjustReport, ExtendOptions } from "./options.ts";
import { review, type Scope } from "./review.ts";
import { Names } from "./schema/names.ts";
import type { Spec } from "./schema/spec.ts";
import { readRows, toValueObject } from "./table/rows.ts";
import { type Row, tick } from "./table/table.ts";

/** Changes a model. It returns the rows to check, or nothing to have all new rows checked. */
export type Change = (issues: Issue[]) => Scope["written"];

/** The rows that an adjustment asks for, by parameter. */
export type Asked = Map<string, readonly Row[]>;

function readAdjustment(
  model: Model,
  source: Input,
  asked: Asked,
  labelsOnly: boolean,
): Map<Spec, Row[]> {
  const changes = new Map<Spec, Row[]>();
  const names = new Names(model, source);
  for (const [name, input] of Object.entries(source.data)) {
    const spec = names.find(name, [name]);
    if (!spec) {
      source.report("schema", unknownField(name, model.byName.keys()), [name]);
      continue;
    }
    const context = { ...model.rowContext(spec), labelsOnly };
    changes.set(spec, readRows(input, context, source, [name]));
    asked.set(spec.name, changes.get(spec)!);
    const isEmpty = Array.isArray(input) && input.length === 0;
    const hasList = spec.dims > 0 && model.tables[spec.index].rows.length > 0;
    if (isEmpty && hasList && !labelsOnly) {
      const message = `${name} stays as it is, since [] lists no value ` +
        `objects. For an empty list, write [{"value": []}]`;
      source.report(name, message, [name], "warn");
    }
  }
  return changes;
}

/** The change that `adjust` makes. */
export function adjusting(
  model: Model,
  adjustment: unknown,
  { extendAdj = true, clobber = true }: AdjustOptions,
  asked: Asked,
): Change {
  return (issues) => {
    const tables = tablesIn(adjustment, model);
    if (tables) {
      const written = applyTable(model, tables, { extendAdj, clobber }, issues);
      for (const [{ name }, rows] of written) asked.set(name, rows);
      return written;
    }
    const source = new Input(adjustment, "an adjustment", issues);
    if (model.dialect && extendAdj) {
      const before = [...model.tables];
      const editor = new Editor(model, source, clobber);
      try {
        model.dialect.apply(source.data, editor);
      } catch (error) {
        throw blamed(error, `the dialect "${model.options.dialect}"`);
      }
      for (const [name, rows] of editor.asked) {
        const spec = model.spec(name);
        asked.set(name, rows);
        warnOfLosses(model, spec, rows, before[spec.index]);
        warnOfErased(model, spec, source, before[spec.index]);
      }
      return undefined;
    }
    const changes = readAdjustment(model, source, asked, false);
    for (const [spec, rows] of changes) {
      const before = model.tables[spec.index];
      if (extendAdj) model.adjust(spec, rows, clobber);
      else model.write(spec, rows);
      warnOfErased(model, spec, source, before);
      warnOfLosses(model, spec, rows, before);
    }
    return changes;
  };
}

/** The change that `delete` makes. */
export function deleting(
  model: Model,
  selection: unknown,
  { extendAdj = true }: AdjustOptions,
  asked: Asked,
): Change {
  return (issues) => {
    const source = new Input(selection, "values to delete", issues);
    const changes = readAdjustment(model, source, asked, true);
    for (const [spec, rows] of changes) {
      const before = model.tables[spec.index];
      model.write(spec, rows);
      warnOfLosses(model, spec, rows, before);
    }
    const label = extendAdj && model.extended;
    if (label) model.extend([...changes.keys()], label);
    return changes;
  };
}

/** The change that `extend` makes. */
export function extending(model: Model, options: ExtendOptions): Change {
  return () => {
    const { label: name = model.operators.labelToExtend, labelValues } =
      options;
    const label = model.labelToFill(name);
    const ids = labelValues === undefined || labelValues === null
      ? undefined
      : new Set(model.select({ [label.name]: labelValues }).get(label));
    const { params } = options;
    const specs = (typeof params === "string" ? [params] : params)
      ?.map((name) => model.spec(name));
    const wanted = ids && ((at: number) => ids.has(at));
    return model.extend(specs ?? model.specs, label, wanted);
  };
}

/**
 * Makes a change on a copy of the tables and checks it. The caller may restore
 * the old ones.
 */
export function attemptChange(
  model: Model,
  change: Change,
  deferred: boolean,
): Issue[] {
  const [before, since, issues] = [model.tables, tick(), [] as Issue[]];
  model.tables = [...before];
  model.growth.forget();
  try {
    const written = change(issues);
    const found = review(model, { before, since, written, deferred });
    return issues.concat(model.growth.warnings, found);
  } catch (error) {
    model.tables = before;
    throw error;
  }
}

/** Every way in which the values, as they are now, break their validators. */
export function reviewAll(model: Model): Issue[] {
  return review(model, { since: 0 });
}

/** What was asked for, as value objects. */
export function parsed(model: Model, asked: Asked): AdjustReport["adjustment"] {
  const adjustment = {};
  for (const [name, rows] of asked) {
    const values = rows.map((row) => toValueObject(row, model.space));
    setOwn(adjustment, name, values);
  }
  return adjustment;
}
