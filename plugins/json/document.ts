import {
  type CodecContext,
  type Key,
  limits,
  type Members,
  type Param,
  type Plain,
  type ScalarType,
  TextOrigin,
  type TextRange,
  type Value,
} from "../../lib/plugin/mod.ts";
import {
  ARRAY,
  type Bounds,
  ESCAPED,
  FALSE,
  FLOAT,
  INT,
  OBJECT,
  scan,
  STRIDE,
  TEXT,
  TRUE,
} from "./scan.ts";

/** The type of each kind of token that is a scalar. */
const TYPES = [
  undefined,
  undefined,
  "str",
  "str",
  "int",
  "f64",
  "bool",
  "bool",
  "null",
] as ScalarType[];

/** Comments of both kinds. */
export const COMMENTS = /\/\/[^\r\n]*|\/\*[^]*?\*\//g;

/** A number in a checked list, and the mark that makes it a float. */
const ITEM = /-?\d+(?:([.eE])[\deE+-]+)?/g;

/** A whole number of a few digits, read without cutting out its text. */
function smallInt(text: string, start: number, end: number): number {
  const isNegative = text.charCodeAt(start) === 45;
  let value = 0;
  for (let at = isNegative ? start + 1 : start; at < end; at++) {
    value = value * 10 + text.charCodeAt(at) - 48;
  }
  return isNegative ? 0 - value : value;
}

/** A checked JSON text. Its nodes are numbered by their place on the tape. */
export class JsonDocument extends TextOrigin {
  readonly tape: Int32Array;
  readonly #lists: ReadonlyMap<number, number[]>;
  /** Keys that were met lately, since most come again and again. */
  readonly #keys: string[] = new Array(256).fill("");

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

  /** Where a token starts in the text. */
  start(at: number): number {
    return this.tape[at + 1];
  }

  /** Where a token, with all that is in it, ends in the text. */
  end(at: number): number {
    return this.tape[at + 2];
  }

  /** Writes the tokens of a list of numbers, which the scanner left blank. */
  #unfold(list: number): void {
    const { tape, text } = this;
    ITEM.lastIndex = this.start(list);
    for (let at = list + STRIDE; at < tape[list + 3]; at += STRIDE) {
      const item = ITEM.exec(text)!;
      tape[at] = item[1] ? FLOAT : INT;
      tape[at + 1] = item.index;
      tape[at + 2] = ITEM.lastIndex;
      tape[at + 3] = at + STRIDE;
    }
  }

  /** The tokens of a container's values. Each key is the token before. */
  children(at: number): number[] {
    const { tape } = this;
    if (this.#lists.has(at) && tape[at + STRIDE] === 0) this.#unfold(at);
    const gap = tape[at] === OBJECT ? STRIDE : 0;
    const found: number[] = [];
    for (let i = at + STRIDE; i < tape[at + 3]; i = tape[i + gap + 3]) {
      found.push(i + gap);
    }
    return found;
  }

  /** The value of a token that is a scalar or a key. */
  value(at: number): Value {
    const { tape, text } = this;
    const start = tape[at + 1], end = tape[at + 2];
    switch (tape[at]) {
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
        return tape[at] === TRUE ? true : tape[at] === FALSE ? false : null;
    }
  }

  /** The text of a key. One that is used again is not cut out and hashed again. */
  #key(at: number): string {
    const { tape, text } = this;
    if (tape[at] !== TEXT) return this.value(at) as string;
    const start = tape[at + 1] + 1, length = tape[at + 2] - 1 - start;
    const slot = (length * 31 + text.charCodeAt(start) * 7 +
      text.charCodeAt(start + length - 1)) & 255;
    const known = this.#keys[slot];
    return known.length === length && text.startsWith(known, start)
      ? known
      : this.#keys[slot] = text.slice(start, start + length);
  }

  /** Makes the node of a token. */
  node(at: number): Param {
    const kind = this.tape[at];
    if (kind === OBJECT) return this.struct(at);
    if (kind === ARRAY) return this.list(at);
    return this.scalar(at, TYPES[kind], this.value(at));
  }

  override expand(at: number): Members {
    const children = this.children(at);
    const nodes = children.map((child) => this.node(child));
    if (this.tape[at] === ARRAY) return { nodes };
    return { nodes, keys: children.map((child) => this.#key(child - STRIDE)) };
  }

  override peek(at: number, key: Key): Param[] {
    if (typeof key !== "string") return this.struct(at).getAll(key);
    const { tape } = this;
    const found: Param[] = [];
    for (let i = at + STRIDE; i < tape[at + 3]; i = tape[i + STRIDE + 3]) {
      if (this.#key(i) === key) found.push(this.node(i + STRIDE));
    }
    return found;
  }

  override matches(at: number, other: this, otherAt: number): boolean {
    return this.text.slice(this.start(at), this.end(at)) ===
      other.text.slice(other.start(otherAt), other.end(otherAt));
  }

  range(at: number): TextRange {
    const valueStart = this.start(at), end = this.end(at);
    const inside = this.tape[at] > ARRAY
      ? undefined
      : [valueStart + 1, end - 1] as const;
    // A key is a string that a colon follows, where a list's item has a comma.
    const before = at - STRIDE, kind = this.tape[before];
    const gap = kind === TEXT || kind === ESCAPED
      ? this.text.slice(this.end(before), valueStart)
      : "";
    if (!gap.replace(COMMENTS, "").includes(":")) {
      return { start: valueStart, end, inside };
    }
    const key = this.#key(before);
    return { key, start: this.start(before), valueStart, end, inside };
  }

  /** Gives up on a repeated key or `__proto__`, which the tree itself handles. */
  override plain(at: number): Plain | undefined {
    const kind = this.tape[at];
    if (kind > ARRAY) return this.value(at);
    if (kind === OBJECT) return this.#object(at);
    return this.#lists.get(at)?.slice() ?? this.#array(at);
  }

  #array(at: number): Plain[] | undefined {
    const items: Plain[] = [];
    for (let i = at + STRIDE; i < this.tape[at + 3]; i = this.tape[i + 3]) {
      const item = this.plain(i);
      if (item === undefined) return undefined;
      items.push(item);
    }
    return items;
  }

  #object(at: number): Plain | undefined {
    const { tape } = this;
    const object: Record<string, Plain> = {};
    // A key can be a repeat only if one of its length has come before.
    let lengths = 0;
    for (let i = at + STRIDE; i < tape[at + 3]; i = tape[i + STRIDE + 3]) {
      const key = this.#key(i), bit = 1 << key.length;
      if (lengths & bit && Object.hasOwn(object, key)) return undefined;
      lengths |= bit;
      const member = this.plain(i + STRIDE);
      if (member === undefined || key === "__proto__") return undefined;
      object[key] = member;
    }
    return object;
  }
}
