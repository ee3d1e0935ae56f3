import { ON_READY } from "../edit.ts";
import type { ParamContainer } from "../nodes/container.ts";
import { isContainer } from "../nodes/is_container.ts";
import type { Param } from "../param.ts";
import type { Key, ScalarType } from "../types.ts";
import { matcher, senseless } from "./compare.ts";
import {
  missedBelow,
  missedStep,
  senselessTest,
  sparesNone,
  tooManyMatches,
} from "./miss.ts";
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

function passing(
  node: ParamContainer,
  tests: Test[],
  matcherOf = matcher,
): Param[] {
  const matchers = tests.map((test) => [test.key, matcherOf(test)] as const);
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

const testsOf = (step: Step): Test[] => "tests" in step && step.tests || [];

/** The scalars that a test looks at in the rows of some nodes. */
function* cellsFor({ key }: Test, nodes: Param[]): Generator<Param> {
  for (const row of nodes.filter(isContainer).flatMap((n) => n._children)) {
    if (row._type !== "struct") continue;
    yield* peek(row as ParamContainer, key).filter((n) => !isContainer(n));
  }
}

/** Refuses a comparison that suits no row, as it would pass all of them or none. */
function checkSense(test: Test, nodes: Param[]): void {
  let reason: string | undefined;
  for (const { _type: type } of cellsFor(test, nodes)) {
    if (type === "null") continue;
    reason = senseless(test, type as ScalarType);
    if (!reason) return;
  }
  if (reason) throw senselessTest(nodes[0], test, reason);
}

/** Follows a path. `next` gives what a step, other than `**`, leads to. */
function walk(
  start: Param,
  steps: readonly Step[],
  mustMatch: boolean,
  next: (nodes: Param[], step: Step) => Param[],
): Param[] {
  let nodes = [start];
  let isDeep = false;
  for (const step of steps) {
    if (step.kind === "all" && step.isDeep) {
      [nodes, isDeep] = [withDescendants(nodes), true];
      continue;
    }
    const found = next(nodes, step);
    if (mustMatch && found.length === 0) {
      throw isDeep ? missedBelow(nodes, step) : missedStep(nodes[0], step);
    }
    isDeep = false;
    nodes = found;
  }
  return nodes;
}

function followAll(nodes: Param[], step: Step): Param[] {
  if (step.kind === "all") {
    for (const test of testsOf(step)) {
      if (test.operator) checkSense(test, nodes);
    }
  }
  return nodes.flatMap((node) => follow(node, step));
}

/** Implements `Param.select`. With `mustMatch`, a miss is an error that says why. */
export function selectAll(
  start: Param,
  path: string | readonly Step[],
  mustMatch = false,
): Param[] {
  const steps = Array.isArray(path) ? path : parsePath(path as string);
  return walk(start, steps, mustMatch, followAll);
}

/** Throws if a path would match nothing even when every row passed its comparisons. */
export function checkReach(start: Param, steps: readonly Step[]): void {
  const lenient = (test: Test) => test.operator ? () => true : matcher(test);
  walk(
    start,
    steps,
    true,
    (nodes, step) =>
      nodes.filter(isContainer).flatMap((node) =>
        testsOf(step).length > 0
          ? passing(node, testsOf(step), lenient)
          : follow(node, step)
      ),
  );
}

/** For a command that writes: a warning for each `!=` whose value no row has. */
export function doubtsOfPath(start: Param, steps: readonly Step[]): string[] {
  return steps.flatMap((step, at) =>
    testsOf(step).flatMap((test) => {
      if (test.operator !== "!=" || test.text === "null") return [];
      const cells = [...cellsFor(test, selectAll(start, steps.slice(0, at)))];
      return cells.length > 0 && cells.every(matcher(test))
        ? sparesNone(test, cells)
        : [];
    })
  );
}

/** Implements `Param.at`. */
export function findOne(start: Param, path: string): Param {
  const nodes = selectAll(start, path, true);
  if (nodes.length > 1) throw tooManyMatches(start, path, nodes);
  return nodes[0];
}
