import type { ParamClass } from "../classes/names.ts";
import { now, toInstant } from "../clock.ts";
import { CHANGED, refuse, replaceInPlace, stampOf } from "../edit.ts";
import { equalTrees, hasValue } from "../equals.ts";
import { countNode } from "../heap.ts";
import { inspectNode } from "../inspect.ts";
import {
  noteCopied,
  noteEdit,
  noteLeft,
  noteUsed,
  type Watch,
} from "../meaning/lost_edits.ts";
import type { Origin } from "../origin.ts";
import { findOne, selectAll } from "../path/select.ts";
import { stablePathOf } from "../path/text.ts";
import { toPlain } from "../plain.ts";
import type { Key, ParamInput, ParamType, Plain, Value } from "../types.ts";
import { Quantity } from "../values/quantity.ts";
import type { ParamContainer } from "./container.ts";
import type { fromPlain } from "./from_plain.ts";
import { madeChildren } from "./is_container.ts";
import type { ParamList } from "./list.ts";
import type { makeScalar, ParamScalar } from "./scalar.ts";
import type { setMembers } from "./set_members.ts";
import type { ParamStruct } from "./struct.ts";
import { unfit } from "./unfit.ts";

/** The makers of each kind of node. ../param.ts supplies them, and says why. */
export const make = {} as {
  fromPlain: typeof fromPlain;
  members: typeof setMembers;
  scalar: typeof makeScalar;
  list(items: Iterable<ParamInput>): ParamList;
  struct(members: object): ParamStruct;
};

/**
 * A node of the tree: a scalar, a {@linkcode ParamList} or a
 * {@linkcode ParamStruct}. Every method is declared here, so that scripts
 * navigate without casts; one that does not suit the node throws a `ValueError`.
 *
 * @example
 * ```ts
 * import { Param } from "@paramkit/core";
 * import assert from "node:assert/strict";
 *
 * const root = Param.struct({
 *   racers: [{ name: Param.hash("heron"), jumps: Param.u8(2) }],
 * });
 * root.at("racers[name=heron].jumps").value = 3;
 * assert.throws(() => root.at("racers[0].jumps").value = 256);
 * ```
 */
export abstract class Param implements Iterable<Param> {
  // Fields are declared and then assigned: that makes a node in half the time.
  /** @internal */
  declare _type: ParamType;
  /** @internal */
  declare _parent: ParamContainer | undefined;
  /** @internal The last update in microseconds; unset means the origin's. */
  declare _stamp: number | undefined;
  /** @internal What the node was read from. */
  declare _origin: Origin | undefined;
  /** @internal The origin's own number for the node. */
  declare _at: number;
  /** @internal 0 if unedited, else the flags `CHANGED` and `RESHAPED`. */
  declare _state: number;
  /** @internal Facts derived from the subtree, dropped by any edit in it. */
  declare _memo: Map<object, unknown> | undefined;
  /** @internal On a root, the file that it was decoded from. */
  declare _source: object | undefined;
  /** @internal Set if an edit to the node may not reach the tree it was in. */
  declare _watch: Watch | undefined;

  /** @internal */
  protected constructor(type: ParamType, origin?: Origin, at = 0) {
    countNode(origin?.file);
    this._type = type;
    this._parent = undefined;
    this._stamp = origin ? undefined : now();
    this._origin = origin;
    this._at = at;
    this._state = origin ? 0 : CHANGED;
  }

  /** Makes a tree from plain values. A node is returned as it is. */
  static from(input: unknown): Param {
    return make.fromPlain(input);
  }

  /** Makes a true or false node. */
  static bool(value: boolean): ParamScalar<boolean> {
    return make.scalar("bool", value);
  }

  /** Makes a signed 8-bit integer. */
  static i8(value: number): ParamScalar<number> {
    return make.scalar("i8", value);
  }

  /** Makes an unsigned 8-bit integer. */
  static u8(value: number): ParamScalar<number> {
    return make.scalar("u8", value);
  }

  /** Makes a signed 16-bit integer. */
  static i16(value: number): ParamScalar<number> {
    return make.scalar("i16", value);
  }

  /** Makes an unsigned 16-bit integer. */
  static u16(value: number): ParamScalar<number> {
    return make.scalar("u16", value);
  }

