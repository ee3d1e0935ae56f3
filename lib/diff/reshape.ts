import {
  childrenOf,
  keysOf,
  setClassName,
  spliceChildren,
} from "../tree/internal.ts";
import { isContainer, Param } from "../tree/mod.ts";
import type { Key, ParamContainer } from "../tree/mod.ts";

/** An empty list or struct that carries a class name. */
export function shell(type: string, className?: string): ParamContainer {
  const node = type === "list" ? Param.list() : Param.struct();
  setClassName(node, className);
  return node;
}

/** Gives a container another class name, and keeps its children. */
export function reclass(node: ParamContainer, className?: string): void {
  const next = shell(node.type, className);
  const [nodes, keys] = [[...childrenOf(node)], [...keysOf(node)]];
  node.become(next);
  spliceChildren(node, 0, 0, nodes, keys);
}

/** A child of a container that is being rebuilt. A list's have no key. */
export interface Child {
  node: Param;
  key?: Key;
}

/** Gives a container these children in one edit, unless it has them already. */
export function setChildren(
  container: ParamContainer,
  children: readonly Child[],
): void {
  const old = childrenOf(container);
  const isSame = old.length === children.length &&
    children.every(({ node }, at) => node === old[at]);
  if (isSame) return;
  const keys = container.type === "struct" ? children.map((c) => c.key!) : [];
  spliceChildren(container, 0, old.length, children.map((c) => c.node), keys);
}

/** Makes a node equal to another. A scalar of the same type keeps its place in a file. */
export function overwrite(target: Param, source: Param): void {
  if (isContainer(target) || target.type !== source.type) {
    target.become(source);
  } else if (!target.equals(source)) target.value = source.value;
}
