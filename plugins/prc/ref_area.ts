import type { PrcFile } from "./file.ts";

/** A string with its NUL, or a key table, and where it lies once laid out. */
export interface RefEntry {
  readonly bytes: Uint8Array;
  offset: number;
}

const encoder = new TextEncoder();

/**
 * The ref area of a file being written. Entries lie in the order in which nodes
 * asked for them, and one equal to an earlier one of its kind reuses its offset.
 */
export class RefArea {
  readonly #strings = new Map<string, RefEntry>();
  readonly #tables = new Map<string, RefEntry>();
  readonly #read = new Map<PrcFile, Map<number, RefEntry>>();
  readonly #queue: (RefEntry | undefined)[] = [];
  readonly #positions: number[] = [];

  /** Reserves a turn for the u32 at `position` in the nodes' bytes. */
  reserve(position: number): number {
    this.#positions.push(position);
    return this.#queue.push(undefined) - 1;
  }

  /** Says what a turn refers to. A table is known only after its members. */
  assign(turn: number, entry: RefEntry): void {
    this.#queue[turn] = entry;
  }

  /** The entry of a string. */
  string(text: string): RefEntry {
    return intern(this.#strings, text, () => encoder.encode(text + "\0"));
  }

  /** The entry of a string in a file, with the bytes that it has there. */
  stringIn(file: PrcFile, ref: number): RefEntry {
    let known = this.#read.get(file);
    if (!known) this.#read.set(file, known = new Map());
    let entry = known.get(ref);
    if (entry) return entry;
    const text = file.string(ref);
    const bytes = file.stringBytes(ref);
    entry = this.string(text);
    if (entry.bytes.length !== bytes.length + 1) {
      // It is not UTF-8. No text holds a NUL, so the key is this string's own.
      entry = intern(this.#strings, "\0" + text, () => {
        const ended = new Uint8Array(bytes.length + 1);
        ended.set(bytes);
        return ended;
      });
    }
    known.set(ref, entry);
    return entry;
  }

  /** The entry of a key table, given as slot, offset, slot, offset… */
  table(rows: readonly number[]): RefEntry {
    return intern(this.#tables, rows.join(), () => {
      const view = new DataView(new ArrayBuffer(rows.length * 4));
      rows.forEach((n, i) => view.setUint32(i * 4, n, true));
      return new Uint8Array(view.buffer);
    });
  }

  /** Gives every entry its offset, writes those into `nodes`, and returns the area. */
  layOut(nodes: DataView): Uint8Array {
    const placed: RefEntry[] = [];
    let size = 0;
    this.#queue.forEach((entry, turn) => {
      if (entry!.offset < 0) {
        entry!.offset = size;
        size += entry!.bytes.length;
        placed.push(entry!);
      }
      nodes.setUint32(this.#positions[turn], entry!.offset, true);
    });
    const area = new Uint8Array(size);
    for (const { bytes, offset } of placed) area.set(bytes, offset);
    return area;
  }
}

function intern(
  known: Map<string, RefEntry>,
  key: string,
  make: () => Uint8Array,
): RefEntry {
  let entry = known.get(key);
  if (!entry) known.set(key, entry = { bytes: make(), offset: -1 });
  return entry;
}
