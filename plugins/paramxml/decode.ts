// deno-lint-ignore-file no-import-prefix -- must resolve without a deno.json
import { Parser } from "npm:saxen@11.2.0";
import {
  type DecodeContext,
  limits,
  lineAndColumn,
  type Param,
  peekText,
  suggest,
} from "../../lib/plugin/mod.ts";
import {
  CLOSE,
  END,
  INSIDE,
  KEY,
  KIND,
  NEXT,
  START,
  XmlDocument,
} from "./document.ts";
import { ASIDE, ATTRIBUTE, ELEMENTS, KINDS, otherKind } from "./elements.ts";
import { quoted, trimmed, ValueReader } from "./values.ts";

const TAG_END = /\s*\/?>/y;
const DECLARED = /^\s*<\?xml\s[^>]*?encoding\s*=\s*["']([^"'>]+)["']/;

/** A run of a scalar's text. Comments and CDATA sections split it into several. */
interface Piece {
  text: string;
  position: number;
  isLiteral: boolean;
}

/** Fills a document from the parser's events, which come without positions. */
class Builder {
  /** Where the next event starts, but for white space outside the root. */
  #cursor = 0;
  readonly #open: number[] = [];
  readonly #keyIds = new Map<string, number>();
  #pieces: Piece[] = [];
  #inScalar = false;

  constructor(readonly document: XmlDocument, readonly values: ValueReader) {}

  #fail(reason: string, position = this.#cursor): Error {
    return this.values.fail(reason, position);
  }

  /** Moves to the start of the next tag or comment. */
  #seek(): number {
    return this.#cursor = this.document.text.indexOf("<", this.#cursor);
  }

  /** Reads a tag's attributes, moves past the tag, and gives its key's number. */
  #attributes(isMember: boolean): number {
    const { text, keys, dialect } = this.document;
    const names: string[] = [];
    let key = -1;
    ATTRIBUTE.lastIndex = this.#cursor;
    for (let match; (match = ATTRIBUTE.exec(text));) {
      const [, name, value] = match;
      this.#cursor = ATTRIBUTE.lastIndex;
      if (names.includes(name) || names.push(name) > 64) {
        throw this.#fail(
          `the attribute ${name} is one too many`,
          match.index + 1,
        );
      }
      if (name === "size") dialect.sizes = true;
      if (name !== "hash" || !isMember) continue;
      key = this.#keyIds.get(value) ?? keys.length;
      if (key < keys.length) continue;
      this.#keyIds.set(value, key);
      keys.push(
        this.values.key(value.slice(1, -1), this.#cursor - value.length + 1),
      );
    }
    TAG_END.lastIndex = this.#cursor;
    if (!TAG_END.test(text)) {
      throw this.#fail('expected name="value" or the end of the tag');
    }
    this.#cursor = TAG_END.lastIndex;
    return key;
  }

  open(name: string): void {
    const { document, values } = this;
    const start = this.#seek();
    const parent = this.#open.at(-1);
    let kind = KINDS.get(name);
    if (kind === undefined && (kind = otherKind(name)) !== undefined) {
      values.unportable(`the element <${name}>`, start);
    }
    if (kind === undefined) {
      const hint = suggest(name, [...KINDS.keys()]);
      throw this.#fail(`<${name}> is not an element of ParamXML${hint}`);
    }
    if (this.#inScalar) {
      throw this.#fail(
        `${this.#innermost()} holds a value, and cannot hold <${name}>`,
      );
    }
    if (parent === undefined && (document.count > 0 || kind !== 0)) {
      throw this.#fail(
        `expected one <struct> around everything, not <${name}> here`,
      );
    }
    this.#inScalar = kind > 1;
    if (!this.#inScalar && this.#open.length >= limits.depth) {
      throw this.#fail(`it nests past the limit of ${limits.depth} levels`);
    }
    const isMember = parent !== undefined && document.type(parent) === "struct";
    this.#cursor += name.length + 1;
    const key = this.#attributes(isMember);
    if (isMember && key < 0) {
      throw this.#fail(
        `<${name}> needs hash="…" as a member of ${this.#innermost()}`,
        start,
      );
    }
    const at = document.add();
    document.set(at, KIND, kind);
    document.set(at, START, start);
    document.set(at, INSIDE, this.#cursor);
    document.set(at, KEY, key);
    this.#open.push(at);
  }

  close(closesItself: boolean): void {
    const { document } = this;
    const at = this.#open.pop()!;
    document.set(at, CLOSE, this.#cursor);
    if (!closesItself) {
      this.#cursor = document.text.indexOf(">", this.#cursor) + 1;
    }
    document.set(at, END, this.#cursor);
    document.set(at, NEXT, document.count);
    if (this.#inScalar) this.#store(at);
    this.#inScalar = false;
  }

  /** White space is trimmed first, so that a reference can keep some at an end. */
  #store(at: number): void {
    const { values } = this;
    const pieces = this.#pieces;
    this.#pieces = [];
    const position = this.document.get(at, INSIDE);
    const isFull = (piece: Piece) =>
      piece.isLiteral || trimmed(piece.text) !== "";
    const first = pieces.findIndex(isFull);
    const last = pieces.findLastIndex(isFull);
    let [before, text, after] = ["", "", ""];
    pieces.forEach((piece, i) => {
      let raw = piece.text;
      if (raw.includes("\r")) raw = raw.replace(/\r\n?/g, "\n");
      if (i < first) before += raw;
      else if (i > last) after += raw;
      else if (piece.isLiteral) text += raw;
      else {
        const core = trimmed(raw);
        const lead = core === raw ? 0 : raw.indexOf(core);
        const start = i === first ? lead : 0;
        const end = i === last ? lead + core.length : raw.length;
        before += raw.slice(0, start);
        text += values.unescape(raw.slice(start, end), piece.position + start);
        after += raw.slice(end);
      }
    });
    const padding = before || after ? [before, after] : undefined;
    values.store(at, text, position, padding);
  }

  text(text: string, isLiteral: boolean): void {
    const position = isLiteral ? this.#seek() : this.#cursor;
    if (isLiteral) this.values.unportable("CDATA", position);
    if (this.#inScalar) this.#pieces.push({ text, position, isLiteral });
    else if (trimmed(text) !== "") throw this.#strayText();
    this.#cursor += text.length + (isLiteral ? "<![CDATA[]]>".length : 0);
  }

  /** Moves past a comment or a processing instruction. */
  skip(open: string, close: string): void {
    const { text } = this.document;
    const start = this.#seek();
    if (text.startsWith("<?>", start)) throw this.#fail('"<?>" is not a tag');
    this.#cursor = text.indexOf(close, start + open.length) + close.length;
  }

  #innermost(): string {
    const at = this.#open.at(-1)!;
    const { line } = this.document.locate(at);
    return `the <${ELEMENTS[this.document.type(at)]}> of line ${line}`;
  }

  #strayText(): Error {
    const rest = this.document.text.slice(this.#cursor);
    const offset = rest.search(/[^\0- ]/);
    const [text] = /^.[^<\r\n]*/s.exec(rest.slice(offset, offset + 50))!;
    return this.#fail(
      `the text ${quoted(text)} stands outside any value`,
      this.#cursor + offset,
    );
  }

  declaration(): Error {
    return this.#fail(
      "a DOCTYPE or other declaration is not allowed. Entity definitions and " +
        "external references are never expanded",
      this.#seek(),
    );
  }

  /** The error for what the parser found wrong, in the terms of this format. */
  fault(message: string): Error {
    const { text } = this.document;
    const next = text.indexOf("<", this.#cursor);
    const position = next < 0 ? text.length : next;
    if (message.includes("outside of root")) return this.#strayText();
    if (next < 0) {
      return this.#fail(
        this.#open.length > 0
          ? `the file ends before ${this.#innermost()} is closed`
          : "expected a <struct>, but the file has no element",
        position,
      );
    }
    const [tag] = /^<[^<>\r\n]*>?/.exec(text.slice(position, position + 40))!;
    const reason = message.startsWith("unclosed")
      ? `${tag.startsWith("<!--") ? "a comment" : quoted(tag)} is never closed`
      : !tag.startsWith("</")
      ? `${quoted(tag)} is not a tag`
      : this.#open.length > 0
      ? `found ${tag} while ${this.#innermost()} is still open`
      : `${tag} closes nothing`;
    return this.#fail(reason, position);
  }
}

