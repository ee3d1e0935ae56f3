import { CHECK_EDIT } from "../edit.ts";
import type { Param } from "../nodes/base.ts";
import type { ParamContainer } from "../nodes/container.ts";
import { isContainer } from "../nodes/is_container.ts";
import { isPlainObject } from "../plain.ts";
import type { Key } from "../types.ts";
import { isSized } from "../values/fit.ts";
import type { Quantity } from "../values/quantity.ts";

/** How far a search looks to each side, so that an edit's cost has a bound. */
const REACH = 32;

/** The children of a container, outwards from the gap before a position. */
export function* around(
  container: ParamContainer,
  at: number,
): Generator<Param> {
  const { length } = container;
  const reach = Math.min(REACH, Math.max(at, length - at));
  for (let step = 0; step < reach; step++) {
    if (at - step > 0) yield container._child(at - step - 1)!;
    if (at + step < length) yield container._child(at + step)!;
  }
}

function hasMost(node: Param, keys: readonly Key[]): boolean {
  return node._type === "struct" &&
    keys.filter((key) => node.has(key)).length * 2 >= Math.max(keys.length, 1);
}

/** Whether half the keys of the smaller of two structs are also the other's. */
function areAlike(a: Param, b: Param): boolean {
  if (a._type !== "struct" || b._type !== "struct") return false;
  if (a.length > b.length) [a, b] = [b, a];
  return hasMost(b, (a as ParamContainer)._keys.slice(0, REACH));
}

/**
 * The members from which a struct's new member copies its types. For an object,
 * they are those with half of its keys. Otherwise the struct must have a class, and
 * one type.
 */
export function likeMembers(
  struct: ParamContainer,
  at: number,
  input: unknown,
): IteratorObject<Param> {
  if (isPlainObject(input) || input instanceof Map) {
    const keys: Key[] = input instanceof Map
      ? [...input.keys()]
      : Object.keys(input);
    return around(struct, at).filter((other) => hasMost(other, keys));
  }
  const members = struct._className !== undefined && !struct[CHECK_EDIT]
    ? [...around(struct, at)]
    : [];
  const kinds = new Set(
    members.map((member) =>
      member._type === "quantity"
        ? `in ${(member.value as Quantity).unit}`
        : member._type
    ),
  );
  // A single quantity is too little evidence for the unit of the next.
  const isUniform = kinds.size === 1 && !isSized(members[0]._type) &&
    (members.length > 1 || kinds.has("f64") || kinds.has("list"));
  return (isUniform ? members : []).values();
}

function* findPeers(node: Param): Generator<Param> {
  const parent = node._parent;
  if (!parent) return;
  const at = parent._indexOf(node);
  const isItem = parent._type === "list";
  for (const other of around(parent, at)) {
    if (other !== node && (isItem || areAlike(node, other))) yield other;
  }
  for (const uncle of peersOf(parent)) {
    yield* isItem ? around(uncle, 0) : uncle.getAll(parent._keys[at]);
  }
}

/**
 * Some containers that play the same part as one, nearest first: the other rows
 * of its list, like members of its struct, and the same member of other rows.
 */
export function peersOf(node: Param): IteratorObject<ParamContainer> {
  return findPeers(node).take(2 * REACH).filter(isContainer)
    .filter((other) => other._type === node._type);
}
