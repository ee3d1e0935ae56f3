import { keyText } from "./keys.ts";
import { isContainer } from "./nodes/is_container.ts";
import type { ParamScalar } from "./nodes/scalar.ts";
import type { Param } from "./param.ts";
import { repeatedKey } from "./path/miss.ts";
import type { Plain } from "./types.ts";
import { hashLabel } from "./values/hash.ts";
import { shortestF32 } from "./values/text.ts";

/** Whether a value is an object literal, and not an instance of a class. */
export function isPlainObject(
  input: unknown,
): input is Record<string, unknown> {
  if (typeof input !== "object" || input === null) return false;
  const prototype = Object.getPrototypeOf(input);
  return prototype === Object.prototype || prototype === null;
}

/** Sets an own property, even one named `__proto__`. */
export function setOwn(object: object, key: string, value: unknown): void {
  if (key !== "__proto__") (object as Record<string, unknown>)[key] = value;
  else {
    const access = { enumerable: true, writable: true, configurable: true };
    Object.defineProperty(object, key, { value, ...access });
  }
}

/** Implements `toJSON`. A repeated key is an error, as an object cannot hold it. */
export function toPlain(node: Param): Plain {
  if (!isContainer(node)) {
    const value = (node as ParamScalar)._value;
    if (node._type === "hash") return hashLabel(value as number);
    return node._type === "f32" ? shortestF32(value as number) : value;
  }
  const fast = node._state === 0 ? node._origin?.plain(node._at) : undefined;
  if (fast !== undefined) return fast;
  const nodes = node._children;
  if (node._type === "list") return nodes.map(toPlain);
  const object: Record<string, Plain> = {};
  node._keys.forEach((key, at) => {
    const name = keyText(key);
    if (Object.hasOwn(object, name)) throw repeatedKey(node, key);
    setOwn(object, name, toPlain(nodes[at]));
  });
  return object;
}
