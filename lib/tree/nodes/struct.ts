import { noteClass } from "../classes/names.ts";
import { MISSING } from "../keys.ts";
import { peersOf } from "../meaning/peers.ts";
import { slipFor } from "../meaning/slip.ts";
import type { Origin } from "../origin.ts";
import { missingKey, repeatedKey } from "../path/miss.ts";
import type { Key, ParamInput } from "../types.ts";
import type { Param } from "./base.ts";
import { Deferred, ParamContainer } from "./container.ts";
import { checkKey, pairsOf } from "./pairs.ts";
import { warnOfSlip } from "./typed_like.ts";
import "../param.ts";

/**
 * Named nodes in order. A key is a name or a hash, and may repeat. A name
 * matches its hash.
 *
 * @example
 * ```ts
 * import { Param } from "@paramkit/core";
 * import assert from "node:assert/strict";
 *
 * const colour = Param.struct({ r: Param.u8(0), g: Param.u8(80) });
 * colour.set("g", 90).add("b", Param.u8(255));
 * assert.deepEqual(colour.toJSON(), { r: 0, g: 90, b: 255 });
 * ```
 */
export class ParamStruct extends ParamContainer {
  /** Makes a struct from an object, or from pairs, which may repeat a key. */
  constructor(members: Iterable<readonly [Key, ParamInput]> | object = []) {
    const deferred = members instanceof Deferred ? members : undefined;
    super("struct", deferred?.origin, deferred?.at);
    if (new.target !== ParamStruct) this._className = noteClass(new.target);
    if (deferred) return;
    const pairs = pairsOf(members);
    this._build(pairs.map((pair) => pair[1]), pairs.map(([k]) => checkKey(k)));
  }

  /** @internal */
  override _blank(origin: Origin | undefined, at: number): this {
    const deferred = new Deferred(origin, at);
    return Reflect.construct(ParamStruct, [deferred], this.constructor);
  }

  /** @internal */
  override _find(key: Key): number[] {
    if (typeof key !== "number") key = checkKey(key);
    return this._children && this._table!.findAll(key);
  }

  /** The member under a key. A missing or repeated key is an error. */
  override get(key: Key): Param {
    if (typeof key !== "number") key = checkKey(key);
    const nodes = this._children;
    const at = this._table!.find(key);
    if (at >= 0) return nodes[at];
    throw at === MISSING ? missingKey(this, key) : repeatedKey(this, key);
  }

  /** The keys in order, with repeats. A hash is a number. */
  override keys(): Key[] {
    return [...this._keys];
  }

  /** Sets or adds a member. A plain value keeps the type of the scalar there. */
  override set(key: Key, input: ParamInput): this {
    key = checkKey(key);
    const found = this._find(key);
    if (found.length > 1) throw repeatedKey(this, key);
    if (found.length === 1) this._replace(found[0], input);
    else {
      const meant = findSlip(this, key);
      this.add(key, input);
      warnOfSlip(this, key, meant);
    }
    return this;
  }

  /** Adds a member, last or at `index`, even if its key repeats. */
  override add(key: Key, input: ParamInput, index?: number): this {
    const count = this._children.length;
    const at = this._position(index ?? count, "add at", count + 1);
    key = checkKey(key);
    const typed = this._typed(input, at, key);
    this._splice(at, 0, this._adopt([typed]), [key]);
    return this;
  }
}

/** How many members each struct had before `set` first added one. */
const firstLengths = new WeakMap<ParamContainer, number>();
/** A struct that has gained this many keys is being built, and is not checked. */
const MOST_CHECKED = 20;

/** The key that was likely meant. Keys that `set` added are not compared. */
function findSlip(struct: ParamStruct, key: Key): string | undefined {
  if (!firstLengths.has(struct)) firstLengths.set(struct, struct.length);
  if (struct.length - firstLengths.get(struct)! > MOST_CHECKED) return;
  if (peersOf(struct).some((peer) => peer.has(key))) return;
  const known = [struct, ...peersOf(struct).take(8)]
    .flatMap((each) => each._keys.slice(0, firstLengths.get(each)));
  return slipFor(key, new Set(known));
}
