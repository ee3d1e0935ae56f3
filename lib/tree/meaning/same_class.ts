import { make, type Param } from "../nodes/base.ts";
import type { ParamContainer } from "../nodes/container.ts";
import { pathOf } from "../path/text.ts";
import type { Key } from "../types.ts";
import { warnAt } from "./warn.ts";

/**
 * Whether a struct with these keys can have the class of `model`. Python refuses
 * a whole commit in which a dataclass has a field that it does not declare.
 */
export function fitsClassOf(model: Param, keys: readonly Key[]): boolean {
  return keys.every((key) => (model as ParamContainer)._admits(key));
}

/**
 * A new list or struct of `model`'s class, whether that is loaded or only named.
 * A struct whose keys do not fit the class, or that the class refuses, has none.
 */
export function containerLike(
  model: Param,
  items: readonly unknown[],
  keys?: readonly Key[],
): Param {
  const container = model as ParamContainer;
  if (!keys) return container._another(items);
  try {
    if (fitsClassOf(model, keys)) return container._another(items, keys);
  } catch (error) {
    // A class's own `init` may refuse a row with any error.
    if (!(error instanceof Error)) throw error;
    warnAt(
      model,
      `The new struct in ${pathOf(model._parent ?? model) || "the root"} is ` +
        `stored without the class ${model.className}. ${error.message}`,
    );
  }
  return make.struct(keys.map((key, at) => [key, items[at]]));
}
