import type { Param } from "./base.ts";
import type { ParamContainer } from "./container.ts";

/** The children of a node that have been made so far. A scalar has none. */
export function madeChildren(node: Param): readonly Param[] {
  const { _nodes, _sparse } = node as ParamContainer;
  return _nodes ?? _sparse?.reached.map(([, item]) => item) ?? [];
}

/** Whether a node is a container of which any child has been reached. */
export function isExpanded(node: Param): boolean {
  const { _nodes, _sparse } = node as ParamContainer;
  return (_nodes ?? _sparse) !== undefined;
}

/** Whether a node is a list or a struct. */
export function isContainer(node: Param): node is ParamContainer {
  return node._type === "list" || node._type === "struct";
}
