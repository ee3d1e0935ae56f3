import { childrenOf, keysOf } from "../tree/internal.ts";
import {
  isContainer,
  isNumeric,
  keyInPath,
  type Param,
  type Quantity,
  scalarText,
  shortestF32,
} from "../tree/mod.ts";
import type { Change, ChangeKind } from "./change.ts";

/** Every kind of change, in the order in which they are counted. */
export const KINDS: readonly ChangeKind[] = [
  "changed",
  "added",
  "removed",
  "moved",
  "retyped",
];

/** A node's type, or the class that stands in for it. */
export function typeName(node: Param): string {
  return node.className ?? node.type;
}

/** A scalar in full, or as much of a container as fits in about `room` characters. */
export function brief(node: Param, room = 48): string {
  if (!isContainer(node)) return scalarText(node);
  const [open, close] = node.type === "list" ? "[]" : "{}";
  let text = "";
  for (const [at, child] of childrenOf(node).entries()) {
    const key = node.type === "list" ? "" : `${keyInPath(keysOf(node)[at])}: `;
    const left = room - text.length - key.length;
    const part = left > 0 ? brief(child, left - 2) : "…";
    if (at > 0) text += ", ";
    if (part.length > left) return `${open}${text}…${close}`;
    text += key + part;
  }
  return open + text + close;
}

/** A node with its type in front. */
export function typedBrief(node: Param): string {
  return node.type === "null" ? "null" : `${typeName(node)} ${brief(node)}`;
}

/** What a change shows on its old side and its new side. */
export function sidesOf(change: Change): [string, string] {
  const { kind, before, after, from, to } = change;
  if (kind === "moved") return [`position ${from}`, `position ${to}`];
  const isClassOnly = kind === "retyped" && before!.type === after!.type;
  const show = isClassOnly ? typeName : kind === "retyped" ? typedBrief : brief;
  return [before ? show(before) : "", after ? show(after) : ""];
}

/** How many changes there are of each kind: "2 changed, 1 added". */
export function tally(changes: readonly Change[]): string {
  const groups = Map.groupBy(changes, (change) => change.kind);
  return KINDS.filter((kind) => groups.has(kind))
    .map((kind) => `${groups.get(kind)!.length} ${kind}`).join(", ") ||
    "No differences";
}

/** The number that a node holds, without any unit, or NaN. */
export function numberOf(node: Param | undefined): number {
  if (node?.type === "quantity") return (node.value as Quantity).value;
  if (node?.type === "f32") return shortestF32(node.value as number);
  return node && isNumeric(node.type) ? Number(node.value) : NaN;
}

/** Where a changed number started and how far it went, if it kept its type and unit. */
export function stepOf(
  { before, after }: Change,
): { from: number; by: number } | undefined {
  if (!before || !after) return undefined;
  // Plain JSON writes a float that happens to be whole as an integer.
  const [was, is] = [before, after].map((node) =>
    node.type === "quantity"
      ? `in ${(node.value as Quantity).unit}`
      : node.type.replace(/^int$/, "f64")
  );
  if (was !== is) return undefined;
  const from = numberOf(before);
  const isWhole = [before, after].every(({ type }) =>
    /^(int|[iu]64)$/.test(type)
  );
  const by = isWhole
    ? Number(BigInt(`${after.value}`) - BigInt(`${before.value}`))
    : numberOf(after) - from;
  return Number.isFinite(by) ? { from, by } : undefined;
}