const OPENING = new RegExp(`${ASIDE.source}|<(?=\\w)`, "g");

/**
 * The text for the parser, with everything in its place. saxen would let the
 * dashes that open a comment close it too, as in `<!-->`.
 */
function forParser(text: string): string {
  if (!/<!---?>/.test(text)) return text;
  return text.replace(ASIDE, (aside) => aside.replace(/^(<!---?)>/, "$1 "));
}

/** Refuses too many elements before any memory is spent on them. */
function checkCount(text: string, values: ValueReader): void {
  if (text.length < limits.nodes * "<i8>".length) return;
  let count = 0;
  for (const { 0: found, index } of text.matchAll(OPENING)) {
    if (found.length > 1 || ++count <= limits.nodes) continue;
    throw values.fail(
      `it has more than the limit of ${limits.nodes} nodes`,
      index,
    );
  }
}

/** Reads ParamXML. All of it is checked now; nodes are made when reached. */
export function decode(bytes: Uint8Array, context: DecodeContext): Param {
  // Editors save a file in another Unicode form and leave its declaration as it was.
  const declared = DECLARED.exec(peekText(bytes))?.[1];
  const text = context.text(
    /^utf/i.test(declared ?? "") ? undefined : declared,
  );
  const document = new XmlDocument(text, context);
  const values = new ValueReader(document, context);
  checkCount(text, values);
  const builder = new Builder(document, values);
  const raise = (error: Error) => {
    throw builder.fault(error.message);
  };
  const parser = new Parser();
  const handlers = {
    openTag: (name: string) => builder.open(name),
    closeTag: (_name: string, _decode: unknown, closesItself: boolean) =>
      builder.close(closesItself),
    text: (text: string) => builder.text(text, false),
    cdata: (text: string) => builder.text(text, true),
    comment: () => builder.skip("<!--", "-->"),
    question: () => builder.skip("<?", "?>"),
    attention: () => {
      throw builder.declaration();
    },
    error: raise,
    warn: raise,
  };
  for (const [event, handler] of Object.entries(handlers)) {
    parser.on(event, handler);
  }
  parser.parse(forParser(text));
  if (document.count === 0) {
    throw context.error(
      "Cannot read the XML: expected a <struct>, but the file has no element",
      lineAndColumn(text, text.length),
    );
  }
  if (!/^(utf|$)/i.test(declared ?? "")) document.dialect.isPortable = false;
  values.finish(bytes[0] >= 0xef || bytes[0] === 0 || bytes[1] === 0);
  return document.node(0);
}
