import { ON_READY } from "../edit.ts";
import type { ParamContainer } from "../nodes/container.ts";
import { isContainer } from "../nodes/is_container.ts";
import type { Param } from "../param.ts";
import type { Key } from "../types.ts";
import { matcher } from "./compare.ts";
import { missedBelow, missedStep, tooManyMatches } from "./miss.ts";
import { parsePath, type Step, type Test } from "./parse.ts";

/** A struct's members under a key, only to be read: they may be outside the tree. */
export function peek(struct: ParamContainer, key: Key): Param[] {
  const isUnread = !struct._nodes && !struct[ON_READY];
  return (isUnread && struct._origin!.peek?.(struct._at, key)) ||
    struct.getAll(key);
}

/** The nodes that one step, other than `**`, leads to from `node`. */
export function follow(node: Param, step: Step): readonly Param[] {
  if (!isContainer(node)) return [];
  switch (step.kind) {
    case "all":
      return step.tests ? passing(node, step.tests) : node._children;
    case "index":
      return node._type === "list" ? node.getAll(step.index) : [];
    case "key": {
      const all = node._type === "struct" ? node.getAll(step.key) : [];
      if (step.repeat === undefined) return all;
      const one = all.at(step.repeat);
      return one ? [one] : [];
    }
    case "filter":
      return passing(node, step.tests);
  }
}

function passing(node: ParamContainer, tests: Test[]): Param[] {
  const matchers = tests.map((test) => [test.key, matcher(test)] as const);
  return node._children.filter((row) =>
    row._type === "struct" &&
    matchers.every(([key, test]) => peek(row as ParamContainer, key).some(test))
  );
}

/** Some nodes and all that is in them, each once. */
function withDescendants(nodes: Param[]): Param[] {
  const found = new Set<Param>();
  function visit(node: Param): void {
    if (found.has(node)) return;
    found.add(node);
    if (isContainer(node)) node._children.forEach(visit);
  }
  nodes.forEach(visit);
  return [...found];
}

/** What `select` does. With `mustMatch`, a miss is an error that says why. */
export function selectAll(
  start: Param,
  path: string | readonly Step[],
  mustMatch = false,
): Param[] {
  let nodes = [start];
  let isDeep = false;
  for (const step of Array.isArray(path) ? path : parsePath(path as string)) {
    if (step.kind === "all" && step.isDeep) {
      [nodes, isDeep] = [withDescendants(nodes), true];
      continue;
    }
    const next = nodes.flatMap((node) => follow(node, step));
    if (mustMatch && next.length === 0) {
      throw isDeep ? missedBelow(nodes, step) : missedStep(nodes[0], step);
    }
    isDeep = false;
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
