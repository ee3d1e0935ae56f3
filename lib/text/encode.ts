import { FormatError } from "../tree/mod.ts";
import { lineAndColumn, type TextStyle } from "./decode.ts";

/** Makes a function that gives the one character that a code stands for. */
function characterReader(encoding: string) {
  const decoder = new TextDecoder(encoding);
  return (code: ArrayLike<number>): string | undefined => {
    const char = decoder.decode(Uint8Array.from(code));
    return [...char].length === 1 && char !== "\ufffd" ? char : undefined;
  };
}

const tables = new Map<string, Map<string, number[]>>();

/** The bytes of each character, found by decoding every one- or two-byte code. */
function tableOf(encoding: string): Map<string, number[]> {
  let table = tables.get(encoding);
  if (table) return table;
  tables.set(encoding, table = new Map());
  const read = characterReader(encoding);
  const enter = (code: number[]): boolean => {
    const char = read(code);
    if (char !== undefined && !table.has(char)) table.set(char, code);
    return char !== undefined;
  };
  // Windows writes IBM's kanji under 0xfa, and not NEC's copies under 0xed.
  const isLate = (lead: number) =>
    encoding === "shift_jis" && (lead === 0xed || lead === 0xee);
  const leads = [...Array(256).keys()].filter((byte) => !enter([byte]));
  for (const lead of leads.sort((a, b) => +isLate(a) - +isLate(b))) {
    for (let trail = 0x40; trail < 256; trail++) enter([lead, trail]);
  }
  return table;
}

/** The code that each occurrence of a character had, in order. */
type Spellings = Map<string, number[][]>;

/** How the characters past ASCII were spelt in some bytes. */
function spellingsIn(bytes: Uint8Array, encoding: string): Spellings {
  const read = characterReader(encoding);
  const known = new Map<number, [string | undefined, number[]]>();
  const spellings: Spellings = new Map();
  for (let at = 0; at < bytes.length; at++) {
    for (let end = at + 1, id = 0; bytes[at] > 127 && end <= at + 4; end++) {
      id = id * 256 + bytes[end - 1];
      if (!known.has(id)) {
        const code = [...bytes.subarray(at, end)];
        known.set(id, [read(code), code]);
      }
      const [char, code] = known.get(id)!;
      if (char === undefined) continue;
      if (!spellings.has(char)) spellings.set(char, []);
      spellings.get(char)!.push(code);
      at = end - 1;
      break;
    }
  }
  return spellings;
}

/**
 * Gives the code of each character of a text, when asked for each in turn. Where
 * an encoding has two codes for a character, as Shift-JIS often has, a line
 * that was in the original keeps its own. Any other takes them in their order.
 */
function speller(text: string, { encoding, original }: TextStyle) {
  const table = tableOf(encoding);
  const spellings = spellingsIn(original ?? new Uint8Array(), encoding);
  const mixed = new Set(
    [...spellings].filter(([, codes]) => codes.some((c) => c !== codes[0]))
      .map(([char]) => char),
  );
  const planned = new Map<number, number[]>();
  if (mixed.size > 0) {
    const before = new TextDecoder(encoding).decode(original);
    const lines = new Map<string, number[][][]>();
    const found = (line: string) =>
      [...line.matchAll(/[^]/gu)].filter(([char]) => mixed.has(char));
    const next = new Map<string, number>();
    const take = (char: string) => {
      const at = next.get(char) ?? 0;
      next.set(char, at + 1);
      return spellings.get(char)![at] ?? spellings.get(char)![0];
    };
    for (const [line] of before.matchAll(/[^\r\n]+/g)) {
      if (!lines.has(line)) lines.set(line, []);
      lines.get(line)!.push(found(line).map(([char]) => take(char)));
    }
    lines.forEach((repeats) => repeats.reverse());
    next.clear();
    for (const { 0: line, index } of text.matchAll(/[^\r\n]+/g)) {
      const own = lines.get(line)?.pop();
      found(line).forEach((one, i) => {
        const inOrder = take(one[0]);
        planned.set(index + one.index, own?.[i] ?? inOrder);
      });
    }
  }
  return (char: string, at: number): number[] | undefined =>
    planned.get(at) ?? spellings.get(char)?.[0] ?? table.get(char);
}

/** Text as UTF-16, with any lone surrogate as it is. */
export function utf16(text: string, littleEndian: boolean): Uint8Array {
  const view = new DataView(new ArrayBuffer(text.length * 2));
  for (let i = 0; i < text.length; i++) {
    view.setUint16(i * 2, text.charCodeAt(i), littleEndian);
  }
  return new Uint8Array(view.buffer);
}

/** Writes text as bytes. A character that the encoding lacks is an error. */
export function encodeText(
  text: string,
  style: TextStyle,
  file?: string,
): Uint8Array {
  const { encoding, bom } = style;
  const lacks = (index: number): FormatError =>
    new FormatError(
      `Cannot write ${
        JSON.stringify(String.fromCodePoint(text.codePointAt(index)!))
      } ` +
        `as ${encoding}, which has no such character. Save the file as UTF-8`,
      { file, ...lineAndColumn(text, index) },
    );
  if (!text.isWellFormed()) throw lacks(text.search(/\p{Cs}/u));
  const marked = bom ? "\ufeff" + text : text;
  if (encoding === "utf-8") return new TextEncoder().encode(marked);
  if (encoding.startsWith("utf-16")) {
    return utf16(marked, encoding.endsWith("le"));
  }
  if (encoding === "iso-2022-jp") {
    throw new FormatError(
      `Cannot write ${encoding}, which is only read: save the file as UTF-8`,
      { file },
    );
  }
  const codeOf = speller(text, style);
  const bytes = new Uint8Array(text.length * 4);
  let [length, at] = [0, 0];
  for (const char of text) {
    const code = codeOf(char, at);
    if (!code) throw lacks(at);
    for (const byte of code) bytes[length++] = byte;
    at += char.length;
  }
  return bytes.slice(0, length);
}
