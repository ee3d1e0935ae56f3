import { isContainer } from "./nodes/is_container.ts";
import type { Param } from "./param.ts";
import { keyInPath, quote } from "./path/text.ts";
import { shownHash } from "./values/hash.ts";

const WIDTH = 72;
const SHOWN_CHILDREN = 100;

/** A node's text for people, in which a hash may be a name that the user typed. */
export function shownText(node: Param): string {
  return node._type === "hash" ? shownHash(node.value as number) : String(node);
}

/** A scalar's exact text, in quotes if it is a string. */
export function scalarText(node: Param): string {
  return node._type === "str" ? quote(String(node)) : shownText(node);
}

/** What `console.log` prints: every value with its type, to a given depth. */
export function inspectNode(node: Param, depth: number): string {
  if (!isContainer(node)) {
    return node._type === "null"
      ? "null"
      : `${node._type}(${scalarText(node)})`;
  }
  const [nodes, keys] = [node._children, node._keys];
  const name = node._className ? `${node._className} ` : "";
  const [open, close] = node._type === "list" ? "[]" : "{}";
  if (nodes.length === 0) return name + open + close;
  if (depth < 0) return `${name}${open} … ${nodes.length} ${close}`;
  const parts = nodes.slice(0, SHOWN_CHILDREN).map((child, at) =>
    (at in keys ? `${keyInPath(keys[at])}: ` : "") +
    inspectNode(child, depth - 1)
  );
  if (nodes.length > parts.length) {
    parts.push(`… ${nodes.length - parts.length} more`);
  }
  const line = parts.join(", ");
  if (line.length <= WIDTH && !line.includes("\n")) {
    return `${name}${open} ${line} ${close}`;
  }
  const body = parts.join(",\n").replaceAll("\n", "\n  ");
  return `${name}${open}\n  ${body}\n${close}`;
}
