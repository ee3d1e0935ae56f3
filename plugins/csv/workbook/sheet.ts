import {
  limits,
  type Members,
  Origin,
  parseValue,
  type Place,
  type ScalarType,
  type Value,
  ValueError,
} from "../../../lib/plugin/mod.ts";
import { quote } from "../table/cell_text.ts";
import { readCellAs } from "../table/read_as.ts";
import { lettersOf } from "./address.ts";
import type { Book } from "./book.ts";
import {
  annotationOf,
  type Cell,
  cellIn,
  type Cells,
  readCells,
} from "./cells.ts";
import { type Layout, layoutOf } from "./layout.ts";
import type { Link } from "./package.ts";
import { attribute, find } from "./xml.ts";

/** The digits of a number that a spreadsheet keeps. */
export const DIGITS = 15;

/** A sheet that has been read. */
export interface Table extends Cells, Layout {
  /** For each column, whether its numbers are all whole. */
  isWhole: boolean[];
}

/** A sheet, read when it is reached. Its nodes are numbered as a CSV file's are. */
export class Sheet extends Origin {
  /** Typed cells have no decimal marks that a spreadsheet could misread. */
  override readonly takesCellsLiterally = true;
  #table: Table | undefined;

  constructor(readonly book: Book, readonly name: string, readonly link: Link) {
    super(book.file, book.time);
  }

  get table(): Table {
    try {
      return this.#table ??= this.#read();
    } catch (error) {
      if (!(error instanceof SyntaxError)) throw error;
      throw this.book.context.error(
        `Cannot read the sheet ${JSON.stringify(this.name)}: ${error.message}`,
      );
    }
  }

  /** The names of the columns. */
  get header(): string[] {
    return this.table.names;
  }

  #read(): Table {
    const { book } = this;
    const xml = book.parts.get(this.link.part);
    const cells = readCells(xml, book);
    const pane = find(xml.slice(0, cells.data.start), "pane")?.tag;
    const frozen = attribute(pane, "state")?.startsWith("frozen")
      ? Number(attribute(pane, "ySplit"))
      : 0;
    const layout = layoutOf(cells.rows.values(), book.options.header, frozen);
    if (layout.numbers.length * (layout.columns.length + 1) >= limits.nodes) {
      throw new SyntaxError(`it is past the limit of ${limits.nodes} nodes`);
    }
    const fractional = new Set<number>();
    const faults: string[] = [];
    let hasFormulas = false;
    for (const { number, cells: row } of cells.rows.values()) {
      for (const { column, value, fault, isFormula } of row) {
        if (
          typeof value === "number" &&
          (!Number.isSafeInteger(value) || Object.is(value, -0))
        ) fractional.add(column);
        if (fault) faults.push(`${this.address(number, column)} ${fault}`);
        hasFormulas ||= isFormula;
      }
    }
    if (faults.length > 0) {
      const more = faults.length > 1
        ? `, and ${faults.length - 1} more have no usable result`
        : "";
      book.context.warn(`The cell ${faults[0]}${more}`);
    } else if (hasFormulas) book.warnIfStale();
    return {
      ...cells,
      ...layout,
      isWhole: layout.columns.map((column) => !fractional.has(column)),
    };
  }

  /** A cell's address, as a formula on another sheet would have it. */
  address(row: number, column: number): string {
    return `${/^\w+$/.test(this.name) ? this.name : `'${this.name}'`}!${
      lettersOf(column)
    }${row}`;
  }

  /** The row of the table that a node is or is in, and its column or -1. */
  split(at: number): [number, number] {
    const stride = this.table.columns.length + 1;
    return [Math.floor((at - 1) / stride), (at - 1) % stride - 1];
  }

  #cell(at: number): Cell | undefined {
    const [{ rows, numbers, columns }, [row, column]] = [
      this.table,
      this.split(at),
    ];
    return cellIn(rows.get(numbers[row]), columns[column]);
  }

  override expand(at: number): Members {
    const { numbers, names, isWhole } = this.table;
    if (at === 0) {
      return {
        nodes: numbers.map((_, row) =>
          this.struct(1 + row * (names.length + 1))
        ),
      };
    }
    const nodes = isWhole.map((isWhole, column) => {
      const value = this.#cell(at + 1 + column)?.value ?? null;
      const types: Record<string, ScalarType> = {
        number: isWhole ? "int" : "f64",
        bigint: "int",
        boolean: "bool",
        string: "str",
        object: value === null ? "null" : "date",
      };
      return this.scalar(at + 1 + column, types[typeof value], value);
    });
    return { nodes, keys: names };
  }

  override annotation(at: number): string {
    return at > 0 ? annotationOf(this.#cell(at)) : "";
  }

  override locate(at: number): Place {
    if (at === 0) return {};
    const [{ numbers, columns }, [row, column]] = [this.table, this.split(at)];
    return { line: numbers[row], column: columns[column] ?? 1 };
  }

  /** Reads a cell as the type that `fill` finds in its target. */
  override readAs(at: number, type: ScalarType, current?: Value): Value {
    const { value = null, fault } = this.#cell(at) ?? {};
    const { decimal, dates, exact } = this.book.options;
    const text = `${value ?? ""}`;
    if (fault && text !== current) throw new ValueError(`the cell ${fault}`);
    if (type === "str") {
      const isSame = typeof current === "string" && !exact &&
        text === current.replace(/\r\n?/g, "\n");
      return isSame ? current : text;
    }
    if (typeof value !== "number") {
      return readCellAs(quote(text), type, current, {
        decimal,
        dates,
        exact: true,
        quotesAll: false,
      });
    }
    // A spreadsheet drops the sign of a zero, and the last digits of an f64.
    const isKept = typeof current === "number" && type[0] === "f" && !exact &&
      value === Number(current.toPrecision(DIGITS));
    return isKept
      ? current
      : parseValue(type, Object.is(value, -0) && type[0] === "f" ? "-0" : text);
  }
}