  /** Makes a signed 32-bit integer. */
  static i32(value: number): ParamScalar<number> {
    return make.scalar("i32", value);
  }

  /** Makes an unsigned 32-bit integer. */
  static u32(value: number): ParamScalar<number> {
    return make.scalar("u32", value);
  }

  /** Makes a 32-bit float, rounding to the nearest one. */
  static f32(value: number): ParamScalar<number> {
    return make.scalar("f32", value);
  }

  /** Makes a hash from a name, `0x…` text, a number or a bigint. */
  static hash(value: string | number | bigint): ParamScalar<number> {
    return make.scalar("hash", value);
  }

  /** Makes a text node. */
  static str(value: string): ParamScalar<string> {
    return make.scalar("str", value);
  }

  /** Makes an integer of any size. */
  static int(value: number | bigint): ParamScalar<number | bigint> {
    return make.scalar("int", value);
  }

  /** Makes a 64-bit float. */
  static f64(value: number): ParamScalar<number> {
    return make.scalar("f64", value);
  }

  /** Makes a null. */
  static null(): ParamScalar<null> {
    return make.scalar("null", null);
  }

  /** Makes a calendar day. */
  static date(
    value: Temporal.PlainDate | string,
  ): ParamScalar<Temporal.PlainDate> {
    return make.scalar("date", value);
  }

  /** Makes a moment in time. */
  static datetime(
    value: Temporal.Instant | Date | string,
  ): ParamScalar<Temporal.Instant> {
    return make.scalar("datetime", value);
  }

  /** Makes a number with a unit. */
  static quantity(value: number, unit: string): ParamScalar<Quantity> {
    return make.scalar("quantity", new Quantity(value, unit));
  }

  /** Makes a list. */
  static list(items: Iterable<ParamInput> = []): ParamList {
    return make.list(items);
  }

  /** Makes a struct from an object, or from pairs, which may repeat a key. */
  static struct(
    members: Iterable<readonly [Key, ParamInput]> | object = [],
  ): ParamStruct {
    return make.struct(members);
  }

  /** The node's type, such as `u8` or `struct`. */
  get type(): ParamType {
    return this._type;
  }

  /** The list or struct that holds this node. A root has none. */
  get parent(): Param | undefined {
    return this._parent;
  }

  /** The top of the tree that this node is in. */
  get root(): Param {
    return this._parent ? this._parent.root : this;
  }

  /** The parent, checked to be an instance of a class and typed as one. */
  parentAs<T extends ParamContainer>(wanted: ParamClass<T>): T {
    if (this._parent instanceof wanted) return this._parent;
    throw refuse(this, "use the parent of", `it is not a ${wanted.name}`);
  }

  /** The root, checked to be an instance of a class and typed as one. */
  rootAs<T extends ParamContainer>(wanted: ParamClass<T>): T {
    const { root } = this;
    if (root instanceof wanted) return root;
    throw refuse(this, "use the root of", `it is not a ${wanted.name}`);
  }

  /** The path from the root, which `root.at()` accepts. The root's is empty. */
  get path(): string {
    return stablePathOf(this);
  }

  /** When this node or anything in it was last made, set or moved. */
  get lastUpdated(): Temporal.Instant {
    return toInstant(stampOf(this));
  }

  /** The name of the class that a list or struct has, or was stored with. */
  get className(): string | undefined {
    return undefined;
  }

  /** A scalar's value. What is assigned must fit the node's type. */
  get value(): Value {
    return unfit(this, "read the value of", "a scalar");
  }

  set value(_input: Value | Date) {
    unfit(this, "set the value of", "a scalar");
  }

  /** Sets a scalar to a function of its value. */
  update<T extends Value = number>(change: (value: T) => Value): this {
    this.value = change(this.value as T);
    return this;
  }

  /** The one node that a path leads to. */
  at(path: string): Param {
    return findOne(this, path);
  }

  /** Every node that a path leads to, which may be none. */
  select(path: string): Param[] {
    return selectAll(this, path);
  }

  /** The number of children. */
  get length(): number {
    return unfit(this, "count the children of");
  }

  /** A child by key or by index. A negative index counts from the end. */
  get(_key: Key): Param {
    return unfit(this, "get a child of");
  }

