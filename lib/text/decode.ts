import { FormatError, type Place } from "../tree/mod.ts";

/** How text was stored, so that it can go back out the same way. */
export interface TextStyle {
  /** The encoding's name in the WHATWG Encoding standard. */
  encoding: string;
  /** Whether a byte-order mark came first. */
  bom: boolean;
  /** The bytes that were read, where a character may have two spellings. */
  original?: Uint8Array;
}

/** What is known about bytes that should be text. */
export interface TextHints {
  /** The file, for messages. */
  file?: string;
  /** The encoding that the user named. */
  encoding?: string;
  /** The encoding that the file names for itself. */
  declared?: string;
  /** Told when the encoding had to be guessed. */
  warn?(message: string, place: Place): void;
}

/** The style of new files. */
export const UTF8: TextStyle = { encoding: "utf-8", bom: false };

/** The style that a byte-order mark or UTF-16's zero bytes give away. */
function markedStyle(bytes: Uint8Array): TextStyle | undefined {
  const [a, b, c] = bytes;
  if (a === 0xef && b === 0xbb && c === 0xbf) return { ...UTF8, bom: true };
  if (a === 0xff && b === 0xfe) return { encoding: "utf-16le", bom: true };
  if (a === 0xfe && b === 0xff) return { encoding: "utf-16be", bom: true };
  if (a > 0 && b === 0) return { encoding: "utf-16le", bom: false };
  if (a === 0 && b > 0) return { encoding: "utf-16be", bom: false };
}

/** Names from Windows and Python that the web's standard lacks. */
const ALIASES: Record<string, string> = {
  "ansi": "windows-1252",
  "latin-1": "windows-1252",
  "utf-8-sig": "utf-8",
  "utf16": "utf-16le",
  "shiftjis": "shift_jis",
  "cp932": "shift_jis",
  "cp936": "gbk",
  "cp949": "euc-kr",
  "cp950": "big5",
  "mac-roman": "macintosh",
};

function webLabel(label: string): string {
  const name = label.toLowerCase().replaceAll("_", "-");
  if (Object.hasOwn(ALIASES, name)) return ALIASES[name];
  return /^(utf|euc|windows)-/.test(name) ? name : label;
}

/** The standard name of an encoding. An unknown one is an error. */
export function encodingName(label: string, file?: string): string {
  try {
    return new TextDecoder(webLabel(label)).encoding;
  } catch {
    throw new FormatError(
      `Cannot use the encoding "${label}": expected a name such as utf-8, ` +
        `windows-1252 or shift_jis`,
      { file },
    );
  }
}

function strictly(bytes: Uint8Array, encoding: string): string | undefined {
  try {
    // The lenient decoder is ten times as fast, and marks each fault with U+FFFD.
    const text = new TextDecoder(encoding).decode(bytes);
    if (!text.includes("\ufffd")) return text;
    return new TextDecoder(encoding, { fatal: true }).decode(bytes);
  } catch {
    return undefined;
  }
}

/** Whether bytes are UTF-8 and not just ASCII, as other text seldom is by chance. */
export function isPlainlyUtf8(bytes: Uint8Array): boolean {
  return (strictly(bytes, "utf-8")?.length ?? Infinity) < bytes.length;
}

function firstFault(bytes: Uint8Array, encoding: string): Place {
  const text = new TextDecoder(encoding).decode(bytes);
  return lineAndColumn(text, Math.max(0, text.indexOf("\ufffd")));
}

/** Bytes that Windows-1252 leaves unused. */
const UNUSED = /[\x81\x8d\x8f\x90\x9d]/;
/** A character of UTF-8, as Windows-1252 shows it. */
const UTF8_INSIDE = /[ÂÃ][\xa0-\xbf]|â€[^\0-\x7f]|[ã-é][^\0-\x7f\xc0-\xff]{2}/;
/** Four letters or signs in a row, not all alike, none of them ASCII. */
const FOREIGN_RUN = /([^\0-\x7f])(?!\1{3})[^\0-\x7f]{3}/;
/** Kana, or two kanji, of Shift-JIS, as Windows-1252 shows them. */
const JAPANESE =
  /[‚ƒˆ‰‹˜][^\0-\x3f]|(?<![a-z])([†‡ŠŒŽ‘’“”•–—™š›œžŸ][^\0-\x3f–—]){2}/;

