import {
  type DecodeContext,
  type Key,
  type Members,
  Origin,
  type Param,
  type Place,
  type ScalarType,
  type Value,
} from "../../../lib/plugin/mod.ts";
import { BOOL, isQuoted, unguard, unquote } from "../table/cell_text.ts";
import type { ColumnTypes, Sheet } from "../table/column_types.ts";
import { plainDate, readInstant } from "../table/dates.ts";
import { PLAIN_WHOLE, plainNumber } from "../table/numbers.ts";
import { readCellAs } from "../table/read_as.ts";

/**
 * A checked table. Its nodes are numbered in reading order: the table is 0, and
 * each row comes just before its cells.
 */
export class CsvDocument extends Origin {
  /** The names of the columns. */
  readonly header: string[];
  override readonly isExact: boolean;
  readonly #stride: number;

  constructor(
    readonly sheet: Sheet,
    readonly types: ColumnTypes,
    context: DecodeContext,
  ) {
    super(context.file, context.time);
    this.header = sheet.header;
    this.isExact = sheet.options.exact;
    this.#stride = sheet.header.length + 1;
  }

  /** The row that a node is, or is in. */
  rowOf(at: number): number {
    return Math.floor((at - 1) / this.#stride);
  }

  /** The column of a cell. A row gives -1. */
  columnOf(at: number): number {
    return (at - 1) % this.#stride - 1;
  }

  /** A cell as the file has it. */
  raw(at: number): string {
    const { grid, rows } = this.sheet;
    return grid.raw(rows[this.rowOf(at)], this.columnOf(at));
  }

  /** The value of a cell, in its column's type. An empty cell is null. */
  value(at: number): Value {
    const raw = this.raw(at);
    const { type, decimal, dates } = this.types.columns[this.columnOf(at)];
    const cell = unquote(raw);
    if (type === "str") {
      const isEmpty = cell === "" && (this.sheet.quotesAll || !isQuoted(raw));
      return isEmpty ? null : unguard(cell);
    }
    const text = cell.trim();
    if (text === "") return null;
    if (BOOL.test(text)) return text.length === 4;
    if (type === "datetime") return readInstant(text)!;
    if (type === "date") {
      return Temporal.PlainDate.from(plainDate(text, dates!)!);
    }
    const isPlain = PLAIN_WHOLE.test(text) ||
      (decimal === "." && /^-?\d+\.\d+$/.test(text));
    const number = Number(isPlain ? text : plainNumber(text, decimal ?? "."));
    return type === "int" ? number + 0 : number;
  }

  override expand(at: number): Members {
    if (at === 0) {
      const { rows } = this.sheet;
      return {
        nodes: rows.map((_, row) => this.struct(1 + row * this.#stride)),
      };
    }
    const nodes = this.header.map((_, column) => this.#cell(at, column));
    return { nodes, keys: this.header };
  }

  #cell(row: number, column: number): Param {
    const value = this.value(row + 1 + column);
    const { type } = this.types.columns[column];
    return this.scalar(
      row + 1 + column,
      value === null ? "null" : typeof value === "boolean" ? "bool" : type,
      value,
    );
  }

  override peek(at: number, key: Key): Param[] {
    if (typeof key !== "string") return this.struct(at).getAll(key);
    const found: Param[] = [];
    this.header.forEach((name, column) => {
      if (name === key) found.push(this.#cell(at, column));
    });
    return found;
  }

  /** Only rows are compared. An edit elsewhere can change a column's type. */
  override matches(at: number, other: this, otherAt: number): boolean {
    return at > 0 && this.#stride === other.#stride &&
      this.sheet.quotesAll === other.sheet.quotesAll &&
      this.types.columns.every(({ type, decimal, dates }, column) => {
        const theirs = other.types.columns[column];
        return this.header[column] === other.header[column] &&
          type === theirs.type && decimal === theirs.decimal &&
          dates === theirs.dates &&
          this.raw(at + 1 + column) === other.raw(otherAt + 1 + column);
      });
  }

  override locate(at: number): Place {
    const { grid, rows, headerRecord } = this.sheet;
    if (at === 0) return headerRecord < 0 ? {} : grid.place(headerRecord);
    return grid.place(rows[this.rowOf(at)], Math.max(0, this.columnOf(at)));
  }

  /** Reads a cell's own text as the type that `fill` finds in its target. */
  override readAs(at: number, type: ScalarType, current?: Value): Value {
    const column = this.types.columns[this.columnOf(at)];
    return readCellAs(this.raw(at), type, current, {
      decimal: column.decimal ?? this.types.decimal ??
        (this.sheet.grid.separator === ";" ? undefined : "."),
      dates: column.dates ?? this.types.dates,
      exact: this.sheet.options.exact,
      quotesAll: this.sheet.quotesAll,
    });
  }
}
