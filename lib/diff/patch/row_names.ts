import type { PatchFormat } from "../../plugin/patch/format.ts";
import { childrenOf, keysOf } from "../../tree/internal.ts";
import { isContainer, isHex, pairKeys, type Param } from "../../tree/mod.ts";
import { namedPath } from "../match/align.ts";

/**
 * The format options that name the rows of a patch which goes by position, from
 * the rows of the patched tree. A row whose name has no label gets none.
 */
export function rowNameOptions(
  format: PatchFormat,
  patched: Param,
): Record<string, unknown> | undefined {
  if (!format.isPlaceholder) return undefined;
  function counterpart(node: Param): Param | undefined {
    const { parent } = node;
    if (!parent) return patched;
    const other = counterpart(parent);
    if (other?.type !== parent.type) return undefined;
    if (!isContainer(parent) || !isContainer(other)) return undefined;
    const at = childrenOf(parent).indexOf(node);
    return childrenOf(other)[
      parent.type === "list" ? at : pairKeys(keysOf(parent), keysOf(other))[at]
    ];
  }
  return {
    rowName(row: Param): string | undefined {
      const other = counterpart(row);
      const name = other &&
        /\[[^[\]=]+=([\w.]+)\]$/.exec(namedPath(other))?.[1];
      return name && /^[a-z]/i.test(name) && !isHex(name) ? name : undefined;
    },
  };
}
