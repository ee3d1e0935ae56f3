import {
  isContainer,
  type Key,
  Misfit,
  missedStep,
  type Param,
  type ParamContainer,
  ParamScalar,
  parsePath,
  readValue,
  sameValue,
  type ScalarType,
  type Step,
  tooManyMatches,
  type Value,
} from "../mod.ts";

/** A test of whether a scalar has the value that `text` spells in its type. */
function matcher(text: string): (node: Param) => boolean {
  const values = new Map<ScalarType, Value | Misfit>();
  return (node) => {
    if (!(node instanceof ParamScalar)) return false;
    let value = values.get(node.type);
    if (value === undefined) {
      values.set(node.type, value = readValue(node.type, text));
    }
    return !(value instanceof Misfit) &&
      (value === node._value || sameValue(value, node._value));
  };
}

/** A struct's members under a key, only to be read: they may be outside the tree. */
export function peek(struct: ParamContainer, key: Key): Param[] {
  const isUnread = !struct._nodes && !struct._ready;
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
