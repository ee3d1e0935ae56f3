import {
  CHECK_EDIT,
  copyTraits,
  markEdited,
  ON_READY,
  refuse,
  RESHAPED,
  restamp,
  stampOf,
} from "../edit.ts";
import { checkRoom } from "../heap.ts";
import { KeyTable, spliceAll } from "../keys.ts";
import {
  noteEdit,
  noteJoined,
  noteLeft,
  noteUsed,
} from "../meaning/lost_edits.ts";
import { around, likeMembers, peersOf } from "../meaning/peers.ts";
import type { Members, Origin } from "../origin.ts";
import type { Key, ParamInput, Value } from "../types.ts";
import { naturalType } from "../values/fit.ts";
import { make, Param } from "./base.ts";
import { isContainer } from "./is_container.ts";
import { SparseItems } from "./sparse.ts";
import { typedLike } from "./typed_like.ts";

/** The bytes of an entry, and of the text that is usually made of it. */
const ENTRY_BYTES = 100;

/** What lists and structs share. Children are made when first reached. */
export abstract class ParamContainer extends Param {
  /** @internal The children, once they have been reached. */
  _nodes: Param[] | undefined = undefined;
  /** @internal In place of `_nodes`, for a long list with few items reached. */
  declare _sparse: SparseItems | undefined;
  /** @internal A struct's keys, once its children have been reached. */
  _table: KeyTable | undefined = undefined;
  /** @internal */
  _className: string | undefined = undefined;

  /**
   * @ignore Lets a typed class refuse an edit, by throwing. It is given the
   * child in which the edit lies, or nothing when its own members changed.
   */
  [CHECK_EDIT]?(child: Param | undefined): void;

  /** @ignore Tells a typed class that it has been read or copied. */
  [ON_READY]?(wasRead: boolean): void;

  /** @internal An empty node of the same class, to which `clone` gives children. */
  abstract _blank(origin: Origin | undefined, at: number): this;

  /** @internal The positions that a key or index stands for. */
  abstract _find(key: Key): number[];

  /** @internal Whether another node of this class may have a key. */
  _admits(key: Key): boolean {
    return (this._className ?? "ParamDict") === "ParamDict" || this.has(key);
  }

  /** @internal A new node of the same class, with other children. */
  _another(inputs: readonly unknown[], keys?: readonly Key[]): Param {
    const made = this._blank(undefined, 0);
    made._className = this._className;
    made._build(inputs, keys);
    return made;
  }

  /** @internal The live array of children. */
  get _children(): Param[] {
    if (this._nodes) return this._nodes;
    if (!this._sparse) return this._expand(this._origin!.expand(this._at));
    const nodes = this._sparse.makeAll();
    this._sparse = undefined;
    return this._expand({ nodes });
  }

  /** @internal A list's items, if they are made one at a time. */
  get _items(): SparseItems | undefined {
    if (this._nodes || this._type !== "list" || this[ON_READY]) {
      return undefined;
    }
    if (this._sparse) return this._sparse;
    const source = this._origin!.lazyItems?.(this._at);
    return source && (this._sparse = new SparseItems(this._origin!, source));
  }

  /** @internal The child at a position from the start. It may make only that one. */
  _child(at: number): Param | undefined {
    const items = this._items;
    if (!items || items.isDense) return this._children[at];
    return at >= 0 && at < items.length ? items.get(this, at) : undefined;
  }

  /** @internal Gives a container the children that were read for it. */
  _expand({ nodes, keys }: Members): Param[] {
    this._setChildren(nodes, keys);
    try {
      this[ON_READY]?.(true);
    } catch (error) {
      // Every later use is refused as this one was.
      this._nodes = this._table = undefined;
      throw error;
    }
    return this._nodes!;
  }

  /** @internal The live array of keys, which is empty for a list. */
  get _keys(): readonly Key[] {
    return this._type === "list" ? [] : this._children && this._table!.keys;
  }

  /** @internal Gives a new container its children, without stamping any. */
  _setChildren(nodes: Param[], keys?: readonly Key[]): void {
    for (let i = 0; i < nodes.length; i++) {
      nodes[i]._parent = this;
      if (nodes[i]._watch) noteJoined(nodes[i]);
    }
    this._nodes = nodes;
    if (this._type === "struct") this._table = new KeyTable(keys ?? []);
  }

  /** @internal Gives a container that a user is making its children. */
  _build(inputs: Iterable<unknown>, keys?: readonly Key[]): void {
    const nodes = this._adopt(inputs);
    this._setChildren(nodes, keys);
    const time = nodes.reduce((t, n) => Math.max(t, stampOf(n)), this._stamp!);
    for (const node of nodes) restamp(node, time);
    this._stamp = time;
    this._state |= RESHAPED;
  }

  /** @internal Turns inputs into nodes that are free to become children. */
  _adopt(inputs: Iterable<unknown>): Param[] {
    const taken = new Set<Param>([this.root]);
    return Array.from(inputs, (input) => make.fromPlain(input, taken));
  }

