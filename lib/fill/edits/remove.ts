import { peersOf } from "../../tree/meaning/peers.ts";
import {
  lackingFields,
  nameOf,
  type Param,
  type ParamContainer,
  refuse,
  type WarningHandler,
} from "../../tree/mod.ts";
import { nodesAt } from "./shared.ts";

function isInside(node: Param, others: Set<Param>): boolean {
  const { parent } = node;
  return !!parent && (others.has(parent) || isInside(parent, others));
}

/** Removes what a path matches, and counts it. A match inside another goes with that. */
export function removeAt(
  root: Param,
  path: string,
  warn: WarningHandler,
): number {
  const matches = new Set(nodesAt(root, path));
  if (matches.has(root)) {
    throw refuse(
      root,
      "remove",
      'a file must hold something. To empty it, remove "*"',
    );
  }
  const nodes = [...matches].filter((node) => !isInside(node, matches));
  const parents = new Set(nodes.map((node) => node.parent as ParamContainer));
  const lacking = parents.values().filter(({ type }) => type === "struct").map((
    struct,
  ) =>
    lackingFields(
      () =>
        struct.className
          ? [struct].values()
          : peersOf(struct).filter((peer) => !parents.has(peer)),
      struct.entries().filter(([, node]) => !matches.has(node)).map(([key]) =>
        key
      ),
      (kind) => `The ${kind} at ${nameOf(struct)}`,
    )
  ).find(Boolean);
  if (lacking) warn(lacking);
  for (const node of nodes) node.remove();
  return nodes.length;
}
