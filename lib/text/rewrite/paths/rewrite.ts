import { isReshapedWithin, textOriginOf } from "../origin.ts";
import {
  isContainer,
  type Key,
  keyText,
  MAX_DEPTH,
  Origin,
  type Param,
} from "../../../tree/mod.ts";
import { newlineOf } from "../../decode.ts";
import type { TextPrinter } from "../printer.ts";
import { rewriteText } from "../rewrite.ts";
import { type Entry, Layout } from "./layout.ts";
import { namesIn, pathKey, PathText, type Slot } from "./origin.ts";
import type { PathPrinter, TextOutput } from "./printer.ts";

/** The text of a value as it was read. A section has none. */
function spellingOf(slot: Slot | undefined): string {
  if (slot?.form !== "value") return "";
  const { start, valueStart = start, end } = slot.written!;
  return slot.origin.text.slice(valueStart, end);
}

/** Refuses what no path can name. */
function checkPaths(node: Param, context: TextOutput, depth = 1): void {
  if (!isContainer(node)) return;
  if (depth > MAX_DEPTH) {
    throw context.error(
      `Cannot write the tree: it nests past the limit of ${MAX_DEPTH} levels`,
    );
  }
  const seen = new Set<string>();
  for (const [key, child] of node.entries()) {
    if (node.type === "struct" && seen.size === seen.add(keyText(key)).size) {
      throw context.error(
        `Cannot write ${child.path}: this format allows each key only once`,
      );
    }
    checkPaths(child, context, depth + 1);
  }
}

function editedScalars(node: Param): Param[] {
  if (!Origin.isEdited(node)) return [];
  return isContainer(node) ? [...node].flatMap(editedScalars) : [node];
}

/** The text with each changed scalar printed over the old one. */
function withScalars(
  root: Param,
  origin: PathText,
  print: (node: Param) => string,
): string {
  const edits = editedScalars(root)
    .filter((node) => !node.equals(origin.node(origin.positionOf(node))))
    .map((node) => ({ node, ...origin.range(origin.positionOf(node)) }))
    .sort((a, b) => a.start - b.start);
  let text = "", from = 0;
  for (const { node, start, valueStart = start, end } of edits) {
    text += origin.text.slice(from, valueStart) + print(node);
    from = end;
  }
  return text + origin.text.slice(from);
}

/**
 * Writes a struct in a format whose keys may be paths. If `treeFromPaths` made it
 * from the original text, only what was edited is printed anew.
 */
export function rewritePaths(
  root: Param,
  context: TextOutput,
  printer: PathPrinter,
): string {
  if (root.type !== "struct") {
    throw context.error(
      `Cannot write the tree: this format's root is a struct, not a single ${root.type}`,
    );
  }
  const found = textOriginOf(root, context);
  const origin = found instanceof PathText && found.positionOf(root) === 0
    ? found
    : undefined;
  const setsOnlyScalars = origin && !isReshapedWithin(root);
  if (!setsOnlyScalars) checkPaths(root, context);
  const layout = new Layout(root, origin, printer);
  const newline = newlineOf(origin?.text ?? "");
  const entries = new Map<Param, Entry>();

  function keyOf({ path, isSection }: Entry): string {
    return isSection
      ? printer.header!(namesIn(path), typeof path.at(-1) === "number")
      : printer.key(namesIn(path));
  }

  function inBrackets(node: Param): string {
    const own = !Origin.isEdited(node) && spellingOf(layout.slotOf(node));
    if (own) return own;
    const members = node.type === "struct"
      ? node.entries().map(([key, child]) =>
        printer.key([keyText(key)]) + inBrackets(child)
      )
      : node.type === "list"
      ? [...node].map(inBrackets)
      : [];
    const sample = spellingOf(layout.modelOf(node));
    return printer.value(node, { sample, members, context });
  }

  /** New lines, each with a line end before it, and a blank line above a section. */
  function lines(members: Entry[]): string {
    return members.map((entry) =>
      entry.isSection
        ? `\n\n${keyOf(entry)}${lines(layout.valuesIn(entry.node))}`
        : `\n${keyOf(entry)}${inBrackets(entry.node)}`
    ).join("");
  }

  const isSection = (node: Param) => entries.get(node)?.isSection === true;
  const print = (node: Param) =>
    (isSection(node) ? lines(layout.valuesIn(node)) : inBrackets(node))
      .replace(/\r?\n/g, newline);
  const textPrinter: TextPrinter = {
    comment: printer.comment,
    separator: printer.separator,
    renames: true,
    isSection,
    copiesLines: (node) => layout.slotOf(node)?.isInline === false,
    revise(node, _, kept) {
      const slot = layout.slotOf(node);
      const staysEmpty = slot?.children?.length === 0 && node.length === 0;
      return staysEmpty ? spellingOf(slot) : kept();
    },
    members(node) {
      if (node.type === "list") return undefined;
      const members = node === root
        ? layout.topLevel()
        : layout.valuesIn(node, !isSection(node));
      return members.map((entry): [Key, Param] => {
        entries.set(entry.node, entry);
        return [pathKey(entry.path, entry.isSection), entry.node];
      });
    },
    key(node, { oldKey }) {
      const entry = entries.get(node);
      if (!entry) return "";
      return (entry.isSection && oldKey === undefined ? "\n" : "") +
        keyOf(entry);
    },
    value: print,
  };
  if (setsOnlyScalars) return withScalars(root, origin, print);
  if (origin) return rewriteText(root, context, textPrinter);
  return `${lines(layout.topLevel())}\n`.replace(/\r\n/g, "\n").trimStart();
}
