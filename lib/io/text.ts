import { FormatError, type Place } from "../tree/mod.ts";

/** How text was stored, so that it can go back out the same way. */
export interface TextStyle {
  /** The encoding's name in the WHATWG Encoding standard. */
  encoding: string;
  /** Whether a byte-order mark came first. */
  bom: boolean;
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

/** The standard name of an encoding. An unknown one is an error. */
export function encodingName(label: string, file?: string): string {
  try {
    return new TextDecoder(label).encoding;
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
    return new TextDecoder(encoding, { fatal: true }).decode(bytes);
  } catch {
    return undefined;
  }
}

function firstFault(bytes: Uint8Array, encoding: string): Place {
  const text = new TextDecoder(encoding).decode(bytes);
  return lineAndColumn(text, Math.max(0, text.indexOf("\ufffd")));
}

/** Reads bytes as text. A byte-order mark overrules every hint. */
export function decodeText(
  bytes: Uint8Array,
  hints: TextHints = {},
): { text: string; style: TextStyle } {
  const { file } = hints;
  const named = hints.encoding ?? hints.declared;
  const known = markedStyle(bytes) ??
    (named ? { encoding: encodingName(named, file), bom: false } : undefined);
  const style = known ?? UTF8;
  const text = strictly(bytes, style.encoding);
  if (text !== undefined) return { text, style };
  const place = { file, ...firstFault(bytes, style.encoding) };
  if (known) {
    throw new FormatError(
      `Cannot read the text as ${style.encoding}: name its encoding with --encoding`,
      place,
    );
  }
  hints.warn?.(
    "The text is not UTF-8, so it was read as Windows-1252. " +
      "If that is wrong, name its encoding with --encoding",
    place,
  );
  const encoding = "windows-1252";
  return { text: strictly(bytes, encoding)!, style: { encoding, bom: false } };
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
  return /\r\n?|\n/.exec(text)?.[0] ?? "\n";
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
