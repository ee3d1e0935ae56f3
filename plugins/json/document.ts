import {
  type CodecContext,
  limits,
  lineAndColumn,
  type Members,
  Origin,
  type Param,
  type Place,
  type Plain,
  type ScalarType,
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
  type Tape,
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

/** A checked JSON text. Its nodes are numbered by their place on the tape. */
export class JsonDocument extends Origin {
  readonly text: string;
  readonly tape: Tape;

  constructor(
    text: string,
    context: CodecContext & { time?: number },
    bounds: Bounds = limits,
  ) {
    super(context.file, context.time);
    this.text = text;
    this.tape = scan(text, context, bounds);
  }

  /** Where a token starts in the text. */
  start(at: number): number {
    return this.tape[at + 1];
  }

  /** Where a token, with all that is in it, ends in the text. */
  end(at: number): number {
    return this.tape[at + 2];
  }

  /** The tokens of a container's values. Each key is the token before. */
  children(at: number): number[] {
    const { tape } = this;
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
    const [start, end] = [tape[at + 1], tape[at + 2]];
    switch (tape[at]) {
      case TEXT:
        return text.slice(start + 1, end - 1);
      case FLOAT:
        return Number(text.slice(start, end));
      case INT: {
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
    return {
      nodes,
      keys: children.map((child) => this.value(child - STRIDE) as string),
    };
  }

  override locate(at: number): Place {
    return lineAndColumn(this.text, this.start(at));
  }

  /** Gives up on a repeated key or `__proto__`, which the tree itself handles. */
  override plain(at: number): Plain | undefined {
    const { tape } = this;
    if (tape[at] > ARRAY) return this.value(at);
    const end = tape[at + 3];
    if (tape[at] === ARRAY) {
      const items: Plain[] = [];
      for (let i = at + STRIDE; i < end; i = tape[i + 3]) {
        const item = this.plain(i);
        if (item === undefined) return undefined;
        items.push(item);
      }
      return items;
    }
    const object: Record<string, Plain> = {};
    for (let i = at + STRIDE; i < end; i = tape[i + STRIDE + 3]) {
      const key = this.value(i) as string;
      if (key === "__proto__" || Object.hasOwn(object, key)) return undefined;
      const member = this.plain(i + STRIDE);
      if (member === undefined) return undefined;
      object[key] = member;
    }
    return object;
  }
}
