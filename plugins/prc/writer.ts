import {
  type EncodeContext,
  limits,
  type Param,
} from "../../lib/plugin/basics.ts";
import type { PrcFile, Shape } from "./file.ts";
import { hashOfKey, HashTable, unchangedIn } from "./hash_table.ts";
import {
  HASH,
  HEADER_SIZE,
  LIST,
  MAGIC,
  SIZES,
  STR,
  STRUCT,
  TAGS,
  writeNumber,
} from "./layout.ts";
import { RefArea, type RefEntry } from "./ref_area.ts";

/** How the structs of one shape were last written. Most repeat it exactly. */
interface Written {
  order: number[];
  /** Where each member lies in the old file, in that order. */
  offsets: number[];
  rows: number[];
  entry?: RefEntry;
}

/** Members are written in rising order of hash, and repeats as they stand. */
function writeOrder(hashes: readonly number[]): number[] {
  return [...hashes.keys()].sort((a, b) => hashes[a] - hashes[b]);
}

/**
 * Writes a whole file in the layout of prc-rs. What is unchanged since it was
 * read is copied as bytes, without making nodes.
 */
export class Writer {
  readonly #table: HashTable;
  readonly #refs = new RefArea();
  readonly #written = new Map<Shape, Written>();
  #bytes: Uint8Array;
  #view: DataView;
  #size = 0;

  /** `home` is the file that the root was read from. */
  constructor(readonly context: EncodeContext, home: PrcFile | undefined) {
    this.#table = new HashTable(home);
    this.#bytes = new Uint8Array((home?.bytes.length ?? 0) + 4096);
    this.#view = new DataView(this.#bytes.buffer);
  }

  /** The bytes of a tree that is known to fit the format. */
  write(root: Param): Uint8Array {
    this.#table.collect(root);
    this.#node(root, 1);
    const refs = this.#refs.layOut(this.#view);
    const rootStart = HEADER_SIZE + this.#table.size + refs.length;
    const bytes = new Uint8Array(rootStart + this.#size);
    const view = new DataView(bytes.buffer);
    new TextEncoder().encodeInto(MAGIC, bytes);
    view.setUint32(8, this.#table.size, true);
    view.setUint32(12, refs.length, true);
    this.#table.writeTo(bytes, view);
    bytes.set(refs, rootStart - refs.length);
    bytes.set(this.#bytes.subarray(0, this.#size), rootStart);
    return bytes;
  }

  /** Starts a node of `size` bytes, and returns its offset. */
  #open(tag: number, size: number): number {
    const start = this.#size;
    if ((this.#size += size) > this.#bytes.length) {
      const buffer = this.#bytes.buffer as ArrayBuffer;
      this.#bytes = new Uint8Array(
        buffer.transferToFixedLength(this.#size * 2),
      );
      this.#view = new DataView(this.#bytes.buffer);
    }
    this.#bytes[start] = tag;
    return start;
  }

  #openContainer(tag: number, count: number, depth: number): number {
    if (depth > limits.depth) {
      throw this.context.error(
        `Cannot write the tree as prc: it nests past the limit of ${limits.depth} levels`,
      );
    }
    const start = this.#open(tag, tag === LIST ? 5 + count * 4 : 9);
    this.#view.setUint32(start + 1, count, true);
    return start;
  }

  #string(entry: RefEntry): void {
    this.#refs.assign(this.#refs.reserve(this.#open(STR, 5) + 1), entry);
  }

  #number(tag: number, value: number): void {
    const start = this.#open(tag, SIZES[tag]);
    writeNumber(this.#view, start + 1, tag, value);
  }

  #node(node: Param, depth: number): void {
    const file = unchangedIn(node);
    if (file) {
      this.#copy(file, this.#table.remapOf(file), file.positionOf(node), depth);
    } else if (node.type === "struct") this.#struct(node, depth);
    else if (node.type === "list") {
      const start = this.#openContainer(LIST, node.length, depth);
      let at = start + 5;
      for (const item of node) {
        this.#view.setUint32(at, this.#size - start, true);
        this.#node(item, depth + 1);
        at += 4;
      }
    } else if (node.type === "str") {
      this.#string(this.#refs.string(node.value as string));
    } else if (node.type === "hash") {
      this.#number(HASH, this.#table.slotOfValue(node));
    } else this.#number(TAGS.get(node.type)!, Number(node.value));
  }

  #struct(struct: Param, depth: number): void {
    const members = [...struct];
    const hashes = struct.keys().map(hashOfKey);
    const kept = this.#table.keptSlots(struct, hashes);
    const start = this.#openContainer(STRUCT, members.length, depth);
    const turn = this.#refs.reserve(start + 5);
    const rows: number[] = [];
    for (const i of writeOrder(hashes)) {
      rows.push(kept[i] ?? this.#table.slotOf(hashes[i]), this.#size - start);
      this.#node(members[i], depth + 1);
    }
    this.#refs.assign(turn, this.#refs.table(rows));
  }

  #copy(file: PrcFile, remap: Int32Array, at: number, depth: number): void {
    const { bytes, view } = file;
    const tag = bytes[at];
    if (tag === STRUCT) return this.#copyStruct(file, remap, at, depth);
    if (tag === STR) {
      return this.#string(this.#refs.stringIn(file, file.u32(at + 1)));
    }
    if (tag === LIST) {
      const count = view.getUint32(at + 1, true);
      const start = this.#openContainer(LIST, count, depth);
      for (let i = 5; i < 5 + count * 4; i += 4) {
        this.#view.setUint32(start + i, this.#size - start, true);
        this.#copy(file, remap, at + view.getUint32(at + i, true), depth + 1);
      }
      return;
    }
    const size = SIZES[tag];
    const start = this.#open(tag, size);
    if (size === 5) {
      const payload = view.getInt32(at + 1, true);
      this.#view.setInt32(
        start + 1,
        tag === HASH ? remap[payload] : payload,
        true,
      );
    } else {
      for (let i = 1; i < size; i++) this.#bytes[start + i] = bytes[at + i];
    }
  }

  #copyStruct(
    file: PrcFile,
    remap: Int32Array,
    at: number,
    depth: number,
  ): void {
    const shape = file.shape(at);
    let last = this.#written.get(shape);
    if (!last) {
      const order = writeOrder(shape.keys);
      const offsets = order.map((member) => shape.offsets[member]);
      this.#written.set(shape, last = { order, offsets, rows: [] });
    }
    const { order, offsets } = last;
    let { rows, entry } = last;
    const start = this.#openContainer(STRUCT, order.length, depth);
    const turn = this.#refs.reserve(start + 5);
    if (!entry) rows = [];
    for (let i = 0; i < order.length; i++) {
      const offset = this.#size - start;
      if (entry && rows[i * 2 + 1] !== offset) {
        [rows, entry] = [rows.slice(0, i * 2), undefined];
      }
      if (!entry) rows.push(remap[shape.slots[order[i]]], offset);
      this.#copy(file, remap, at + offsets[i], depth + 1);
    }
    last.rows = rows;
    this.#refs.assign(turn, last.entry = entry ?? this.#refs.table(rows));
  }
}
