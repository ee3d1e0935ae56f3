import type { Param } from "../nodes/base.ts";
import type { ParamContainer } from "../nodes/container.ts";
import type { Key } from "../types.ts";

/** The container and key that a node has, or had before it was taken out. */
function slotOf(node: Param): [Param, Key | undefined] | undefined {
  const { _parent: parent, _watch: watch } = node;
  if (parent?._type === "list") return [parent, undefined];
  if (parent) return [parent, parent._keys[parent._indexOf(node)]];
  return watch?.kind === "left" ? [watch.from, watch.key] : undefined;
}

/** Every node whose path differs from this one's only in list positions. */
export function columnOf(node: Param): IteratorObject<Param> {
  const [parent, key] = slotOf(node) ?? [];
  if (!parent) return [node].values();
  return columnBelow(columnOf(parent), key);
}

/** The members of a column's structs under a key, or with none its lists' items. */
export function columnBelow(
  column: IteratorObject<Param>,
  key?: Key,
): IteratorObject<Param> {
  return column.flatMap((other) => {
    if (other._type !== (key === undefined ? "list" : "struct")) return [];
    return key === undefined
      ? (other as ParamContainer)._children
      : other.getAll(key);
  });
}

/** By a column's first node, the keys found in it, so that a loop searches once. */
const found = new WeakMap<Param, Set<Key>>();

/** Whether any struct in the column of a struct has a key. */
export function columnHas(struct: Param, key: Key): boolean {
  const first = columnOf(struct).find(() => true) ?? struct;
  const keys = found.get(first) ?? new Set();
  const has = keys.has(key) ||
    columnOf(struct).some((row) => row._type === "struct" && row.has(key));
  if (has) found.set(first, keys.add(key));
  return has;
}

/** Whether a value is a fraction that an `int` takes, as its column has floats. */
export function takesFraction(node: Param, input: unknown): input is number {
  return node._type === "int" && isFraction(input) &&
    columnOf(node).some((other) => other._type === "f64");
}

/** Whether a value is a number between two whole ones. */
export function isFraction(input: unknown): boolean {
  return Number.isFinite(input) && !Number.isInteger(input);
}
