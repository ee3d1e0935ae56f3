// XMSBT. Real files are often not well-formed XML, and have only three kinds of
// element, so they are scanned here and not given to an XML parser.
import {
  type DecodeContext,
  type EncodeContext,
  keyText,
  lineAndColumn,
  Param,
  type ParsedNode,
  rewriteText,
  textOriginOf,
  treeFromText,
} from "../../lib/plugin/mod.ts";
import { SKIPS, textsOf } from "./patch.ts";
import { spell, unitsOf, utf16 } from "./tags.ts";

const COMMENT = /<!--[^]*?-->/;
const ASIDE = /[ \t\r\n]+|<!--[^]*?-->|<\?[^]*?\?>/y;
const ATTRIBUTE = /\s+([\w:.-]+)\s*=\s*(?:"([^"<]*)"|'([^'<]*)')/y;
const CONTENT = /([^<]+)|<!\[CDATA\[([^]*?)\]\]>|<!--[^]*?-->/y;
const NOT_XML = /[^\t\n\r\x20-\ud7ff\ue000-\ufffd\u{10000}-\u{10ffff}]/u;
const ENTITIES = new Map(
  Object.entries({ amp: "&", lt: "<", gt: ">", quot: '"', apos: "'" }),
);
/** The loader refuses an empty text. A lone zero unit also shows as empty. */
const EMPTY = "\0";

class Scanner {
  at = 0;
  readonly text: string;
  readonly #warned = new Set<string>();

  constructor(readonly context: DecodeContext) {
    this.text = context.text();
  }

  fail(reason: string, at = this.at): Error {
    const place = lineAndColumn(this.text, at);
    return this.context.error(`Cannot read the XMSBT: ${reason}`, place);
  }

