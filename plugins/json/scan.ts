import { type CodecContext, lineAndColumn } from "../../lib/plugin/mod.ts";
import { NumberLists } from "./number_lists.ts";

export const OBJECT = 0;
export const ARRAY = 1;
/** A string with no escapes. */
export const TEXT = 2;
export const ESCAPED = 3;
export const INT = 4;
export const FLOAT = 5;
export const TRUE = 6;
export const FALSE = 7;
export const NULL = 8;
/** The closing bracket of a list or an object. */
const CLOSE = 9;

/** How many of the low bits of a token's first number hold its kind. */
export const KIND_BITS = 4;

/** A text that has been checked. */
export interface Scanned {
  /**
   * Every key, value and closing bracket in order, as two numbers each. The first
   * holds the start and the kind. The second is the end, or for an opening bracket
   * the index of the token after the closing one.
   */
  tape: Int32Array;
  /** Some lists of numbers, by their tokens. Their items' tokens are left blank. */
  lists: ReadonlyMap<number, number[]>;
}

/** How deep and how large a text may be. */
export interface Bounds {
  depth: number;
  nodes: number;
}

/** The numbers that a token takes on the tape. */
export const STRIDE = 2;

/** The most tokens that get room before it is known how dense a text is. */
const FIRST_ROOM = 2 ** 18;

/** Longer than this, a whole number takes seconds to convert. */
const MAX_DIGITS = 100_000;

const WORDS: [string, number][] = [
  ["true", TRUE],
  ["false", FALSE],
  ["null", NULL],
  ["NaN", FLOAT],
  ["Infinity", FLOAT],
  ["-Infinity", FLOAT],
];

