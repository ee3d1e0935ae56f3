import { keyText, type Param, placeOf } from "../tree/mod.ts";
import type { Issue } from "../validate/issue.ts";
import { reviewAll } from "./changes.ts";
import { Input, type Members } from "./input.ts";
import { warnOfShapes } from "./losses.ts";
import { Model } from "./model.ts";
import type { ParametersOptions } from "./options.ts";
import { readRows } from "./table/rows.ts";
import { Table } from "./table/table.ts";

/** The values that an earlier state of a file had for a model's parameters. */
function valuesIn(previous: Param, model: Model): Table[] {
  const source = new Input(previous, "defaults", []);
  return model.specs.map((spec) => {
    const given = (source.data[spec.name] as Members)?.value ?? [];
    const rows = readRows(given, model.rowContext(spec), source, []);
    return new Table(model.space, rows, false);
  });
}

/**
 * Every problem of a defaults file: in its form, its types and its values. A limit
 * on change holds against `previous`.
 */
export function checkDefaults(
  defaults: unknown,
  options: ParametersOptions,
  previous?: Param,
): Issue[] {
  const issues: Issue[] = [];
  const model = new Model(defaults, options, issues);
  const { extended, operators, specs, tables } = model;
  const { indexRates } = model.options;
  if (previous?.type === "struct") model.loaded = valuesIn(previous, model);
  for (const spec of specs) warnOfShapes(spec, tables[spec.index].rows);
  // Without their rates, indexed values can be checked only as they are written.
  const needsRates = operators.usesExtendFunc && !indexRates &&
    tables.some((table) => table.indexed);
  if (extended && !needsRates) model.extend(specs, extended);
  return issues.concat(
    indexRates ? model.growth.warnings : [],
    reviewAll(model),
  );
}

function member(node: Param | undefined, key: string): Param | undefined {
  return node?.type === "struct" ? node.getAll(key)[0] : undefined;
}

/** The value objects of a parameter's record. */
function rowsOf(record: Param | undefined): Param[] {
  const list = member(record, "value");
  return list?.type === "list" ? [...list] : [];
}

/** A warning for each parameter in which a value was edited and is still `_auto`. */
export function editsOfFilled(before: Param, after: Param): Issue[] {
  if (after.type !== "struct") return [];
  return after.entries().flatMap(([key, record]): Issue[] => {
    const param = keyText(key);
    const [old, rows] = [rowsOf(member(before, param)), rowsOf(record)];
    const edited = rows.length === old.length &&
      rows.find((row, at) =>
        member(row, "_auto")?.toJSON() === true && !row.equals(old[at])
      );
    if (!edited) return [];
    const message = `${param} is marked _auto here, so a later adjustment ` +
      `may fill it in again. Set _auto to false to keep the value`;
    return [{ ...placeOf(edited), param, level: "warn", message }];
  });
}
