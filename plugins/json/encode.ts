import {
  type EncodeContext,
  Origin,
  pairKeys,
  type Param,
} from "../../lib/plugin/mod.ts";
import { JsonDocument } from "./document.ts";
import {
  checkDepth,
  isContainer,
  keyJson,
  type Layout,
  PRETTY,
  print,
  scalarJson,
} from "./print.ts";
import { cut, type Slot } from "./slots.ts";

/** Writes JSON. Of a tree read from JSON, only what was edited is written anew. */
export function encode(
  root: Param,
  context: EncodeContext,
  style: Partial<Layout> = {},
): string {
  const document = Origin.of(root);
  if (!(document instanceof JsonDocument) || document.positionOf(root) !== 0) {
    return print(
      root,
      { ...PRETTY, newline: context.newline },
      "",
      1,
      context,
    ) + context.newline;
  }
  const { text } = document;
  return text.slice(0, document.start(0)) +
    new Rewriter(document, context, style).node(root, "", 1, true) +
    text.slice(document.end(0));
}

/** The indent of the last line of some text, if the text has a line end. */
function indentIn(text: string): string | undefined {
  const start = Math.max(text.lastIndexOf("\n"), text.lastIndexOf("\r")) + 1;
  return start > 0 ? /^[ \t]*/.exec(text.slice(start))![0] : undefined;
}

/** Whether text ends in a line comment, which would swallow what follows. */
function endsInComment(text: string): boolean {
  return /\/\/[^\r\n]*$/.test(
    text.replace(/(\/\/[^\r\n]*)|\/\*[^]*?\*\//g, "$1"),
  );
}

class Rewriter {
  readonly #layout: Layout;

  constructor(
    readonly document: JsonDocument,
    readonly context: EncodeContext,
    style: Partial<Layout>,
  ) {
    const start = document.start(0);
    const sample = document.text.slice(
      start,
      Math.min(start + 4096, document.end(0)),
    );
    const isEmpty = document.children(0).length === 0;
    const isTight = /":\S/.test(sample) && !/": /.test(sample);
    this.#layout = {
      ...PRETTY,
      ...style,
      unit: /[\r\n]([ \t]+)\S/.exec(sample)?.[1] ??
        (isEmpty ? PRETTY.unit : ""),
      newline: context.newline,
      colon: isTight ? ":" : ": ",
      comma: isTight ? "," : ", ",
    };
  }

  /** `spread` says whether new containers here may take several lines. */
  node(node: Param, indent: string, depth: number, spread: boolean): string {
    const { document } = this;
    const at = document.positionOf(node);
    if (at < 0) {
      const layout = spread ? this.#layout : { ...this.#layout, unit: "" };
      return print(node, layout, indent, depth, this.context);
    }
    const source = () =>
      document.text.slice(document.start(at), document.end(at));
    if (!Origin.isEdited(node)) return source();
    if (!isContainer(node)) {
      return Object.is(node.value, document.value(at))
        ? source()
        : scalarJson(node);
    }
    checkDepth(depth, this.context, this.#layout.depth);
    return Origin.isReshaped(node)
      ? this.#reshaped(node, at, indent, depth, spread)
      : this.#sameMembers(node, at, indent, depth);
  }

  #sameMembers(node: Param, at: number, indent: string, depth: number): string {
    const { document } = this;
    const parts: string[] = [];
    let from = document.start(at);
    let spread = false;
    for (const child of node) {
      if (!Origin.isEdited(child)) continue;
      const position = document.positionOf(child);
      const before = document.text.slice(from, document.start(position));
      const own = indentIn(before);
      spread ||= own !== undefined;
      parts.push(
        before,
        this.node(child, indent = own ?? indent, depth + 1, spread),
      );
      from = document.end(position);
    }
    return parts.join("") + document.text.slice(from, document.end(at));
  }

  /** For each member, the slot it was read in, or else the one it took over. */
  #match(node: Param, slots: Slot[]): (Slot | undefined)[] {
    const keys = node.type === "struct" ? node.keys() : undefined;
    const free = new Map(slots.map((slot) => [slot.at, slot]));
    const take = (slot?: Slot) =>
      slot && free.delete(slot.at) ? slot : undefined;
    const own = [...node].map((child, i) => {
      const slot = free.get(this.document.positionOf(child));
      return !keys || keys[i] === slot?.key ? take(slot) : undefined;
    });
    const pairs = keys && pairKeys(keys, slots.map((slot) => slot.key));
    const sameLength = own.length === slots.length;
    return own.map((slot, i) =>
      slot ?? take(slots[pairs?.[i] ?? (sameLength ? i : -1)])
    );
  }

  #reshaped(
    node: Param,
    at: number,
    indent: string,
    depth: number,
    spread: boolean,
  ): string {
    const { head, slots, foot, lastComma } = cut(this.document, at);
    const { newline, unit, colon, comma } = this.#layout;
    const [open, close] = node.type === "list" ? "[]" : "{}";
    const isBare = (head + foot).trim() === "";
    if (isBare && node.length === 0) return open + close;
    if (isBare && slots.length === 0) {
      const layout = spread ? this.#layout : { ...this.#layout, unit: "" };
      return print(node, layout, indent, depth, this.context);
    }
    // The white space that a member gets from its position, not from its past.
    const spaceAt = (i: number): string => {
      const lead = slots[i === 0 ? 0 : Math.min(i, slots.length - 1)]?.lead;
      const own = lead === undefined ? indent + unit : indentIn(lead);
      if (own !== undefined) return newline + own;
      return i > 0 && slots.length === 1
        ? comma.slice(1)
        : /^\s*/.exec(lead)![0];
    };
    const matched = this.#match(node, slots);
    const parts = [open, head];
    const append = (lead: string): void => {
      const swallowed = endsInComment(parts.at(-1)!) && !/^[\r\n]/.test(lead);
      parts.push(swallowed ? newline + indent + lead : lead);
    };
    node.entries().forEach(([key, child], i) => {
      const slot = matched[i];
      const keepsLead = slot && (slot === slots[i] ||
        indentIn(slot.lead) !== undefined || slot.lead.trim() !== "");
      const lead = keepsLead ? slot.lead : spaceAt(i);
      const own = indentIn(lead);
      append(lead);
      parts.push(
        slot?.label ?? (node.type === "list" ? "" : keyJson(key) + colon),
        this.node(child, own ?? indent, depth + 1, own !== undefined),
        slot?.tail ?? "",
        lastComma || i < matched.length - 1 ? "," : "",
        slot?.trail ?? "",
      );
    });
    append(foot);
    return parts.join("") + close;
  }
}
