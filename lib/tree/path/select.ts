import { ON_READY } from "../edit.ts";
import type { ParamContainer } from "../nodes/container.ts";
import { isContainer } from "../nodes/is_container.ts";
import type { ParamScalar } from "../nodes/scalar.ts";
import type { Param } from "../param.ts";
import type { Key, ScalarType, Value } from "../types.ts";
import { Misfit, sameValue } from "../values/fit.ts";
import { readValue } from "../values/text.ts";
import { missedStep, tooManyMatches } from "./miss.ts";
import { parsePath, type Step } from "./parse.ts";

/** A test of whether a scalar has the value that `text` spells in its type. */
function matcher(text: string): (node: Param) => boolean {
  const values = new Map<ScalarType, Value | Misfit>();
  return (node) => {
    if (isContainer(node)) return false;
    const { type, _value } = node as ParamScalar;
    let value = values.get(type);
    if (value === undefined) values.set(type, value = readValue(type, text));
    return !(value instanceof Misfit) &&
      (value === _value || sameValue(value, _value));
  };
}

/** A struct's members under a key, only to be read: they may be outside the tree. */
export function peek(struct: ParamContainer, key: Key): Param[] {
  const isUnread = !struct._nodes && !struct[ON_READY];
  return (isUnread && struct._origin!.peek?.(struct._at, key)) ||
    struct.getAll(key);
}

/** The nodes that one step leads to from `node`. */
export function follow(node: Param, step: Step): readonly Param[] {
  if (!isContainer(node)) return [];
  switch (step.kind) {
    case "all":
      return node._children;
    case "index":
      return node._type === "list" ? node.getAll(step.index) : [];
    case "key": {
      const all = node._type === "struct" ? node.getAll(step.key) : [];
      if (step.repeat === undefined) return all;
      const one = all.at(step.repeat);
      return one ? [one] : [];
    }
    case "filter": {
      const tests = step.tests.map((t) => [t.key, matcher(t.text)] as const);
      return node._children.filter((row) =>
        row._type === "struct" &&
        tests.every(([key, test]) =>
          peek(row as ParamContainer, key).some(test)
        )
      );
    }
  }
}

/** What `select` does. With `mustMatch`, a miss is an error that says why. */
export function selectAll(
  start: Param,
  path: string | readonly Step[],
  mustMatch = false,
): Param[] {
  let nodes = [start];
  for (const step of Array.isArray(path) ? path : parsePath(path as string)) {
    const next = nodes.flatMap((node) => follow(node, step));
    if (mustMatch && next.length === 0) throw missedStep(nodes[0], step);
    nodes = next;
  }
  return nodes;
}

/** What `at` does. */
export function findOne(start: Param, path: string): Param {
  const nodes = selectAll(start, path, true);
  if (nodes.length > 1) throw tooManyMatches(start, path, nodes);
  return nodes[0];
}
