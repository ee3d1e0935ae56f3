import {
  type Key,
  Origin,
  pairKeys,
  type Param,
  toHash,
} from "../../lib/plugin/basics.ts";
import { PrcFile } from "./file.ts";
import { HASH, HEADER_SIZE, LIST, STRUCT } from "./layout.ts";

/** The prc file that holds exactly this node's content, if there is one. */
export function unchangedIn(node: Param): PrcFile | undefined {
  const origin = Origin.of(node);
  return origin instanceof PrcFile && !Origin.isEdited(node)
    ? origin
    : undefined;
}

/** The hash that a key is written as. */
export function hashOfKey(key: Key): number {
  return typeof key === "number" ? key : toHash(key);
}

/**
 * The hash table of a file being written. Normally it is rebuilt as prc-rs
 * would: slot 0 is hash 0, and the rest follow in the order that a walk meets
 * them. A file whose own table is not like that keeps it, and keeps each key's
 * and value's slot, because the slots decide the order of members.
 */
export class HashTable {
  readonly #hashes: number[] = [];
  readonly #slots = new Map<number, number>();
  readonly #remaps = new Map<PrcFile, Int32Array>();
  readonly #kept: PrcFile | undefined;

  /** `home` is the file that the root was read from. */
  constructor(home: PrcFile | undefined) {
    const isUsual = !home || (home.inWalkOrder && home.wideSlot < 0 &&
      new Set(home.hashes).size === home.hashes.length);
    if (isUsual) {
      this.slotOf(0);
      return;
    }
    this.#kept = home;
    this.#hashes = [...home.hashes];
    this.#remaps.set(home, Int32Array.from(home.hashes.keys()));
    home.hashes.forEach((hash, slot) => {
      if (!this.#slots.has(hash)) this.#slots.set(hash, slot);
    });
  }

  /** The table's size in bytes. */
  get size(): number {
    return this.#hashes.length * 8;
  }

  /** The slot of a hash, which is the next free one if the hash is new. */
  slotOf(hash: number): number {
    let slot = this.#slots.get(hash);
    if (slot === undefined) {
      this.#slots.set(hash, slot = this.#hashes.push(hash) - 1);
    }
    return slot;
  }

  /** The new slot for each slot of a file, or -1 for one not met yet. */
  remapOf(file: PrcFile): Int32Array {
    const remap = this.#remaps.get(file);
    if (remap) return remap;
    const fresh = new Int32Array(file.hashes.length).fill(-1);
    this.#remaps.set(file, fresh);
    return fresh;
  }

  /** The slot of a hash node's value. */
  slotOfValue(node: Param): number {
    const at = this.#kept?.positionOf(node) ?? -1;
    const slot = at < 0 ? -1 : this.#kept!.u32(at + 1);
    const hash = node.value as number;
    return this.#kept?.hashes[slot] === hash ? slot : this.slotOf(hash);
  }

  /** The slots that a struct's keys have in a kept table, with gaps for new keys. */
  keptSlots(struct: Param, hashes: number[]): (number | undefined)[] {
    const at = this.#kept?.positionOf(struct) ?? -1;
    if (at < 0) return [];
    const { keys, slots } = this.#kept!.shape(at);
    return pairKeys(hashes, keys).map((from) => slots[from]);
  }

  /** Gives every hash in a tree its slot. The tree's depth must be checked. */
  collect(node: Param): void {
    const file = unchangedIn(node);
    if (file) {
      if (file !== this.#kept) this.#collectBytes(file, file.positionOf(node));
    } else if (node.type === "hash") this.slotOfValue(node);
    else if (node.type === "list") {
      for (const item of node) this.collect(item);
    } else if (node.type === "struct") {
      for (const [key, member] of node.entries()) {
        this.slotOf(hashOfKey(key));
        this.collect(member);
      }
    }
  }

  #collectBytes(file: PrcFile, at: number, remap = this.remapOf(file)): void {
    const { bytes, view, hashes } = file;
    const tag = bytes[at];
    if (tag === HASH) {
      const slot = view.getUint32(at + 1, true);
      if (remap[slot] < 0) remap[slot] = this.slotOf(hashes[slot]);
    } else if (tag === LIST) {
      for (let i = 0, n = view.getUint32(at + 1, true); i < n; i++) {
        const child = at + view.getUint32(at + 5 + i * 4, true);
        if (bytes[child] >= HASH) this.#collectBytes(file, child, remap);
      }
    } else if (tag === STRUCT) {
      const { slots, offsets } = file.shape(at);
      for (let i = 0; i < slots.length; i++) {
        if (remap[slots[i]] < 0) {
          remap[slots[i]] = this.slotOf(hashes[slots[i]]);
        }
        const child = at + offsets[i];
        if (bytes[child] >= HASH) this.#collectBytes(file, child, remap);
      }
    }
  }

  /** Writes the table at its place in a whole file. */
  writeTo(bytes: Uint8Array, view: DataView): void {
    this.#hashes.forEach((hash, slot) => {
      view.setUint32(HEADER_SIZE + slot * 8, hash >>> 0, true);
      view.setUint32(HEADER_SIZE + slot * 8 + 4, hash / 2 ** 32, true);
    });
    const kept = this.#kept;
    if (kept) {
      bytes.set(kept.bytes.subarray(HEADER_SIZE, kept.refStart), HEADER_SIZE);
    }
  }
}
