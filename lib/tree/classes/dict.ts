import { isContainer } from "../nodes/is_container.ts";
import { ParamStruct } from "../nodes/struct.ts";
import type { Param } from "../param.ts";
import { catchUnknownNames } from "./dynamic.ts";
import { noteClass } from "./names.ts";
import { setLoosely, view } from "./view.ts";

/** What a {@linkcode ParamDict} has besides its members. */
export interface ParamDictMethods<T> extends ParamStruct {
  /** The members, as dot access gives them. */
  values(): T[];
}

/** A struct whose members of type `T` are also its properties. */
export type ParamDict<T = unknown, K extends string = string> =
  & ParamDictMethods<T>
  & Record<K, T>;

/** The constructor of {@linkcode ParamDict}. */
export interface ParamDictClass {
  /** Makes a dictionary from an object, from pairs, or from another struct. */
  new <T = unknown, K extends string = string>(
    members?: ParamDictMethods<T> | Iterable<readonly [K, T]> | Record<K, T>,
  ): ParamDict<T, K>;
}

function member(node: Param): unknown {
  return isContainer(node) && node._className !== undefined
    ? node
    : view(node, "usual");
}

/**
 * A struct with dot access. A scalar member reads as its value, and may be set
 * to a value of any type. A name that every node has, such as `parent`, or that
 * starts with `_`, is reached with `get` and `set`. A subclass is stored under
 * its own name; one with methods must name its keys in `K`, or give `never`.
 * `delete`, `in`, a spread and `Object.keys` do not see the members: use the
 * methods `delete`, `has`, `toJSON` and `keys`.
 *
 * @example
 * ```ts
 * import { ParamDict } from "@paramkit/core";
 * import assert from "node:assert/strict";
 *
 * class Gains extends ParamDict<number> {
 *   get total(): number {
 *     return this.values().reduce((sum, gain) => sum + gain, 0);
 *   }
 * }
 * const gains = new Gains({ left: 1, right: 2 });
 * gains.left += 0.5;
 * assert.equal(gains.total, 3.5);
 * ```
 */
export const ParamDict: ParamDictClass = class ParamDict extends ParamStruct {
  static {
    noteClass(this);
    catchUnknownNames(this.prototype, {
      get: (dict, name) => dict.has(name) ? member(dict.get(name)) : undefined,
      set: setLoosely,
    });
  }

  override _admits(): boolean {
    return true;
  }

  values(): unknown[] {
    return this._children.map(member);
  }
} as unknown as ParamDictClass;
