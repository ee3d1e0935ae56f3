import {
  isContainer,
  Origin,
  type Param,
  type PrintContext,
  type TextPrinter,
} from "../../lib/plugin/mod.ts";
import { CLOSE, END, INSIDE, START, type XmlDocument } from "./document.ts";
import { ASIDE, attributesOf } from "./elements.ts";
import type { Label, Printer } from "./print.ts";

const PIECE = new RegExp(`${ASIDE.source}|[^<]+`, "g");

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

function labelOf(node: Param, { key }: PrintContext): Label {
  if (key === undefined) return undefined;
  return node.parent!.type === "list" ? { index: key as number } : { key };
}

/** A new value where the old one began, among its comments and its padding. */
function padded(node: Param, value: string, old: string): string {
  const pieces: string[] = old.match(PIECE) ?? [];
  const isNote = (piece: string) => /^<(!--|\?)/.test(piece);
  const isValue = (piece: string) => !isNote(piece) && piece.trim() !== "";
  const [first, last] = [
    pieces.findIndex(isValue),
    pieces.findLastIndex(isValue),
  ];
  if (first < 0) return value + pieces.filter(isNote).join("");
  // Around a string, white space may be read as part of it.
  const isPadded = node.type !== "str";
  return pieces.map((piece, at) => {
    if (isNote(piece)) return piece;
    if (!isPadded) return at === first ? value : "";
    if (at < first || at > last) return piece;
    const lead = piece.slice(0, piece.length - piece.trimStart().length);
    return (at === first ? lead + value : "") +
      (at === last ? piece.slice(piece.trimEnd().length) : "");
  }).join("");
}

/** Prints new elements for the rewriter, and updates the tags of old ones. */
export function tagPrinter(document: XmlDocument, out: Printer): TextPrinter {
  /** An opening tag with the place and the size that its node has come to have. */
  function updated(open: string, node: Param, place: PrintContext): string {
    const at = document.positionOf(node), label = labelOf(node, place);
    const { key, oldKey } = place;
    // An index that differed from its position was written on purpose, and is kept.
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
