import { spliceChildren } from "../../tree/internal.ts";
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

/** Removes what a path matches, and counts it. A match inside another is not counted. */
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
  for (const [parent, gone] of Map.groupBy(nodes, (node) => node.parent!)) {
    if (gone.length === 1) gone[0].remove();
    else {
      // One edit for all, since each would move the rest of a long list.
      const kept = parent.entries().filter(([, node]) => !matches.has(node));
      spliceChildren(
        parent as ParamContainer,
        0,
        parent.length,
        kept.map(([, node]) => node),
        kept.map(([key]) => key),
      );
    }
  }
  return nodes.length;
}
