import { CHECK_EDIT, nameOf } from "../edit.ts";
import { keyText } from "../keys.ts";
import { numberOverText } from "../meaning/over_text.ts";
import { keepUnit, textOverQuantity } from "../meaning/unit.ts";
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
import { RESHAPING } from "../view/array_methods.ts";
import { unview } from "../view/binding.ts";
import { makeProxy } from "../view/proxy.ts";

/** Which JavaScript type a datetime or an `int` is given as, if not the usual. */
export type Form = "usual" | "Date" | "bigint";

/** A class checks each edit, and must not see one of these half done. */
const METHODS = new Set([...RESHAPING, "fill", "copyWithin"]);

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
    : textOverQuantity(old, input) ?? numberOverText(old, input);
}

/**
 * A node as a property gives it: a scalar as its value, an instance of a class
 * as itself, and any other container as an array or object that edits the tree.
 */
export function view(node: Param, form: Form): unknown {
  if (!isPlainContainer(node)) return valueOf(node, form);
  return makeProxy(node, {
    methods: METHODS,
    isLenient: true,
    read: (child) => view(child, form),
    write: setLoosely,
    shown: (container) => snapshot(container, form),
  });
}
