import {
  isContainer,
  Origin,
  type Param,
  type PrintPlace,
  type TextPrinter,
} from "../../lib/plugin/mod.ts";
import { CLOSE, END, INSIDE, START, type XmlDocument } from "./document.ts";
import { attributesOf } from "./elements.ts";
import type { Label, Printer } from "./print.ts";

const ASIDE = /<!--[^]*?-->|<\?[^]*?\?>|<!\[CDATA\[[^]*?\]\]>/g;

/** A tag with the first of some attributes that it has replaced. */
function replaced(
  tag: string,
  names: string[],
  attribute: string,
): string | undefined {
  const old = attributesOf(tag).filter(([, name]) => names.includes(name));
  if (old.length === 0) return undefined;
  return old.reduceRight(
    (tag, { index, 0: { length } }, at) =>
      tag.slice(0, index) + (at === 0 ? attribute : "") +
      tag.slice(index + length),
    tag,
  );
}

function labelOf(node: Param, { key }: PrintPlace): Label {
  if (key === undefined) return undefined;
  return node.parent!.type === "list" ? { index: key as number } : { key };
}

/** A new value, with the comments and the padding that the old one had. */
function padded(node: Param, value: string, old: string): string {
  const comments = old.match(ASIDE)?.filter((text) => text.startsWith("<!--"));
  if (node.type === "str" || comments?.length || old.trim() === "") {
    return value + (comments?.join("") ?? "");
  }
  return old.slice(0, old.length - old.trimStart().length) + value +
    old.slice(old.trimEnd().length);
}

/** Prints new elements for the rewriter, and keeps the tags of old ones true. */
export function tagPrinter(document: XmlDocument, out: Printer): TextPrinter {
  /** An opening tag with the place and the size that its node has come to have. */
  function updated(open: string, node: Param, place: PrintPlace): string {
    const at = document.positionOf(node), label = labelOf(node, place);
    const { key, oldKey } = place;
    // An index that was not its position is the author's word, and stays.
    const isRight = !label ? at === 0 : key === oldKey ||
      ("index" in label && oldKey !== undefined &&
        document.statedIndex(at) !== `${oldKey}`);
    if (!isRight) {
      const attribute = out.attribute(label, node);
      open = replaced(open, ["hash", "index"], attribute) ??
        (label && "key" in label
          ? open.replace(/^<\w+/, (tag) => tag + attribute)
          : open);
    }
    const isResized = node.type === "list" && Origin.isReshaped(node) &&
      node.length !== document.children(at).length;
    return isResized && replaced(open, ["size"], ` size="${node.length}"`) ||
      open;
  }

  return {
    comment: ASIDE,
    indent: out.style.unit,
    newline: out.style.newline,
    value(node, place) {
      const at = document.positionOf(node);
      if (at >= 0) {
        return document.slice(at, START, INSIDE) +
          padded(node, out.content(node), document.slice(at, INSIDE, CLOSE)) +
          document.slice(at, CLOSE, END);
      }
      out.element(node, labelOf(node, place), place.indent, place.depth);
      return out.finish();
    },
    revise(node, place, kept) {
      if (isContainer(node) && Origin.isEdited(node)) {
        out.checkDepth(node, place.depth);
      }
      const at = document.positionOf(node);
      const old = document.slice(at, START, INSIDE);
      const open = updated(old, node, place), text = kept();
      if (document.slice(at, CLOSE, END) === "" && text !== old) {
        return `${open.slice(0, -2).trimEnd()}>${text.slice(old.length)}</${
          /\w+/.exec(open)
        }>`;
      }
      return open === old ? text : open + text.slice(old.length);
    },
  };
}
