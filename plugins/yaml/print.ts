// Spells new and changed values in the style of the text around them.
import {
  type EncodeContext,
  isContainer,
  type Key,
  keyText,
  limits,
  lineAndColumn,
  Origin,
  type Param,
  type PrintContext,
  type TextPrinter,
} from "../../lib/plugin/mod.ts";
import { Anchors } from "./anchors.ts";
import { resolvedMembers, sourceOf, tagOf, YamlDocument } from "./document.ts";
import { Imports } from "./imports.ts";
import {
  disagreement,
  isPrintable,
  needsNoQuotes,
  readPlain,
  spell,
  spellText,
  yamlType,
} from "./scalars.ts";
import type { Syntax } from "./syntax.ts";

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
  readonly #anchors: Anchors | undefined;
  readonly imports: Imports | undefined;

  constructor(
    root: Param,
    readonly document: YamlDocument | undefined,
    readonly context: EncodeContext,
    readonly usesBlockScalars: boolean,
  ) {
    this.#anchors = document && new Anchors(document, root);
    const isEdit = document?.positionOf(root) === 0;
    this.imports = isEdit
      ? new Imports(this.#anchors!, usesBlockScalars, context)
      : undefined;
    const sample = document?.text.slice(0, 8192) ?? "";
    this.indent = /^\w.*:\r?\n( {2,8})[^\s#]/m.exec(sample)?.[1] ?? "  ";
    this.#isFlush = /^( *)\w.*:\r?\n\1- /m.test(sample);
  }

  members(node: Param): [Key, Param][] | undefined {
    return this.#anchors!.membersBesideMerge(node);
  }

  copiesLines(node: Param): boolean {
    const from = Origin.of(node), { document } = this;
    if (!(from instanceof YamlDocument) || this.#isDocument(node)) return false;
    const syntax = from.syntaxOf(node)!, { parent } = syntax;
    const { version } = document!.syntaxOf(node.parent!)!;
    // Anchors have a meaning only in their own text.
    const isPortable = (one: Syntax): boolean =>
      !one.anchor && !one.target && !/^!.+!/.test(one.tag ?? "") &&
      (!one.keySyntax || isPortable(one.keySyntax)) &&
      (one.members ?? []).every(isPortable);
    return this.usesBlockScalars && parent?.style === "block" &&
      !(from.parsed.isStream && !parent.parent) &&
      syntax.version === version && isPortable(syntax) &&
      (from === document || !from.isBorrowed(node));
  }

  revise(node: Param, place: PrintContext, kept: () => string): string {
    const isInPlace = place.replacedAt === this.document!.positionOf(node);
    const isSetAlias = Origin.isEdited(node) &&
      this.document!.syntaxOf(node)!.target;
    return isInPlace && !isSetAlias ? kept() : this.value(node, place);
  }

  key(node: Param, { key, replacedAt, indent }: PrintContext): string {
    const { document } = this, parent = document!.syntaxOf(node.parent!)!;
    const old = replacedAt === undefined
      ? undefined
      : document!.syntax(replacedAt);
    if (old && (old.key === undefined || old.key === key)) {
      const text = document!.text.slice(old.head, old.headEnd);
      // Only the first document may go without its marker.
      return !text && key !== 0 && this.#isDocument(node)
        ? "---" + this.context.newline
        : text;
    }
    const inFlow = parent.style !== "block";
    if (parent.kind === "struct") return this.#key(key!, node, indent, inFlow);
    return this.#isDocument(node) ? "---" : inFlow ? "" : "-";
  }

  value(node: Param, { replacedAt, indent, depth }: PrintContext): string {
    const { document } = this;
    const old = replacedAt === undefined
      ? undefined
      : document!.syntax(replacedAt);
    if (old?.target && this.#anchors!.current(old.target)?.equals(node)) {
      return document!.text.slice(
        old.headEnd,
        document!.range(replacedAt!).end,
      );
    }
    const parent = document?.syntaxOf(node.parent ?? undefined);
    const inFlow = parent !== undefined && parent.style !== "block";
    const isTop = !node.parent || depth === 1 || this.#isDocument(node);
    const inList = !isTop && node.parent!.type === "list";
    const lines = old && this.#linesOver(node, old, indent);
    if (lines) return lines;
    if (old) this.#warnOfDropped(node, old, true);
    const [props, first, below] = this.#whole(
      node,
      isTop ? undefined : indent,
      depth,
      inFlow,
      old,
    );
    if (!old) {
      const text = this.#join(props, first, below, inList);
      if (depth === 1) return text.replace(/^[ \n]/, "") + "\n";
      return inFlow && inList ? text.slice(1) : text;
    }
    const { text } = document!, doubt = document!.doubt(old);
    // A spelling on which the versions disagree is an author's own, so nothing was guessed.
    if (doubt && !disagreement(first.trim())) {
      const place = { path: node.path, ...document!.locate(replacedAt!) };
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
    if (isTop && isBlock && old.members && !comment) {
      result = result.replace(/^ /, "\n");
    }
    if (old.lacksColon) {
      const colon = old.key && !old.keySyntax!.target ? ":" : " :";
      result = (inFlow ? colon : `\n${indent}:`) + result;
    }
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

  /** How a node was written: here, or in an edit also in another text. */
  #own(node: Param): Syntax | undefined {
    return this.imports
      ? sourceOf(node)?.syntax
      : this.document?.syntaxOf(node);
  }

  #isDocument({ parent }: Param): boolean {
    return this.document?.parsed.isStream === true && !!parent &&
      this.document.positionOf(parent) === 0;
  }

  /** The lines of a block from another text, if they can replace the block `old` unchanged. */
  #linesOver(node: Param, old: Syntax, indent: string): string | undefined {
    const { from, syntax } = sourceOf(node) ?? {};
    const fits = from && syntax && from !== this.document && !old.anchor &&
      [old, syntax].every((one) =>
        one.members && one.style === "block" && one.keySyntax && !one.lacksColon
      ) && this.copiesLines(node) &&
      lineAndColumn(from.text, syntax.head).column === indent.length + 1 &&
      node.equals(from.read(syntax), { ordered: true });
    if (!fits) return undefined;
    return from.text.slice(
      syntax.headEnd,
      from.range(from.positionOf(node)).bodyEnd,
    );
  }

  /** Warns of the tags and anchors that are lost when plain data replaces a value. */
  #warnOfDropped(node: Param, old: Syntax, isTop = false): void {
    if (sourceOf(node)) return;
    const tag = tagOf(old);
    const isTagKept = isTop &&
      isContainer(node) === !!(old.target ?? old).members;
    const lost = spaced(
      !isTop && old.anchor ? "&" + old.anchor : undefined,
      isTagKept ? undefined : tag,
    );
    if (lost) {
      this.context.warn(
        `${node.path} loses${lost}, as a value is replaced whole. To keep it, set the scalars one by one`,
      );
    }
    if (node.type !== (old.target ?? old).kind) return;
    for (const [i, member] of resolvedMembers(old.target ?? old).entries()) {
      const child = node.type === "list"
        ? i < node.length && node.get(i)
        : node.getAll(member.key!)[0];
      if (child) this.#warnOfDropped(child, member);
    }
  }

  /** A value with its anchor and tag in front. */
  #whole(
    node: Param,
    indent: string | undefined,
    depth: number,
    inFlow: boolean,
    old?: Syntax,
  ): [props: string, ...Printed] {
    const alias = !old?.anchor && this.imports?.alias(node);
    if (alias) return ["", alias, ""];
    this.imports?.noteValue(node);
    const props = this.#props(node, old);
    return [props, ...this.#print(node, indent, depth, inFlow, old)];
  }

  /** The old value's anchor, and the node's own tag or else the old value's. */
  #props(node: Param, old?: Syntax): string {
    const { from, syntax: own } = sourceOf(node) ?? {};
    // A node from another text never takes the old value's tag.
    const place = from && from !== this.document ? undefined : old;
    const { tag, types, kind } =
      [own?.target, own, place?.target, place].find((one) => one?.tag) ?? {};
    const fits = types?.includes(yamlType(node)) ??
      (isContainer(node)
        ? kind === node.type
        : kind !== "list" && kind !== "struct");
    const anchor = old?.anchor ?? this.imports?.anchor(node);
    return spaced(anchor && "&" + anchor, fits ? tag : undefined);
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

  /**
   * A key with its colon. It is unquoted if it was, or is a number or date as
   * its neighbours are.
   */
  #key(key: Key, node: Param, indent: string, inFlow: boolean): string {
    const name = keyText(key), [type] = readPlain(name, "1.2");
    const own = this.#own(node);
    const beside = this.document?.syntaxOf(node.parent!)?.members ?? [];
    const isLike = (one?: Syntax) =>
      one?.keySyntax?.style === "plain" && !one.keySyntax.tag &&
      readPlain(one.key!, "1.2")[0] === type;
    const isUnquoted = needsNoQuotes(name, inFlow) &&
      (own?.key === name
        ? isLike(own)
        : type !== "str" && beside.some(isLike) &&
          String(readPlain(name, "1.1")) === String(readPlain(name, "1.2")));
    const text = isUnquoted ? name : spellText(name, inFlow);
    if (text.length <= KEY_LENGTH) return text + ":";
    return `? ${text}${inFlow ? " " : "\n" + indent}:`;
  }

  #scalar(node: Param, indent: string, inFlow: boolean, old?: Syntax): Printed {
    const spelling = this.imports?.spelling(node, inFlow);
    if (spelling !== undefined) return [spelling, ""];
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
    const isList = node.type === "list",
      overrides = old && this.#anchors!.overridesOfAlias(node, old);
    const [merge, entries] = overrides
      ? [[`<<: *${old!.target!.anchor}`], overrides]
      : this.imports?.merges(node) ?? [[], node.entries()];
    const model = old ?? this.#own(node);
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
      const parts = entries.map(([key, child]) => {
        const [props, first] = this.#whole(child, "", depth + 1, true);
        const name = isList ? "" : this.#key(key, child, "", true);
        return `${name}${props} ${first}`.trimStart();
      });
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
        ...this.#whole(child, inner, depth + 1, false),
        isList,
      )
    );
    return [
      "",
      [...merge, ...lines].map((line) => `\n${inner}${line}`).join(""),
    ];
  }
}
