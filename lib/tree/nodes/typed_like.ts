import { refuse } from "../edit.ts";
import { keyText } from "../keys.ts";
import { lackingFields } from "../meaning/lacking.ts";
import { warnAt } from "../meaning/warn.ts";
import { numberOverText } from "../meaning/over_text.ts";
import { around } from "../meaning/peers.ts";
import { containerLike, fitsClassOf } from "../meaning/same_class.ts";
import { slipFor } from "../meaning/slip.ts";
import { keepUnit, textOverQuantity } from "../meaning/unit.ts";
import { keyInPath, pathOf } from "../path/text.ts";
import { isPlainObject } from "../plain.ts";
import { type Key, MAX_DEPTH, type ScalarType } from "../types.ts";
import { fit, isSized, Misfit, naturalType } from "../values/fit.ts";
import { describe } from "../values/text.ts";
import { viewed } from "../view/binding.ts";
import { make, type Param } from "./base.ts";
import type { ParamContainer } from "./container.ts";
import { isContainer } from "./is_container.ts";
import { pairsLike } from "./pairs.ts";

/** The nodes whose types a new value may copy, best first. They are found lazily. */
export type Models = () => IteratorObject<Param>;

/** Where a new value is going. */
export interface Slot {
  /** The container that is being edited. */
  container: Param;
  models: Models;
  /** The node that the value replaces, if any. */
  old?: Param;
  depth?: number;
}

const MOST_MODELS = 64;

/**
 * Plain values with the hashes, number types, units and classes that their
 * models have. Otherwise a name would be stored as text, which the game cannot
 * read there, and Python would load a row as a dict. Nodes keep their own types.
 */
export function typedLike(slot: Slot, input: unknown): unknown {
  if (naturalType(input) !== undefined) return scalarLike(slot, input);
  if (viewed.has(input as object)) return input;
  // A value that holds itself is refused when it becomes nodes.
  if ((slot.depth ?? 0) > MAX_DEPTH) return input;
  if (Array.isArray(input)) return listLike(slot, input);
  if (!isPlainObject(input) && !(input instanceof Map)) return input;
  const model = containersIn(slot, "struct").find((one) => one.length > 0);
  return structLike(slot, pairsLike(model, input) as [Key, unknown][]);
}

function scalarLike({ container, models, old }: Slot, input: unknown): unknown {
  const model = models().find((node) => node._type !== "null");
  if (!model || isContainer(model)) return input;
  const type = model._type as ScalarType;
  if (type === "quantity") {
    warnAt(model, textOverQuantity(model, input));
    return keepUnit(model, input);
  }
  if (type === "str" && old && typeof input !== "string") {
    warnAt(old, numberOverText(old, input));
  }
  if (!isSized(type) && !/^(f64|date)/.test(type)) return input;
  const value = fit(type, input);
  if (!(value instanceof Misfit)) return make.scalar(type, value);
  if (!isSized(type)) return input;
  throw refuse(container, `add ${describe(input)} to`, value.reason);
}

function containersIn(slot: Slot, type: string) {
  return slot.models().take(MOST_MODELS).filter(isContainer)
    .filter((node) => node._type === type);
}

function listLike(slot: Slot, items: unknown[]): unknown {
  const lists = () => containersIn(slot, "list");
  const model: ParamContainer | undefined = lists().next().value;
  if (!model) return items;
  const depth = (slot.depth ?? 0) + 1;
  const typed = Array.from(items, (item, at) =>
    typedLike({
      container: slot.container,
      depth,
      *models() {
        if (at < model.length) yield model._children[at];
        else if (model.length > 0) yield model._children.at(-1)!;
        for (const list of lists()) yield* around(list, 0);
      },
    }, item));
  return model._className ? containerLike(model, typed) : typed;
}

function structLike(slot: Slot, pairs: [Key, unknown][]): unknown {
  const { container, old } = slot;
  const keys = pairs.map(([key]) => key);
  const structs = () => containersIn(slot, "struct");
  const fits = (struct: Param) => fitsClassOf(struct, keys);
  const model =
    structs().find((struct) =>
      struct.length === keys.length && keys.every((key) => struct.has(key))
    ) ?? structs().find(fits) ?? structs().next().value;
  if (!model) return new Map(pairs);
  const depth = (slot.depth ?? 0) + 1;
  const typed = pairs.map(([key, member]) =>
    typedLike({
      container,
      depth,
      old: old?._type === "struct" ? old.getAll(key)[0] : undefined,
      *models() {
        yield* model.getAll(key);
        for (const struct of structs()) yield* struct.getAll(key);
      },
    }, member)
  );
  const where = () => pathOf(container) || "the root";
  const isStrange = (key: Key) => !structs().some((struct) => struct.has(key));
  for (const key of keys.filter(isStrange)) {
    warnOfSlip(container, key, slipFor(key, model._keys));
  }
  const name = model._className;
  if (name && !fits(model) && keys.some((key) => model.has(key))) {
    const extra = keys.find((key) => !model._admits(key))!;
    warnAt(
      container,
      `The new struct in ${where()} is stored without the class ${name}, ` +
        `which has no ${keyText(extra)}`,
    );
  }
  warnAt(
    container,
    lackingFields(structs, keys, (kind) => `The new ${kind} in ${where()}`),
  );
  return name
    ? containerLike(model, typed, keys)
    : new Map(keys.map((key, at) => [key, typed[at]]));
}

/** Warns that a new key in or below a container may be a typo for `meant`. */
export function warnOfSlip(container: Param, key: Key, meant?: string): void {
  if (meant === undefined) return;
  const where = pathOf(container) || "the root";
  warnAt(
    container,
    `The key ${keyInPath(key)} is new to ${where}. Did you mean ${meant}?`,
  );
}
