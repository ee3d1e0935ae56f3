import { noteClass } from "../classes/names.ts";
import { fileOf, nameOf } from "../edit.ts";
import { PathError, ValueError } from "../errors.ts";
import type { Origin } from "../origin.ts";
import { pathOf } from "../path/text.ts";
import type { Key, ParamInput } from "../types.ts";
import { describe } from "../values/text.ts";
import type { Param } from "./base.ts";
import { Deferred, ParamContainer } from "./container.ts";
import "../param.ts";

/**
 * An ordered list of nodes, of any mix of types. A subclass is stored under its
 * own name. `T` is the items' static type, and is not checked.
 *
 * @example
 * ```ts
 * import { Param } from "@paramkit/core";
 * import assert from "node:assert/strict";
 *
 * const angles = Param.list([Param.u32(0), Param.u32(90)]);
 * angles.insert(1, 45).push(180);
 * assert.deepEqual(angles.toJSON(), [0, 45, 90, 180]);
 * assert.equal(angles.get(-1).type, "u32");
 * ```
 */
export class ParamList<T extends Param = Param> extends ParamContainer {
  /** @internal Whether a script wrote `new ParamList`, which Python tells from a list. */
  declare _isConstructed?: boolean;

  /** Makes a list of nodes or plain values. */
  constructor(items: Iterable<ParamInput> = []) {
    const deferred = items instanceof Deferred ? items : undefined;
    super("list", deferred?.origin, deferred?.at);
    if (new.target !== ParamList) this._className = noteClass(new.target);
    if (deferred) return;
    if (typeof items !== "object" || !items?.[Symbol.iterator]) {
      throw new ValueError(
        `Cannot make a list from ${
          describe(items)
        }: expected an array of items`,
      );
    }
    this._build(items);
    this._isConstructed = true;
  }

  /** @internal */
  override _blank(origin: Origin | undefined, at: number): this {
    const deferred = new Deferred(origin, at);
    const blank = Reflect.construct(ParamList, [deferred], this.constructor);
    if (this._isConstructed) blank._isConstructed = true;
    return blank;
  }

  /** @internal */
  override _find(index: Key): number[] {
    if (!Number.isInteger(index)) return [];
    const count = this.length;
    const at = index as number < 0 ? index as number + count : index as number;
    return at >= 0 && at < count ? [at] : [];
  }

  /** The item at an index. A negative index counts from the end. */
  override get(index: Key): T {
    const at = index as number;
    const item = Number.isInteger(at) &&
      this._child(at < 0 ? at + this.length : at);
    if (item) return item as T;
    throw new PathError(
      `Cannot find ${describe(index)} in ${nameOf(this)}: ` +
        `it is a list of ${this.length}, indexed by number from 0`,
      { file: fileOf(this), path: pathOf(this) },
    );
  }

  /** The indexes. */
  override keys(): number[] {
    return [...this._children.keys()];
  }

  /** Sets an item. A plain value keeps the type of the scalar that is there. */
  override set(index: Key, input: ParamInput): this {
    this._replace(this._position(index as number, "set"), input);
    return this;
  }

  /** Adds items to the end. */
  override push(...items: ParamInput[]): this {
    this.splice(this._children.length, 0, ...items);
    return this;
  }

  /** Adds items, so that the first is at `index`. */
  override insert(index: number, ...items: ParamInput[]): this {
    this.splice(index, 0, ...items);
    return this;
  }

  /**
   * Replaces `count` items from `start` on, or all, and returns the old ones.
   * A plain value takes the types, units and classes that its neighbours have.
   */
  splice(
    start: number,
    count: number = Infinity,
    ...items: ParamInput[]
  ): Param[] {
    const nodes = this._children;
    const at = this._position(start, "insert at", nodes.length + 1);
    if (items.length === 0 && (count <= 0 || at === nodes.length)) return [];
    const typed = items.map((item) => this._typed(item, at));
    return this._splice(at, Math.max(count, 0), this._adopt(typed), []);
  }

  /** The items from `start` up to `end`, as `Array.prototype.slice` picks. */
  slice(start?: number, end?: number): T[] {
    return this._children.slice(start, end) as T[];
  }

  /** The items as they are now, so that the loop may edit the list. */
  override [Symbol.iterator](): IteratorObject<T, undefined> {
    return this.slice().values();
  }
}
