import { now } from "./clock.ts";
import { type Place, ValueError } from "./errors.ts";
import type { ParamContainer } from "./nodes/container.ts";
import { isContainer, madeChildren } from "./nodes/is_container.ts";
import type { Param } from "./param.ts";
import { pathOf } from "./path/text.ts";

/** The key of the method by which a typed class refuses an edit. */
export const CHECK_EDIT: unique symbol = Symbol("checkEdit");
/** The key of the method that is called once a typed instance is read or copied. */
export const ON_READY: unique symbol = Symbol("onReady");

/** A node's state: a value in it was set, but its own members are as read. */
export const CHANGED = 1;
/** A node's state: its members were added, removed, moved or replaced. */
export const RESHAPED = 2;

/** When a node was last updated, in microseconds since 1970. */
export function stampOf(node: Param): number {
  return node._stamp ?? node._origin!.time;
}

/**
 * Finishes an edit that was just made to `node`. Typed ancestors check it, and
 * if one refuses, `undo` runs. Otherwise the node and its ancestors are stamped.
 * Returns the stamp.
 */
export function markEdited(
  node: Param,
  state: number,
  undo: () => void,
): number {
  try {
    (node as ParamContainer)[CHECK_EDIT]?.(undefined);
    for (let child = node; child._parent; child = child._parent) {
      child._parent[CHECK_EDIT]?.(child);
    }
  } catch (error) {
    undo();
    throw error;
  }
  const time = now();
  node._state |= state;
  for (let up: Param | undefined = node; up; up = up._parent) {
    up._state |= CHANGED;
    restamp(up, time);
  }
  return time;
}

/** Gives one node a new last-updated time. */
export function restamp(node: Param, time: number): void {
  node._stamp = time;
  if (node._memo) node._memo = undefined;
}

/** Gives a copy the times, edit state and derived facts of its original. */
export function copyTraits(from: Param, to: Param): Param {
  to._stamp = from._stamp;
  to._state = from._state;
  if (from._memo) to._memo = new Map(from._memo);
  if (from._source) to._source = from._source;
  return to;
}

const NO_CHILDREN = {
  _nodes: undefined,
  _sparse: undefined,
  _table: undefined,
};

/** Implements `Param.become`. The node keeps its identity, its parent and its file. */
export function replaceInPlace(node: Param, next: Param): void {
  const { _parent, _source, _watch } = node;
  // A sparse list relies on its items keeping their types.
  if (_parent?._sparse) _parent._children;
  const take = (prototype: object, fields: object): void => {
    Object.setPrototypeOf(node, prototype);
    Object.assign(node, NO_CHILDREN, fields);
    Object.assign(node, { _parent, _source, _watch });
    for (const child of madeChildren(node)) {
      child._parent = node as ParamContainer;
    }
  };
  const [prototype, fields] = [Object.getPrototypeOf(node), { ...node }];
  const orphans = madeChildren(node);
  take(Object.getPrototypeOf(next), next);
  markEdited(node, CHANGED, () => take(prototype, fields));
  for (const child of orphans) child._parent = undefined;
  if (_parent) _parent._state |= RESHAPED;
}

/** A fact stored with {@linkcode remember}, unless an edit has outdated it. */
export function recall<T>(node: Param, key: object): T | undefined {
  return node._memo?.get(key) as T | undefined;
}

/** Stores a fact about a subtree until anything in it is edited or restamped. */
export function remember<T>(node: Param, key: object, fact: T): T {
  (node._memo ??= new Map()).set(key, fact);
  return fact;
}

/**
 * Where a node is: its path and, if it was read from a file, the file and the
 * line or byte offset at which it was read.
 *
 * @example
 * ```ts
 * import { decode } from "@paramkit/core";
 * import { placeOf } from "@paramkit/core/plugin";
 * import assert from "node:assert/strict";
 *
 * const root = await decode('{\n"a": 1}', { format: "json" });
 * assert.equal(placeOf(root.get("a")).line, 2);
 * ```
 */
export function placeOf(node: Param): Place {
  const origin = node._origin;
  const place = { path: pathOf(node), ...origin?.locate(node._at) };
  return { ...place, file: origin?.file ?? fileOf(node) };
}

/** The file that a node's tree was read from. */
export function fileOf(node: Param): string | undefined {
  while (node._parent) node = node._parent;
  const source = node._source as { file?: string } | undefined;
  return source?.file ?? node._origin?.file;
}

/** A node as a message names it. */
export function nameOf(node: Param): string {
  if (node._parent) return pathOf(node);
  return isContainer(node) ? "the root" : `this ${node._type}`;
}

/** The error `Cannot <action> <node><detail>: <reason>`. */
export function refuse(
  node: Param,
  action: string,
  reason: string,
  detail = "",
): ValueError {
  return new ValueError(
    `Cannot ${action} ${nameOf(node)}${detail}: ${reason}`,
    { file: fileOf(node), path: pathOf(node) },
  );
}
