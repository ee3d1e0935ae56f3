import { childAt, isSameItem, keysOf } from "../../tree/internal.ts";
import { isContainer } from "../../tree/mod.ts";
import type { Param, ParamContainer } from "../../tree/mod.ts";
import { areAnnotatedAlike, isReannotated } from "../annotations.ts";
import { checkDepth } from "../diff.ts";
import { align, type Alignment } from "../match/align.ts";
import { isPositional, type RowRules } from "../match/rules.ts";
import { overwrite, reclass, setChildren, shell } from "../reshape.ts";
import type { Child } from "../reshape.ts";
import { Trail } from "../route.ts";
import { addMembers, addRows, type Arrival, type Placed } from "./additions.ts";
import { isAmbiguous, rivalKey, type Trial } from "./ambiguity.ts";
import type { Conflict, ConflictSide } from "./conflict.ts";
import { mergePositions } from "./positions.ts";
import { type Version, versionOf } from "./version.ts";

/** Merges sides into a copy of the base. A conflict goes to the first side or the last. */
export class Merger {
  readonly conflicts: Conflict[] = [];

  constructor(
    readonly prefersLast: boolean,
    readonly rules: RowRules,
    /** The sides that were made by a patch in which position is identity. */
    readonly positional: ReadonlySet<number>,
  ) {}

  agree(a: Param | undefined, b: Param | undefined): boolean {
    return a && b ? this.rules.likeness.equal(a, b) : a === b;
  }

  /** Notes a conflict, and gives the position of the side that wins it. */
  conflict(
    trail: Trail,
    base: Param | undefined,
    sides: ConflictSide[],
    likelyKey?: string,
  ): number {
    const hint = likelyKey === undefined ? {} : { likelyKey };
    this.conflicts.push({ path: trail.path, base, sides, ...hint });
    return this.prefersLast ? sides.length - 1 : 0;
  }

