import type { Plain } from "../../tree/mod.ts";
import { ABSENT, PointIndex } from "../schema/labels.ts";
import type { Label, Point } from "../schema/labels.ts";
import { Row, type Table } from "./table.ts";

// A series is the rows that share every label but the extended one.

/** Gives the value at grid position `to` from that at its neighbour `from`. */
export interface Step {
  (value: Plain, from: number, to: number): Plain;
  /** Gives the value to store. The next step starts from the unrounded one. */
  round?(value: Plain): Plain;
}

/** How a table is filled. */
export interface ExtendTableOptions {
  step?: Step;
  /** Which grid positions to fill. Without it, all. */
  wanted?: (position: number) => boolean;
  /** Receives each series' first row, and every row that is filled from. */
  seeds: Row[];
}

/** Groups rows into series. Each has the labels that its rows share, and the rows. */
export function bySeries(rows: readonly Row[], { space }: Table, label: Label) {
  const series: [Point, Row[]][] = [];
  const index = new PointIndex(rows.length);
  for (const row of rows) {
    const key = space.project(row.point, ~label.bit);
    const at = index.find(key);
    if (at >= 0) series[at][1].push(row);
    else series[index.add(key)] = [key, [row]];
  }
  return series;
}

/** The most rows that a table can have once it is filled. */
export function extendedSize(table: Table, label: Label): number {
  if ((table.mask & label.bit) === 0) return table.rows.length;
  return bySeries(table.rows, table, label).length * label.size;
}

/**
 * Fills each gap from the value before it. A gap at the start is filled from
 * the first value.
 */
export function extendTable(
  table: Table,
  label: Label,
  options: ExtendTableOptions,
): Table {
  if ((table.mask & label.bit) === 0) return table;
  const { step, wanted, seeds } = options;
  const { axis, size } = label;
  const round = step?.round;
  const isOnGrid = ({ point }: Row): boolean =>
    point.ids[axis] !== ABSENT && point.ids[axis] < size;
  const rows = table.rows.filter((row) => !isOnGrid(row));
  const placed = rows.length > 0 ? table.rows.filter(isOnGrid) : table.rows;
  const series = bySeries(placed, table, label);
  if (series.every(([, known]) => known.length === size)) {
    for (const [, known] of series) {
      seeds.push(known.find(({ point }) => point.ids[axis] === 0)!);
    }
    return table.sorted();
  }

  const lines: (Row | undefined)[][] = [];
  for (const [key, known] of series) {
    const line = new Array<Row | undefined>(size);
    let first = size;
    for (const row of known) {
      line[row.point.ids[axis]] = row;
      first = Math.min(first, row.point.ids[axis]);
    }
    const isSparse = !wanted && known.length < size;
    const points = isSparse ? table.space.line(key, label) : undefined;
    let seed = line[first]!;
    let from = first;
    let { value } = seed;
    seeds.push(seed);
    for (let to = 0; to < size; to++) {
      if (round && line[to]?.auto && to > first) {
        // If a filled value is still what rounding gives, go on from the unrounded one.
        for (; from < to; from++) value = step!(value, from, from + 1);
        if (`${round(value)}` === `${line[to]!.value}`) continue;
      }
      if (line[to]) {
        seed = line[from = to]!;
        value = seed.value;
      } else if (!wanted || wanted(to)) {
        if (seeds[seeds.length - 1] !== seed) seeds.push(seed);
        for (const way = to > from ? 1 : -1; from !== to; from += way) {
          if (step && value !== null) value = step(value, from, from + way);
        }
        const point = points?.[to] ?? table.space.point(key.ids.with(axis, to));
        const stored = round ? round(value) : value;
        line[to] = new Row(point, stored, true, seed.mark, true);
      }
    }
    lines.push(line);
  }
  let count = rows.length;
  rows.length += series.length * size;
  for (let at = 0; at < size; at++) {
    for (const line of lines) if (line[at]) rows[count++] = line[at]!;
  }
  rows.length = count;
  return table.with(rows).sorted();
}

/**
 * Gives each change that has the extended label to every series that it matches,
 * so that it is placed there even at a position that has been emptied.
 */
export function spread(
  table: Table,
  label: Label,
  changes: readonly Row[],
): readonly Row[] {
  const { space, mask } = table;
  if (table.isUniform && changes.every(({ point }) => point.mask === mask)) {
    return changes;
  }
  const heads = bySeries(table.rows, table, label).map(([key, [row]]) =>
    new Row(key, null, false, row.mark)
  );
  const series = table.with(heads);
  return changes.flatMap((change) => {
    const { point, value, auto, mark } = change;
    if ((point.mask & label.bit) === 0) return change;
    const needed = point.mask & series.mask;
    const matches = series.agreeing(point)
      .filter((head) => (head.point.mask & needed) === needed);
    if (matches.length === 0) return change;
    // A parameter that gains the extended label takes the others that come with it.
    const taken = mask & label.bit ? label.bit : point.mask;
    return matches.map((head) => {
      const ids = head.point.ids.map((id, axis) =>
        taken & (1 << axis) ? point.ids[axis] : id
      );
      return new Row(space.point(ids), value, auto, mark);
    });
  });
}

/** Removes what follows each change in its series: everything, or only `_auto` rows. */
export function dropLater(
  table: Table,
  label: Label,
  changes: readonly Row[],
  clobber: boolean,
): Table {
  const { space } = table;
  const series = new PointIndex(changes.length);
  const earliest: number[] = [];
  for (const { point } of changes) {
    const at = point.ids[label.axis];
    if (at === ABSENT) continue;
    const key = space.project(point, table.mask & ~label.bit);
    const known = series.find(key);
    if (known < 0) earliest[series.add(key)] = at;
    else earliest[known] = Math.min(at, earliest[known]);
  }
  const first = earliest.reduce((a, b) => Math.min(a, b), Infinity);
  return table.with(table.rows.filter(({ point, auto }) => {
    const at = point.ids[label.axis];
    if (at !== ABSENT && at <= first) return true;
    const known = series.find(space.project(point, ~label.bit));
    if (known < 0) return true;
    return at !== ABSENT && (at <= earliest[known] || !(clobber || auto));
  }));
}
