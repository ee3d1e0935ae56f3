import {
  type DecodeContext,
  type Key,
  type LazyItems,
  type Members,
  type Param,
  type ParamType,
  type ScalarType,
  TextOrigin,
  type TextRange,
} from "../../lib/plugin/mod.ts";
import { attributesOf, TYPES } from "./elements.ts";

// The columns of an element's row on the tape.
export const KIND = 0;
/** Where the element starts in the text. */
export const START = 1;
/** Where its content starts, which is its end if it closes itself. */
export const INSIDE = 2;
/** Where its closing tag starts. */
export const CLOSE = 3;
export const END = 4;
/** The number of the first element that is not inside it. */
export const NEXT = 5;
/** The position of its key in `keys`. */
export const KEY = 6;
const COLUMNS = 7;

/** A list with more elements in it than this has its items made one at a time. */
const LONG = 256;

/** The habits of the tool that wrote a file, which edits follow. */
export interface Dialect {
  /** Whether bools are `True` and `False`. */
  capitals: boolean;
  /** Whether lists have a `size`. */
  sizes: boolean;
  /** Whether floats have a decimal comma. */
  commas: boolean;
  /** Whether nothing in the file would stop prc-rs or be misread by it. */
  isPortable: boolean;
}

/** A checked ParamXML text. Its nodes are numbered in the order of their tags. */
export class XmlDocument extends TextOrigin {
  readonly dialect: Dialect = {
    capitals: false,
    sizes: false,
    commas: false,
    isPortable: true,
  };
  /** Each key that occurs, once. */
  readonly keys: Key[] = [];
  readonly strings: string[] = [];
  /** Each scalar's value as a number; for a string, its position in `strings`. */
  values = new Float64Array(256);
  #tape = new Int32Array(256 * COLUMNS);
  /** The number of elements. */
  count = 0;

  constructor(readonly text: string, context: DecodeContext) {
    super(context.file, context.time);
  }

  /** Makes room for one more element, and gives its number. */
  add(): number {
    if (this.count === this.values.length) {
      const [tape, values] = [this.#tape.buffer, this.values.buffer];
      this.#tape = new Int32Array(tape.transfer(tape.byteLength * 2));
      this.values = new Float64Array(values.transfer(values.byteLength * 2));
    }
    return this.count++;
  }

  get(at: number, column: number): number {
    return this.#tape[at * COLUMNS + column];
  }

  set(at: number, column: number, value: number): void {
    this.#tape[at * COLUMNS + column] = value;
  }

  /** The text of an element from one column's position to another's. */
  slice(at: number, from: number, to: number): string {
    return this.text.slice(this.get(at, from), this.get(at, to));
  }

  type(at: number): ParamType {
    return TYPES[this.get(at, KIND)];
  }

  /** An element's key, if it is a struct's member. */
  key(at: number): Key | undefined {
    return this.keys[this.get(at, KEY)];
  }

  children(at: number): number[] {
    const found: number[] = [];
    const end = this.get(at, NEXT);
    for (let i = at + 1; i < end; i = this.get(i, NEXT)) found.push(i);
    return found;
  }

  node(at: number): Param {
    const type = this.type(at);
    if (type === "struct") return this.struct(at);
    if (type === "list") return this.list(at);
    const value = this.values[at];
    return this.scalar(
      at,
      type as ScalarType,
      type === "str" ? this.strings[value] : type === "bool" ? !!value : value,
    );
  }

  /** An element's `index` attribute. Patching asks for it, to warn of a wrong one. */
  statedIndex(at: number): string | undefined {
    return attributesOf(this.slice(at, START, INSIDE))
      .find(([, name]) => name === "index")?.[2].slice(1, -1);
  }

  override expand(at: number): Members {
    const children = this.children(at);
    const nodes = children.map((child) => this.node(child));
    if (this.type(at) === "list") return { nodes };
    return { nodes, keys: children.map((child) => this.key(child)!) };
  }

  override lazyItems(at: number): LazyItems | undefined {
    if (this.get(at, NEXT) - at <= LONG) return undefined;
    return {
      positions: this.children(at),
      type: (item) => this.type(item),
      node: (item) => this.node(item),
    };
  }

  override peek(at: number, key: Key): Param[] {
    const children = this.children(at);
    // Between a name and a hash, only the tree knows what is one key.
    return children.every((child) => typeof this.key(child) === typeof key)
      ? children.filter((i) => this.key(i) === key).map((i) => this.node(i))
      : this.struct(at).getAll(key);
  }

  /** It compares what was read, as labels decide what the same text means. */
  override matches(at: number, other: this, otherAt: number): boolean {
    const shift = otherAt - at, end = this.get(at, NEXT);
    for (let i = at; i < end; i++) {
      const j = i + shift, type = this.type(i);
      const isSame = type === other.type(j) &&
        this.get(i, NEXT) + shift === other.get(j, NEXT) &&
        (i === at || this.key(i) === other.key(j)) &&
        (type === "str"
          ? this.strings[this.values[i]] === other.strings[other.values[j]]
          : Object.is(this.values[i], other.values[j]));
      if (!isSame) return false;
    }
    return true;
  }

  range(at: number): TextRange {
    const type = this.type(at);
    return {
      key: this.key(at),
      start: this.get(at, START),
      end: this.get(at, END),
      inside: type === "list" || type === "struct"
        ? [this.get(at, INSIDE), this.get(at, CLOSE)]
        : undefined,
    };
  }
}
