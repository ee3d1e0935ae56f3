import { now } from "../clock.ts";
import { RESHAPED } from "../edit.ts";
import { ValueError } from "../errors.ts";
import { noteCopied } from "../meaning/lost_edits.ts";
import { stepText } from "../path/text.ts";
import { isPlainObject } from "../plain.ts";
import { type Key, MAX_DEPTH } from "../types.ts";
import { fit, Misfit, naturalType } from "../values/fit.ts";
import { describe } from "../values/text.ts";
import { unview } from "../view/binding.ts";
import { Param } from "./base.ts";
import { Deferred, type ParamContainer } from "./container.ts";
import { ParamList } from "./list.ts";
import { checkKey, pairsOf } from "./pairs.ts";
import { ParamScalar } from "./scalar.ts";
import { ParamStruct } from "./struct.ts";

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
    const node = toNode(input);
    if (node._memo) node._memo = undefined;
    node._stamp = time;
    trail.pop();
    return node;
  }

  function withChildren(
    node: ParamContainer,
    nodes: Param[],
    keys?: Key[],
  ): Param {
    node._setChildren(nodes, keys);
    node._state |= RESHAPED;
    node._stamp = time;
    return node;
  }

  function toNode(given: unknown): Param {
    const input = unview(given);
    if (input instanceof Param) {
      if (input._parent && !(used instanceof AllTaken)) {
        return noteCopied(input, input.clone());
      }
      if (used.has(input)) return input.clone();
      used.add(input);
      return input;
    }
    const type = naturalType(input);
    if (type) {
      const value = fit(type, input);
      if (value instanceof Misfit) throw fail(describe(input), value.reason);
      return new ParamScalar(type, value);
    }
    if (hasTree(input)) return toNode(input.toTree());
    const deferred = new Deferred(undefined, 0);
    if (Array.isArray(input) || isTypedArray(input)) {
      const list = new ParamList(deferred as unknown as Iterable<Param>);
      return withChildren(
        list,
        Array.from(input, (item, i) => child([i], item)),
      );
    }
    if (input instanceof Map || isPlainObject(input)) {
      const pairs = pairsOf(input);
      const keys = pairs.map(([key]) => checkKey(key));
      const nodes = pairs.map((pair, i) => child(keys[i], pair[1]));
      return withChildren(new ParamStruct(deferred), nodes, keys);
    }
    throw fail(
      describe(input),
      "expected a node, a number, text, a bool, null, a date, a Quantity, " +
        "an array or a plain object",
    );
  }

  return toNode(input);
}

/** A set that claims to hold every node, so that each one is copied. */
class AllTaken extends Set<Param> {
  override has(): boolean {
    return true;
  }
}

/** Input as a tree that is only to be read. Nodes inside plain values are copied, not taken. */
export function asTree(given: unknown): Param {
  const input = unview(given);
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
