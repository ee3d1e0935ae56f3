import {
  asTree,
  isContainer,
  keyText,
  type Param,
  type ParamInput,
  quote,
  shownKey,
  shownText,
} from "../../tree/mod.ts";
import { print } from "./terminal.ts";

/** How keys and values are spelt for programs, whatever the user typed. */
const STABLE = { key: keyText, value: (node: Param) => String(node) };

/**
 * A tree as strict JSON with exact numbers, key order and repeated keys. With an
 * `indent` it takes several lines, else one.
 */
function jsonText(node: Param, spell: typeof STABLE, indent?: string): string {
  if (!isContainer(node)) {
    const { type, value } = node;
    const isWord = type !== "hash" &&
      (value === null || typeof value === "boolean" ||
        typeof value === "bigint" || Number.isFinite(value));
    return isWord ? String(node) : quote(spell.value(node));
  }
  const inner = indent === undefined ? undefined : indent + "  ";
  const parts = node.entries().map(([key, child]) =>
    (node.type === "list" ? "" : `${quote(spell.key(key))}: `) +
    jsonText(child, spell, inner)
  );
  const [open, close] = node.type === "list" ? "[]" : "{}";
  if (inner === undefined || parts.length === 0) {
    return open + parts.join(", ") + close;
  }
  return `${open}\n${inner}${parts.join(`,\n${inner}`)}\n${indent}${close}`;
}

/** A tree on one line for people, with the names that the user typed for hashes. */
export function shownJson(node: Param): string {
  return jsonText(node, { key: shownKey, value: shownText });
}

/** Prints what `--json` asks for. NaN and Infinity are given as text. */
export function printJson(result: ParamInput): void {
  print(jsonText(asTree(result), STABLE, ""));
}
