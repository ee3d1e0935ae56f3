import {
  asTree,
  isContainer,
  keyText,
  type Param,
  type ParamInput,
  quote,
} from "../tree/mod.ts";
import { print } from "./terminal.ts";

/**
 * A tree as strict JSON with exact numbers, key order and repeated keys. With an
 * `indent` it takes several lines, else one.
 */
export function jsonText(node: Param, indent?: string): string {
  if (!isContainer(node)) {
    const { type, value } = node;
    const isWord = type !== "hash" &&
      (value === null || typeof value === "boolean" ||
        typeof value === "bigint" || Number.isFinite(value));
    return isWord ? String(node) : quote(String(node));
  }
  const inner = indent === undefined ? undefined : indent + "  ";
  const parts = node.entries().map(([key, child]) =>
    (node.type === "list" ? "" : `${quote(keyText(key))}: `) +
    jsonText(child, inner)
  );
  const [open, close] = node.type === "list" ? "[]" : "{}";
  if (inner === undefined || parts.length === 0) {
    return open + parts.join(", ") + close;
  }
  return `${open}\n${inner}${parts.join(`,\n${inner}`)}\n${indent}${close}`;
}

/** Prints what `--json` asks for. NaN and Infinity are given as text. */
export function printJson(result: ParamInput): void {
  print(jsonText(asTree(result), ""));
}
