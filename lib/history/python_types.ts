// Python tells a ParamList from a list, and 2.0 from 2. A script's values do not.
import {
  childrenOf,
  isConstructedList,
  restoreStamp,
  setClassName,
} from "../tree/internal.ts";
import { isContainer, Origin, Param } from "../tree/mod.ts";
import { eachPair } from "./losses.ts";

type Fix = (node: Param) => void;

/** Whether a node was made by a script, and not read from a file. */
function isMade(node: Param): boolean {
  return Origin.of(node)?.file === undefined;
}

/** Turns a whole number into a float, and leaves every time as it was. */
function makeFloat(node: Param): void {
  const stamps = new Map<Param, number | undefined>();
  for (let at: Param | undefined = node; at; at = at.parent) {
    stamps.set(at, Origin.stampOf(at));
  }
  node.become(Param.f64(node.value as number));
  stamps.forEach((stamp, at) => restoreStamp(at, stamp));
}

function fixFor(node: Param, old: Param | undefined): Fix | undefined {
  if (!isMade(node) || node.className !== undefined) return undefined;
  if (!isContainer(node)) {
    const wasFloat = node.type === "int" && old?.type === "f64" &&
      Number.isSafeInteger(node.value);
    // In a loaded struct, only a deliberate `Param.int` replaces a float.
    const { parent } = node;
    const isPlain = parent && (parent.type === "list" || isMade(parent));
    return wasFloat && isPlain ? makeFloat : undefined;
  }
  const name = node.type === "list" ? "ParamList" : "ParamDict";
  const replacesOne = old?.className === name && old.type === node.type;
  if (!replacesOne && !isConstructedList(node)) return undefined;
  return (copy) => setClassName(copy as typeof node, name);
}

/**
 * The tree to store for Python. What a script made is a `ParamList`, a
 * `ParamDict` or a float where `before` has one, and a `new ParamList` is one
 * anywhere. If that changes anything, the result is a copy.
 */
export function withPythonTypes(tree: Param, before: Param | undefined): Param {
  const fixes: [positions: number[], fix: Fix][] = [];
  const positions: number[] = [];
  function visit(node: Param, old: Param | undefined): void {
    if (!isMade(node) && !Origin.isEdited(node)) return;
    const fix = fixFor(node, old);
    if (fix) fixes.push([[...positions], fix]);
    eachPair(node, old, (child, twin, at) => {
      // An item past the old end is like the last one.
      const isPastEnd = !twin && node.type === "list" && old?.type === "list";
      positions.push(at);
      visit(child, isPastEnd ? old.getAll(-1)[0] : twin);
      positions.pop();
    });
  }
  visit(tree, before);
  if (fixes.length === 0) return tree;
  const copy = tree.clone();
  const childAt = (node: Param, at: number) =>
    isContainer(node) ? childrenOf(node)[at] : node;
  for (const [positions, fix] of fixes) fix(positions.reduce(childAt, copy));
  return copy;
}