  /** Edits `target`, a copy of `base`. False means that it is to be removed. */
  node(
    target: Param,
    base: Param,
    all: ConflictSide[],
    trail: Trail,
    depth: number,
  ): boolean {
    const sides = all.filter((s) =>
      s.movedTo !== undefined || !this.agree(base, s.value)
    );
    if (sides.length === 0) return true;
    const edits = sides.filter(({ value }) => !this.agree(base, value));
    const isAlike = ({ value }: ConflictSide) =>
      isContainer(base) && value?.type === base.type &&
      !isReannotated(base, value);
    let winner = edits[0] ?? sides[0];
    const isClear = edits.some(({ value }) => !value)
      ? sides.every(({ value }) => !value)
      : edits.every(isAlike) ||
        edits.every(({ value }) => this.agree(value, winner.value));
    if (!isClear) {
      const rivals = edits.some(({ value }) => !value) ? sides : edits;
      winner = rivals[this.conflict(trail, base, rivals)];
    }
    if (!winner.value) return false;
    if (isAlike(winner)) {
      this.#container(
        target as ParamContainer,
        base as ParamContainer,
        edits.filter(isAlike),
        trail,
        depth,
      );
    } else if (areAnnotatedAlike(target, winner.value)) {
      // The side's own node brings its annotation and its spelling.
      target.become(winner.value);
    } else overwrite(target, winner.value);
    return true;
  }

  #version(base: ParamContainer, { side, value }: ConflictSide): Version {
    const node = value as ParamContainer;
    const rules = this.positional.has(side)
      ? { ...this.rules, byPosition: true }
      : this.rules;
    const alignment = align(base, node, rules);
    if (rules !== this.rules && base.type === "list") {
      // Messages still call the rows by their names.
      let named: Alignment;
      alignment.oldStep = (at) =>
        (named ??= align(base, node, this.rules)).oldStep(at);
    }
    return versionOf(base, { side, node }, alignment);
  }

  #container(
    target: ParamContainer,
    base: ParamContainer,
    sides: ConflictSide[],
    trail: Trail,
    depth: number,
  ): void {
    checkDepth(depth, "merge");
    const renamed = sides.filter(({ value }) =>
      value!.className !== base.className
    );
    if (renamed.length > 0) {
      const names = renamed.map(({ value }) => value!.className);
      const won = new Set(names).size > 1
        ? this.conflict(trail, base, renamed)
        : 0;
      reclass(target, names[won]);
    }
    const lists = [base, ...sides.map(({ value }) => value!)];
    let isSettled: boolean;
    let key: string | undefined;
    if (base.type === "list" && isPositional(lists, this.rules)) {
      isSettled = this.#positions(target, base, sides, trail, depth);
    } else {
      const versions = sides.map((side) => this.#version(base, side));
      const trial: Trial = (versions, rules) => {
        const merger = new Merger(this.prefersLast, rules, this.positional);
        const copy = base.clone() as ParamContainer;
        merger.#children(copy, base, versions, trail, depth);
        return merger.conflicts.length === 0 ? copy : undefined;
      };
      key = rivalKey(base, versions, this.rules, trial);
      isSettled = key === undefined &&
        !isAmbiguous(base, versions, this.rules, trial);
      if (isSettled) this.#children(target, base, versions, trail, depth);
    }
    if (isSettled) return;
    overwrite(target, sides[this.conflict(trail, base, sides, key)].value!);
  }

  #positions(
    target: ParamContainer,
    base: ParamContainer,
    sides: ConflictSide[],
    trail: Trail,
    depth: number,
  ): boolean {
    const noted = this.conflicts.length;
    const lists = sides.map(({ value }) => value as ParamContainer);
    const isSettled = mergePositions(
      target,
      lists,
      this.rules.isPlaceholder,
      (at, row, theirs) => {
        const below = new Trail(trail, () => ({ index: at }));
        const own = sides.map(({ side }, i) => ({ side, value: theirs[i] }));
        if (row) {
          return this.node(
              row,
              childAt(base, at)!,
              own,
              below,
              depth + 1,
            )
            ? row
            : undefined;
        }
        const added = own.filter(({ value }) => value);
        return added.length > 0 ? this.combine(added, below, depth) : undefined;
      },
    );
    if (!isSettled) this.conflicts.length = noted;
    return isSettled;
  }

  #children(
    target: ParamContainer,
    base: ParamContainer,
    versions: Version[],
    trail: Trail,
    depth: number,
  ): void {
    const isList = base.type === "list";
    const moved: Placed[] = [];
    const { length } = target;
    const keys = keysOf(target);
    const touches = (version: Version, from: number): boolean => {
      const at = version.places[from];
      return at < 0 || (at >= version.start && at < version.end &&
        ((isList && version.stable[at] < 0) ||
          !(isSameItem(base, from, version.node, at) ||
            this.agree(childAt(base, from), childAt(version.node, at)))));
    };
    /** Merges a child that some side touched. False if it leaves its place. */
    const mergeChild = (from: number): boolean => {
      const [node, old] = [childAt(target, from)!, childAt(base, from)!];
      const touching = versions.filter((version) => touches(version, from));
      const own = touching.map(
        ({ side, places, stable, node }): ConflictSide => {
          const at = places[from];
          const hasMoved = isList && at >= 0 && stable[at] < 0;
          return {
            side,
            value: childAt(node, at),
            ...hasMoved && { movedTo: at },
          };
        },
      );
      const below = new Trail(trail, () => touching[0].oldStep(from));
      if (!this.node(node, old, own, below, depth + 1)) return false;
      const movers = own.filter(({ movedTo }) => movedTo !== undefined);
      if (movers.length === 0) return true;
      const moves = movers.map((mover) => ({
        version: touching[own.indexOf(mover)],
        at: mover.movedTo!,
      }));
      const gaps = new Set(moves.map(({ version, at }) => version.gaps[at]));
      const won = gaps.size > 1 ? this.conflict(below, old, movers) : 0;
      moved.push({ ...moves[won], child: { node, key: keys[from] } });
      return false;
    };
    const leaving = new Set<number>();
    const touched = new Set<number>();
    for (const version of versions) {
      const end = version.end + length - version.pairs.length;
      for (let from = version.start; from < end; from++) {
        if (touches(version, from)) touched.add(from);
      }
    }
    for (const from of Int32Array.from(touched).sort()) {
      if (!mergeChild(from)) leaving.add(from);
    }
    const added = versions.flatMap((version) => {
      const own: Arrival[] = [];
      for (let at = version.start; at < version.end; at++) {
        if (version.pairs[at] < 0) own.push({ version, at });
      }
      return own;
    });
    if (added.length + leaving.size === 0) return;
    const placed = isList
      ? addRows(this, base, versions, added, trail, depth)
      : addMembers(this, base, added, trail, depth);
    /** What comes before each child of the base, and last what follows them all. */
    const arriving = Map.groupBy(
      moved.concat(placed),
      ({ version, at, gap }) => gap ?? version.gaps[at],
    );
    const children: Child[] = [];
    for (let gap = 0; gap <= length; gap++) {
      const here = arriving.get(gap)?.sort((a, b) =>
        a.version.side - b.version.side || a.at - b.at
      );
      for (const { child } of here ?? []) children.push(child);
      if (gap < length && !leaving.has(gap)) {
        children.push({ node: childAt(target, gap)!, key: keys[gap] });
      }
    }
    for (const { child } of arriving.get(Infinity) ?? []) children.push(child);
    setChildren(target, children);
  }

  /**
   * One node from what several sides added under one name. Structs combine, and
   * so do lists in which position is identity.
   */
  combine(sides: ConflictSide[], trail: Trail, depth: number): Param {
    const value = sides[0].value!;
    if (
      sides.every((side) =>
        side.value === value || this.agree(side.value, value)
      )
    ) return value.clone();
    const { type } = value;
    const nodes = sides.map((side) => side.value!);
    if (
      nodes.every((node) =>
        node.type === type && !isReannotated(value, node)
      ) &&
      (type === "struct" ||
        (type === "list" && isPositional(nodes, this.rules)))
    ) {
      const target = shell(type);
      this.#container(target, shell(type), sides, trail, depth + 1);
      return target;
    }
    return sides[this.conflict(trail, undefined, sides)].value!.clone();
  }
}
