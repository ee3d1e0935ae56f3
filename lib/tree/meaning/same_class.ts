import { make, type Param } from "../nodes/base.ts";
import type { ParamContainer } from "../nodes/container.ts";
import type { Key } from "../types.ts";

/**
 * Whether a struct with these keys can have the class of `model`. Python refuses
 * a whole commit in which a dataclass has a field that it does not declare.
 */
export function fitsClassOf(model: Param, keys: readonly Key[]): boolean {
  return keys.every((key) => (model as ParamContainer)._admits(key));
}

/**
 * A new list or struct of `model`'s class, whether that is loaded or only named.
 * A struct whose keys do not fit the class has none.
 */
export function containerLike(
  model: Param,
  items: readonly unknown[],
  keys?: readonly Key[],
): Param {
  const container = model as ParamContainer;
  return keys && !fitsClassOf(model, keys)
    ? make.struct(keys.map((key, at) => [key, items[at]]))
    : container._another(items, keys);
}
