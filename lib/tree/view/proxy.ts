// The array or object that stands for a container, for `view` and for typed classes.
import { nameOf, refuse } from "../edit.ts";
import { keyText } from "../keys.ts";
import { warnAt } from "../meaning/warn.ts";
import type { ParamContainer } from "../nodes/container.ts";
import type { Param } from "../param.ts";
import type { Key } from "../types.ts";
import { describe } from "../values/text.ts";
import { viewed } from "./binding.ts";
import { type Items, runArrayMethod } from "./array_methods.ts";

/** How one kind of view reads and writes. */
export interface Access extends Items {
  /** The array methods that are each made as one edit. */
  methods: ReadonlySet<string | symbol>;
  write(node: ParamContainer, key: Key, value: unknown): void;
  /** Is told of a read of a name that is not there, and may refuse it. */
  onMiss?(node: ParamContainer, name: string): void;
  /** The container as `console.log` is to print it. */
  shown(node: ParamContainer): unknown;
}

const INDEX = /^(0|[1-9]\d*)$/;

/** Makes a view of a container. */
export function makeProxy(first: ParamContainer, access: Access): object {
  const isList = first._type === "list";
  const node = () => viewed.get(proxy)!;
  const keyOf = (name: string | symbol): Key | undefined => {
    if (typeof name === "symbol") return undefined;
    return !isList
      ? name
      : (access.isLenient ? /^\d+$/ : INDEX).test(name)
      ? +name
      : undefined;
  };
  const childrenAt = (name: string | symbol): Param[] => {
    const key = keyOf(name);
    return key === undefined ? [] : node().getAll(key);
  };
  const read = (name: string | symbol) => access.read(node().get(keyOf(name)!));
  const run = (method: string | symbol, args: unknown[]) => {
    const result = runArrayMethod(node(), method, args, access);
    return result === node() ? proxy : result;
  };

  function setInList(name: string | symbol, value: unknown): void {
    const [key, { length }] = [keyOf(name) as number | undefined, node()];
    const refused = (reason: string) =>
      refuse(node(), `set ${String(name)} of`, reason);
    if (name === "length") {
      if (!INDEX.test(String(value)) || Number(value) > length) {
        const reason = `expected 0 to ${length}, not ${describe(value)}`;
        if (!access.isLenient) throw refused(reason);
        warnAt(
          node(),
          `The length of ${nameOf(node())} is not set as asked: ${reason}`,
        );
      }
      run("splice", [value]);
    } else if (key === undefined || key > length) {
      throw refused(`it is a list of ${length}, which can have no gaps`);
    } else if (key === length) run("push", [value]);
    else access.write(node(), key, value);
  }

  /**
   * Whether to allow a call that would change only the proxy's target, and not the
   * tree.
   */
  function allows(call: string): boolean {
    if (!access.isLenient) return false;
    warnAt(
      node(),
      `Object.${call} has no effect on ${nameOf(node())} in the tree`,
    );
    return true;
  }

  const blank = Object.defineProperty(
    isList ? [] : {},
    Symbol.for("Deno.customInspect"),
    {
      value: (_: unknown, options?: Deno.InspectOptions) =>
        Deno.inspect(access.shown(node()), {
          depth: options?.depth ?? 4,
          colors: options?.colors ?? false,
        }),
      configurable: true,
    },
  );
  const proxy: object = new Proxy(blank, {
    get(target, name, receiver): unknown {
      if (childrenAt(name).length > 0) return read(name);
      if (isList && name === "length") return node().length;
      if (isList && access.methods.has(name)) {
        return (...args: unknown[]) => run(name, args);
      }
      if (typeof name === "string" && !(name in target)) {
        access.onMiss?.(node(), name);
      }
      return Reflect.get(target, name, receiver);
    },
    set(_, name, value): boolean {
      if (isList) setInList(name, value);
      else if (typeof name === "symbol") return false;
      else access.write(node(), name, value);
      return true;
    },
    deleteProperty(_, name): boolean {
      if (childrenAt(name).length === 0) return true;
      if (!isList) return !!node().delete(name as string);
      throw refuse(node(), "leave a gap in", "use splice to remove an item");
    },
    defineProperty: (...args) =>
      allows("defineProperty") && Reflect.defineProperty(...args),
    preventExtensions: (target) =>
      allows("preventExtensions") && Reflect.preventExtensions(target),
    has: (target, name) => childrenAt(name).length > 0 || name in target,
    ownKeys: () =>
      isList
        ? [...node().keys().map(String), "length"]
        : [...new Set(node()._keys.map(keyText))],
    getOwnPropertyDescriptor(_, name): PropertyDescriptor | undefined {
      if (isList && name === "length") {
        return { value: node().length, writable: true };
      }
      if (childrenAt(name).length === 0) return undefined;
      if (access.isLenient) {
        return {
          value: read(name),
          writable: true,
          enumerable: true,
          configurable: true,
        };
      }
      // A getter, so that listing the keys does not read the values.
      return {
        get: () => read(name),
        set: (value) => Reflect.set(proxy, name, value),
        enumerable: true,
        configurable: true,
      };
    },
  });
  viewed.set(proxy, first);
  return proxy;
}
