import {
  type DecodeContext,
  type Key,
  type LazyItems,
  type Members,
  Origin,
  type Param,
  type Place,
  toHash,
  type Value,
} from "../../lib/plugin/basics.ts";
import {
  BOOL,
  HASH,
  HEADER_SIZE,
  latin1,
  LIST,
  readNumber,
  sameBytes,
  SIZES,
  STR,
  STRUCT,
  TYPES,
} from "./layout.ts";
import { LongList } from "./long_list.ts";

/** A struct's key table, in member order: by slot, then as stored. */
export interface Shape {
  /** The hash of each key. */
  keys: number[];
  /** The slot of each key in the hash table. */
  slots: number[];
  /** The offset of each member from its struct's tag. */
  offsets: number[];
  /** The bytes from each member to the next one in the file. */
  rooms: number[];
  /** The member that lies furthest on, once the table has been checked, else -1. */
  last: number;
}

/** A list with more items than this has them made one at a time. */
const LONG = 256;
const NOT_ASCII = /[\x80-\xff]/;
const utf8 = new TextDecoder("utf-8", { fatal: true, ignoreBOM: true });

/** The bytes of a prc file. Its nodes are numbered by their offsets. */
export class PrcFile extends Origin {
  readonly view: DataView;
  /** The hash in each slot, cut to 40 bits. */
  readonly hashes: number[] = [];
  readonly refStart: number;
  readonly rootStart: number;
  /** Whether no two nodes share a byte, so that each can be changed in place. */
  disjoint = true;
  /** Whether each hash has the slot that a rebuilt table would give it. */
  inWalkOrder = true;
  /** The first slot whose hash has more than 40 bits, or -1. */
  readonly wideSlot: number = -1;
  readonly #shapes = new Map<number | string, Shape>();
  /** The table that was last asked for. The rows of a list mostly share one. */
  #lastShape: Shape | undefined;
  #lastRef = -1;
  readonly #strings = new Map<number, string>();

  /** Reads the hash table. The header must have been checked. */
  constructor(
    readonly bytes: Uint8Array,
    context: Pick<DecodeContext, "file" | "time">,
  ) {
    super(context.file, context.time);
    const view = new DataView(bytes.buffer, bytes.byteOffset, bytes.length);
    this.view = view;
    this.refStart = HEADER_SIZE + view.getUint32(8, true);
    this.rootStart = this.refStart + view.getUint32(12, true);
    for (let at = HEADER_SIZE; at < this.refStart; at += 8) {
      const high = view.getUint32(at + 4, true);
      if (high > 255 && this.wideSlot < 0) this.wideSlot = this.hashes.length;
      this.hashes.push((high & 255) * 2 ** 32 + view.getUint32(at, true));
    }
  }

  /** The u32 at an offset. */
  u32(at: number): number {
    return this.view.getUint32(at, true);
  }

  /**
   * The key table of the struct at `at`. An empty table shares its offset with
   * the next one, so a table is known by its length too.
   */
  shape(at: number): Shape {
    const count = this.u32(at + 1), ref = this.u32(at + 5);
    if (ref !== this.#lastRef) this.#lastShape = this.#shapes.get(ref);
    const known = this.#lastShape;
    this.#lastRef = known ? ref : -1;
    if (known?.slots.length === count) return known;
    const id = known ? `${ref} ${count}` : ref;
    let shape = this.#shapes.get(id);
    if (!shape) this.#shapes.set(id, shape = this.#readShape(count, ref));
    return shape;
  }

  #readShape(count: number, ref: number): Shape {
    // Each row is packed with its position into one number, as sorting numbers
    // is several times faster. What is capped here is refused by the check.
    const order = new Float64Array(count);
    const byOffset = new Float64Array(count);
    const start = this.refStart + ref;
    for (let i = 0; i < count; i++) {
      order[i] = Math.min(this.u32(start + i * 8), 2 ** 26) * count + i;
    }
    order.sort();
    const shape: Shape = {
      keys: [],
      slots: [],
      offsets: [],
      rooms: [],
      last: -1,
    };
    for (let i = 0; i < count; i++) {
      const row = start + order[i] % count * 8;
      shape.slots.push(this.u32(row));
      shape.keys.push(this.hashes[shape.slots[i]]);
      shape.offsets.push(this.u32(row + 4));
      shape.rooms.push(this.bytes.length);
      byOffset[i] = Math.min(shape.offsets[i], 2 ** 28) * count + i;
    }
    byOffset.sort();
    for (let i = 1; i < count; i++) {
      const [member, next] = [byOffset[i - 1] % count, byOffset[i] % count];
      shape.rooms[member] = shape.offsets[next] - shape.offsets[member];
    }
    return shape;
  }

