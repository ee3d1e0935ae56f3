// A patch finds a row without a name by its position, which in a base that has
// changed since may hold another row.
import { childrenOf } from "../../tree/internal.ts";
import type { Param, ParamContainer } from "../../tree/mod.ts";
import type { Change, RouteStep } from "../change.ts";
import { Likeness } from "../match/likeness.ts";
import type { Locator } from "./locate.ts";

/** A checksum that tells a patch whether a list has changed. */
export function listDigest(list: Param): number {
  return new Likeness(false).digest(list) >>> 0;
}

/** Whether a step of a change's route could as well mean another row of `list`. */
export function isInDoubt(
  list: Param,
  { kind, route, before, last, length, digest }: Change,
  at: number,
  locator: Locator,
): boolean {
  const step = route[at];
  if (list.type !== "list" || !("index" in step) || step.where) return false;
  if (at === route.length - 1) {
    if (digest !== undefined && digest !== listDigest(list)) return true;
    if (kind === "added") {
      return !last && step.index > 0 && (length ?? list.length) !== list.length;
    }
  }
  const shift = list.length - (step.length ?? list.length);
  if (shift === 0) return false;
  const rest = route.slice(at + 1, kind === "added" ? -1 : undefined);
  const follow = (nodes: Param[], step: RouteStep) =>
    nodes.flatMap((node) => locator.follow(node, step));
  // The rows that were added or removed may all have come before this one.
  const rivals = childrenOf(list as ParamContainer).slice(
    Math.max(0, step.index + Math.min(shift, 1)),
    Math.max(0, step.index + (shift > 0 ? shift + 1 : 0)),
  );
  return rest.reduce(follow, rivals).some((node) =>
    before?.equals(node) ?? true
  );
}
