import {
  childrenOf,
  keysOf,
  positionInOrigin,
  spliceChildren,
} from "../../tree/internal.ts";
import {
  aType,
  isContainer,
  keyText,
  Origin,
  pairKeys,
  type Param,
  type ParamContainer,
  placeOf,
  sameOrigin,
  stepText,
  suggest,
  ValueError,
} from "../../tree/mod.ts";
import { checkDepth } from "../diff.ts";
import { namedPath } from "../match/align.ts";
import { MemberIndex, plainHash } from "../route.ts";
import type { PatchLog } from "./log.ts";

/** Whether a list's item only holds a place. */
export function isDummy(node: Param): boolean {
  return node.type === "hash" && node.value === plainHash("dummy");
}

/** For each member of `from`, the member of `to` with the same repeat of its key, or -1. */
export function pairMembers(
  from: ParamContainer,
  to: ParamContainer,
): number[] {
  const [own, other] = [new MemberIndex(from), new MemberIndex(to)];
  return keysOf(from).map((key, at) =>
    other.find(key)[own.step(at).repeat ?? 0] ?? -1
  );
}

/** The position that a list's item claims, in a format that lets it claim one. */
function statedIndex(node: Param): string | undefined {
  const origin = Origin.of(node) as {
    statedIndex?(at: number): string | undefined;
  } | undefined;
  return !Origin.isEdited(node.parent!)
    ? origin?.statedIndex?.(positionInOrigin(node))
    : undefined;
}

function applyList(
  base: ParamContainer,
  patch: ParamContainer,
  log: PatchLog,
  depth: number,
): void {
  const rows = childrenOf(base);
  const { length } = rows;
  childrenOf(patch).forEach((item, at) => {
    if (isDummy(item)) return;
    const target = Math.min(at, rows.length);
    if (at >= length) spliceChildren(base, target, 0, [item.clone()]);
    const stated = statedIndex(item);
    if (stated !== undefined && +stated !== at) {
      log.warn("items land on other rows than their index says", item, () => {
        const meant = /^\d+$/.test(stated) ? rows[+stated] : undefined;
        return `The item with index="${stated}" is at position ${at}, so it lands ` +
          `on ${namedPath(rows[target])}${
            meant ? `, not on ${namedPath(meant)}` : ""
          }. ` +
          `Only position counts: put <hash40>dummy</hash40> for each row to skip`;
      });
    } else if (target !== at) {
      log.warn(
        "new items land below their position",
        item,
        () =>
          `The item at position ${at} is added to ${
            namedPath(base)
          } at ${target}, ` +
          `as a dummy past the end of a list holds no place`,
      );
    }
    if (at < length) applyPrcx(rows[at], item, log, depth + 1);
  });
}

function applyStruct(
  base: ParamContainer,
  patch: ParamContainer,
  log: PatchLog,
  depth: number,
): void {
  const known = [...keysOf(base)];
  const isHashed = known.some((key) => typeof key === "number");
  pairMembers(patch, base).forEach((found, at) => {
    const [key, member] = [keysOf(patch)[at], childrenOf(patch)[at]];
    if (found >= 0) {
      return applyPrcx(childrenOf(base)[found], member, log, depth + 1);
    }
    log.warn("keys were added", member, () => {
      const path = namedPath(base) + stepText(key, !base.parent);
      return known.some((own) => plainHash(own) === plainHash(key))
        ? `The patch repeats ${path} more often than the base, so a repeat was added`
        : `The base has no ${path}, so the key was added` +
          suggest(keyText(key), known.map(keyText));
    });
    spliceChildren(base, base.length, 0, [member.clone()], [
      isHashed ? plainHash(key) : key,
    ]);
  });
}

/** Lays a patch over a tree, in place, exactly as ARCropolis does. */
export function applyPrcx(
  base: Param,
  patch: Param,
  log: PatchLog,
  depth = 1,
): void {
  if (base.type !== patch.type) {
    const path = namedPath(base);
    throw new ValueError(
      `Cannot patch ${path || "the root"}: the base has ${
        aType(base.type)
      } there, ` +
        `but the patch has ${aType(patch.type)}`,
      { ...placeOf(patch), path },
    );
  }
  if (!isContainer(base) || !isContainer(patch)) {
    return log.set(base, patch, patch);
  }
  checkDepth(depth, "patch");
  (base.type === "list" ? applyList : applyStruct)(base, patch, log, depth);
}

/** Whether a tree has a `dummy` in a list where the base has something else than a hash. */
export function skipsRows(base: Param, tree: Param): boolean {
  if (base.type !== tree.type || !isContainer(base) || !isContainer(tree)) {
    return false;
  }
  if (sameOrigin(base, tree)) return false;
  const pairs = base.type === "struct"
    ? pairKeys(keysOf(tree), keysOf(base))
    : undefined;
  return childrenOf(tree).some((node, at) => {
    const other = childrenOf(base)[pairs?.[at] ?? at];
    if (!other) return false;
    return !pairs && isDummy(node)
      ? isContainer(other)
      : skipsRows(other, node);
  });
}
