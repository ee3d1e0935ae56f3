// Finds elements by name in a workbook's parts, with the offsets that an edit needs.

/** An element, and where it lies in the text that it was found in. */
export interface Element {
  start: number;
  end: number;
  /** Its opening tag. */
  tag: string;
  /** Its namespace prefix with the colon, or nothing. */
  prefix: string;
  inner: string;
}

const ENTITIES: Record<string, string> = {
  amp: "&",
  lt: "<",
  gt: ">",
  quot: '"',
  apos: "'",
};
const tags = new Map<string, RegExp>();
const attributes = new Map<string, RegExp>();

function cached(
  patterns: Map<string, RegExp>,
  name: string,
  source: (name: string) => string,
): RegExp {
  if (!patterns.has(name)) patterns.set(name, new RegExp(source(name), "g"));
  return patterns.get(name)!;
}

const tagSource = (name: string) =>
  `<(\\w+:)?(${name})(?=[\\s/>])(?:[^<>"']|"[^<"]*"|'[^<']*')*>`;
const attributeSource = (name: string) =>
  `\\s${name}\\s*=\\s*(?:"([^"]*)"|'([^']*)')`;

/** The first element of a name, from an offset on. It must not nest in itself. */
export function find(xml: string, name: string, from = 0): Element | undefined {
  const pattern = cached(tags, name, tagSource);
  pattern.lastIndex = from;
  const found = pattern.exec(xml);
  if (!found) return undefined;
  const [tag, prefix = "", start, after] = [
    found[0],
    found[1],
    found.index,
    pattern.lastIndex,
  ];
  if (tag.endsWith("/>")) return { start, end: after, tag, prefix, inner: "" };
  const closer = `</${prefix}${found[2]}`;
  let close = xml.indexOf(closer, after);
  while (close >= 0 && xml[close + closer.length] > ">") {
    close = xml.indexOf(closer, close + 1);
  }
  const end = xml.indexOf(">", close) + 1;
  if (close < 0 || end === 0) {
    throw new SyntaxError(`its <${found[2]}> is never closed`);
  }
  return { start, end, tag, prefix, inner: xml.slice(after, close) };
}

/** Every element of a name. */
export function* findAll(xml: string, name: string): Generator<Element> {
  for (let it = find(xml, name); it; it = find(xml, name, it.end)) yield it;
}

/** Text without its entities. */
export function unescape(text: string): string {
  if (!text.includes("&")) return text;
  return text.replace(
    /&(?:#(x[\da-f]{1,6}|\d{1,7})|(\w+));/gi,
    (all, code, name) =>
      code
        ? String.fromCodePoint(Math.min(Number(`0${code}`), 0x10ffff))
        : ENTITIES[name] ?? all,
  );
}

/** Text as it can stand in an element or an attribute. */
export function escape(text: string): string {
  return text.replaceAll("&", "&amp;").replaceAll("<", "&lt;").replaceAll(
    ">",
    "&gt;",
  ).replaceAll('"', "&quot;");
}

/** The value of an attribute in a tag. */
export function attribute(
  tag: string | undefined,
  name: string,
): string | undefined {
  const pattern = cached(attributes, name, attributeSource);
  pattern.lastIndex = 0;
  const found = pattern.exec(tag ?? "");
  return found ? unescape(found[1] ?? found[2]) : undefined;
}

/** A tag with an attribute set, or without a value removed. */
export function withAttribute(
  tag: string,
  name: string,
  value?: string | number,
): string {
  const text = value === undefined ? "" : ` ${name}="${escape(`${value}`)}"`;
  return attribute(tag, name) === undefined
    ? tag.replace(/\/?>$/, (end) => text + end)
    : tag.replace(cached(attributes, name, attributeSource), () => text);
}

/** An element's text, from its opening tag and its content. */
export function element(tag: string, inner: string): string {
  const open = tag.replace(/\/?>$/, "");
  return inner ? `${open}>${inner}</${/[\w:]+/.exec(tag)}>` : `${open}/>`;
}

/** XML in which an element that was found in it has another tag or content. */
export function replace(
  xml: string,
  old: Element,
  { tag = old.tag, inner = old.inner },
): string {
  return xml.slice(0, old.start) + element(tag, inner) + xml.slice(old.end);
}

/** XML without the elements of a name that pass a test. */
export function without(
  xml: string,
  name: string,
  test: (tag: string) => boolean = () => true,
): string {
  let [kept, from] = ["", 0];
  for (const { tag, start, end } of findAll(xml, name)) {
    if (test(tag)) [kept, from] = [kept + xml.slice(from, start), end];
  }
  return kept + xml.slice(from);
}

/** XML without comments and CDATA, in which every `<` starts a tag. */
export function plainXml(xml: string): string {
  if (!xml.includes("<!")) return xml;
  const plain = xml.replace(
    /<!--[^]*?(?:-->|$)|<!\[CDATA\[([^]*?)(?:\]\]>|$)/g,
    (_, text) => escape(text ?? ""),
  );
  if (plain.includes("<!")) throw new SyntaxError("it has a DOCTYPE");
  return plain;
}

/** A cell's text, from the way that a workbook stores it. */
export function readText(stored: string): string {
  return unescape(stored.replace(/\r\n?/g, "\n"))
    .replace(
      /_x([\da-fA-F]{4})_/g,
      (_, hex) => String.fromCharCode(parseInt(hex, 16)),
    );
}

/** A cell's text as a workbook stores it: what XML cannot hold becomes `_x0001_`. */
export function spellText(text: string): string {
  const hex = (letter: string) =>
    letter.charCodeAt(0).toString(16).toUpperCase().padStart(4, "0");
  return escape(text)
    .replace(
      /_(?=x[\da-fA-F]{4})|[^\t\n\r -\ud7ff\ue000-\ufffd\u{10000}-\u{10ffff}]/gu,
      (letter) => `_x${hex(letter)}_`,
    )
    .replaceAll("\r", "&#13;");
}

/** The text of a string's runs, without its phonetic guide. */
export function richText(xml: string): string {
  return [...findAll(without(xml, "rPh"), "t")].map(({ inner }) =>
    readText(inner)
  ).join("");
}
