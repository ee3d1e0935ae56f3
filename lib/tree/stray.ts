import { isExpanded, madeChildren } from "./nodes/is_container.ts";
import { ParamList } from "./nodes/list.ts";
import { ParamScalar } from "./nodes/scalar.ts";
import { ParamStruct } from "./nodes/struct.ts";
import type { Param } from "./param.ts";
import { MAX_DEPTH } from "./types.ts";

/**
 * The properties that were assigned on nodes of no class, as by `row.weight = 90`
 * or `size.val = 3`, each with the first node that has it. They change nothing.
 */
export function strayProperties(root: Param): [Param, string][] {
  const found = new Map<string, Param>();
  function visit(node: Param, depth: number): void {
    const kind: unknown = node.constructor;
    if (kind === ParamStruct || kind === ParamList || kind === ParamScalar) {
      for (const name in node) {
        if (name[0] !== "_" && !found.has(name)) found.set(name, node);
      }
    }
    if (!isExpanded(node) || depth > MAX_DEPTH) return;
    for (const child of madeChildren(node)) visit(child, depth + 1);
  }
  visit(root, 1);
  return [...found].slice(0, 10).map(([name, node]) => [node, name]);
}
