import { Origin, pairKeys, type Param } from "../../lib/plugin/mod.ts";
import { CLOSE, END, INSIDE, START, type XmlDocument } from "./document.ts";
import { attributesOf } from "./elements.ts";
import type { Label, Printer } from "./print.ts";

/** An element as it was read, with the white space and comments that go with it. */
interface Slot {
  at: number;
  index: number;
  /** The lines above the element, and its indent. */
  lead: string;
  /** What follows on the same line, such as a comment. */
  trail: string;
}

const ASIDE = /<!--[^]*?-->|<\?[^]*?\?>|<!\[CDATA\[[^]*?\]\]>|[\r\n]/g;

/** Splits the gap between two tags at its first line end outside a comment. */
function splitGap(gap: string): [string, string] {
  const end = gap.matchAll(ASIDE).find(([text]) => text.length === 1)?.index ??
    0;
  return [gap.slice(0, end), gap.slice(end)];
}

/** The indent of the last line of some text, if the text has a line end. */
function indentIn(text: string): string | undefined {
  const start = Math.max(text.lastIndexOf("\n"), text.lastIndexOf("\r")) + 1;
  return start > 0 ? /^[ \t]*/.exec(text.slice(start))![0] : undefined;
}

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

/** Writes a tree over the text that it was read from. Only edits are written anew. */
export class Rewriter {
  constructor(readonly document: XmlDocument, readonly out: Printer) {}

  /** Writes the whole file. */
  root(root: Param): void {
    const { document, out } = this;
    out.write(document.text.slice(0, document.get(0, START)));
    this.#node(root, undefined, document.positionOf(root) === 0, "", 1);
    out.write(document.text.slice(document.get(0, END)));
  }

  /** `isAtHome` says that the node's own tag still gives its place rightly. */
  #node(
    node: Param,
    label: Label,
    isAtHome: boolean,
    indent: string,
    depth: number,
  ): void {
    const { document, out } = this;
    const at = document.positionOf(node);
    if (at < 0) return out.element(node, label, indent, depth);
    let open = document.slice(at, START, INSIDE);
    if (!isAtHome) {
      const attribute = out.attribute(label, node);
      open = replaced(open, ["hash", "index"], attribute) ??
        (label && "key" in label
          ? open.replace(/^<\w+/, (tag) => tag + attribute)
          : open);
    }
    const isScalar = node.type !== "list" && node.type !== "struct";
    if (
      !Origin.isEdited(node) || (isScalar && node.equals(document.node(at)))
    ) {
      return out.write(open + document.slice(at, INSIDE, END));
    }
    let close = document.slice(at, CLOSE, END);
    if (close === "") {
      if (!isScalar && node.length === 0) return out.write(open);
      close = `</${/\w+/.exec(open)}>`;
      open = open.slice(0, -2).trimEnd() + ">";
    }
    if (isScalar) return out.write(open + this.#content(node, at) + close);
    out.checkDepth(node, depth);
    if (Origin.isReshaped(node)) {
      const isResized = node.type === "list" &&
        node.length !== document.children(at).length;
      out.write(
        isResized && replaced(open, ["size"], ` size="${node.length}"`) || open,
      );
      this.#reshaped(node, at, indent, depth);
    } else {
      out.write(open);
      this.#sameMembers(node, at, indent, depth);
    }
    out.write(close);
  }

  /** A new value, with the comments and the padding that the old one had. */
  #content(node: Param, at: number): string {
    const old = this.document.slice(at, INSIDE, CLOSE);
    const value = this.out.content(node);
    const comments = old.match(ASIDE)?.filter((text) =>
      text.startsWith("<!--")
    );
    if (node.type === "str" || comments?.length || old.trim() === "") {
      return value + (comments?.join("") ?? "");
    }
    return old.slice(0, old.length - old.trimStart().length) + value +
      old.slice(old.trimEnd().length);
  }

  #sameMembers(node: Param, at: number, indent: string, depth: number): void {
    const { document, out } = this;
    let from = document.get(at, INSIDE);
    for (const child of node) {
      if (!Origin.isEdited(child)) continue;
      const position = document.positionOf(child);
      const before = document.text.slice(from, document.get(position, START));
      out.write(before);
      indent = indentIn(before.slice(-1024)) ?? indent;
      this.#node(child, undefined, true, indent, depth + 1);
      from = document.get(position, END);
    }
    out.write(document.text.slice(from, document.get(at, CLOSE)));
  }

  /** Cuts a container's content into what follows its tag, its members, and the rest. */
  #cut(at: number): { head: string; slots: Slot[]; foot: string } {
    const { document } = this;
    const slots: Slot[] = [];
    let [head, from] = ["", document.get(at, INSIDE)];
    const share = (to: number): string => {
      const [trail, rest] = splitGap(document.text.slice(from, to));
      if (slots.length > 0) slots.at(-1)!.trail = trail;
      else head = trail;
      return rest;
    };
    document.children(at).forEach((child, index) => {
      const lead = share(document.get(child, START));
      slots.push({ at: child, index, lead, trail: "" });
      from = document.get(child, END);
    });
    const foot = share(document.get(at, CLOSE));
    return { head, slots, foot };
  }

  /** For each member, the slot that it was read in, or else the one that it took over. */
  #match(node: Param, slots: Slot[]): (Slot | undefined)[] {
    const { document } = this;
    const free = new Map(slots.map((slot) => [slot.at, slot]));
    const take = (slot?: Slot) =>
      slot && free.delete(slot.at) ? slot : undefined;
    const own = [...node].map((child) =>
      take(free.get(document.positionOf(child)))
    );
    const pairs = node.type === "struct"
      ? pairKeys(node.keys(), slots.map((slot) => document.key(slot.at)!))
      : own.map((_, at) => own.length === slots.length ? at : -1);
    return own.map((slot, at) => slot ?? take(slots[pairs[at]]));
  }

  #reshaped(node: Param, at: number, indent: string, depth: number): void {
    const { document, out } = this;
    const { newline, unit } = out.style;
    const { head, slots, foot } = this.#cut(at);
    const matched = this.#match(node, slots);
    const usual = slots.length > 0
      ? indentIn(slots.at(-1)!.lead)
      : indent + unit;
    out.write(head);
    node.entries().forEach(([key, child], index) => {
      const slot = matched[index];
      const lead = slot?.lead ?? (usual === undefined ? "" : newline + usual);
      const isOwn = slot?.at === document.positionOf(child);
      const [label, isAtHome]: [Label, boolean] = node.type === "struct"
        ? [{ key }, isOwn && document.key(slot!.at) === key]
        // An index that was not its position is the author's word, and stays.
        : [
          { index },
          isOwn && (slot!.index === index ||
            document.statedIndex(slot!.at) !== `${slot!.index}`),
        ];
      out.write(lead);
      this.#node(child, label, isAtHome, indentIn(lead) ?? indent, depth + 1);
      out.write(slot?.trail ?? "");
    });
    const needsLine = slots.length === 0 && node.length > 0 &&
      indentIn(foot) === undefined;
    out.write(needsLine ? foot + newline + indent : foot);
  }
}
