import { refuse } from "../edit.ts";
import { isPlainObject } from "../plain.ts";
import type { ParamInput, ScalarType } from "../types.ts";
import { fit, isSized, Misfit, naturalType } from "../values/fit.ts";
import { describe } from "../values/text.ts";
import { make, type Param } from "./base.ts";
import { isContainer } from "./is_container.ts";

/**
 * Plain values for `container`, made hashes and numbers of fixed width wherever
 * `model` has those. Otherwise a name would be stored as text, which the game
 * cannot read there. Nodes keep their own types.
 */
export function typedLike(
  container: Param,
  model: Param | undefined,
  input: ParamInput,
): ParamInput {
  if (!model) return input;
  if (isContainer(model)) {
    if (model._type === "list" && Array.isArray(input)) {
      const items = model._children;
      return input.map((item, at) =>
        typedLike(container, items[at] ?? items.at(-1), item)
      );
    }
    if (model._type === "list" || !isPlainObject(input)) return input;
    return new Map(
      Object.entries(input).map(([key, member]) => [
        key,
        typedLike(container, model.getAll(key)[0], member as ParamInput),
      ]),
    );
  }
  if (!isSized(model._type) || naturalType(input) === undefined) return input;
  const type = model._type as ScalarType;
  const value = fit(type, input);
  if (!(value instanceof Misfit)) return make.scalar(type, value);
  throw refuse(container, `add ${describe(input)} to`, value.reason);
}
