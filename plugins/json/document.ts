import {
  type CodecContext,
  type Key,
  limits,
  type Members,
  type Param,
  type ParamType,
  type Plain,
  type ScalarType,
  TextOrigin,
  type TextRange,
  type Value,
} from "../../lib/plugin/mod.ts";
import { LongList } from "./long_list.ts";
import {
  ARRAY,
  type Bounds,
  ESCAPED,
  FALSE,
  FLOAT,
  INT,
  KIND_BITS,
  OBJECT,
  scan,
  STRIDE,
  TEXT,
  TRUE,
} from "./scan.ts";

/** The type of each kind of token. */
const TYPES: readonly ParamType[] = [
  "struct",
  "list",
  "str",
  "str",
  "int",
  "f64",
  "bool",
  "bool",
  "null",
];

/** A list with more tokens in it than this has its items made one at a time. */
const LONG = 256;

/** Comments of both kinds. */
export const COMMENTS = /\/\/[^\r\n]*|\/\*[^]*?\*\//g;

/** A whole number of a few digits, read without cutting out its text. */
function smallInt(text: string, start: number, end: number): number {
  const isNegative = text.charCodeAt(start) === 45;
  let value = 0;
  for (let at = isNegative ? start + 1 : start; at < end; at++) {
    value = value * 10 + text.charCodeAt(at) - 48;
  }
  return isNegative ? 0 - value : value;
}

/** As `startsWith`, which takes longer for a short word. */
function hasAt(text: string, start: number, word: string): boolean {
  for (let at = 0; at < word.length; at++) {
    if (text.charCodeAt(start + at) !== word.charCodeAt(at)) return false;
  }
  return true;
}

/** A checked JSON text. Its nodes are numbered by their place on the tape. */
export class JsonDocument extends TextOrigin {
  readonly tape: Int32Array;
  readonly #lists: ReadonlyMap<number, number[]>;
  /** Keys that were met lately, since most come again and again. */
  readonly #keys: string[] = new Array(256).fill("");
  /** Each long list that has been reached, by its token. */
  readonly #longLists = new Map<number, LongList>();

  constructor(
    readonly text: string,
    bytes: Uint8Array | undefined,
    context: CodecContext & { time?: number },
    bounds: Bounds = limits,
  ) {
    super(context.file, context.time);
    const { tape, lists } = scan(text, bytes, context, bounds);
    this.tape = tape;
    this.#lists = lists;
  }

  /** What a token is, such as `OBJECT` or `INT`. */
  kind(at: number): number {
    return this.tape[at] & (1 << KIND_BITS) - 1;
  }

  /** The type of a value's node. */
  type(at: number): ParamType {
    return TYPES[this.kind(at)];
  }

  /** Where a token starts in the text. */
  start(at: number): number {
    return this.tape[at] >>> KIND_BITS;
  }

  /** Where a token, with all that is in it, ends in the text. */
  end(at: number): number {
    return this.tape[this.#next(at) - 1];
  }

  /** The token that follows a whole value. */
  #next(at: number): number {
    return this.kind(at) > ARRAY ? at + STRIDE : this.tape[at + 1];
  }