/** What is wrong with reading bytes as Windows-1252, if anything shows. */
function doubtWestern(bytes: Uint8Array, text: string): string | undefined {
  const isOdd = UNUSED.test(text) || FOREIGN_RUN.test(text);
  if ((isOdd || JAPANESE.test(text)) && strictly(bytes, "shift_jis")) {
    return "it is not UTF-8, and looks like Shift-JIS. " +
      "If it is, give --encoding shift_jis, or else name its encoding";
  }
  if (UTF8_INSIDE.test(text) && !isOdd) {
    return "it mixes UTF-8 with another encoding, first at this place";
  }
  return isOdd
    ? "it is neither UTF-8 nor Windows-1252. Name its encoding with --encoding"
    : undefined;
}

/** Text that is not UTF-8 is Windows-1252, unless it shows that it is not. */
function guess(bytes: Uint8Array, hints: TextHints): Decoded {
  const encoding = "windows-1252";
  const text = strictly(bytes, encoding)!;
  const place = { file: hints.file, ...firstFault(bytes, "utf-8") };
  const doubt = text.includes("\0")
    ? "it holds zero bytes, as a binary file does"
    : doubtWestern(bytes, text);
  if (doubt) throw new FormatError(`Cannot read the text: ${doubt}`, place);
  hints.warn?.(
    "The text is not UTF-8, so it was read as Windows-1252. " +
      "If that is wrong, name its encoding with --encoding",
    place,
  );
  return { text, style: { encoding, bom: false } };
}

/** Text, and how it was stored. */
export interface Decoded {
  text: string;
  style: TextStyle;
}

/** Reads bytes as text. A byte-order mark overrules every hint. */
export function decodeText(bytes: Uint8Array, hints: TextHints = {}): Decoded {
  const { file } = hints;
  const start = bytes.subarray(0, 4).join();
  if (start === "255,254,0,0" || start === "0,0,254,255") {
    throw new FormatError(
      "Cannot read the text: it is UTF-32. Save it as UTF-8",
      { file },
    );
  }
  const label = hints.encoding ?? hints.declared;
  const named = label ? encodingName(label, file) : undefined;
  // A file that has been saved again as UTF-8 often still declares UTF-16.
  const isStale = !hints.encoding && named?.startsWith("utf-16");
  const known = markedStyle(bytes) ??
    (named && !isStale ? { encoding: named, bom: false } : undefined);
  const style = known ?? UTF8;
  const text = strictly(bytes, style.encoding);
  if (text === undefined) {
    if (!known) return guess(bytes, hints);
    throw new FormatError(
      `Cannot read the text as ${style.encoding}: ${
        style.bom
          ? "it is damaged at this place"
          : "name its encoding with --encoding"
      }`,
      { file, ...firstFault(bytes, style.encoding) },
    );
  }
  if (style.encoding.startsWith("utf-")) return { text, style };
  if (isPlainlyUtf8(bytes)) {
    hints.warn?.(
      `The text was read as ${style.encoding}, but it looks like UTF-8`,
      { file, ...lineAndColumn(text, Math.max(0, text.search(/[^\0-\x7f]/))) },
    );
  }
  return { text, style: { ...style, original: bytes } };
}

/**
 * The first characters of a file that may be text, for a codec's `detect`.
 *
 * @example
 * ```ts
 * import { peekText } from "@paramkit/core/plugin";
 * import assert from "node:assert/strict";
 *
 * assert.equal(peekText(Uint8Array.of(0xff, 0xfe, 0x3c, 0)), "<");
 * ```
 */
export function peekText(bytes: Uint8Array): string {
  const { encoding } = markedStyle(bytes) ?? UTF8;
  return new TextDecoder(encoding).decode(bytes.subarray(0, 4096));
}

/** The line end that text uses first, or `\n`. */
export function newlineOf(text: string): string {
  // On a long line, `includes` is many times faster than the pattern.
  return text.includes("\r") ? /\r\n?|\n/.exec(text)![0] : "\n";
}

/** The offsets at which lines start, for the text that was last asked about. */
let lines = { text: "", starts: [0] };

/**
 * The line and column of a position in text, both from 1.
 *
 * @example
 * ```ts
 * import { lineAndColumn } from "@paramkit/core/plugin";
 * import assert from "node:assert/strict";
 *
 * assert.deepEqual(lineAndColumn("a\r\nbc", 4), { line: 2, column: 2 });
 * ```
 */
export function lineAndColumn(
  text: string,
  index: number,
): { line: number; column: number } {
  if (lines.text !== text) {
    lines = { text, starts: [0] };
    for (const end of text.matchAll(/\r\n?|\n/g)) {
      lines.starts.push(end.index + end[0].length);
    }
  }
  let [low, high] = [0, lines.starts.length];
  while (high - low > 1) {
    const middle = (low + high) >>> 1;
    if (lines.starts[middle] <= index) low = middle;
    else high = middle;
  }
  return { line: low + 1, column: index - lines.starts[low] + 1 };
}
