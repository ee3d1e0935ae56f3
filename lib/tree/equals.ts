import { sameKey } from "./keys.ts";
import type { ParamContainer } from "./nodes/container.ts";
import { isContainer } from "./nodes/is_container.ts";
import type { ParamScalar } from "./nodes/scalar.ts";
import type { Param } from "./param.ts";
import type { Key } from "./types.ts";
import { fit, Misfit, sameValue } from "./values/fit.ts";
import { tryHash } from "./values/hash.ts";

/** Whether two nodes are known to be equal without comparing their contents. */
export function sameOrigin(a: Param, b: Param): boolean {
  if (a === b) return true;
  if (a._state !== 0 || b._state !== 0 || a._type !== b._type) return false;
  if (!isContainer(a) || a._className !== (b as ParamContainer)._className) {
    return false;
  }
  const print = a._origin?.fingerprint(a._at);
  return print === undefined
    ? a._origin === b._origin && a._at === b._at
    : print === b._origin?.fingerprint(b._at);
}

/**
 * For each key of `from`, its position in `to`, or -1. The n-th repeat of a key
 * is paired with its n-th repeat.
 *
 * @example
 * ```ts
 * import { pairKeys } from "@paramkit/core/plugin";
 * import assert from "node:assert/strict";
 *
 * assert.deepEqual(pairKeys(["b", "c", "b"], ["a", "b", "b"]), [1, -1, 2]);
 * ```
 */
export function pairKeys(from: readonly Key[], to: readonly Key[]): number[] {
  if (from.length === to.length && from.every((k, i) => sameKey(k, to[i]))) {
    return [...from.keys()];
  }
  const hashed = [from, to].some((keys) =>
    keys.some((k) => typeof k !== "string")
  );
  const id = (key: Key): Key =>
    hashed && typeof key === "string" ? tryHash(key) ?? key : key;
  const waiting = new Map<Key, number[]>();
  for (let at = to.length - 1; at >= 0; at--) {
    const queue = waiting.get(id(to[at]));
    if (queue) queue.push(at);
    else waiting.set(id(to[at]), [at]);
  }
  return from.map((key) => waiting.get(id(key))?.pop() ?? -1);
}

/** Implements `Param.equals`. */
export function equalTrees(a: Param, b: Param, ordered: boolean): boolean {
  if (a._type !== b._type) return false;
  if (!isContainer(a) || !isContainer(b)) {
    return sameValue((a as ParamScalar)._value, (b as ParamScalar)._value);
  }
  if (sameOrigin(a, b)) return true;
  const [left, right] = [a._children, b._children];
  if (a._className !== b._className || left.length !== right.length) {
    return false;
  }
  const pairs = a._type === "struct" ? pairKeys(a._keys, b._keys) : undefined;
  return left.every((node, i) => {
    const at = pairs ? pairs[i] : i;
    return (ordered ? at === i : at >= 0) &&
      equalTrees(node, right[at], ordered);
  });
}

/** Whether a scalar equals a plain value, once that is read in the scalar's type. */
export function hasValue(node: Param, input: unknown): boolean {
  if (isContainer(node)) return false;
  const { type, _value } = node as ParamScalar;
  const value = fit(type, input);
  return !(value instanceof Misfit) && sameValue(value, _value);
}
