import {
  type EncodeContext,
  isContainer,
  type Key,
  keyText,
  limits,
  type Param,
} from "../../lib/plugin/mod.ts";

/** How new text is laid out. With no `unit` of indent, it stays on one line. */
export interface Layout {
  unit: string;
  newline: string;
  /** What stands between a key and its value. */
  colon: string;
  /** What stands between items on one line. */
  comma: string;
  /** Whether a short struct of scalars stays on one line, as such a list does. */
  inlineStructs: boolean;
  /** The deepest nesting that may be written. */
  depth: number;
}

/** The layout of a new file. */
export const PRETTY: Layout = {
  unit: "  ",
  newline: "\n",
  colon: ": ",
  comma: ", ",
  inlineStructs: false,
  depth: limits.depth,
};

const LINE_WIDTH = 72;

/** A key as JSON. A hash gives its label, or hex. */
export function keyJson(key: Key): string {
  return JSON.stringify(keyText(key));
}

/** A scalar as plain JSON, in which what JSON has no type for is text. */
export function scalarJson(node: Param): string {
  const isWord = /^(bool|null|int|[iuf]\d+)$/.test(node.type);
  return isWord ? String(node) : JSON.stringify(String(node));
}

/** Refuses to write what the reader would refuse to read. */
export function checkDepth(
  depth: number,
  context: EncodeContext,
  limit: number = limits.depth,
): void {
  if (depth <= limit) return;
  throw context.error(
    `Cannot write the tree as JSON: it nests past the limit of ${limits.depth} levels`,
  );
}

/** A tree as new text, whose first line is already indented by `indent`. */
export function print(
  node: Param,
  layout: Layout,
  indent: string,
  depth: number,
  context: EncodeContext,
): string {
  if (!isContainer(node)) return scalarJson(node);
  checkDepth(depth, context, layout.depth);
  const parts = node.entries().map(([key, child]) =>
    (node.type === "list" ? "" : keyJson(key) + layout.colon) +
    print(child, layout, indent + layout.unit, depth + 1, context)
  );
  const [open, close] = node.type === "list" ? "[]" : "{}";
  // A short list of scalars stays on one line.
  const isShort = (node.type === "list" || layout.inlineStructs) &&
    parts.length < LINE_WIDTH &&
    ![...node].some(isContainer) &&
    parts.join(layout.comma).length <= LINE_WIDTH;
  if (!layout.unit || parts.length === 0 || isShort) {
    return open + parts.join(layout.comma) + close;
  }
  const inner = layout.newline + indent + layout.unit;
  return open + inner + parts.join("," + inner) + layout.newline + indent +
    close;
}
