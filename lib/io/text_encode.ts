import { FormatError } from "../tree/mod.ts";
import { lineAndColumn, type TextStyle } from "./text.ts";

const tables = new Map<string, Map<string, number[]>>();

/** The bytes of each character, found by decoding every one- or two-byte code. */
function tableOf(encoding: string): Map<string, number[]> {
  let table = tables.get(encoding);
  if (table) return table;
  tables.set(encoding, table = new Map());
  const decoder = new TextDecoder(encoding);
  const enter = (code: number[]): boolean => {
    const char = decoder.decode(Uint8Array.from(code));
    if (char.length !== 1 || char === "\ufffd") return false;
    if (!table.has(char)) table.set(char, code);
    return true;
  };
  const leads = [...Array(256).keys()].filter((byte) => !enter([byte]));
  for (const lead of leads) {
    for (let trail = 0x40; trail < 256; trail++) enter([lead, trail]);
  }
  return table;
}

function utf16(text: string, littleEndian: boolean): Uint8Array {
  const view = new DataView(new ArrayBuffer(text.length * 2));
  for (let i = 0; i < text.length; i++) {
    view.setUint16(i * 2, text.charCodeAt(i), littleEndian);
  }
  return new Uint8Array(view.buffer);
}

/** Writes text as bytes. A character that the encoding lacks is an error. */
export function encodeText(
  text: string,
  { encoding, bom }: TextStyle,
  file?: string,
): Uint8Array {
  const lacks = (index: number): FormatError =>
    new FormatError(
      `Cannot write ${
        JSON.stringify(String.fromCodePoint(text.codePointAt(index)!))
      } ` +
        `as ${encoding}, which has no such character`,
      { file, ...lineAndColumn(text, index) },
    );
  if (!text.isWellFormed()) throw lacks(text.search(/\p{Cs}/u));
  const marked = bom ? "\ufeff" + text : text;
  if (encoding === "utf-8") return new TextEncoder().encode(marked);
  if (encoding.startsWith("utf-16")) {
    return utf16(marked, encoding.endsWith("le"));
  }
  const table = tableOf(encoding);
  const bytes = new Uint8Array(text.length * 2);
  let length = 0;
  for (let i = 0; i < text.length; i++) {
    const code = table.get(text[i]);
    if (!code) throw lacks(i);
    for (const byte of code) bytes[length++] = byte;
  }
  return bytes.slice(0, length);
}
