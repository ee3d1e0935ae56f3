import {
  countNode,
  describe,
  type Key,
  keyText,
  Misfit,
  nameOf,
  type Param,
  type ParamContainer,
  type ParamScalar,
  pathOf,
  placed,
  placeOf,
  printWarning,
  sameKey,
  type ScalarType,
  slipFor,
  suggest,
  ValueError,
} from "../tree/mod.ts";
import { readScalar } from "./assign.ts";
import { differs, isEmpty, isLiterally } from "./cells.ts";
import type { Column } from "./column.ts";
import type { Header } from "./header.ts";
import { checkUnique, noSuchKey } from "./naming.ts";
import type { FillOptions } from "./options.ts";
import { isNewlySorted, type Matching, matchRows, type Rows } from "./rows.ts";
import { type Shape, shapeOf } from "./shape.ts";

/** How many new columns get a "Did you mean", each of which searches all the others. */
const MOST_HINTS = 50;

/** A value that `===` compares. Floats are cut to what a spreadsheet keeps. */
function comparable(type: string, value: unknown): unknown {
  if (value === null || value === "") return undefined;
  if (type === "f32" || type === "f64") return (value as number).toPrecision(5);
  return typeof value === "object" ? String(value) : value;
}

/** How a row of the table differs from a row of the list. */
export interface Comparison {
  /** The columns whose cells would change the old row. */
  readonly dirty: readonly number[];
  /** Whether some other cell gives the old value only when it is read beside that. */
  readonly isRespelt: boolean;
}

/** A table, with its columns laid over the rows of the list that it fills. */
export class Overlay {
  readonly shape: Shape;
  /** The place of each column. */
  readonly shapes: Shape[] = [];
  /** The list's scalars, by the table's columns. */
  readonly old: Column[];
  /** The table's cells. */
  readonly next: Column[];
  /** Whether the list has hashes for keys, and so a fixed set of them. */
  readonly isHashed: boolean;
  /** Each column in the table's own header. */
  readonly #names: Shape[] = [];
  /** For each new row, the old one that it was last compared with in full. */
  readonly #compared: Int32Array;
  /** What that comparison found. A row shares the object of a like row before it. */
  readonly #results: Comparison[];
  /** The number of columns that are new to the list. */
  #added = 0;

  constructor(
    readonly target: ParamContainer,
    readonly source: ParamContainer,
    { firsts }: Header,
    readonly options: FillOptions,
  ) {
    this.shape = shapeOf(target);
    this.isHashed = this.shape.cells().some((cell) =>
      typeof cell.key === "number" && cell.parent!.members.has(cell.key)
    );
    const columns = new Map<Shape, number>();
    for (const { name, row } of firsts) {
      countNode();
      let column = columns.get(name) ?? this.#claim(name.key);
      if (column < 0 && !isEmpty(name.scalars.get(row))) {
        column = this.#add(name.key, this.#cellIn(row, name));
        name.scalars.dropAbove(row);
      }
      columns.set(name, column);
      if (column >= 0) this.#names[column] = name;
    }
    this.old = this.shapes.map(({ scalars }) => scalars);
    this.next = this.#names.map(({ scalars }) => scalars);
    this.#compared = new Int32Array(source.length);
    this.#results = new Array(source.length);
  }

  warn(message: string, at: Param = this.source): void {
    (this.options.onWarning ?? printWarning)(placed(message, placeOf(at)));
  }

