import type { ParamContainer } from "./nodes/container.ts";
import { isContainer } from "./nodes/is_container.ts";
import { ParamList } from "./nodes/list.ts";
import { ParamStruct } from "./nodes/struct.ts";
import type { Param } from "./param.ts";
import { MAX_DEPTH } from "./types.ts";

/**
 * The properties that were assigned on plain lists and structs, as by
 * `row.weight = 90`, each with the first node that has it. They change nothing.
 */
export function strayProperties(root: Param): [Param, string][] {
  const found = new Map<string, Param>();
  function visit(node: ParamContainer, depth: number): void {
    const kind: unknown = node.constructor;
    if (kind === ParamStruct || kind === ParamList) {
      for (const name in node) {
        if (name[0] !== "_" && !found.has(name)) found.set(name, node);
      }
    }
    if (!node._nodes || depth > MAX_DEPTH) return;
    for (const child of node._nodes) {
      if (isContainer(child)) visit(child, depth + 1);
    }
  }
  if (isContainer(root)) visit(root, 1);
  return [...found].slice(0, 10).map(([name, node]) => [node, name]);
}
