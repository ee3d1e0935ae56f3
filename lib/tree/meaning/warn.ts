import { fileOf } from "../edit.ts";
import { placed, printWarning } from "../errors.ts";
import type { Param } from "../nodes/base.ts";

const MOST = 10;

/** The warnings given for each tree, without their numbers. */
const given = new WeakMap<Param, Set<string>>();

/** Warns of an edit. A loop repeats no warning, and a tree gets only a few. */
export function warnAt(node: Param, message: string | undefined): void {
  if (message === undefined) return;
  const { root } = node;
  const kinds = given.get(root) ?? new Set();
  const kind = message.replace(/\d+/g, "");
  if (kinds.has(kind) || kinds.size >= MOST) return;
  given.set(root, kinds.add(kind));
  printWarning(placed(message, { file: fileOf(node) }));
}
