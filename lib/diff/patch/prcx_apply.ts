import {
  aType,
  isContainer,
  type Key,
  keyText,
  pairKeys,
  type Param,
  type ParamContainer,
  placeOf,
  sameOrigin,
  stepText,
  suggest,
  ValueError,
} from "../../tree/mod.ts";
import { namedPath } from "../match/align.ts";
import { checkDepth } from "../diff.ts";
import type { PatchLog } from "./log.ts";
import { MemberIndex, plainHash } from "../route.ts";

/** Whether a list's item only holds a place. */
export function isDummy(node: Param): boolean {
  return node._type === "hash" && node.value === plainHash("dummy");
}

/** For each member of `from`, the member of `to` with the same repeat of its key, or -1. */
export function pairMembers(
  from: ParamContainer,
  to: ParamContainer,
): number[] {
  const [own, other] = [new MemberIndex(from), new MemberIndex(to)];
  return from._keys.map((key, at) =>
    other.find(key)[own.step(at).repeat ?? 0] ?? -1
  );
}

/** The position that a list's item claims, in a format that lets it claim one. */
function statedIndex(node: Param): string | undefined {
  const origin = node._origin as {
    statedIndex?(at: number): string | undefined;
  } | undefined;
  return node._parent!._state === 0
    ? origin?.statedIndex?.(node._at)
    : undefined;
}

function applyList(
  base: ParamContainer,
  patch: ParamContainer,
  log: PatchLog,
  depth: number,
): void {
  const rows = base._children;
  const { length } = rows;
  patch._children.forEach((item, at) => {
    if (isDummy(item)) return;
    const lands = Math.min(at, rows.length);
    if (at >= length) base._splice(lands, 0, [item.clone()], []);
    const stated = statedIndex(item);
    if (stated !== undefined && +stated !== at) {
      log.warn("items land on other rows than their index says", item, () => {
        const meant = /^\d+$/.test(stated) ? rows[+stated] : undefined;
        return `The item with index="${stated}" is at position ${at}, so it lands ` +
          `on ${namedPath(rows[lands])}${
            meant ? `, not on ${namedPath(meant)}` : ""
          }. ` +
          `Only position counts: put <hash40>dummy</hash40> for each row to skip`;
      });
    } else if (lands !== at) {
      log.warn(
        "new items land below their position",
        item,
        () =>
          `The item at position ${at} is added to ${
            namedPath(base)
          } at ${lands}, ` +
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
  const known = [...base._keys];
  const isHashed = known.some((key) => typeof key === "number");
  pairMembers(patch, base).forEach((found, at) => {
    const [key, member]: [Key, Param] = [patch._keys[at], patch._children[at]];
    if (found >= 0) {
      return applyPrcx(base._children[found], member, log, depth + 1);
    }
    log.warn("keys were added", member, () => {
      const path = namedPath(base) + stepText(key, !base._parent);
      return known.some((own) => plainHash(own) === plainHash(key))
        ? `The patch repeats ${path} more often than the base, so a repeat was added`
        : `The base has no ${path}, so the key was added` +
          suggest(keyText(key), known.map(keyText));
    });
    base._splice(base.length, 0, [member.clone()], [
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
  if (base._type !== patch._type) {
    const path = namedPath(base);
    throw new ValueError(
      `Cannot patch ${path || "the root"}: the base has ${
        aType(base._type)
      } there, ` +
        `but the patch has ${aType(patch._type)}`,
      { ...placeOf(patch), path },
    );
  }
  if (!isContainer(base) || !isContainer(patch)) {
    return log.set(base, patch, patch);
  }
  checkDepth(depth, "patch");
  (base._type === "list" ? applyList : applyStruct)(base, patch, log, depth);
}

/** Whether a tree has a `dummy` in a list where the base has something else than a hash. */
export function skipsRows(base: Param, tree: Param): boolean {
  if (base._type !== tree._type || !isContainer(base) || !isContainer(tree)) {
    return false;
  }
  if (sameOrigin(base, tree)) return false;
  const pairs = base._type === "struct"
    ? pairKeys(tree._keys, base._keys)
    : undefined;
  return tree._children.some((node, at) => {
    const other = base._children[pairs?.[at] ?? at];
    if (!other) return false;
    return !pairs && isDummy(node)
      ? isContainer(other)
      : skipsRows(other, node);
  });
}
