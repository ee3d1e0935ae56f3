import type {
  DialectSession,
  ModelReader,
  Plain,
} from "../../lib/plugin/mod.ts";
import { OFFSET } from "./set_up.ts";

type Members = Record<string, Plain>;
type Attempt = Parameters<NonNullable<DialectSession["toAdjustment"]>>[1];

/** A parameter's scalar or vector in each year, in order. */
type Years = Map<number, Plain>;

/** What a reform says of one parameter. */
interface Provision {
  years: number[];
  /** The year of an `-indexed` switch, and its flag. */
  flip?: [number, boolean];
}

function yearsOf(model: ModelReader, name: string): Years {
  const vector = model.labelsOf(name).filter((label) => label !== "year");
  const nest = (rows: Members[], [label, ...rest]: string[]): Plain =>
    label === undefined
      ? rows[0]?.value ?? null
      : model.grid(label).map((point) =>
        nest(rows.filter((row) => `${row[label]}` === `${point}`), rest)
      );
  const [first] = model.grid("year");
  const groups = Map.groupBy(
    model.values(name),
    (row) => Number(row.year ?? first),
  );
  return new Map(
    [...groups].sort(([a], [b]) => a - b)
      .map(([year, rows]) => [year, nest(rows, vector)]),
  );
}

function firstMiss(wanted: Years, got: Years): number | undefined {
  return wanted.keys().find((year) =>
    `${wanted.get(year)}` !== `${got.get(year)}`
  );
}

/** The year from which values are constant to the end or, with `grows`, change every year. */
function startOfTail(years: Years, grows: boolean): number {
  const all = [...years];
  const last = all.findLastIndex(([, value], at) =>
    at > 0 && (`${value}` === `${all[at - 1][1]}`) === grows
  );
  return all[Math.max(last, 0)][0];
}

/** Finds the years to state by trial, since `-indexed` switches and the offset interact. */
class Search {
  readonly wanted: Map<string, Years>;
  /** The provision for the offset, which every trial has. */
  readonly fixed = new Map<string, Provision>();

  constructor(model: ModelReader, readonly attempt: Attempt) {
    this.wanted = new Map(
      model.names.map((name) => [name, yearsOf(model, name)]),
    );
  }

  reform(provisions: ReadonlyMap<string, Provision>): Members {
    const reform: [string, Plain][] = [];
    for (const [name, values] of this.wanted) {
      const { years = [], flip } = provisions.get(name) ??
        this.fixed.get(name) ?? {};
      const stated = years.map((year) => [year, values.get(year)]);
      if (years.length > 0) reform.push([name, Object.fromEntries(stated)]);
      if (flip) reform.push([`${name}-indexed`, { [flip[0]]: flip[1] }]);
    }
    return Object.fromEntries(reform);
  }

  /** For each parameter that the provisions get wrong, the first such year. */
  misses(provisions: ReadonlyMap<string, Provision>): Map<string, number> {
    const result = this.attempt(this.reform(provisions));
    return new Map([...provisions.keys()].flatMap((name) => {
      const year = firstMiss(this.wanted.get(name)!, yearsOf(result, name));
      return year === undefined ? [] : [[name, year] as const];
    }));
  }

  /** Adds years until each provision is right, and drops one that cannot be. */
  complete(provisions: Map<string, Provision>): Map<string, Provision> {
    for (let open = provisions; open.size > 0;) {
      const misses = this.misses(open);
      open = new Map();
      for (const [name, year] of misses) {
        const provision = provisions.get(name)!;
        if (provision.years.includes(year)) provisions.delete(name);
        else open.set(name, provision).get(name)!.years.push(year);
      }
    }
    // A year that was added later may have made an earlier one needless.
    for (let at = 0;; at++) {
      const shorter = new Map(
        [...provisions]
          .filter(([, { years }]) => years.length > at + 1)
          .map((
            [name, { years, flip }],
          ) => [name, { years: years.toSpliced(at, 1), flip }]),
      );
      if (shorter.size === 0) return provisions;
      const misses = this.misses(shorter);
      for (const [name, provision] of shorter) {
        if (!misses.has(name)) provisions.set(name, provision);
      }
    }
  }
}

const sizeOf = ({ years, flip }: Provision) => years.length + (flip ? 1 : 0);

/** The smallest reform that gives some values. A switch is used if it saves years. */
export function writeReform(model: ModelReader, attempt: Attempt): Members {
  const search = new Search(model, attempt);
  const bare = (names: readonly string[]) =>
    search.complete(new Map(names.map((name) => [name, { years: [] }])));
  const offset = bare(model.names.filter((name) => name === OFFSET)).get(
    OFFSET,
  );
  if (offset) search.fixed.set(OFFSET, offset);
  const best = bare(model.names.filter((name) => name !== OFFSET));
  const law = attempt({});
  // A tail that starts with a jump is better switched in the year of the jump.
  for (const delay of [1, 0]) {
    const switched = new Map<string, Provision>();
    for (const [name, provision] of best) {
      if (sizeOf(provision) < 2 || !law.member(name, "indexable")) continue;
      const [years, grows] = [
        search.wanted.get(name)!,
        !law.member(name, "indexed"),
      ];
      const lastRight = Math.min(...provision.years) - 1;
      const year = Math.max(startOfTail(years, grows), lastRight) + delay;
      // With an offset, Tax-Calculator fails if indexing is turned off in a year with no value.
      const stated = !grows && offset?.years.length ? [year] : [];
      if (!years.has(year + 1)) continue;
      switched.set(name, { years: stated, flip: [year, grows] });
    }
    for (const [name, provision] of search.complete(switched)) {
      if (sizeOf(provision) < sizeOf(best.get(name)!)) {
        best.set(name, provision);
      }
    }
  }
  return search.reform(best);
}