// deno-lint-ignore no-control-regex
const PLAIN_RUN = /[^"\\\x00-\x1f]*/y;
/** Up to this length, a loop finds the end of a string sooner than the pattern. */
const SHORT = 24;
const ESCAPE = /\\(["\\/bfnrt]|u[0-9a-fA-F]{4})/y;
const COMMENT = /\/\/[^\r\n]*/y;

const FOUR_SPACES = 0x20202020;

let _idle: Scanner | undefined;

/** One byte for each character of a text, which is its code if that is ASCII. */
function codesOf(text: string, bytes: Uint8Array | undefined): Uint8Array {
  if (bytes?.length === text.length) return bytes;
  const codes = new Uint8Array(text.length);
  for (let at = 0; at < text.length; at++) {
    codes[at] = Math.min(text.charCodeAt(at), 255);
  }
  return codes;
}

/**
 * Checks a whole text in one pass. Comments and trailing commas are allowed. It
 * is faster with the `bytes` that the text was decoded from.
 */
export function scan(
  text: string,
  bytes: Uint8Array | undefined,
  context: CodecContext,
  limits: Bounds,
): Scanned {
  // Once no scanner is left, the engine throws away the code that it compiled.
  _idle ??= new Scanner("", new Uint8Array(), undefined!, limits);
  return new Scanner(text, codesOf(text, bytes), context, limits).run();
}

class Scanner {
  readonly #view: DataView;
  readonly #length: number;
  #tape: Int32Array;
  readonly #lists = new NumberLists();
  #size = 0;
  #at = 0;
  #nodes = 0;

  constructor(
    readonly text: string,
    readonly codes: Uint8Array,
    readonly context: CodecContext,
    readonly limits: Bounds,
  ) {
    const length = this.#length = text.length;
    this.#view = new DataView(codes.buffer, codes.byteOffset, length);
    this.#tape = new Int32Array(
      (Math.min(length >> 4, FIRST_ROOM) + 4) * STRIDE,
    );
  }

  run(): Scanned {
    if (this.#length > 2 ** (32 - KIND_BITS)) {
      this.#fail("it is past the limit of 256 MiB");
    }
    this.#value(1);
    if (this.#skip() >= 0) this.#expected("the end of the text");
    return { tape: this.#tape, lists: this.#lists.values };
  }

  /** The code at a position, or -1 past the end. */
  #code(at: number): number {
    return at < this.#length ? this.codes[at] : -1;
  }

  #fail(reason: string, at = this.#at): never {
    throw this.context.error(
      `Cannot read the JSON: ${reason}`,
      lineAndColumn(this.text, at),
    );
  }

  #expected(wanted: string): never {
    const rest = this.text.slice(this.#at, this.#at + 20);
    const found = /^[\w.+-]+|^./su.exec(rest)?.[0];
    this.#fail(
      `expected ${wanted} but found ${
        found ? JSON.stringify(found) : "the end of the text"
      }`,
    );
  }

  /** Moves past white space and comments, and returns the next character's code. */
  #skip(): number {
    const view = this.#view, last = this.#length - 4;
    for (let at = this.#at;; at++) {
      const code = this.#code(at);
      if (code === 10) {
        while (at < last && view.getInt32(at + 1) === FOUR_SPACES) at += 4;
      } else if (code !== 32 && code !== 13 && code !== 9) {
        this.#at = at;
        return code === 47 ? this.#skipComments() : code;
      }
    }
  }

  /** As `#skip`, from a slash. */
  #skipComments(): number {
    const { text } = this;
    for (let at = this.#at;; at++) {
      const code = this.#code(at);
      if (code === 47 && text[at + 1] === "/") {
        COMMENT.lastIndex = at;
        COMMENT.test(text);
        at = COMMENT.lastIndex - 1;
      } else if (code === 47 && text[at + 1] === "*") {
        const end = text.indexOf("*/", at + 2);
        if (end < 0) this.#fail("this comment is never closed", at);
        at = end + 1;
      } else if (code !== 32 && code !== 10 && code !== 13 && code !== 9) {
        this.#at = at;
        return code;
      }
    }
  }

  /** Makes room for some tokens, and returns the index of the first. */
  #reserve(count: number): number {
    const index = this.#size;
    if ((this.#size += count * STRIDE) > this.#tape.length) {
      const full = this.#tape;
      // The rest is likely to be as dense, and room that is never used costs little.
      const likely = 1.25 * this.#size * this.#length / (this.#at + 1);
      const most = Math.min(this.#length, this.limits.nodes * 3) * STRIDE;
      const room = Math.max(this.#size * 2, Math.ceil(Math.min(likely, most)));
      (this.#tape = new Int32Array(room)).set(full);
    }
    return index;
  }

  /** Records a token that ends here, and returns its index. */
  #token(kind: number, start: number): number {
    const index = this.#reserve(1), tape = this.#tape;
    tape[index] = start << KIND_BITS | kind;
    tape[index + 1] = this.#at;
    return index;
  }

  #value(depth: number): void {
    const code = this.#skip();
    if (++this.#nodes > this.limits.nodes) {
      this.#fail(`it has more than the limit of ${this.limits.nodes} nodes`);
    }
    if (code === 34) this.#string();
    else if (code === 123) this.#container(OBJECT, 125, depth);
    else if (code === 91) this.#container(ARRAY, 93, depth);
    else if (!this.#number()) this.#word();
  }

  #container(kind: number, close: number, depth: number): void {
    if (depth > this.limits.depth) {
      this.#fail(`it nests past the limit of ${this.limits.depth} levels`);
    }
    const index = this.#token(kind, this.#at++);
    if (kind === ARRAY) this.#numberList(index);
    for (let code; (code = this.#skip()) !== close;) {
      if (kind === OBJECT) {
        if (code !== 34) this.#expected('a key in double quotes or "}"');
        this.#string();
        if (this.#skip() !== 58) this.#expected('":"');
        this.#at++;
      }
      this.#value(depth + 1);
      code = this.#skip();
      if (code === 44) this.#at++;
      else if (code !== close) {
        this.#expected(`"," or "${String.fromCharCode(close)}"`);
      }
    }
    this.#token(CLOSE, this.#at++);
    this.#tape[index + 1] = this.#size;
  }

  /** Moves to the closing bracket of the list just opened, if `NumberLists` takes it. */
  #numberList(index: number): void {
    const start = this.#at - 1, code = this.#skip();
    if (code !== 45 && (code < 48 || code > 57)) return;
    const end = this.#lists.read(this.text, start, index);
    if (end === undefined) return;
    const { length } = this.#lists.values.get(index)!;
    if (this.#nodes + length > this.limits.nodes) return;
    this.#nodes += length;
    this.#reserve(length);
    this.#at = end - 1;
  }

  #string(): void {
    const text = this.text;
    const start = this.#at;
    let kind = TEXT;
    let at = start + 1;
    let code = this.#code(at);
    while (code > 34 && code !== 92 && at < start + SHORT) {
      code = this.#code(++at);
    }
    while (code !== 34) {
      PLAIN_RUN.lastIndex = at;
      PLAIN_RUN.test(text);
      at = PLAIN_RUN.lastIndex;
      if (this.#code(at) === 34) break;
      ESCAPE.lastIndex = at;
      if (!ESCAPE.test(text)) this.#badString(start, at);
      at = ESCAPE.lastIndex;
      kind = ESCAPED;
    }
    this.#at = at + 1;
    this.#token(kind, start);
  }

  #badString(start: number, at: number): never {
    const char = this.text[at];
    if (char === "\\") {
      this.#fail(
        "this escape is not valid. A backslash is written as \\\\",
        at,
      );
    }
    if (char === undefined || char === "\n" || char === "\r") {
      this.#fail("this string is not closed on its line", start);
    }
    this.#fail(
      `a control character must be written as ${JSON.stringify(char)}`,
      at,
    );
  }

  #digits(from: number): number {
    let at = from;
    for (let code; (code = this.#code(at)) >= 48 && code <= 57;) at++;
    return at;
  }

  #moreDigits(from: number): number {
    const end = this.#digits(this.#at = from);
    return end > from ? end : this.#expected("a digit");
  }

  #number(): boolean {
    const text = this.text;
    const start = this.#at;
    const first = this.#code(start) === 45 ? start + 1 : start;
    const whole = this.#digits(first);
    if (whole === first) return false;
    if (whole > first + 1 && this.#code(first) === 48) {
      this.#fail("a number cannot start with 0", start);
    }
    if (whole - first > MAX_DIGITS) {
      this.#fail(
        `this number is past the limit of ${MAX_DIGITS} digits`,
        start,
      );
    }
    let end = whole;
    if (this.#code(end) === 46) end = this.#moreDigits(end + 1);
    const hasExponent = (this.#code(end) | 32) === 101;
    if (hasExponent) {
      end = this.#moreDigits(
        text[end + 1] === "+" || text[end + 1] === "-" ? end + 2 : end + 1,
      );
    }
    const mayOverflow = hasExponent || (end > whole && whole - first > 300);
    if (mayOverflow && !Number.isFinite(Number(text.slice(start, end)))) {
      this.#fail("this number is too large for an f64", start);
    }
    this.#at = end;
    this.#token(end === whole ? INT : FLOAT, start);
    return true;
  }

  #word(): void {
    const start = this.#at;
    for (let i = 0; i < WORDS.length; i++) {
      const word = WORDS[i][0];
      let at = 0;
      while (
        at < word.length && this.#code(start + at) === word.charCodeAt(at)
      ) at++;
      if (at < word.length) continue;
      this.#at += at;
      return void this.#token(WORDS[i][1], start);
    }
    this.#expected("a value");
  }
}
