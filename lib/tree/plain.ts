import {
  checkKey,
  describe,
  fit,
  hashLabel,
  isContainer,
  type Key,
  keyText,
  MAX_DEPTH,
  Misfit,
  naturalType,
  now,
  pairsOf,
  Param,
  type ParamContainer,
  ParamList,
  ParamScalar,
  ParamStruct,
  type Plain,
  repeatedKey,
  RESHAPED,
  shortestF32,
  stepText,
  Unfilled,
  ValueError,
} from "./mod.ts";

/**
 * Makes nodes from plain values, all with one stamp. With `taken`, the result is
 * to become a child, so a node that has a parent or is in the set is copied.
 */
export function fromPlain(input: unknown, taken?: Set<Param>): Param {
  if (input instanceof Param && !taken) return input;
  const used = taken ?? new Set<Param>();
  const time = now();
  const trail: (Key | [number])[] = [];

  function fail(what: string, reason: string): ValueError {
    const steps = trail.slice(0, 20).map((step, i) =>
      Array.isArray(step) ? `[${step[0]}]` : stepText(step, i === 0)
    );
    const path = steps.join("");
    const where = path && ` at ${path}`;
    return new ValueError(`Cannot store ${what}${where}: ${reason}`, { path });
  }

  function child(step: Key | [number], input: unknown): Param {
    if (trail.push(step) > MAX_DEPTH) {
      throw fail("a value", `it holds itself, or nests past ${MAX_DEPTH}`);
    }
    const node = make(input);
    if (node._memo) node._memo = undefined;
    node._stamp = time;
    trail.pop();
    return node;
  }

  function filled(node: ParamContainer, nodes: Param[], keys?: Key[]): Param {
    node._fill(nodes, keys);
    node._state |= RESHAPED;
    node._stamp = time;
    return node;
  }

  function make(input: unknown): Param {
    if (input instanceof Param) {
      if (input._parent || used.has(input)) return input.clone();
      used.add(input);
      return input;
    }
    const type = naturalType(input);
    if (type) {
      const value = fit(type, input);
      if (value instanceof Misfit) throw fail(describe(input), value.reason);
      return new ParamScalar(type, value);
    }
    if (hasTree(input)) return make(input.toTree());
    const unfilled = new Unfilled(undefined, 0);
    if (Array.isArray(input) || isTypedArray(input)) {
      const list = new ParamList(unfilled as unknown as Iterable<Param>);
      return filled(list, Array.from(input, (item, i) => child([i], item)));
    }
    if (input instanceof Map || isPlainObject(input)) {
      const pairs = pairsOf(input);
      const keys = pairs.map(([key]) => checkKey(key));
      const nodes = pairs.map((pair, i) => child(keys[i], pair[1]));
      return filled(new ParamStruct(unfilled), nodes, keys);
    }
    throw fail(
      describe(input),
      "expected a node, a number, text, a bool, null, a date, a Quantity, " +
        "an array or a plain object",
    );
  }

  return make(input);
}

/** Takes every node to be spoken for. */
class AllTaken extends Set<Param> {
  override has(): boolean {
    return true;
  }
}

/** Input as a tree that is only to be read. Nodes inside plain values are copied, not taken. */
export function asTree(input: unknown): Param {
  if (input instanceof Param) return input;
  return hasTree(input)
    ? asTree(input.toTree())
    : fromPlain(input, new AllTaken());
}

function hasTree(input: unknown): input is { toTree(): Param } {
  return typeof (input as { toTree?: unknown } | undefined)?.toTree ===
    "function";
}

function isTypedArray(input: unknown): input is ArrayLike<unknown> {
  return ArrayBuffer.isView(input) && "length" in input;
}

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

/** What `toJSON` gives. A repeated key is an error, as an object has no room. */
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
