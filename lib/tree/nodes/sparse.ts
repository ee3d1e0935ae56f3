import type { LazyItems, Origin } from "../origin.ts";
import type { Key, ParamType } from "../types.ts";
import type { Param } from "./base.ts";
import type { ParamContainer } from "./container.ts";

/** Once this share of a list's items has been reached, all of them are made. */
const DENSE = 1 / 16;
/** How many items are compared at once, where the origin can do that. */
const BLOCK = 256;

type Column = ReturnType<NonNullable<LazyItems["column"]>>;

/**
 * The items of a long list, of which only those that were reached have a node.
 * Adding, removing or replacing an item makes them all. Until then, each item has
 * the index and the type that it was read with.
 */
export class SparseItems {
  readonly length: number;
  readonly #made = new Map<number, Param>();
  readonly #indexes = new Map<Param, number>();
  /** Every item, once the list has made them all. */
  #all: Param[] | undefined;
  #types: Set<ParamType> | undefined;
  /** For each other list, which blocks of items it has too, `shift` places on. */
  readonly #compared = new WeakMap<
    SparseItems,
    { shift: number; blocks: boolean[] }
  >();
  readonly #columns = new Map<Key, Column>();

  constructor(readonly origin: Origin, readonly source: LazyItems) {
    this.length = source.positions.length;
  }

  /** The items that have been reached, with their indexes, in order. */
  get reached(): [number, Param][] {
    return [...this.#made].sort(([a], [b]) => a - b);
  }

  /** Whether so many items have been reached that an array would be cheaper. */
  get isDense(): boolean {
    return this.#made.size > this.length * DENSE;
  }

  /** The types of the items, as they were read. */
  get types(): ReadonlySet<ParamType> {
    if (this.#types) return this.#types;
    const types = new Set<ParamType>();
    for (let at = 0, last; at < this.length; at++) {
      const type = this.source.type(this.source.positions[at]);
      if (type !== last) types.add(last = type);
    }
    return this.#types = types;
  }

  #existing(index: number): Param | undefined {
    return this.#all ? this.#all[index] : this.#made.get(index);
  }

  #keep(list: ParamContainer, index: number, item: Param): Param {
    item._parent = list;
    this.#made.set(index, item);
    this.#indexes.set(item, index);
    return item;
  }

  /** The item at an index, as a child of `list`. */
  get(list: ParamContainer, index: number): Param {
    return this.#made.get(index) ?? this.#keep(list, index, this.peek(index));
  }

  /** An item, only to be read. If it was not reached before, it is not kept. */
  peek(index: number): Param {
    return this.#existing(index) ??
      this.source.node(this.source.positions[index]);
  }

  /** The members under a key of a struct that has no node, if the origin can tell. */
  peekMembers(index: number, key: Key): Param[] | undefined {
    const at = this.source.positions[index];
    return this.#existing(index) || this.source.type(at) !== "struct"
      ? undefined
      : this.origin.peek?.(at, key);
  }

  /** The values under a key of all the items as they were read, if that is quick. */
  column(key: Key): Column {
    if (!this.#columns.has(key)) {
      this.#columns.set(key, this.source.column?.(key));
    }
    return this.#columns.get(key);
  }

  /** The index of an item that has been reached. */
  indexOf(item: Param): number {
    return this.#indexes.get(item) ?? -1;
  }

  /** Whether an item and one of another list are unedited, and have the same source. */
  matches(index: number, other: SparseItems, otherIndex: number): boolean {
    if (this.#existing(index)?._state || other.#existing(otherIndex)?._state) {
      return false;
    }
    const { origin } = this;
    const at = this.source.positions[index];
    const otherAt = other.source.positions[otherIndex];
    return origin === other.origin
      ? at === otherAt
      : origin.constructor === other.origin.constructor &&
        origin.matches?.(at, other.origin, otherAt) === true;
  }

  /** Whether the block of items from `start` on was read the same in another list. */
  #matchesBlock(start: number, other: SparseItems, shift: number): boolean {
    const to = start + shift;
    if (start + BLOCK > this.length || to < 0 || to + BLOCK > other.length) {
      return false;
    }
    let known = this.#compared.get(other);
    if (known?.shift !== shift) {
      this.#compared.set(other, known = { shift, blocks: [] });
    }
    return known.blocks[start / BLOCK] ??=
      this.origin.constructor === other.origin.constructor &&
      this.source.matches?.(start, other.source, to, BLOCK) === true;
  }

  /**
   * How many items match in a row, up to the end of either list. A `step` of -1
   * counts backwards. If either list `isEdited`, each item needs its own look.
   */
  countMatching(
    index: number,
    other: SparseItems,
    otherIndex: number,
    step: 1 | -1,
    isEdited: boolean,
  ): number {
    const shift = otherIndex - index;
    const first = Math.max(0, -shift);
    const end = Math.min(this.length, other.length - shift);
    let at = index;
    while (at >= first && at < end) {
      const start = at - at % BLOCK;
      if (!isEdited && this.#matchesBlock(start, other, shift)) {
        at = step > 0 ? start + BLOCK : start - 1;
      } else if (this.matches(at, other, at + shift)) at += step;
      else break;
    }
    return Math.abs(at - index);
  }

  /** The items for `list`, which is a copy of this one's list. */
  copyFor(list: ParamContainer): SparseItems {
    const copy = new SparseItems(this.origin, this.source);
    this.#made.forEach((item, index) => copy.#keep(list, index, item.clone()));
    return copy;
  }

  /** Every item, with a new node for each that has none. */
  makeAll(): Param[] {
    const all = new Array<Param>(this.length);
    for (let at = 0; at < all.length; at++) all[at] = this.peek(at);
    return this.#all = all;
  }
}
