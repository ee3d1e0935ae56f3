import { lineAndColumn, type Place } from "../../../lib/plugin/mod.ts";
import { unquote } from "./cell_text.ts";

/** A list of offsets that grows, in a quarter of an array's memory. */
class Offsets {
  items = new Int32Array(256);
  length = 0;

  push(offset: number): void {
    if (this.length === this.items.length) {
      this.items = new Int32Array(this.items.buffer.transfer(this.length * 8));
    }
    this.items[this.length++] = offset;
  }
}

/** Where each cell of each record lies in a text. Empty lines are left out. */
export class Grid {
  /** For each record, the start of each cell, and then one past its end. */
  readonly #starts = new Offsets();
  /** For each record and for the end, its first entry in `#starts`. */
  readonly #firsts = new Offsets();

  constructor(readonly source: string, readonly separator: string) {
    this.#firsts.push(0);
  }

  /** Adds a cell to the record that is being read. */
  addCell(start: number): void {
    this.#starts.push(start);
  }

  /** Ends the record that is being read. */
  endRecord(end: number): void {
    this.#starts.push(end + 1);
    this.#firsts.push(this.#starts.length);
  }

  /** The number of records. */
  get length(): number {
    return this.#firsts.length - 1;
  }

  /** The number of cells in a record. */
  width(record: number): number {
    return this.#firsts.items[record + 1] - this.#firsts.items[record] - 1;
  }

  /** The number of cells in a record, up to the last that holds anything. */
  usedWidth(record: number): number {
    let width = this.width(record);
    while (width > 0 && this.text(record, width - 1) === "") width--;
    return width;
  }

  /** Where a cell starts. One that the record lacks is at the record's end. */
  start(record: number, cell = 0): number {
    return cell < this.width(record)
      ? this.#starts.items[this.#firsts.items[record] + cell]
      : this.end(record);
  }

  /** Where a record ends, before its line end. */
  end(record: number): number {
    return this.#starts.items[this.#firsts.items[record + 1] - 1] - 1;
  }

  /** A record as the file has it. */
  line(record: number): string {
    return this.source.slice(this.start(record), this.end(record));
  }

  /** A cell as the file has it. */
  raw(record: number, cell: number): string {
    if (cell >= this.width(record)) return "";
    const starts = this.#starts.items;
    const at = this.#firsts.items[record] + cell;
    return this.source.slice(starts[at], starts[at + 1] - 1);
  }

  /** Every cell of a record, as the file has them. */
  raws(record: number): string[] {
    const length = this.width(record);
    return Array.from({ length }, (_, cell) => this.raw(record, cell));
  }

  /** A cell without its padding and quotes. */
  text(record: number, cell: number): string {
    return unquote(this.raw(record, cell));
  }

  /** The line and column at which a cell starts. */
  place(record: number, cell = 0): Place {
    return lineAndColumn(this.source, this.start(record, cell));
  }
}
