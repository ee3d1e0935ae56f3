// What the rest of lib/ may do to a node beyond its public members and those of
// `Origin`. No code outside the tree reads or writes a node's `_` fields.
import type { ParamContainer } from "./nodes/container.ts";
import { isExpanded } from "./nodes/is_container.ts";
import type { ParamList } from "./nodes/list.ts";
import type { SparseItems } from "./nodes/sparse.ts";
import type { Param } from "./param.ts";
import type { Key } from "./types.ts";

export { isExpanded };

/** A container's own array of children, not a copy. It is only to be read. */
export function childrenOf(node: ParamContainer): Param[] {
  return node._children;
}

/** A container's own array of keys, which is empty for a list. */
export function keysOf(node: ParamContainer): readonly Key[] {
  return node._keys;
}

/** The child at a position, if there is one. In a long list, no other is made. */
export function childAt(node: ParamContainer, at: number): Param | undefined {
  return node._child(at);
}

/** A long list's items, while only some of them have nodes. */
export function sparseOf(list: ParamContainer): SparseItems | undefined {
  return list._items;
}

/** Whether items of two long lists are known to be equal without being made. */
export function isSameItem(
  a: ParamContainer,
  from: number,
  b: ParamContainer,
  at: number,
): boolean {
  return a._sparse !== undefined && b._sparse !== undefined &&
    a._sparse.matches(from, b._sparse, at);
}

/**
 * For how many items in a row that holds, from `from` and `at` to the end of
 * either list, or with a `step` of -1 back to the start of either.
 */
export function countSameItems(
  a: ParamContainer,
  from: number,
  b: ParamContainer,
  at: number,
  step: 1 | -1 = 1,
): number {
  if (!a._sparse || !b._sparse) return 0;
  const isEdited = a._state !== 0 || b._state !== 0;
  return a._sparse.countMatching(from, b._sparse, at, step, isEdited);
}

/** Whether two nodes are from two files that can be compared without making nodes. */
export function haveLikeSources(a: Param, b: Param): boolean {
  return a._origin?.matches !== undefined && a._origin !== b._origin &&
    a._origin.constructor === b._origin?.constructor;
}

/** Whether two containers are unedited, and the same in two such files. */
export function sameSource(a: Param, b: Param): boolean {
  return a._state === 0 && b._state === 0 && a._type === b._type &&
    haveLikeSources(a, b) && a.className === b.className &&
    a._origin!.matches!(a._at, b._origin!, b._at);
}

/** A struct's member under a key, unless the key is missing or repeats. */
export function soleMember(node: Param, key: Key): Param | undefined {
  const struct = node as ParamContainer;
  return struct._children?.[struct._table?.find(key) ?? -1];
}

/** The same, only to be read: from an unopened struct it is made outside the tree. */
export function peekMember(node: Param, key: Key): Param | undefined {
  if (node._type !== "struct" || isExpanded(node) || !node._origin!.peek) {
    return soleMember(node, key);
  }
  const found = node._origin!.peek(node._at, key);
  return found.length === 1 ? found[0] : undefined;
}

/** Whether a container is a struct in which no key repeats. */
export function hasDistinctKeys(node: ParamContainer): boolean {
  return node._children && (node._table?.isDistinct ?? false);
}

/** The position of a node in its parent. */
export function indexInParent(node: Param): number {
  return node._parent!._indexOf(node);
}

/** The number that a node's origin gave it. */
export function positionInOrigin(node: Param): number {
  return node._at;
}

/** Replaces children in one edit. The new nodes are taken, and never copied. */
export function spliceChildren(
  node: ParamContainer,
  start: number,
  count: number,
  nodes: Param[],
  keys: Key[] = [],
): void {
  node._splice(start, count, nodes, keys);
}

/** Gives a new container its children, without stamping any. */
export function initChildren(
  node: ParamContainer,
  nodes: Param[],
  keys?: readonly Key[],
): void {
  node._setChildren(nodes, keys);
}

/** Whether a node was made with `new ParamList`, and not from plain data. */
export function isConstructedList(node: Param): boolean {
  return !node._origin && (node as ParamList)._isConstructed === true;
}

/** Gives a new container the name of a class. */
export function setClassName(node: ParamContainer, name?: string): void {
  node._className = name;
}

/** Puts back a time that `Origin.stampOf` gave. It does not count as an edit. */
export function restoreStamp(node: Param, stamp: number | undefined): void {
  node._stamp = stamp;
}

/** Frees a node of a parent that is being thrown away. It is not an edit. */
export function detach(node: Param): void {
  node._parent = undefined;
}

/** What a root, or the root that it is a copy of, was decoded from. */
export function decodedFrom(root: Param): object | undefined {
  return root._source;
}

/** Notes what a root was decoded from. Its `file` names it in messages. */
export function setDecodedFrom(root: Param, source: { file?: string }): void {
  root._source = source;
}
