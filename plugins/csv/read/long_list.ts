import type {
  Key,
  LazyItems,
  Param,
  ParamType,
  ScalarType,
  Value,
} from "../../../lib/plugin/mod.ts";
import type { CsvDocument } from "./document.ts";

/** The rows of a long table. */
export class LongList implements LazyItems {
  readonly positions: Int32Array;

  constructor(readonly document: CsvDocument) {
    this.positions = new Int32Array(document.sheet.rows.length)
      .map((_, row) => document.positionOfRow(row));
  }

  type(): ParamType {
    return "struct";
  }

  node(at: number): Param {
    return this.document.struct(at);
  }

  #text(row: number, count: number): string {
    const { grid, rows } = this.document.sheet;
    return grid.source.slice(
      grid.start(rows[row]),
      grid.end(rows[row + count - 1]),
    );
  }

  matches(row: number, other: this, otherRow: number, count: number): boolean {
    return this.#text(row, count) === other.#text(otherRow, count) &&
      this.document.readsLike(other.document);
  }

  column(key: Key): { type: ScalarType; values: Value[] } | undefined {
    const { document, positions } = this;
    const column = document.header.indexOf(key as string);
    if (column < 0 || document.header.includes(key as string, column + 1)) {
      return undefined;
    }
    const { type } = document.types.columns[column];
    const values = new Array<Value>(positions.length);
    for (let row = 0; row < values.length; row++) {
      const value = values[row] = document.value(positions[row] + 1 + column);
      if (document.typeOf(value, column) !== type) return undefined;
    }
    return { type, values };
  }
}