  /** Warns of the first entry with each fault. */
  warn(fault: string, label: string, at: number): void {
    if (this.#warned.has(fault)) return;
    this.#warned.add(fault);
    this.context.warn(
      `The text of ${label} ${fault}. Write such texts with base64="true"`,
      lineAndColumn(this.text, at),
    );
  }

  take(pattern: RegExp): RegExpExecArray | null {
    pattern.lastIndex = this.at;
    const match = pattern.exec(this.text);
    if (match) this.at = pattern.lastIndex;
    return match;
  }

  /** Moves past white space and comments, and gives the position. */
  skip(): number {
    while (this.take(ASIDE));
    return this.at;
  }

  unescape(text: string, start: number): string {
    return text.replace(/&([#\w]*);?/g, (all, name: string, at: number) => {
      const code = /^#(x[\da-fA-F]+|\d+)$/.test(name)
        ? Number(`0${name.slice(1)}`)
        : NaN;
      const found = code <= 0x10ffff
        ? String.fromCodePoint(code)
        : ENTITIES.get(name);
      if (found && all.endsWith(";")) return found;
      throw this.fail(
        `${all} is not an XML entity. For &, write &amp;`,
        start + at,
      );
    });
  }

  open(name: string): { attributes: Map<string, string>; isEmpty: boolean } {
    this.skip();
    if (!this.text.startsWith(`<${name}`, this.at)) {
      throw this.fail(`expected <${name}>`);
    }
    this.at += name.length + 1;
    const attributes = new Map<string, string>();
    for (let match; (match = this.take(ATTRIBUTE));) {
      const value = match[2] ?? match[3];
      if (attributes.has(match[1])) throw this.fail(`${match[1]} is repeated`);
      attributes.set(
        match[1],
        this.unescape(value, this.at - value.length - 1),
      );
    }
    const end = this.take(/\s*(\/?)>/y);
    if (!end) throw this.fail(`expected the end of <${name}>`);
    return { attributes, isEmpty: end[1] === "/" };
  }

  close(name: string): void {
    this.skip();
    if (this.take(/<\/(\w+)\s*>/y)?.[1] !== name) {
      throw this.fail(`expected </${name}>`);
    }
  }

  content(): string {
    let text = "";
    for (let match; (match = this.take(CONTENT));) {
      text += match[2] ?? this.unescape(match[1] ?? "", match.index);
    }
    this.close("text");
    return text;
  }
}

function fromBase64(text: string): Uint8Array | undefined {
  try {
    const bytes = Uint8Array.fromBase64(text, { lastChunkHandling: "strict" });
    return bytes.length % 2 || /\s/.test(text) ? undefined : bytes;
  } catch {
    return undefined;
  }
}

function readEntry(scanner: Scanner): ParsedNode {
  const start = scanner.at, { attributes, isEmpty } = scanner.open("entry");
  const key = attributes.get("label"), flag = attributes.get("base64") ?? "0";
  if (key === undefined || isEmpty || !/^(true|false|0|1)$/.test(flag)) {
    throw scanner.fail(
      "an entry needs a label and a text, and base64 can be true or false",
      start,
    );
  }
  const whole = scanner.open("text").isEmpty ? "" : scanner.content();
  scanner.close("entry");
  const isBase64 = flag === "true" || flag === "1";
  const warn = (fault: string) => scanner.warn(fault, key, start);
  let text = /[^ \t\r\n]([^]*[^ \t\r\n])?/.exec(whole)?.[0] ?? "";
  if (text === "") warn(`is empty, ${SKIPS}`);
  else if (text !== whole && !isBase64) {
    warn("has white space at an end, which ARCropolis and paramkit drop");
  }
  if (NOT_XML.test(text)) {
    warn(`has a control character, ${SKIPS}`);
    // The tools that write tags in this way spell a zero unit with a backslash.
    text = text.replaceAll("\\0", "\0");
  }
  const bytes = isBase64 ? fromBase64(text) : utf16(text, "little");
  if (!bytes) throw scanner.fail(`${key} is not UTF-16 in base64`, start);
  const isBlank = bytes.length === 2 && !bytes.some(Boolean);
  const value = Param.str(isBlank ? "" : spell(bytes, "little"));
  return { key, start, end: scanner.at, value };
}

/** Reads a patch, and warns of what the loader would trip on. */
export function decode(context: DecodeContext): Param {
  const scanner = new Scanner(context), members: ParsedNode[] = [];
  const start = scanner.skip();
  let inside: [number, number] | undefined;
  if (!scanner.open("xmsbt").isEmpty) {
    const first = scanner.at;
    while (!scanner.text.startsWith("</", scanner.skip())) {
      members.push(readEntry(scanner));
    }
    inside = [first, scanner.at];
    scanner.close("xmsbt");
  }
  const end = scanner.at;
  if (scanner.skip() < scanner.text.length) {
    throw scanner.fail("expected nothing after </xmsbt>");
  }
  return treeFromText({ start, end, inside, members }, context);
}

const escape = (text: string, special: RegExp): string =>
  text.replace(special, (char) => {
    const name = [...ENTITIES].find(([, one]) => one === char)?.[0];
    return `&${name ?? `#${char.charCodeAt(0)}`};`;
  });

/** Writes a patch that the loader reads. A new one is UTF-16, as those of mods are. */
export function encode(
  root: Param,
  context: EncodeContext,
): string | Uint8Array {
  const texts = textsOf(root), { newline } = context;
  function entry(label: string, node: Param, indent: string): string {
    if (NOT_XML.test(label)) {
      throw context.error(`Cannot write the label ${JSON.stringify(label)}`);
    }
    const units = unitsOf(node, "little") || EMPTY;
    const isPlain = !NOT_XML.test(units) && !/^[\s\x85]|[\s\x85]$/.test(units);
    const text = isPlain
      ? escape(units, /[&<>\r\n]/g)
      : utf16(units, "little").toBase64();
    return [
      `<entry label="${escape(label, /[&<>"\t\r\n]/g)}"${
        isPlain ? "" : ' base64="true"'
      }>`,
      `${indent || "  "}<text>${text}</text>`,
      "</entry>",
    ].join(newline + indent);
  }
  const whole = () =>
    [
      "<xmsbt>",
      ...texts.map(([label, node]) => `  ${entry(label, node, "  ")}`),
      "</xmsbt>",
    ].join(newline);
  const origin = textOriginOf(root, context);
  if (origin?.range(0).inside) {
    return rewriteText(root, context, {
      comment: COMMENT,
      value: (node, { key, indent }) =>
        node === root ? whole() : entry(keyText(key!), node, indent),
    });
  }
  if (origin) {
    const { start, end } = origin.range(0);
    return origin.text.slice(0, start) + whole() + origin.text.slice(end);
  }
  const declaration = '\ufeff<?xml version="1.0" encoding="utf-16"?>';
  return utf16([declaration, whole(), ""].join(newline), "little");
}
