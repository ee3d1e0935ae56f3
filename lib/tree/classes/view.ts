import { CHECK_EDIT, nameOf } from "../edit.ts";
import { keyText } from "../keys.ts";
import { numberOverText } from "../meaning/over_text.ts";
import { keepUnit } from "../meaning/unit.ts";
import { warnAt } from "../meaning/warn.ts";
import type { ParamContainer } from "../nodes/container.ts";
import { fromPlain } from "../nodes/from_plain.ts";
import { isContainer } from "../nodes/is_container.ts";
import { ParamList } from "../nodes/list.ts";
import { ParamScalar } from "../nodes/scalar.ts";
import { ParamStruct } from "../nodes/struct.ts";
import { Param } from "../param.ts";
import { setOwn } from "../plain.ts";
import type { Key, ParamInput } from "../types.ts";
import { fit, isNumeric, Misfit, naturalType } from "../values/fit.ts";
import { shortestF32 } from "../values/text.ts";

/** Which JavaScript type a datetime or an `int` is given as, if not the usual. */
export type Form = "usual" | "Date" | "bigint";

const MUTATORS = new Set<unknown>([
  "pop",
  "shift",
  "unshift",
  "splice",
  "sort",
  "reverse",
  "fill",
  "copyWithin",
]);

/** The node behind each view. */
const viewed = new WeakMap<object, ParamContainer>();

function isPlainContainer(node: Param): node is ParamContainer {
  return node.constructor === ParamList || node.constructor === ParamStruct;
}

function valueOf(node: Param, form: Form): unknown {
  if (isContainer(node)) return node;
  const { _type, _value } = node as ParamScalar;
  if (_type === "f32") return shortestF32(_value as number);
  if (form === "bigint" && _type === "int") return BigInt(_value as number);
  return form === "Date" && _type === "datetime"
    ? new Date((_value as Temporal.Instant).epochMilliseconds)
    : _value;
}

/** A copy of a node as plain values, in which instances of classes stay nodes. */
export function snapshot(node: Param, form: Form): unknown {
  if (!isPlainContainer(node)) return valueOf(node, form);
  const values = node._children.map((child) => snapshot(child, form));
  if (node._type === "list") return values;
  const object = {};
  node._keys.forEach((key, at) => setOwn(object, keyText(key), values[at]));
  return object;
}

/** The node behind a view, or any other input as it is. */
export function unview(input: unknown): unknown {
  return viewed.get(input as object) ?? input;
}

/**
 * Sets a child as a JavaScript property is set: to a value of any type. A number
 * keeps the unit or numeric type that is there, unless that is too narrow an `int`.
 */
export function setLoosely(
  container: ParamContainer,
  key: Key,
  value: unknown,
): void {
  const [old] = container.getAll(key);
  const input = keepUnit(old, unview(value));
  const type = input instanceof Param ? undefined : naturalType(input);
  const keepsType = old instanceof ParamScalar && type !== undefined &&
    (old.type === "int"
      ? !(fit("int", input) instanceof Misfit)
      : old.type === type || old.type === "hash" ||
        (isNumeric(old.type) && isNumeric(type)));
  if (keepsType || !(old instanceof ParamScalar) || old.type === "null") {
    return void container.set(key, input as ParamInput);
  }
  // A typed class has said which types its field takes.
  if (type && !container[CHECK_EDIT]) warnAt(old, lostMeaning(old, input));
  container.set(key, fromPlain(input));
}

function lostMeaning(old: Param, input: unknown): string | undefined {
  return old.type === "quantity" && Number.isNaN(input)
    ? `NaN replaces ${old} in ${nameOf(old)}. Compute with a Quantity's value`
    : numberOverText(old, input);
}

/**
 * A node as a property gives it: a scalar as its value, an instance of a class
 * as itself, and any other container as an array or object that edits the tree.
 */
export function view(node: Param, form: Form): unknown {
  if (!isPlainContainer(node)) return valueOf(node, form);
  const isList = node._type === "list";
  const keyOf = (name: string | symbol): Key | undefined =>
    typeof name === "symbol"
      ? undefined
      : !isList
      ? name
      : /^\d+$/.test(name)
      ? +name
      : undefined;
  const has = (name: string | symbol) =>
    keyOf(name) !== undefined && node.has(keyOf(name)!);
  const read = (name: string | symbol) => view(node.get(keyOf(name)!), form);
  const blank = Object.defineProperty(
    isList ? [] : {},
    Symbol.for("Deno.customInspect"),
    {
      value: () => Deno.inspect(snapshot(node, form)),
      configurable: true,
    },
  );
  const proxy: object = new Proxy(blank, {
    get(target, name, receiver): unknown {
      if (has(name)) return read(name);
      if (!isList) return Reflect.get(target, name, receiver);
      if (name === "length") return node.length;
      if (name === "push") return (...items: unknown[]) => pushTo(node, items);
      if (!MUTATORS.has(name)) return Reflect.get(target, name, receiver);
      return (...args: unknown[]) =>
        mutate(node, proxy as unknown[], name, args);
    },
    set(_, name, value): boolean {
      const key = keyOf(name);
      if (isList && name === "length") {
        mutate(node, proxy as unknown[], "splice", [value]);
      } else if (key === undefined) return false;
      else if (key === node.length) pushTo(node, [value]);
      else setLoosely(node, key, value);
      return true;
    },
    deleteProperty: (_, name) =>
      !has(name) || (!isList && !!node.delete(keyOf(name)!)),
    has: (target, name) => has(name) || name in target,
    ownKeys: () =>
      isList
        ? [...node.keys().map(String), "length"]
        : [...new Set(node._keys.map(keyText))],
    getOwnPropertyDescriptor(_, name): PropertyDescriptor | undefined {
      if (isList && name === "length") {
        return { value: node.length, writable: true };
      }
      const access = { writable: true, enumerable: true, configurable: true };
      return has(name) ? { value: read(name), ...access } : undefined;
    },
  });
  viewed.set(proxy, node);
  return proxy;
}

function pushTo(list: Param, items: unknown[]): number {
  return list.push(...items.map(unview) as ParamInput[]).length;
}

/** Runs an array method on a copy, then makes the result one edit of the list. */
function mutate(
  list: ParamContainer,
  items: unknown[],
  method: string | symbol,
  args: unknown[],
): unknown {
  const copy = [...items];
  // Items that only move keep their nodes, and so their types and times.
  const nodes = new Map<unknown, Param[]>();
  for (let at = copy.length - 1; at >= 0; at--) {
    if (!nodes.has(copy[at])) nodes.set(copy[at], []);
    nodes.get(copy[at])!.push(list._children[at]);
  }
  const result = Reflect.get(copy, method).apply(copy, args);
  const next = copy.map((item, at) =>
    nodes.get(item)?.pop() ??
      list._adopt([list._typed(unview(item), Math.min(at, list.length))])[0]
  );
  list._splice(0, list.length, next, []);
  return result === copy ? items : result;
}
