import {
  hash40,
  isContainer,
  keyText,
  Origin,
  pairKeys,
  type Param,
  type PatchContext,
  placeOf,
  suggest,
  ValueError,
} from "../../lib/plugin/mod.ts";
import { warnOfMisplaced } from "./misplaced.ts";

/** The hash that only holds a place in a list. */
export const DUMMY: number = hash40("dummy");

/** Whether a list's item only holds a place. */
export function isDummy(node: Param): boolean {
  return node.type === "hash" && node.value === DUMMY;
}

/** A container's children. */
export function childrenOf(node: Param): Param[] {
  return node.entries().map(([, child]) => child);
}

/** The position that a list's item claims, in a format that lets it claim one. */
function statedIndex(node: Param): string | undefined {
  const origin = Origin.of(node) as
    | (Origin & { statedIndex?(at: number): string | undefined })
    | undefined;
  return !Origin.isEdited(node.parent!)
    ? origin?.statedIndex?.(origin.positionOf(node))
    : undefined;
}

function applyList(
  base: Param,
  patch: Param,
  context: PatchContext,
  depth: number,
): void {
  const [rows, items] = [childrenOf(base), childrenOf(patch)];
  const { length } = rows;
  warnOfMisplaced(rows, items, context);
  items.forEach((item, at) => {
    if (isDummy(item)) return;
    const target = Math.min(at, rows.length);
    if (at >= length) {
      rows.push(item.clone());
      base.push(rows[target]);
    }
    const stated = statedIndex(item);
    if (stated !== undefined && +stated !== at) {
      context.warn(() => {
        const meant = /^\d+$/.test(stated) ? rows[+stated] : undefined;
        return `The item with index="${stated}" is at position ${at}, so it lands ` +
          `on ${context.pathOf(rows[target])}${
            meant ? `, not on ${context.pathOf(meant)}` : ""
          }. ` +
          `Only position counts: put <hash40>dummy</hash40> for each row to skip`;
      }, { at: item, group: "items land on other rows than their index says" });
    } else if (target !== at) {
      context.warn(
        () =>
          `The item at position ${at} is added to ${
            context.pathOf(base)
          } at ${target}, ` +
          `as a dummy past the end of a list holds no place`,
        { at: item, group: "new items land below their position" },
      );
    }
    if (at < length) apply(rows[at], item, context, depth + 1);
  });
}

function applyStruct(
  base: Param,
  patch: Param,
  context: PatchContext,
  depth: number,
): void {
  const [known, own] = [base.keys(), childrenOf(base)];
  const members = patch.entries();
  const isHashed = known.some((key) => typeof key === "number");
  context.pair(patch, base).forEach((found, at) => {
    const [key, member] = members[at];
    if (found >= 0) return apply(own[found], member, context, depth + 1);
    context.warn(() => {
      const path = context.pathOf(base, key);
      return known.some((one) => context.hashOf(one) === context.hashOf(key))
        ? `The patch repeats ${path} more often than the base, so a repeat was added`
        : `The base has no ${path}, so the key was added` +
          suggest(keyText(key), known.map(keyText));
    }, { at: member, group: "keys were added" });
    base.add(isHashed ? context.hashOf(key) : key, member.clone());
  });
}

/** Lays a patch over a tree, in place, exactly as ARCropolis does. */
export function apply(
  base: Param,
  patch: Param,
  context: PatchContext,
  depth = 1,
): void {
  if (base.type !== patch.type) {
    const path = context.pathOf(base);
    throw new ValueError(
      `Cannot patch ${path || "the root"}: the base has ${
        context.describeType(base)
      } there, ` +
        `but the patch has ${context.describeType(patch)}`,
      { ...placeOf(patch), path },
    );
  }
  if (!isContainer(base) || !isContainer(patch)) {
    return context.set(base, patch);
  }
  context.checkDepth(depth);
  (base.type === "list" ? applyList : applyStruct)(base, patch, context, depth);
}

/** Whether two containers are known to be equal without being opened. */
function isSameAsRead(a: Param, b: Param): boolean {
  const [origin, print] = [Origin.of(a), Origin.fingerprintOf(a)];
  if (!origin || Origin.isEdited(a) || Origin.isEdited(b)) return false;
  const other = Origin.of(b);
  if (
    origin.matches && other !== origin &&
    other?.constructor === origin.constructor
  ) {
    return origin.matches(origin.positionOf(a), other, other.positionOf(b));
  }
  return print === undefined
    ? origin.positionOf(a) === origin.positionOf(b)
    : print === Origin.fingerprintOf(b);
}

/** Whether a tree has a `dummy` in a list where the base has something else than a hash. */
export function skipsRows(base: Param, tree: Param): boolean {
  if (base.type !== tree.type || !isContainer(base) || !isContainer(tree)) {
    return false;
  }
  if (isSameAsRead(base, tree)) return false;
  const others = childrenOf(base);
  const pairs = base.type === "struct"
    ? pairKeys(tree.keys(), base.keys())
    : undefined;
  return childrenOf(tree).some((node, at) => {
    const other = others[pairs?.[at] ?? at];
    if (!other) return false;
    return !pairs && isDummy(node)
      ? isContainer(other)
      : skipsRows(other, node);
  });
}
