import {
  childrenOf,
  keysOf,
  positionInOrigin,
  spliceChildren,
} from "../tree/internal.ts";
import {
  fit,
  isContainer,
  Misfit,
  Origin,
  pairKeys,
  type Param,
  ParamError,
  readValue,
  type ScalarType,
  toPlain,
  type Value,
} from "../tree/mod.ts";
import type { FillReport } from "./options.ts";

/** Types that plain formats cannot tell from text, so text may stand for them. */
export const SPELT = new Set(["hash", "date", "datetime", "quantity"]);

/** Whether a node is as read from a format whose text carries no types. */
export function isUntyped(node: Param): boolean {
  return Origin.of(node)?.readAs !== undefined;
}

/** Whether the user says that a table's cells are meant as they stand. */
export function isExact(table: Param): boolean {
  return (Origin.of(table) as { isExact?: boolean }).isExact === true;
}

/** A scalar's value in another type, in place of `current` if there is one. */
export function readScalar(
  source: Param,
  type: ScalarType,
  current?: Value,
): Value | Misfit {
  if (!Origin.isEdited(source) && isUntyped(source)) {
    try {
      return fit(
        type,
        Origin.of(source)!.readAs!(positionInOrigin(source), type, current),
      );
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

/** Makes `target` equal to `source` with as few edits as it can. */
export function assign(
  target: Param,
  source: Param,
  report: FillReport = { changed: 0, added: 0, removed: 0, moved: 0 },
): FillReport {
  if (target.type !== source.type) {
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
    const moved = stayed.toSorted((a, b) => a - b)
      .filter((from, at) => from !== stayed[at]).length;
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
