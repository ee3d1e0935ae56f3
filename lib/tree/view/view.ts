import { refuse } from "../edit.ts";
import { ValueError } from "../errors.ts";
import { keyText } from "../keys.ts";
import { columnHas, columnOf, takesFraction } from "../meaning/column.ts";
import { noteLeft } from "../meaning/lost_edits.ts";
import { warnAt } from "../meaning/warn.ts";
import type { ParamContainer } from "../nodes/container.ts";
import { isContainer } from "../nodes/is_container.ts";
import { Param } from "../param.ts";
import { missedStep } from "../path/miss.ts";
import { childStep } from "../path/text.ts";
import { setOwn, toPlain } from "../plain.ts";
import type { Key, ParamInput, ScalarType, Value } from "../types.ts";
import { aType, fit, Misfit, naturalType } from "../values/fit.ts";
import { hasLabels } from "../values/hash.ts";
import { describe } from "../values/text.ts";
import { replaceItems, RESHAPING } from "./array_methods.ts";
import { unview, viewed } from "./binding.ts";
import { checkReplacement, newKeyError } from "./check.ts";
import { type Access, makeProxy } from "./proxy.ts";

/** Names that `await`, JSON and libraries try on any object. */
const PROBE =
  /^(then|toJSON|toTree|inspect|nodeType|asymmetricMatch|(\$\$|__|@@).*)$/;

/** Each container's one view, so that `===` and `indexOf` work. */
const views = new WeakMap<Param, object>();

function read(node: Param): unknown {
  if (!isContainer(node)) {
    if (node._type === "hash" && !hasLabels()) {
      warnAt(
        node,
        "No labels are loaded, so a view reads each hash as hex, which " +
          "equals no name. Give --labels, or find rows with at() or select()",
      );
    }
    return toPlain(node);
  }
  let proxy = views.get(node);
  // `become` may have turned a list into a struct.
  if (!proxy || Array.isArray(proxy) !== (node._type === "list")) {
    views.set(node, proxy = makeProxy(node, ACCESS));
  }
  return proxy;
}

/**
 * A swap first copies a row, as it cannot be in two places. When the row is then
 * removed from its old place, it replaces its copy, unless the copy was used.
 */
function drop(leaving: Param[], edit: () => void): void {
  const copied = leaving.flatMap((node) =>
    node._watch?.kind === "original" ? [[node, node._watch.copy]] : []
  );
  edit();
  for (const [node, copy] of copied) {
    const parent = copy._parent;
    if (node._parent || !parent || views.has(copy)) continue;
    if (copy.root === node || !copy.equals(node, { ordered: true })) continue;
    parent._replace(parent._indexOf(copy), node);
  }
}

/** Whether items are new values for a list's scalars in turn, as `map` gives. */
function areNewValues(list: ParamContainer, items: unknown[]): boolean {
  const nodes = list._children;
  const takes = (node: Param, item: unknown) =>
    !isContainer(node) &&
    (!(fit(node._type as ScalarType, item) instanceof Misfit) ||
      takesFraction(node, item));
  if (items.length !== nodes.length) return false;
  if (!nodes.every((node, at) => takes(node, items[at]))) return false;
  const old = new Set<unknown>(nodes.map(toPlain));
  return items.some((item) => !old.has(item));
}

/** Keeps the list and its nodes. Its old view keeps the old items, as an array would. */
function assignArray(list: ParamContainer, items: unknown[], key: Key): void {
  const proxy = views.get(list);
  const before = proxy && list.clone();
  const next = Array.from(items, unview);
  if (areNewValues(list, next)) {
    next.forEach((item, at) => list.set(at, item as Value));
  } else replaceItems(list, next, ACCESS);
  if (!before) return;
  noteLeft(before, list._parent!, typeof key === "string" ? key : undefined);
  views.delete(list);
  views.set(before, proxy);
  viewed.set(proxy, before);
}

function write(parent: ParamContainer, key: Key, value: unknown): void {
  if (!parent.has(key)) throw newKeyError(parent, key);
  const [old, input] = [parent.get(key), unview(value)];
  checkReplacement(old, input);
  const isNull = (node: Param) => node._type === "null";
  if (input === null && columnOf(old).some(isNull)) {
    return void parent.set(key, Param.null());
  }
  // Only a node changes a type, and a null has none to keep.
  if (!(value instanceof Param) && !isNull(old)) {
    if (!isContainer(old)) return void (old.value = value as Value);
    const isAlike = typeof value === "object" && !naturalType(value) &&
      (Array.isArray(value) || ArrayBuffer.isView(value)) ===
        (old._type === "list");
    if (!isAlike) {
      const detail = ` to ${describe(value)}`;
      throw refuse(old, "set", `it is ${aType(old._type)}`, detail);
    }
    if (Array.isArray(input)) return assignArray(old, input, key);
  }
  drop([old], () => parent.set(key, input as ParamInput));
}

function onMiss(node: ParamContainer, name: string): void {
  if (PROBE.test(name)) return;
  const isAbsent = node._type === "list"
    ? /^(-?\d|NaN$|undefined$)/.test(name)
    : columnHas(node, name);
  if (!isAbsent) throw missedStep(node, { kind: "key", key: name });
}

/** Plain values, in which each repeat of a key is named as in a path. */
function shown(node: Param): unknown {
  if (!isContainer(node)) return toPlain(node);
  if (node._type === "list") return node._children.map(shown);
  const object = {};
  node.entries().forEach(([key, child], at) => {
    const isRepeated = node._find(key).length > 1;
    const name = isRepeated ? childStep(node, at, true) : keyText(key);
    setOwn(object, name, shown(child));
  });
  return object;
}

const ACCESS: Access = {
  methods: new Set(RESHAPING),
  read,
  write,
  check: checkReplacement,
  drop,
  onMiss,
  shown,
};

/**
 * A list or struct as ordinary arrays and objects, which read and edit the tree.
 * A hash reads as its label, and what is assigned must fit the node's type.
 * `paramkit types` writes `T` for a file. It is not checked at run time.
 *
 * @example
 * ```ts
 * import { Param, view } from "@paramkit/core";
 * import assert from "node:assert/strict";
 *
 * const root = Param.struct({ racers: [{ jumps: Param.u8(2) }] });
 * const { racers } = view<{ racers: { jumps: number }[] }>(root);
 * racers[0].jumps += 1;
 * assert.equal(root.at("racers[0].jumps").value, 3);
 * assert.throws(() => racers[0].jumps = 256);
 * ```
 */
export function view<T = unknown>(node: Param): T {
  const given = unview(node);
  if (given instanceof Param) return read(given) as T;
  throw new ValueError(
    `Cannot view ${describe(node)}: expected a node, as "await load()" gives`,
  );
}

/**
 * The node behind a view, for what only a node does, such as adding a key.
 *
 * @example
 * ```ts
 * import { nodeOf, Param, view } from "@paramkit/core";
 * import assert from "node:assert/strict";
 *
 * const racer = view<{ jumps?: number }>(Param.struct({ name: "newt" }));
 * nodeOf(racer).add("jumps", Param.u8(2));
 * assert.equal(racer.jumps, 2);
 * ```
 */
export function nodeOf(viewOfNode: object): Param {
  const node = unview(viewOfNode);
  if (node instanceof Param) return node;
  throw new ValueError(
    `Cannot find the node of ${describe(viewOfNode)}: it is not a view. ` +
      `For a scalar, use nodeOf(row).get(key)`,
  );
}
