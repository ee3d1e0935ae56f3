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
import { isPlain, plainNumber } from "../table/numbers.ts";
import { type Habits, readCellAs } from "../table/read_as.ts";
import { LongList } from "./long_list.ts";

/** A table with more rows than this has them made one at a time. */
const LONG = 256;

/**
 * A checked table. Its nodes are numbered in reading order: the table is 0, and
 * each row comes just before its cells.
 */
export class CsvDocument extends Origin {
  /** The names of the columns. */
  readonly header: string[];
  override readonly takesCellsLiterally: boolean;
  readonly #stride: number;
  /** How the cells of each column are read as another type. */
  readonly #habits: Habits[] = [];
  #longList: LongList | undefined;

  constructor(
    readonly sheet: Sheet,
    readonly types: ColumnTypes,
    context: DecodeContext,
  ) {
    super(context.file, context.time);
    this.header = sheet.header;
    this.takesCellsLiterally = sheet.options.exact;
    this.#stride = sheet.header.length + 1;
  }

  /** The number of a row's node. */
  positionOfRow(row: number): number {
    return 1 + row * this.#stride;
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
    return this.#read(this.raw(at), this.columnOf(at));
  }

  #read(raw: string, column: number): Value {
    const { type, decimal, dates } = this.types.columns[column];
    if (type === "bool" && (raw === "true" || raw === "false")) {
      return raw === "true";
    }
    if (type === "int" && isPlain(raw, undefined)) return Number(raw) + 0;
    if (type === "f64" && isPlain(raw, decimal)) return Number(raw);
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
    const number = Number(plainNumber(text, decimal ?? "."));
    return type === "int" ? number + 0 : number;
  }

  override expand(at: number): Members {
    if (at === 0) {
      const { rows } = this.sheet;
      return {
        nodes: rows.map((_, row) => this.struct(this.positionOfRow(row))),
      };
    }
    const nodes = new Array<Param>(this.header.length);
    for (let column = 0; column < nodes.length; column++) {
      nodes[column] = this.#cell(at, column);
    }
    return { nodes, keys: this.header };
  }

  #cell(row: number, column: number): Param {
    const { grid, rows } = this.sheet;
    const value = this.#read(grid.raw(rows[this.rowOf(row)], column), column);
    return this.scalar(row + 1 + column, this.typeOf(value, column), value);
  }

  /** The type of a value that was read from a column. */
  typeOf(value: Value, column: number): ScalarType {
    if (value === null) return "null";
    return typeof value === "boolean"
      ? "bool"
      : this.types.columns[column].type;
  }

  override lazyItems(): LongList | undefined {
    if (this.sheet.rows.length <= LONG) return undefined;
    return this.#longList ??= new LongList(this);
  }

  override peek(at: number, key: Key): Param[] {
    if (typeof key !== "string") return this.struct(at).getAll(key);
    const found: Param[] = [];
    this.header.forEach((name, column) => {
      if (name === key) found.push(this.#cell(at, column));
    });
    return found;
  }

  /** Whether the same text is the same row in another table. Any edit can change a column's type. */
  readsLike(other: CsvDocument): boolean {
    return this.#stride === other.#stride &&
      this.sheet.quotesAll === other.sheet.quotesAll &&
      this.sheet.grid.separator === other.sheet.grid.separator &&
      this.types.columns.every(({ type, decimal, dates }, column) => {
        const theirs = other.types.columns[column];
        return this.header[column] === other.header[column] &&
          type === theirs.type && decimal === theirs.decimal &&
          dates === theirs.dates;
      });
  }

  #line(at: number): string {
    return this.sheet.grid.line(this.sheet.rows[this.rowOf(at)]);
  }

  /** Only rows are compared. */
  override matches(at: number, other: this, otherAt: number): boolean {
    return at > 0 && this.#line(at) === other.#line(otherAt) &&
      this.readsLike(other);
  }

  override locate(at: number): Place {
    const { grid, rows, headerRecord } = this.sheet;
    if (at === 0) return headerRecord < 0 ? {} : grid.place(headerRecord);
    return grid.place(rows[this.rowOf(at)], Math.max(0, this.columnOf(at)));
  }

  /** Reads a cell's own text as the type that `fill` finds in its target. */
  override readAs(at: number, type: ScalarType, current?: Value): Value {
    const { sheet, types } = this;
    const column = this.columnOf(at);
    const habits = this.#habits[column] ??= {
      decimal: types.columns[column].decimal ?? types.decimal ??
        (sheet.grid.separator === ";" ? undefined : "."),
      dates: types.columns[column].dates ?? types.dates,
      exact: sheet.options.exact,
      quotesAll: sheet.quotesAll,
    };
    return readCellAs(this.raw(at), type, current, habits);
  }
}
