import { childrenOf, indexInParent, keysOf } from "../../tree/internal.ts";
import {
  isContainer,
  type Key,
  type Param,
  type ParamContainer,
  PathError,
  shownKey,
} from "../../tree/mod.ts";
import type { Address } from "../protocol.ts";

/** A node's children. A scalar has none. */
export function childrenIn(node: Param): readonly Param[] {
  return isContainer(node) ? childrenOf(node) : [];
}

export function addressOf(node: Param): Address {
  return node.parent ? [...addressOf(node.parent), indexInParent(node)] : [];
}

export function findAt(root: Param, address: Address): Param | undefined {
  return address.reduce<Param | undefined>(
    (node, at) => node && childrenIn(node)[at],
    root,
  );
}

export function nodeAt(root: Param, address: Address): Param {
  const node = findAt(root, address);
  if (node) return node;
  throw new PathError("Cannot find that value: it was moved or removed");
}

/** The key under which a struct holds a node. */
export function keyOf(node: Param): Key | undefined {
  return node.parent?.type === "struct"
    ? keysOf(node.parent as ParamContainer)[indexInParent(node)]
    : undefined;
}

/** A child's key as people read it, or its position in a list. */
export function labelOf(child: Param): string {
  return shownKey(keyOf(child) ?? String(indexInParent(child)));
}