  /** @internal The one way in which members are added, removed or replaced. */
  _splice(start: number, count: number, nodes: Param[], keys: Key[]): Param[] {
    const removed = spliceAll(this._children, start, count, nodes);
    const oldKeys = this._table?.splice(start, count, keys) ?? [];
    const link = (leaving: Param[], entering: Param[]): void => {
      for (const node of leaving) node._parent = undefined;
      for (const node of entering) node._parent = this;
    };
    const fresh = nodes.filter((node) => node._parent !== this);
    link(removed, nodes);
    const time = markEdited(this, RESHAPED, () => {
      spliceAll(this._children, start, nodes.length, removed);
      this._table?.splice(start, nodes.length, oldKeys);
      link(nodes, removed);
    });
    for (const node of fresh) {
      restamp(node, time);
      noteJoined(node);
    }
    removed.forEach((node, at) =>
      node._parent || noteLeft(node, this, oldKeys[at])
    );
    if (fresh.length > 0) noteEdit(this);
    return removed;
  }

  /** @internal Sets the child at a position, as `set` describes. */
  _replace(at: number, input: ParamInput): void {
    const old = this._child(at)!;
    const keepsType = !isContainer(old) && old._type !== "null" &&
      !(input instanceof Param) && naturalType(input) !== undefined;
    if (keepsType) old.value = input as Value;
    else if (input === old) markEdited(old, 0, () => {});
    else {
      const typed = this._typed(input, at, this._keys[at], old);
      this._splice(at, 1, this._adopt([typed]), [this._keys[at]]);
    }
  }

  /** @internal Input for a position, typed like what it replaces or joins. */
  _typed(input: unknown, at: number, key?: Key, old?: Param): unknown {
    if (input instanceof Param) return input;
    const models = () => modelsFor(this, input, at, key, old);
    return typedLike({
      container: old && isContainer(old) ? old : this,
      models,
      old,
    }, input);
  }

  /** @internal A child's position. Asking for each in turn takes linear time. */
  _indexOf(child: Param): number {
    if (this._sparse) return this._sparse.indexOf(child);
    const nodes = this._children;
    if (nodes.length < 64) return nodes.indexOf(child);
    const next = nodes.indexOf(child, lastFound.get(this) ?? 0);
    const at = next < 0 ? nodes.indexOf(child) : next;
    lastFound.set(this, at);
    return at;
  }

  /** @internal A position from the start, checked to be below `end`. */
  _position(
    index: number,
    action: string,
    end = this.length,
  ): number {
    const count = this.length;
    const at = index < 0 ? index + count : index;
    if (Number.isInteger(at) && at >= 0 && at < end) return at;
    throw refuse(this, `${action} position ${index} of`, `it holds ${count}`);
  }

  /** The name of the class that this node has, or was stored with. */
  override get className(): string | undefined {
    return this._className;
  }

  /** The number of children. */
  override get length(): number {
    return (this._items ?? this._children).length;
  }

  /** Every child under a key: none, one, or each repeat. */
  override getAll(key: Key): Param[] {
    return this._find(key).map((at) => this._child(at)!);
  }

  /** The children with their keys or indexes. */
  override entries(): [Key, Param][] {
    const keys = this._keys;
    checkRoom(this.length * ENTRY_BYTES, this._origin?.file);
    return this._children.map((node, at) => [keys[at] ?? at, node]);
  }

  /** The children as they are now, so that the loop may edit the container. */
  override [Symbol.iterator](): IteratorObject<Param, undefined> {
    return this._children.slice().values();
  }

  /** Moves the child at one position to another. */
  override move(from: number, to: number): this {
    const order = [...this._children.keys()];
    const target = this._position(to, "move to");
    order.splice(target, 0, ...order.splice(this._position(from, "move"), 1));
    arrange(this, order);
    restamp(this._children[target], this._stamp!);
    return this;
  }

  /** Sorts the children. Those that compare equal keep their order. */
  override sort(compare: (a: Param, b: Param) => number): this {
    const nodes = this._children;
    const order = [...nodes.keys()];
    arrange(this, order.sort((a, b) => compare(nodes[a], nodes[b])));
    return this;
  }

  /** A deep copy with no parent. What was never reached is not copied yet. */
  override clone(): this {
    noteUsed(this);
    const copy = this._blank(this._origin, this._at);
    copy._className = this._className;
    if (this._nodes) {
      copy._setChildren(this._nodes.map((node) => node.clone()), [
        ...this._keys,
      ]);
    } else if (this._sparse) copy._sparse = this._sparse.copyFor(copy);
    copyTraits(this, copy);
    if (this._nodes) copy[ON_READY]?.(false);
    return copy;
  }
}

const lastFound = new WeakMap<ParamContainer, number>();

function* modelsFor(
  container: ParamContainer,
  input: unknown,
  at: number,
  key: Key | undefined,
  old: Param | undefined,
): Generator<Param> {
  if (old) yield old;
  if (key === undefined) yield* around(container, at);
  for (const peer of peersOf(container)) {
    yield* key === undefined ? around(peer, 0) : peer.getAll(key);
  }
  if (key !== undefined && !old) yield* likeMembers(container, at, input);
}

function arrange(container: ParamContainer, order: number[]): void {
  const pick = <T>(from: readonly T[]): T[] => order.map((at) => from[at]);
  const { _children, _keys } = container;
  container._splice(0, order.length, pick(_children), pick(_keys));
}

/** Passed to a container's constructor in place of contents that come later. */
export class Deferred {
  constructor(readonly origin: Origin | undefined, readonly at: number) {}
}
