import { type CodecContext, lineAndColumn } from "../../lib/plugin/mod.ts";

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

/**
 * Every key and value of a text in order, as four numbers each: the kind, the
 * start, the end, and the index of the token after the whole value.
 */
export type Tape = Int32Array;

/** How deep and how large a text may be. */
export interface Bounds {
  depth: number;
  nodes: number;
}

/** The numbers that a token takes on the tape. */
export const STRIDE = 4;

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
const ESCAPE = /\\(["\\/bfnrt]|u[0-9a-fA-F]{4})/y;
/** A float that cannot overflow, which a pattern reads faster than a loop. */
const USUAL_FLOAT = /-?(?:0|[1-9]\d{0,99})\.\d+(?:e-\d+)?(?![\deE])/y;
const COMMENT = /\/\/[^\r\n]*/y;

/** Checks a whole text in one pass. Comments and trailing commas are allowed. */
export function scan(
  text: string,
  context: CodecContext,
  limits: Bounds,
): Tape {
  return new Scanner(text, context, limits).run();
}

class Scanner {
  #tape = new Int32Array(0);
  #size = 0;
  #at = 0;
  #nodes = 0;

  constructor(
    readonly text: string,
    readonly context: CodecContext,
    readonly limits: Bounds,
  ) {}

  run(): Tape {
    this.#value(1);
    this.#skip();
    if (this.#at < this.text.length) this.#expected("the end of the text");
    return this.#tape;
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
    const text = this.text;
    for (let at = this.#at; at < text.length; at++) {
      const code = text.charCodeAt(at);
      if (code === 32 || code === 10 || code === 13 || code === 9) continue;
      if (code === 47 && text[at + 1] === "/") {
        COMMENT.lastIndex = at;
        COMMENT.test(text);
        at = COMMENT.lastIndex - 1;
      } else if (code === 47 && text[at + 1] === "*") {
        const end = text.indexOf("*/", at + 2);
        if (end < 0) this.#fail("this comment is never closed", at);
        at = end + 1;
      } else {
        this.#at = at;
        return code;
      }
    }
    this.#at = text.length;
    return -1;
  }

  /** Records a token that ends here, and returns its index. */
  #token(kind: number, start: number): number {
    const index = this.#size;
    if (index === this.#tape.length) {
      const grown = new Int32Array(
        Math.max(index * 2, (this.text.length >> 4) * STRIDE + 64),
      );
      grown.set(this.#tape);
      this.#tape = grown;
    }
    const tape = this.#tape;
    tape[index] = kind;
    tape[index + 1] = start;
    tape[index + 2] = this.#at;
    tape[index + 3] = this.#size = index + STRIDE;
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
    this.#tape[index + 2] = ++this.#at;
    this.#tape[index + 3] = this.#size;
  }

  #string(): void {
    const text = this.text;
    const start = this.#at;
    let kind = TEXT;
    let at = start + 1;
    for (;;) {
      PLAIN_RUN.lastIndex = at;
      PLAIN_RUN.test(text);
      at = PLAIN_RUN.lastIndex;
      if (text.charCodeAt(at) === 34) break;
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
    const text = this.text;
    let at = from;
    for (
      let code;
      at < text.length && (code = text.charCodeAt(at)) >= 48 && code <= 57;
    ) at++;
    return at;
  }

  #moreDigits(from: number): number {
    const end = this.#digits(this.#at = from);
    return end > from ? end : this.#expected("a digit");
  }

  #number(): boolean {
    const text = this.text;
    const start = this.#at;
    USUAL_FLOAT.lastIndex = start;
    if (USUAL_FLOAT.test(text)) {
      this.#at = USUAL_FLOAT.lastIndex;
      this.#token(FLOAT, start);
      return true;
    }
    const first = text.charCodeAt(start) === 45 ? start + 1 : start;
    const whole = this.#digits(first);
    if (whole === first) return false;
    if (whole > first + 1 && text.charCodeAt(first) === 48) {
      this.#fail("a number cannot start with 0", start);
    }
    if (whole - first > MAX_DIGITS) {
      this.#fail(
        `this number is past the limit of ${MAX_DIGITS} digits`,
        start,
      );
    }
    let end = whole;
    if (text[end] === ".") end = this.#moreDigits(end + 1);
    const hasExponent = text[end] === "e" || text[end] === "E";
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
    const word = WORDS.find(([word]) => this.text.startsWith(word, start));
    if (!word) this.#expected("a value");
    this.#at += word[0].length;
    this.#token(word[1], start);
  }
}
