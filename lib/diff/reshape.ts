import {
  isContainer,
  type Key,
  Param,
  type ParamContainer,
} from "../tree/mod.ts";

/** An empty list or struct that carries a class name. */
export function shell(
  type: string,
  className: string | undefined,
): ParamContainer {
  const node = type === "list" ? Param.list() : Param.struct();
  node._className = className;
  return node;
}

/** Gives a container another class name, and keeps its children. */
export function reclass(node: ParamContainer, className?: string): void {
  const next = shell(node._type, className);
  const [nodes, keys] = [[...node._children], [...node._keys]];
  node.become(next);
  node._splice(0, 0, nodes, keys);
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
  const old = container._children;
  const isSame = old.length === children.length &&
    children.every(({ node }, at) => node === old[at]);
  if (isSame) return;
  const keys = container._type === "struct" ? children.map((c) => c.key!) : [];
  container._splice(0, old.length, children.map((c) => c.node), keys);
}

/** Makes a node equal to another. A scalar of the same type keeps its place in a file. */
export function overwrite(target: Param, source: Param): void {
  if (isContainer(target) || target._type !== source._type) {
    target.become(source);
  } else if (!target.equals(source)) target.value = source.value;
}
