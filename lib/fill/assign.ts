import {
  childrenOf,
  keysOf,
  positionInOrigin,
  spliceChildren,
} from "../tree/internal.ts";
import {
  containerLike,
  fit,
  fitsClassOf,
  isContainer,
  isNumeric,
  keepUnit,
  type Key,
  Misfit,
  Origin,
  pairKeys,
  Param,
  ParamError,
  ParamStruct,
  Quantity,
  readValue,
  type ScalarType,
  toPlain,
  type Value,
} from "../tree/mod.ts";
import type { FillReport } from "./options.ts";

/** Types that a format such as JSON stores as text, so text may be read as them. */
export const SPELT = new Set(["hash", "date", "datetime", "quantity"]);

/** Whether a node is as read from a format whose text carries no types. */
export function isUntyped(node: Param): boolean {
  return Origin.of(node)?.readAs !== undefined;
}

/** Whether the user says that a table's cells are meant as they stand. */
export function takesCellsLiterally(table: Param): boolean {
  return Origin.of(table)?.takesCellsLiterally === true;
}

/** Reads a scalar as another type. `current` is the value that it would replace. */
export function readScalar(
  source: Param,
  type: ScalarType,
  current?: Value,
): Value | Misfit {
  const origin = Origin.of(source);
  if (origin?.readAs && !Origin.isEdited(source)) {
    try {
      return fit(type, origin.readAs(positionInOrigin(source), type, current));
    } catch (error) {
      if (!(error instanceof ParamError)) throw error;
      return new Misfit(
        error.reason.replace(/^Cannot read .* as an? \w+: /s, ""),
      );
    }
  }
  if (source.type === type) return source.value;
  const plain = toPlain(source);
  return typeof plain === "string" && SPELT.has(type)
    ? readValue(type, plain)
    : fit(type, plain);
}

/** Like {@linkcode readScalar}, but a bare number takes the unit of `model`. */
export function readLike(
  source: Param,
  model: Param,
  isOwn: boolean,
): Value | Misfit {
  const type = model.type as ScalarType;
  const isQuantity = type === "quantity" && source.type !== type;
  if (isQuantity && isNumeric(source.type) && !isUntyped(source)) {
    return fit(type, keepUnit(model, source.value));
  }
  const value = readScalar(source, type, isOwn ? model.value : undefined);
  return isQuantity && value instanceof Quantity && value.unit === ""
    ? fit(type, keepUnit(model, value.value))
    : value;
}

/**
 * Makes a list, or with `keys` a struct, in the class of the first of `models` that
 * allows those keys. A model with the same number of keys is preferred.
 */
export function likeOneOf(
  models: () => IteratorObject<Param, void>,
  items: Param[],
  keys?: Key[],
): Param {
  const first = models().next().value;
  const fits = (model: Param) => !keys || fitsClassOf(model, keys);
  const isOpen = !keys || first?.className === "ParamDict";
  const model = first?.className && (
    models().find((one) =>
      fits(one) && (isOpen || one.length === items.length)
    ) ??
      models().find(fits)
  );
  if (model) return containerLike(model, items, keys);
  return keys
    ? new ParamStruct(keys.map((key, at): [Key, Param] => [key, items[at]]))
    : Param.list(items);
}

/** How many old members change places. `pairs` has each member's old position, or -1. */
export function countMoved(pairs: readonly number[]): number {
  const stayed = pairs.filter((from) => from >= 0);
  return Uint32Array.from(stayed).sort()
    .filter((from, at) => from !== stayed[at]).length;
}

/** Makes `target` equal to `source` with as few edits as it can. */
export function assign(
  target: Param,
  source: Param,
  report: FillReport = { changed: 0, added: 0, removed: 0, moved: 0 },
): FillReport {
  const isOtherClass = target.className && source.className &&
    target.className !== source.className;
  if (target.type !== source.type || isOtherClass) {
    target.become(source);
    report.changed++;
  } else if (!isContainer(target) || !isContainer(source)) {
    if (target.equals(source)) return report;
    target.value = source.value;
    report.changed++;
  } else {
    const [old, next] = [childrenOf(target), childrenOf(source)];
    const [oldKeys, keys] = [keysOf(target), keysOf(source)];
    const pairs = target.type === "struct"
      ? pairKeys(keys, oldKeys)
      : next.map((_, at) => at < old.length ? at : -1);
    const nodes = next.map((node, at) => {
      if (pairs[at] < 0) return node.clone();
      assign(old[pairs[at]], node, report);
      return old[pairs[at]];
    });
    const stayed = pairs.filter((from) => from >= 0);
    const moved = countMoved(stayed);
    report.added += next.length - stayed.length;
    report.removed += old.length - stayed.length;
    report.moved += moved;
    if (moved > 0 || stayed.length < Math.max(old.length, next.length)) {
      const kept = keys.map((key, at) => oldKeys[pairs[at]] ?? key);
      spliceChildren(target, 0, old.length, nodes, kept);
    }
  }
  return report;
}