  #cellIn(row: number, name: Shape | undefined): Param {
    const struct = this.source.get(row);
    return name?.scalars.get(row) ? name.nodeIn(struct) : struct;
  }

  /** A cell as a node of the table, for a message. A row that lacks it gives itself. */
  cellAt(row: number, column: number): Param {
    return this.#cellIn(row, this.#names[column]);
  }

  /** The path of a place in a row of the list. */
  pathOf(row: number, shape: Shape): string {
    return shape.pathIn(`${pathOf(this.target)}[${row}]`);
  }

  /** A column's place. That of a quantity may have a unit after its name. */
  #find(name: Key): Shape | undefined {
    const found = this.shape.find(name);
    const parts = !found && /^(.*\S)\s*[([]([^()[\]]+)[)\]]$/.exec(`${name}`);
    const shape = parts && this.shape.find(parts[1]);
    if (!shape || !shape.types.includes("quantity")) return found;
    shape.unit = parts[2].trim();
    return shape;
  }

  #claim(name: Key, shape = this.#find(name)): number {
    if (!shape) return -1;
    if (!shape.unit) shape.title = keyText(name);
    return shape.column = this.shapes.push(shape) - 1;
  }

  /** Takes in a column that no row has, where the list's format allows it. */
  #add(name: Key, cell: Param): number {
    const { shape, target } = this;
    const text = keyText(name);
    const isHinted = this.#added++ < MOST_HINTS;
    const names = isHinted ? shape.cells().map((cell) => cell.name) : [];
    const meant = isHinted && slipFor(name, shape.members.keys());
    const hint = suggest(
      text,
      meant ? [meant] : names.filter((other) => other !== text),
    );
    if (this.isHashed || !shape.types.includes("struct")) {
      throw new ValueError(
        `Cannot use the column ${describe(text)}: no row of ${
          nameOf(target)
        } has ${
          names.includes(text) ? "that key so often" : "that key"
        }${hint}`,
        placeOf(cell),
      );
    }
    this.warn(
      `The column ${describe(text)} is new to ${nameOf(target)}${hint}`,
      cell,
    );
    return this.#claim(
      name,
      shape.member(name, shape.members.get(name)?.length ?? 0),
    );
  }

  /** Compares a new row with an old one, or with -1. It stops at `most` dirty columns. */
  compare(row: number, from: number, most = Infinity): Comparison {
    const known = this.#results[row];
    if (known && this.#compared[row] === from) return known;
    const { shapes } = this;
    const dirty: number[] = [];
    let isRespelt = false;
    for (let at = 0; at < shapes.length; at++) {
      const cell = this.next[at].get(row), old = this.old[at].get(from);
      if (!cell || isLiterally(cell, old)) continue;
      if (!differs(cell, shapes[at], old)) isRespelt = true;
      else if (dirty.push(at) === most) return { dirty, isRespelt };
    }
    const last = this.#results[row - 1];
    const isLike = last?.isRespelt === isRespelt &&
      last.dirty.length === dirty.length &&
      dirty.every((column, at) => column === last.dirty[at]);
    this.#compared[row] = from;
    return this.#results[row] = isLike ? last : { dirty, isRespelt };
  }

  /** The column that the `key` option names. */
  #keyColumn(): number | undefined {
    const { key } = this.options;
    if (key === undefined) return undefined;
    const column = this.shapes.findIndex((shape) =>
      shape.name === key ||
      (shape.parent === this.shape && sameKey(shape.key!, key))
    );
    if (column < 0) {
      throw noSuchKey(
        key,
        "the table has no such column",
        this.shapes.map(({ name }) => name),
      );
    }
    const [old, next] = [this.old[column], this.next[column]];
    checkUnique(
      key,
      this.target,
      (row) => old.get(row),
      (row) => this.shapes[column].nodeIn(this.target.get(row)),
    );
    checkUnique(
      key,
      this.source,
      (row) => next.get(row),
      (row) => this.cellAt(row, column),
    );
    return column;
  }

  match(): Matching {
    const { shapes, old, next, target, source } = this;
    const typeOf = (column: number) =>
      shapes[column].types.find((type) => !/null|list|struct/.test(type));
    const types = shapes.map((_, column) => typeOf(column) as ScalarType);
    return matchRows({
      width: shapes.length,
      columns: shapes.map(({ key }, at) => ({ key: key!, type: types[at] })),
      key: this.#keyColumn(),
      changes: (row, from) => this.compare(row, from).dirty.length,
      isSame: (row, from) => this.compare(row, from, 1).dirty.length === 0,
      old: rowsOf(target, old, (cell) => comparable(cell.type, cell.value)),
      next: rowsOf(source, next, (cell, column) => {
        const type = types[column] ?? cell.type;
        const value = isEmpty(cell) ? null : readScalar(cell, type);
        return value instanceof Misfit ? cell.value : comparable(type, value);
      }),
    });
  }

  /** Whether rows that no column identifies look sorted, and not just edited. */
  looksSorted({ pairs }: Matching): boolean {
    const displaced = pairs.filter((old, row) =>
      old >= 0 && old < pairs[row - 1]
    );
    const plain = (cell: ParamScalar) =>
      cell.type === "hash" || cell.type === "str"
        ? String(cell).toLowerCase()
        : cell.value;
    return displaced.length > 1 + pairs.length / 4 ||
      isNewlySorted(
        rowsOf(this.target, this.old, plain),
        rowsOf(this.source, this.next, plain),
        this.shapes.length,
      );
  }
}

function rowsOf(
  { length }: Param,
  columns: Column[],
  value: (cell: ParamScalar, column: number) => unknown,
): Rows {
  return {
    length,
    value(row, column) {
      const cell = columns[column].get(row) as ParamScalar | undefined;
      return cell && value(cell, column);
    },
  };
}
