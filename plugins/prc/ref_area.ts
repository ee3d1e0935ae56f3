import type { PrcFile } from "./file.ts";
import { latin1 } from "./layout.ts";

/** A string or a key table, and where it lies once laid out. */
export interface RefEntry {
  /** A string's bytes as characters, or a table's numbers. */
  readonly content: string | readonly number[];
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

  /**
   * Reserves a turn, which is a place in that order, for the u32 at `position` in
   * the nodes' bytes.
   */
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
    return this.#string(latin1(encoder.encode(text)));
  }

  /** The entry of a string in a file, with the bytes that it has there. */
  stringIn(file: PrcFile, ref: number): RefEntry {
    let known = this.#read.get(file);
    if (!known) this.#read.set(file, known = new Map());
    let entry = known.get(ref);
    if (!entry) known.set(ref, entry = this.#string(file.rawString(ref)));
    return entry;
  }

  #string(raw: string): RefEntry {
    let entry = this.#strings.get(raw);
    if (!entry) this.#strings.set(raw, entry = { content: raw, offset: -1 });
    return entry;
  }

  /** The entry of a key table, given as slot, offset, slot, offset… */
  table(rows: readonly number[]): RefEntry {
    const key = rows.join();
    let entry = this.#tables.get(key);
    if (!entry) this.#tables.set(key, entry = { content: rows, offset: -1 });
    return entry;
  }

  /** Gives every entry its offset, writes those into `nodes`, and returns the area. */
  layOut(nodes: DataView): Uint8Array {
    const placed: RefEntry[] = [];
    let size = 0;
    this.#queue.forEach((entry, turn) => {
      if (entry!.offset < 0) {
        entry!.offset = size;
        const { content } = entry!;
        size += typeof content === "string"
          ? content.length + 1
          : content.length * 4;
        placed.push(entry!);
      }
      nodes.setUint32(this.#positions[turn], entry!.offset, true);
    });
    const area = new Uint8Array(size);
    const view = new DataView(area.buffer);
    for (const { content, offset } of placed) {
      for (let i = 0; i < content.length; i++) {
        if (typeof content === "string") {
          area[offset + i] = content.charCodeAt(i);
        } else view.setUint32(offset + i * 4, content[i], true);
      }
    }
    return area;
  }
}
