// Spells new and changed values in the style of the text around them.
import {
  type EncodeContext,
  isContainer,
  type Key,
  keyText,
  limits,
  type Param,
  type PrintPlace,
  type TextPrinter,
} from "../../lib/plugin/mod.ts";
import { resolvedMembers, type YamlDocument } from "./document.ts";
import type { Syntax } from "./parse.ts";
import {
  isPrintable,
  needsNoQuotes,
  readPlain,
  spell,
  spellText,
  yamlType,
} from "./scalars.ts";

const LINE_WIDTH = 72;
/** The longest key that may stand without a `?`. */
const KEY_LENGTH = 1000;

/** A value's text: what goes on its key's line, and the lines below that. */
type Printed = [first: string, below: string];

const spaced = (...parts: (string | undefined)[]) =>
  parts.filter(Boolean).map((part) => " " + part).join("");

export class YamlPrinter implements TextPrinter {
  readonly comment = /#[^\r\n]*/;
  readonly separator = ", ";
  readonly renames = true;
  readonly indent: string;
  /** Whether lists stand in the column of their key. */
  readonly #isFlush: boolean;

  constructor(
    readonly document: YamlDocument | undefined,
    readonly context: EncodeContext,
    readonly usesBlockScalars: boolean,
  ) {
    const sample = document?.text.slice(0, 8192) ?? "";
    this.indent = /^\w.*:\r?\n( {2,8})[^\s#]/m.exec(sample)?.[1] ?? "  ";
    this.#isFlush = /^( *)\w.*:\r?\n\1- /m.test(sample);
  }

  /** Leaves out what a merge key still brings, and puts that key back. */
  members(node: Param): [Key, Param][] | undefined {
    const document = this.document!, at = document.positionOf(node);
    const syntax = document.syntax(at);
    if (!syntax.members?.some((one) => one.isMerge)) return undefined;
    const brought = new Set(resolvedMembers(syntax));
    const entries = node.entries().filter(([key, child]) => {
      const own = document.syntaxOf(child);
      return !own || own.parent === syntax || own.key !== key ||
        !brought.has(own) || !document.follows(child);
    });
    for (const merge of document.children(at)) {
      const { isMerge, head } = document.syntax(merge);
      if (!isMerge) continue;
      const before = entries.findLastIndex(([, child]) => {
        const own = document.syntaxOf(child);
        return own?.parent === syntax && own.head < head;
      });
      entries.splice(before + 1, 0, ["<<", document.node(merge)]);
    }
    return entries;
  }

  revise(node: Param, place: PrintPlace, kept: () => string): string {
    const isInPlace = place.over === this.document!.positionOf(node);
    return isInPlace ? kept() : this.value(node, place);
  }

  key(node: Param, { key, over, indent }: PrintPlace): string {
    const { document } = this, parent = document!.syntaxOf(node.parent!)!;
    const old = over === undefined ? undefined : document!.syntax(over);
    if (old && (old.key === undefined || old.key === key)) {
      return document!.text.slice(old.head, old.headEnd);
    }
    const inFlow = parent.style !== "block";
    if (parent.kind === "struct") return this.#key(key!, node, indent, inFlow);
    return this.#isDocument(node) ? "---" : inFlow ? "" : "-";
  }

  value(node: Param, { over, indent, depth }: PrintPlace): string {
    const { document } = this;
    const old = over === undefined ? undefined : document!.syntax(over);
    const parent = document?.syntaxOf(node.parent ?? undefined);
    const inFlow = parent !== undefined && parent.style !== "block";
    const isTop = !node.parent || depth === 1 || this.#isDocument(node);
    const inList = !isTop && node.parent!.type === "list";
    const [first, below] = this.#print(
      node,
      isTop ? undefined : indent,
      depth,
      inFlow,
      old,
    );
    const props = this.#props(node, old);
    if (!old) {
      const text = this.#join(props, first, below, inList);
      if (depth === 1) return text.replace(/^[ \n]/, "") + "\n";
      return inFlow && inList ? text.slice(1) : text;
    }
    const { text } = document!, doubt = document!.doubt(old);
    if (doubt) {
      const place = { path: node.path, ...document!.locate(over!) };
      this.context.warn(`The old value ${doubt}`, place);
    }
    const gap = text.slice(old.headEnd, old.start);
    const isBlock = old.style === "block";
    const comment = !isBlock
      ? document!.trail(old)
      : /^[^\r\n]*?([ \t]+#[^\r\n]*)/.exec(
        old.members ? gap : text.slice(old.start, old.end),
      )?.[1] ?? "";
    const keepsGap = !below && !(isBlock && old.members) &&
      old.start < old.end &&
      props === spaced(old.anchor && "&" + old.anchor, old.tag);
    let result = keepsGap
      ? gap + first + comment
      : this.#join(props, first, below, inList, comment);
    if (old.lacksColon) result = (inFlow ? ":" : `\n${indent}:`) + result;
    const isBare = isTop
      ? !text.endsWith("---", old.headEnd)
      : inFlow && inList;
    if (isBare && !keepsGap) result = result.replace(/^[ \n]/, "");
    if (isBare && isTop && /[^\r\n]/.test(text[old.headEnd - 1] ?? "")) {
      result = "\n" + result;
    }
    const endsLine = isBlock && /[\r\n]/.test(text[old.end - 1]);
    return endsLine ? result + "\n" : result;
  }