  /** The string at an offset in the ref area, with one character for each byte. */
  rawString(ref: number): string {
    const start = this.refStart + ref;
    return latin1(this.bytes, start, this.bytes.indexOf(0, start));
  }

  /** A string as UTF-8, or as Latin-1, which older tools wrote, if it is not. */
  string(ref: number): string {
    let text = this.#strings.get(ref);
    if (text !== undefined) return text;
    text = this.rawString(ref);
    const start = this.refStart + ref;
    try {
      if (NOT_ASCII.test(text)) {
        text = utf8.decode(this.bytes.subarray(start, start + text.length));
      }
    } catch { /* It stays Latin-1. */ }
    this.#strings.set(ref, text);
    return text;
  }

  /** Makes the node at an offset. */
  node(at: number): Param {
    const tag = this.bytes[at];
    if (tag === STRUCT) return this.struct(at);
    if (tag === LIST) return this.list(at);
    return this.scalar(at, TYPES[tag], this.value(at));
  }

  /** The value of the scalar at an offset. */
  value(at: number): Value {
    const tag = this.bytes[at];
    if (tag === HASH) return this.hashes[this.u32(at + 1)];
    if (tag === STR) return this.string(this.u32(at + 1));
    if (tag === BOOL) return this.bytes[at + 1] !== 0;
    return readNumber(this.view, at + 1, tag);
  }

  override expand(at: number): Members {
    const nodes = new Array<Param>(this.u32(at + 1));
    if (this.bytes[at] === LIST) {
      for (let i = 0; i < nodes.length; i++) {
        nodes[i] = this.node(at + this.u32(at + 5 + i * 4));
      }
      return { nodes };
    }
    const { keys, offsets } = this.shape(at);
    for (let i = 0; i < nodes.length; i++) {
      nodes[i] = this.node(at + offsets[i]);
    }
    return { nodes, keys };
  }

  override lazyItems(at: number): LazyItems | undefined {
    return this.u32(at + 1) > LONG ? new LongList(this, at) : undefined;
  }

  override peek(at: number, key: Key): Param[] {
    const { keys, offsets } = this.shape(at);
    const hash = typeof key === "number" ? key : toHash(key);
    const found: Param[] = [];
    for (let i = -1; (i = keys.indexOf(hash, i + 1)) >= 0;) {
      found.push(this.node(at + offsets[i]));
    }
    return found;
  }

  override matches(at: number, other: this, otherAt: number): boolean {
    const tag = this.bytes[at];
    if (tag !== other.bytes[otherAt]) return false;
    if (tag < HASH) {
      return sameBytes(this.view, at, other.view, otherAt, SIZES[tag]);
    }
    const own = this.u32(at + 1), theirs = other.u32(otherAt + 1);
    if (tag === HASH) return this.hashes[own] === other.hashes[theirs];
    if (tag === STR) return this.string(own) === other.string(theirs);
    if (own !== theirs) return false;
    if (tag === LIST) return this.#matchesItems(at, other, otherAt);
    const a = this.shape(at), b = other.shape(otherAt);
    for (let i = 0; i < own; i++) {
      if (
        a.keys[i] !== b.keys[i] ||
        !this.matches(at + a.offsets[i], other, otherAt + b.offsets[i])
      ) return false;
    }
    return true;
  }

  #matchesItems(at: number, other: this, otherAt: number): boolean {
    const count = this.u32(at + 1);
    // Each ancestor asks again, so a long list is left to `LongList`.
    if (count > LONG) return false;
    for (let i = 5; i < 5 + count * 4; i += 4) {
      const item = otherAt + other.u32(otherAt + i);
      if (!this.matches(at + this.u32(at + i), other, item)) return false;
    }
    return true;
  }

  override locate(at: number): Place {
    return { offset: at };
  }
}
