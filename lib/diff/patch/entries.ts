// The entries of a patch: the places that it sets, whatever the values.
import type { PatchFormat } from "../../plugin/patch/format.ts";
import { childrenOf, keysOf } from "../../tree/internal.ts";
import { isContainer, pairKeys, Param } from "../../tree/mod.ts";
import type { RouteStep } from "../change.ts";
import { MemberIndex, plainHash, routePath } from "../route.ts";
import { fromPatch, isStoredPatch } from "./file.ts";

type Route = readonly RouteStep[];

function leavesOf(node: Param, route: Route, format?: PatchFormat): Route[] {
  if (!isContainer(node)) return [route];
  const members = node.type === "struct" && new MemberIndex(node);
  return childrenOf(node).flatMap((child, index) =>
    !members && format?.isPlaceholder?.(child) ? [] : leavesOf(
      child,
      [...route, members ? members.step(index) : { index }],
      format,
    )
  );
}

/** Text for a route that is the same with any labels. */
function idOf(route: Route): string {
  return route.map((step) =>
    "key" in step
      ? `${plainHash(step.key)}#${step.repeat ?? 0}`
      : step.where?.map(({ text }) => `=${plainHash(text)}`) ?? step.index
  ).join(" ");
}

/** The paths that one patch sets and another does not. */
export function lostEntries(
  old: Param,
  next: Param,
  format?: PatchFormat,
): string[] {
  const [was, is] = [old, next].map((patch) =>
    isStoredPatch(patch)
      ? fromPatch(patch).map(([{ route }]) => route)
      : leavesOf(patch, [], format)
  );
  const kept = new Set(is.map(idOf));
  return was.filter((route) => !kept.has(idOf(route))).map(routePath);
}

/** A patch that is laid over its base, with those entries of an older one that it lacks. */
export function withEntriesOf(
  old: Param | undefined,
  made: Param | undefined,
  format: PatchFormat,
): Param {
  if (!old || !made) return (made ?? old)!.clone();
  if (old.type !== made.type || !isContainer(old) || !isContainer(made)) {
    const isHeld = made.parent?.type === "list" && format.isPlaceholder?.(made);
    return (isHeld ? old : made).clone();
  }
  const [was, is] = [childrenOf(old), childrenOf(made)];
  if (old.type === "list") {
    return Param.list(Array.from(
      { length: Math.max(was.length, is.length) },
      (_, at) => withEntriesOf(was[at], is[at], format),
    ));
  }
  const pairs = [...pairKeys(keysOf(old), keysOf(made))];
  const paired = new Set(pairs);
  return Param.struct([
    ...pairs.map((found, at) =>
      [keysOf(old)[at], withEntriesOf(was[at], is[found], format)] as const
    ),
    ...is.flatMap((node, at) =>
      paired.has(at) ? [] : [[keysOf(made)[at], node.clone()] as const]
    ),
  ]);
}
