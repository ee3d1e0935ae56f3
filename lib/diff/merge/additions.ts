// Merges the children that sides added to one container.
import { childAt, keysOf } from "../../tree/internal.ts";
import { type Key, Param, type ParamContainer } from "../../tree/mod.ts";
import type { RouteStep } from "../change.ts";
import { rowNamer } from "../match/align.ts";
import { identify } from "../match/row_identity.ts";
import { rowsOf } from "../match/rows.ts";
import type { RowRules } from "../match/rules.ts";
import type { Child } from "../reshape.ts";
import { plainHash, Trail } from "../route.ts";
import type { ConflictSide } from "./conflict.ts";
import type { Version } from "./version.ts";

/** What decides between rival additions: the `Merger`. */
interface Referee {
  readonly rules: RowRules;
  agree(a: Param, b: Param): boolean;
  conflict(trail: Trail, base: undefined, sides: ConflictSide[]): number;
  combine(sides: ConflictSide[], trail: Trail, depth: number): Param;
}

/** A child that a side added or moved. */
export interface Arrival {
  version: Version;
  at: number;
}

/** An arrival with what it becomes. Without a `gap`, it goes where its side put it. */
export type Placed = Arrival & { child: Child; gap?: number };

const nodeOf = ({ version, at }: Arrival): Param => childAt(version.node, at)!;

const sideOf = (arrival: Arrival): ConflictSide => ({
  side: arrival.version.side,
  value: nodeOf(arrival),
});

/** An added item of a list, as its side has it. */
function copied(arrival: Arrival): Placed {
  return { ...arrival, child: { node: nodeOf(arrival).clone() } };
}

/** Places the members that sides added to a struct. */
export function addMembers(
  merger: Referee,
  base: ParamContainer,
  added: Arrival[],
  trail: Trail,
  depth: number,
): Placed[] {
  if (added.length === 0) return [];
  const stepOf = ({ version, at }: Arrival) =>
    version.newStep(at) as { key: Key; repeat?: number };
  const isHashed = [keysOf(base), added.map((one) => stepOf(one).key)]
    .some((keys) => keys.some((key) => typeof key === "number"));
  const groups = Map.groupBy(added, (one) => {
    const { key, repeat = 0 } = stepOf(one);
    return `${repeat} ${isHashed ? plainHash(key) : key}`;
  });
  return [...groups.values()].map((rivals) => {
    const step = stepOf(rivals[0]);
    const node = merger.combine(
      rivals.map(sideOf),
      new Trail(trail, () => step),
      depth,
    );
    // A repeat goes last, to be sure that it follows the earlier ones.
    const gap = step.repeat ? Infinity : undefined;
    return { ...rivals[0], child: { node, key: step.key }, gap };
  });
}

/** Places the rows that sides added to a list. */
export function addRows(
  merger: Referee,
  base: ParamContainer,
  versions: Version[],
  added: Arrival[],
  trail: Trail,
  depth: number,
): Placed[] {
  if (added.every(({ version }) => version === added[0].version)) {
    return added.map(copied);
  }
  const identity = identify(
    [rowsOf(base), ...versions.map(({ node }) => rowsOf(node))],
    false,
    merger.rules.key,
  );
  const counts = new Map<string, number>();
  const groups = Map.groupBy(added, (one) => {
    const id = identity?.of(nodeOf(one));
    if (id === undefined) return one.version.gaps[one.at];
    const own = `${one.version.side} ${id}`;
    return `${counts.set(own, (counts.get(own) ?? 0) + 1).get(own)} ${id}`;
  });
  return [...groups].flatMap(([place, rivals]) => {
    if (typeof place === "string") {
      const { version, at } = rivals[0];
      const step = (): RouteStep =>
        rowNamer(rowsOf(version.node), identity, [nodeOf(rivals[0])])(at);
      const node = merger.combine(
        rivals.map(sideOf),
        new Trail(trail, step),
        depth,
      );
      return { ...rivals[0], child: { node } };
    }
    // Unnamed items that sides add at the same place conflict, unless they are equal.
    const runs = [...Map.groupBy(rivals, ({ version }) => version).values()];
    const sides = runs.map((run) => ({
      side: run[0].version.side,
      value: Param.list(run.map(nodeOf)),
    }));
    const below = new Trail(trail, () => ({ index: place }));
    const won = sides.every(({ value }) => merger.agree(value, sides[0].value))
      ? 0
      : merger.conflict(below, undefined, sides);
    return runs[won].map(copied);
  });
}
