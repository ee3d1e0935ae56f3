import { valueKey } from "../../plugin/plain_values.ts";
import { countNode, isPlainObject, type Plain } from "../../tree/mod.ts";
import type { Members } from "../input.ts";
import type { Model } from "../model.ts";
import { ABSENT, type Label, type Point } from "../schema/labels.ts";
import type { Spec } from "../schema/spec.ts";
import { cellFor, cellsOf, headerFor, labelsInUse } from "./write_table.ts";

/** One value in each of the models. One that a model lacks is undefined. */
type Values = (Plain | undefined)[];

/** Neighbouring points that have the same values. */
export interface Run {
  from: Plain | undefined;
  to: Plain | undefined;
  /** The points as people write them: `2026-2028`. */
  text: string;
  values: Values;
}

/** The values that share every label but the one along which they run. */
export interface Series {
  point: Point;
  index: string;
  /** Its labels and index as text. */
  name: string;
  points: { at: Plain | undefined; values: Values }[];
  /** The runs in which the models differ, or with one model, all. */
  runs: Run[];
}

/** A parameter in several models. */
export interface Compared {
  spec: Spec;
  name: string;
  title: string;
  /** The sections that it is in, or nothing. */
  group: string;
  description: string;
  /** Its type and what its validators allow, in short phrases. */
  facts: string[];
  series: Series[];
  /** The series to show: only one, named `all`, if they all have the same values. */
  folded: Series[];
}

/** Several models side by side. The first is the baseline. */
export interface Comparison {
  names: string[];
  /** The label along which values run. */
  along: string | undefined;
  params: Compared[];
}

const keyOf = (values: Values): string =>
  values.map((value) => value === undefined ? "" : `=${valueKey(value)}`).join(
    "\0",
  );
const differ = (values: Values): boolean =>
  values.some((value) => keyOf([value]) !== keyOf([values[0]]));

function runsOf(points: Series["points"]): Run[] {
  const runs: Run[] = [];
  for (const { at, values } of points) {
    countNode();
    const last = runs.at(-1);
    if (last && keyOf(last.values) === keyOf(values)) {
      const dash = /^\d+$/.test(`${last.from}`) ? "-" : " to ";
      Object.assign(last, { to: at, text: `${last.from}${dash}${at}` });
    } else runs.push({ from: at, to: at, text: `${at ?? ""}`, values });
  }
  return runs.filter(({ values }) => values.length === 1 || differ(values));
}

function seriesOf(models: Model[], spec: Spec, along?: Label): Series[] {
  const [{ space }] = models;
  const found = new Map<string, [Point, string, Map<number, Values>]>();
  models.forEach((model, column) => {
    for (const row of model.tables[spec.index].sorted().rows) {
      const point = space.project(row.point, ~(along?.bit ?? 0));
      const id = along ? row.point.ids[along.axis] : ABSENT;
      for (const [index, value] of cellsOf(row.value)) {
        const key = `${point.serial}${index}`;
        if (!found.has(key)) found.set(key, [point, index, new Map()]);
        const [, , line] = found.get(key)!;
        if (!line.has(id)) line.set(id, models.map(() => undefined));
        line.get(id)![column] = value;
      }
    }
  });
  return [...found.values()].map(([point, index, line]) => {
    const points = [...line].sort(([a], [b]) => a - b).map(([id, values]) => (
      { at: id === ABSENT ? undefined : along!.value(id), values }
    ));
    const name = `${space.pairs(point).join(", ")} ${index}`.trim();
    return { point, index, name, points, runs: runsOf(points) };
  });
}

function areAlike(series: readonly Series[]): boolean {
  const texts = series.map(({ points }) =>
    points.map(({ at, values }) => keyOf([at, ...values])).join()
  );
  return texts.length > 1 && new Set(texts).size === 1;
}

function factsOf({ record }: Spec): string[] {
  const show = (value: Plain): string =>
    Array.isArray(value)
      ? value.map(show).join(", ")
      : isPlainObject(value)
      ? Object.entries(value as Members)
        .map(([key, part]) => `${key} ${show(part)}`).join(", ")
      : String(value);
  return [
    String(record.type),
    ...record.indexed ? ["indexed"] : [],
    ...Object.entries(record.validators as Members).map(([name, options]) =>
      /range|choice/.test(name) ? show(options) : `${name}: ${show(options)}`
    ),
  ];
}

/** The parameters in which copies of one model differ. With one model, all of them. */
export function compare(named: ReadonlyMap<string, Model>): Comparison {
  const models = [...named.values()];
  const [base] = models;
  const along = base.extended ??
    labelsInUse(base).find(({ kind }) => /^(int|float|date)$/.test(kind.name));
  const params = base.specs.flatMap((spec): Compared[] => {
    const { name, record, index } = spec;
    const isShared = models.every((m) =>
      m.tables[index] === base.tables[index]
    );
    if (models.length > 1 && isShared) return [];
    const all = seriesOf(models, spec, along);
    const series = all.filter(({ runs }) => runs.length > 0);
    if (models.length > 1 && series.length === 0) return [];
    const text = (keys: string[], between: string) =>
      keys.map((key) => record[key]).filter(Boolean).join(between);
    return [{
      spec,
      name,
      title: text(["title"], ""),
      group: text(["section_1", "section_2"], " / "),
      description: text(["description", "notes"], " "),
      facts: factsOf(spec),
      series,
      folded: areAlike(all) ? [{ ...all[0], name: "all" }] : series,
    }];
  });
  const groups = [...Map.groupBy(params, ({ group }) => group)]
    .sort(([a], [b]) => Number(!a) - Number(!b));
  return {
    names: [...named.keys()],
    along: along?.name,
    params: groups.flatMap(([, some]) => some),
  };
}

/** A row for each run. `base` is the first of the models. */
export function comparisonRows(
  { names, along, params }: Comparison,
  base: Model,
): Map<string, Plain>[] {
  const labels = labelsInUse(base);
  const own = (name: string) => headerFor(name, labels);
  const hasLists = params.some(({ spec }) => spec.dims > 0);
  return params.flatMap(({ spec, name, title, series }) =>
    series.flatMap(({ point, index, runs }) =>
      runs.map(({ from = null, to = null, values }) => {
        countNode();
        const row = new Map<string, Plain>([
          [own("parameter"), name],
          [own("title"), title],
        ]);
        for (const label of labels) {
          const id = point.ids[label.axis];
          if (label.name !== along) {
            row.set(label.name, id === ABSENT ? null : label.value(id));
          } else row.set(`${along}_from`, from).set(`${along}_to`, to);
        }
        if (hasLists) row.set(own("index"), index || null);
        names.forEach((header, i) => {
          while (row.has(header)) header += "_";
          row.set(header, cellFor(values[i] ?? null, spec));
        });
        return row;
      })
    )
  );
}
