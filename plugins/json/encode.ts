import {
  type EncodeContext,
  isContainer,
  Origin,
  type Param,
  rewriteText,
} from "../../lib/plugin/mod.ts";
import { COMMENTS, JsonDocument } from "./document.ts";
import { checkDepth, keyJson, type Layout, PRETTY, print } from "./print.ts";

/** The indent and spacing that a text starts with. */
function layoutOf(document: JsonDocument): Partial<Layout> {
  const start = document.start(0);
  const sample = document.text.slice(
    start,
    Math.min(start + 4096, document.end(0)),
  );
  const isTight = /":\S/.test(sample) && !/": /.test(sample);
  return {
    unit: /[\r\n]([ \t]+)\S/.exec(sample)?.[1] ??
      (document.hasMembers(0) ? "" : PRETTY.unit),
    ...isTight && { colon: ":", comma: "," },
  };
}

/** Writes JSON. Of a tree read from JSON, only what was edited is written anew. */
export function encode(
  root: Param,
  context: EncodeContext,
  style: Partial<Layout> = {},
): string {
  const { newline } = context;
  const document = Origin.of(root);
  if (!(document instanceof JsonDocument) || document.positionOf(root) !== 0) {
    return print(root, { ...PRETTY, newline }, "", 1, context) + newline;
  }
  const layout = { ...PRETTY, ...style, ...layoutOf(document), newline };
  const inline = { ...layout, unit: "" };
  return rewriteText(root, { originalText: document.text }, {
    comment: COMMENTS,
    separator: layout.comma,
    indent: layout.unit,
    newline,
    key: (node, { key }) =>
      node.parent!.type === "list" ? "" : keyJson(key!) + layout.colon,
    value: (node, { indent, depth, isInline }) =>
      print(node, isInline ? inline : layout, indent, depth, context),
    revise(node, { depth }, kept) {
      if (isContainer(node) && Origin.isEdited(node)) {
        checkDepth(depth, context, layout.depth);
      }
      return kept();
    },
  });
}
