import { type Plain, printWarning, ValueError } from "../../tree/mod.ts";
import { written } from "../document.ts";
import type { Model } from "../model.ts";
import { KINDS } from "../schema/kinds.ts";
import { fromNested } from "../table/array.ts";
import { toArray } from "../table/dense.ts";

/**
 * Each parameter as nested lists, and its axes. One that is not a full array is
 * left out, with a warning.
 */
export function arraysOf(model: Model): Map<string, Plain> {
  const arrays = new Map<string, Plain>();
  const add = (name: string, value: Plain): void => {
    if (!arrays.has(name)) return void arrays.set(name, value);
    throw new ValueError(
      `Cannot write the arrays: two would be called ${name}`,
    );
  };
  for (const spec of model.specs) {
    const { name, kind } = spec;
    let array;
    try {
      // A value's own lists become the last axes.
      array = toArray(model, { ...spec, dims: 0 }, model.state);
      if (spec.dims > 0 && !fromNested(array.toJSON())) {
        const reason = "its lists differ in length";
        throw new ValueError(`Cannot make an array of ${name}: ${reason}`);
      }
    } catch (error) {
      if (!(error instanceof ValueError)) throw error;
      printWarning(`${error.message}. It is left out`);
      continue;
    }
    const hasGrown = kind === KINDS.int && model.tables[spec.index].indexed;
    add(name, written(array.toJSON(), kind === KINDS.float || hasGrown));
    if (array.axes.length === 0) continue;
    add(`${name}.axes`, array.axes.map(({ label }) => label));
    for (const { label, values } of array.axes) {
      const isFloat = model.space.label(label).kind === KINDS.float;
      add(`${name}.${label}`, written([...values], isFloat));
    }
  }
  return arrays;
}