  /** The token of a container's closing bracket. */
  #close(at: number): number {
    return this.tape[at + 1] - STRIDE;
  }

  /** Whether a token is a container with anything in it. */
  hasMembers(at: number): boolean {
    return this.#next(at) > at + 2 * STRIDE;
  }

  /** Writes the tokens of a list of numbers, if the scanner left them blank. */
  #unfold(list: number): void {
    const { tape, text } = this, close = this.#close(list);
    if (tape[list + STRIDE + 1] !== 0) return;
    // Only numbers, commas and white space lie between the brackets.
    for (
      let at = list + STRIDE, end = this.start(list);
      at < close;
      at += STRIDE
    ) {
      let start = end + 1, kind = INT, code;
      while (text.charCodeAt(start) < 45) start++;
      for (end = start; (code = text.charCodeAt(end)) > 32; end++) {
        if (code === 44 || code === 93) break;
        if (code === 46 || code > 57) kind = FLOAT;
      }
      tape[at] = start << KIND_BITS | kind;
      tape[at + 1] = end;
    }
  }

  /** The tokens of a container's values. Each key is the token before. */
  children(at: number): number[] {
    this.#unfold(at);
    const gap = this.kind(at) === OBJECT ? STRIDE : 0, close = this.#close(at);
    const found: number[] = [];
    for (let i = at + STRIDE; i < close; i = this.#next(i + gap)) {
      found.push(i + gap);
    }
    return found;
  }

  /** The value of a token that is a scalar or a key. */
  value(at: number): Value {
    const { text } = this, kind = this.kind(at);
    const start = this.start(at), end = this.tape[at + 1];
    switch (kind) {
      case TEXT:
        return text.slice(start + 1, end - 1);
      case FLOAT:
        return Number(text.slice(start, end));
      case INT: {
        if (end - start < 10) return smallInt(text, start, end);
        const near = Number(text.slice(start, end)) + 0;
        return Number.isSafeInteger(near)
          ? near
          : BigInt(text.slice(start, end));
      }
      case ESCAPED:
        return JSON.parse(text.slice(start, end));
      default:
        return kind === TRUE ? true : kind === FALSE ? false : null;
    }
  }

  /** The text of a key. One that is used again is not cut out and hashed again. */
  key(at: number): string {
    const { tape, text } = this;
    if (this.kind(at) !== TEXT) return this.value(at) as string;
    const start = this.start(at) + 1, length = tape[at + 1] - 1 - start;
    const slot = (length * 31 + text.charCodeAt(start) * 7 +
      text.charCodeAt(start + length - 1)) & 255;
    const known = this.#keys[slot];
    return known.length === length && hasAt(text, start, known)
      ? known
      : this.#keys[slot] = text.slice(start, start + length);
  }

  /** Makes the node of a token. */
  node(at: number): Param {
    const kind = this.kind(at);
    if (kind === OBJECT) return this.struct(at);
    if (kind === ARRAY) return this.list(at);
    return this.scalar(at, TYPES[kind] as ScalarType, this.value(at));
  }

  override expand(at: number): Members {
    const children = this.children(at);
    const nodes = children.map((child) => this.node(child));
    if (this.kind(at) === ARRAY) return { nodes };
    return { nodes, keys: children.map((child) => this.key(child - STRIDE)) };
  }

  override lazyItems(at: number): LongList | undefined {
    const end = this.#close(at);
    if (end - at <= LONG * STRIDE) return undefined;
    let list = this.#longLists.get(at);
    if (list) return list;
    this.#unfold(at);
    // Room that is never used costs little.
    const items = new Int32Array((end - at) / STRIDE);
    let count = 0;
    for (let i = at + STRIDE; i < end; i = this.#next(i)) items[count++] = i;
    list = new LongList(this, items.subarray(0, count));
    this.#longLists.set(at, list);
    return list;
  }

  /** The token of an object's value under a key, or -1 if it has none, or -2 if several. */
  member(at: number, key: string): number {
    const { tape, text } = this, close = this.#close(at);
    let found = -1;
    for (let i = at + STRIDE; i < close; i = this.#next(i + STRIDE)) {
      const start = this.start(i) + 1;
      const isKey = this.kind(i) === TEXT
        ? tape[i + 1] - 1 - start === key.length && hasAt(text, start, key)
        : this.value(i) === key;
      if (isKey) found = found === -1 ? i + STRIDE : -2;
    }
    return found;
  }

  override peek(at: number, key: Key): Param[] {
    const found = typeof key === "string" ? this.member(at, key) : -2;
    if (found === -2) return this.struct(at).getAll(key);
    return found < 0 ? [] : [this.node(found)];
  }

  /** The text from the start of one value to the end of another. */
  slice(first: number, last = first): string {
    return this.text.slice(this.start(first), this.end(last));
  }

  override matches(at: number, other: this, otherAt: number): boolean {
    return this.slice(at) === other.slice(otherAt);
  }

  range(at: number): TextRange {
    const valueStart = this.start(at), end = this.end(at);
    const inside = this.kind(at) > ARRAY
      ? undefined
      : [valueStart + 1, end - 1] as const;
    // A key is a string that a colon follows, where a list's item has a comma.
    const before = at - STRIDE, kind = this.kind(before);
    const gap = kind === TEXT || kind === ESCAPED
      ? this.text.slice(this.end(before), valueStart)
      : "";
    if (!gap.replace(COMMENTS, "").includes(":")) {
      return { start: valueStart, end, inside };
    }
    const key = this.key(before);
    return { key, start: this.start(before), valueStart, end, inside };
  }

  /** Gives up on a repeated key or `__proto__`, which the tree itself handles. */
  override plain(at: number): Plain | undefined {
    const kind = this.kind(at);
    if (kind > ARRAY) return this.value(at);
    if (kind === OBJECT) return this.#object(at);
    return this.#lists.get(at)?.slice() ?? this.#array(at);
  }

  #array(at: number): Plain[] | undefined {
    const items: Plain[] = [];
    for (let i = at + STRIDE; i < this.#close(at); i = this.#next(i)) {
      const item = this.plain(i);
      if (item === undefined) return undefined;
      items.push(item);
    }
    return items;
  }

  #object(at: number): Plain | undefined {
    const close = this.#close(at);
    const object: Record<string, Plain> = {};
    // A key can be a repeat only if one of its length has come before.
    let lengths = 0;
    for (let i = at + STRIDE; i < close; i = this.#next(i + STRIDE)) {
      const key = this.key(i), bit = 1 << key.length;
      if (lengths & bit && Object.hasOwn(object, key)) return undefined;
      lengths |= bit;
      const member = this.plain(i + STRIDE);
      if (member === undefined || key === "__proto__") return undefined;
      object[key] = member;
    }
    return object;
  }
}
