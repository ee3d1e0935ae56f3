import { refuse } from "../edit.ts";
import { ParamStruct } from "../nodes/struct.ts";

/** What a struct does with a property name that no node has. */
export interface UnknownNames<T> {
  get?(node: T, name: string): unknown;
  set(node: T, name: string, value: unknown): void;
}

/** Whether every node has a property of this name. `value` is left to members. */
export function isNodeMember(name: string): boolean {
  return name.startsWith("_") ||
    (name in ParamStruct.prototype && name !== "value");
}

/** Refuses an assignment to a name, which would hide it and never be stored. */
function guard(prototype: object, name: string): void {
  const { value, get } = Object.getOwnPropertyDescriptor(prototype, name)!;
  Object.defineProperty(prototype, name, {
    get: get ?? (() => value),
    set(this: ParamStruct): void {
      throw refuse(
        this,
        `assign to ${name} in`,
        `every node has that name, so use set("${name}", value)`,
      );
    },
  });
}

/**
 * Sends unknown property names of a struct class to `handler`. The proxy that
 * does so lies in the prototype chain, so that an instance is the node itself.
 * What nodes inherit is copied in front of it, and so is reached at full speed.
 */
export function catchUnknownNames<T extends ParamStruct>(
  prototype: T,
  handler: UnknownNames<T>,
): void {
  for (
    let from = ParamStruct.prototype;
    from;
    from = Object.getPrototypeOf(from)
  ) {
    for (const name of Reflect.ownKeys(from)) {
      if (name === "value" || Object.hasOwn(prototype, name)) continue;
      Object.defineProperty(
        prototype,
        name,
        Object.getOwnPropertyDescriptor(from, name)!,
      );
    }
  }
  for (const name of Object.getOwnPropertyNames(prototype)) {
    if (!name.startsWith("_")) guard(prototype, name);
  }
  const isOurs = (name: string | symbol, node: object): name is string =>
    typeof name === "string" && !name.startsWith("_") &&
    Object.hasOwn(node, "_type");
  const proxy = new Proxy(Object.create(ParamStruct.prototype), {
    get: (_, name, node) =>
      isOurs(name, node) ? handler.get?.(node, name) : undefined,
    set(target, name, value, node): boolean {
      if (!isOurs(name, node)) return Reflect.set(target, name, value, node);
      handler.set(node, name, value);
      return true;
    },
  });
  Object.setPrototypeOf(prototype, proxy);
}
