import { isContainer, Origin, type Param } from "../../tree/mod.ts";
import { newlineOf } from "../decode.ts";
import { rewriteBrackets } from "./brackets.ts";
import { rewriteLines } from "./lines.ts";
import { hasLines, type Rewriting } from "./members.ts";
import { textOriginOf } from "./origin.ts";
import type { PrintContext, TextPrinter } from "./printer.ts";

const ROOT: PrintContext = { indent: "", depth: 1, isInline: false };

function rewriteValue(
  run: Rewriting,
  node: Param,
  place: PrintContext,
): string {
  const { origin, printer } = run;
  const at = origin.positionOf(node);
  if (at < 0) return printer.value(node, place);
  const { key, start, valueStart = start, end, inside, isWhole } = origin.range(
    at,
  );
  if (isContainer(node) && !inside && !isWhole) {
    return printer.value(node, place);
  }
  // A tag holds its own key, which only `revise` can change in kept text.
  const holdsKey = valueStart === start && (key !== undefined || !printer.key);
  if (holdsKey && !printer.revise) {
    const newKey = node.parent?.type === "struct" ? place.key : undefined;
    if (newKey !== key) return printer.value(node, place);
  }
  const kept = (): string => {
    if (Origin.isEdited(node)) {
      if (inside) return rewriteBrackets(run, node, place);
      if (!node.equals(origin.node(at))) return printer.value(node, place);
    }
    return origin.text.slice(valueStart, end);
  };
  return printer.revise ? printer.revise(node, place, kept) : kept();
}

/**
 * Writes a tree over the text that it was read from, so that only what was
 * edited is printed anew. A removed member takes its comments with it, and a
 * moved one carries them.
 *
 * Pass the `context` that `encode` was given. If the tree was not read from its
 * `originalText`, the printer's `value` is asked for the whole tree.
 */
export function rewriteText(
  root: Param,
  context: { readonly originalText: string | undefined },
  printer: TextPrinter,
): string {
  const origin = textOriginOf(root, context);
  if (!origin) return printer.value(root, ROOT);
  const run: Rewriting = {
    origin,
    printer,
    newline: printer.newline ?? newlineOf(origin.text),
    value: (node, place) => rewriteValue(run, node, place),
  };
  const { start, end, bodyEnd } = origin.range(0);
  const isEmptied = bodyEnd !== undefined && root.length === 0;
  if (hasLines(run, 0) && !isEmptied) {
    return origin.positionOf(root) === 0
      ? rewriteLines(run, root, ROOT)
      : printer.value(root, ROOT);
  }
  return origin.text.slice(0, start) +
    run.value(root, { ...ROOT, replacedAt: 0 }) +
    origin.text.slice(bodyEnd ?? end);
}