  #isDocument({ parent }: Param): boolean {
    return this.document?.parsed.isStream === true && !!parent &&
      this.document.positionOf(parent) === 0;
  }

  /** The anchor of the place, and the tag of the node or else of the place. */
  #props(node: Param, old?: Syntax): string {
    const own = this.document?.syntaxOf(node);
    const { tag, types } =
      [own?.target, own, old?.target, old].find((one) => one?.tag) ?? {};
    const fits = !types || types.includes(yamlType(node));
    return spaced(old?.anchor && "&" + old.anchor, fits ? tag : undefined);
  }

  /** All that follows a `-` or a key's colon. */
  #join(
    props: string,
    first: string,
    below: string,
    inList: boolean,
    comment = "",
  ): string {
    const line = props + spaced(first) + comment;
    return inList && !line ? " " + below.trimStart() : line + below;
  }

  /** A key with its colon. A number or date is unquoted, as it or its neighbours were. */
  #key(key: Key, node: Param, indent: string, inFlow: boolean): string {
    const name = keyText(key), [type] = readPlain(name, "1.2");
    const own = this.document?.syntaxOf(node);
    const beside = this.document?.syntaxOf(node.parent!)?.members ?? [];
    const isLike = (one?: Syntax) =>
      one?.keySyntax?.style === "plain" && !one.keySyntax.tag &&
      readPlain(one.key!, "1.2")[0] === type;
    const isTyped = type !== "str" && needsNoQuotes(name, inFlow) &&
      (own?.key === name ? isLike(own) : beside.some(isLike) &&
        String(readPlain(name, "1.1")) === String(readPlain(name, "1.2")));
    const text = isTyped ? name : spellText(name, inFlow);
    if (text.length <= KEY_LENGTH) return text + ":";
    return `? ${text}${inFlow ? " " : "\n" + indent}:`;
  }

  /** The members of an edited alias that differ, if a merge key can bring the rest. */
  #overrides(node: Param, old?: Syntax): [Key, Param][] | undefined {
    const { document } = this;
    if (old?.target?.kind !== "struct" || document!.syntaxOf(node) !== old) {
      return;
    }
    const keys = new Set(node.keys());
    if (!resolvedMembers(old.target).every(({ key }) => keys.has(key!))) return;
    const brought = new Set(resolvedMembers(old.target));
    return node.entries().filter(([key, child]) => {
      const own = document!.syntaxOf(child)!;
      return !brought.has(own) || own.key !== key || !document!.follows(child);
    });
  }

  #scalar(node: Param, indent: string, inFlow: boolean, old?: Syntax): Printed {
    const model = old ?? this.document?.syntaxOf(node);
    const mark = model?.event ? this.document!.text[model.start] : "";
    const quote = model?.style === "quoted" ? mark : "";
    const wasBlock = model?.kind === "scalar" && model.style === "block";
    const text = String(node);
    const isBlock = node.type === "str" && this.usesBlockScalars && !inFlow &&
      !quote && (wasBlock || text.includes("\n")) && isPrintable(text) &&
      /^\S/.test(text) && !/\n\s*\n$|\n[ \t]+$/.test(text);
    if (!isBlock) return [spell(node, inFlow, quote), ""];
    const isFolded = wasBlock && mark === ">" && !/\n[ \t]/.test(text);
    const body = text.replace(/\n$/, "");
    const inner = wasBlock && old && old.event!.indent > indent.length
      ? " ".repeat(old.event!.indent)
      : indent + this.indent;
    const lines = (isFolded ? body.replace(/\n+/g, "$&\n") : body).split("\n");
    return [
      (isFolded ? ">" : "|") + (body === text ? "-" : ""),
      lines.map((line) => "\n" + (line && inner + line)).join(""),
    ];
  }

  /** `indent` is that of the node's key or `-`. A document has none. */
  #print(
    node: Param,
    indent: string | undefined,
    depth: number,
    inFlow: boolean,
    old?: Syntax,
  ): Printed {
    if (!isContainer(node)) {
      return this.#scalar(node, indent ?? "", inFlow, old);
    }
    if (depth > limits.depth) {
      throw this.context.error(
        `Cannot write the tree as YAML: it nests past the limit of ${limits.depth} levels`,
      );
    }
    const isList = node.type === "list", overrides = this.#overrides(node, old);
    const entries = overrides ?? node.entries();
    const merge = overrides ? [`<<: *${old!.target!.anchor}`] : [];
    const model = old ?? this.document?.syntaxOf(node);
    const hasStyle = (model?.members?.length ?? 0) > 0;
    const isShort = () =>
      isList && indent !== undefined && entries.length < LINE_WIDTH &&
      entries.every(([, child]) => !isContainer(child)) &&
      entries.map(([, child]) => spell(child, true)).join(", ").length <=
        LINE_WIDTH;
    if (
      inFlow || node.length === 0 ||
      (hasStyle ? model!.style !== "block" : isShort())
    ) {
      const parts = entries.map(([key, child]) =>
        ((isList ? "" : this.#key(key, child, "", true)) + this.#props(child) +
          " " + this.#print(child, "", depth + 1, true)[0]).trimStart()
      );
      const inner = [...merge, ...parts].join(", ");
      return [isList ? `[${inner}]` : `{${inner}}`, ""];
    }
    const step = node.parent?.type === "list"
      ? "  "
      : isList && this.#isFlush
      ? ""
      : this.indent;
    const inner = indent === undefined ? "" : indent + step;
    const lines = entries.map(([key, child]) =>
      (isList ? "-" : this.#key(key, child, inner, false)) +
      this.#join(
        this.#props(child),
        ...this.#print(child, inner, depth + 1, false),
        isList,
      )
    );
    return [
      "",
      [...merge, ...lines].map((line) => `\n${inner}${line}`).join(""),
    ];
  }
}