  /** Every child under a key: none, one, or each repeat. */
  getAll(_key: Key): Param[] {
    return unfit(this, "get a child of");
  }

  /** Whether there is a child under a key or at an index. */
  has(key: Key): boolean {
    return this.getAll(key).length > 0;
  }

  /** A struct's keys or a list's indexes. A hash is a number. */
  keys(): Key[] {
    return unfit(this, "list the keys of");
  }

  /** The children with their keys or indexes. */
  entries(): [Key, Param][] {
    return unfit(this, "list the children of");
  }

  /** The children as they are now, so that the loop may edit the container. */
  [Symbol.iterator](): IteratorObject<Param, undefined> {
    return unfit(this, "loop over");
  }

  /** When a child was last updated. */
  childLastUpdated(key: Key): Temporal.Instant {
    return this.get(key).lastUpdated;
  }

  /**
   * Sets a child, or adds a struct's missing key. A plain value keeps the type
   * of the scalar that is there; a node replaces it. Here and in every method
   * that takes nodes, one that already has a parent is copied.
   */
  set(_key: Key, _input: ParamInput): this {
    return unfit(this, "set a child of");
  }

  /** Adds items to the end of a list. */
  push(..._items: ParamInput[]): this {
    return unfit(this, "push to", "a list");
  }

  /** Adds items to a list, so that the first is at `index`. */
  insert(_index: number, ..._items: ParamInput[]): this {
    return unfit(this, "insert into", "a list");
  }

  /** Adds a member to a struct, last or at `index`, even if its key repeats. */
  add(_key: Key, _input: ParamInput, _index?: number): this {
    return unfit(this, "add a member to", "a struct");
  }

  /** Takes a child out and returns it. */
  delete(key: Key): Param {
    return this.get(key).remove();
  }

  /** Takes this node out of its parent. */
  remove(): this {
    if (!this._parent) throw refuse(this, "remove", "it has no parent");
    this._parent._splice(this._parent._indexOf(this), 1, [], []);
    return this;
  }

  /** Moves the child at one position to another. */
  move(_from: number, _to: number): this {
    return unfit(this, "move a child of");
  }

  /** Sorts the children. Those that compare equal keep their order. */
  sort(_compare: (a: Param, b: Param) => number): this {
    return unfit(this, "sort");
  }

  /** Turns this node, in place, into a copy of another, of any type. */
  become(input: ParamInput): Param {
    // The root is copied if the input holds it, or the node would hold itself.
    const made = make.fromPlain(input, new Set([this.root]));
    const olds = madeChildren(this);
    const { _table } = this as Param as ParamContainer;
    replaceInPlace(this, made === input ? made.clone() : made);
    olds.forEach((old, at) => noteLeft(old, this, _table?.keys[at]));
    noteEdit(this);
    if (made === input && made !== this && !this._watch) noteCopied(made, this);
    return this;
  }

  /**
   * Makes this node a list of `items`. Its own children among them are kept and
   * not copied, so a script may go on editing them.
   */
  setList(items: Iterable<ParamInput>): Param {
    return make.members(this, "list", items);
  }

  /** Like `setList`, for a struct made from an object or from pairs. */
  setStruct(members: Iterable<readonly [Key, ParamInput]> | object): Param {
    return make.members(this, "struct", members);
  }

  /** A deep copy with no parent and the same last-updated times. */
  abstract clone(): this;

  /**
   * Whether types, values, keys and class names are the same throughout. Times
   * do not count, and the order of a struct's keys counts only with `ordered`.
   * A plain value is read in a scalar's own type, so a hash equals its name.
   */
  equals(other: Param | Value, options?: { ordered?: boolean }): boolean {
    return other instanceof Param
      ? equalTrees(this, other, options?.ordered ?? false)
      : hasValue(this, other);
  }

  /** The tree as plain values. A hash gives its label, or hex. */
  toJSON(): Plain {
    noteUsed(this);
    return toPlain(this);
  }

  /** A scalar's exact text, or a short description of a container. */
  toString(): string {
    return `${this._type}(${this.length})`;
  }

  static {
    Object.defineProperty(this.prototype, Symbol.for("Deno.customInspect"), {
      value(this: Param, _inspect: unknown, options?: { depth?: number }) {
        return inspectNode(this, options?.depth ?? 4);
      },
    });
  }
}
