import { childrenOf, spliceChildren } from "../tree/internal.ts";
import {
  describe,
  isContainer,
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
import { assign, readScalar } from "./assign.ts";
import { type Cells, differs, isEmpty, RowBuilder } from "./cells.ts";
import { checkUnique, noSuchKey } from "./naming.ts";
import type { FillOptions, FillReport } from "./options.ts";
import { reviewCells, warnOfRespelt } from "./review.ts";
import { isNewlySorted, type Matching, matchRows, type Rows } from "./rows.ts";
import { type Shape, shapeOf } from "./shape.ts";

/** A value that `===` compares. Floats are cut to what a spreadsheet keeps. */
function comparable(type: string, value: unknown): unknown {
  if (value === null || value === "") return undefined;
  if (type === "f32" || type === "f64") return (value as number).toPrecision(5);
  return typeof value === "object" ? String(value) : value;
}

/** A table, with its columns laid over the rows of the list that it fills. */
export class Overlay {
  readonly shape: Shape;
  /** The place of each column. */
  readonly shapes: Shape[] = [];
  readonly old: Cells[];
  readonly next: Cells[];
  /** Whether the list has hashes for keys, and so a fixed set of them. */
  readonly isHashed: boolean;
  /** For each new row, an old one that it is known to leave as it is. */
  readonly #sameAs: number[] = [];

  constructor(
    readonly target: ParamContainer,
    readonly source: ParamContainer,
    readonly options: FillOptions,
  ) {
    this.shape = shapeOf(childrenOf(target));
    this.isHashed = this.shape.cells().some((cell) =>
      typeof cell.key === "number" && cell.parent!.members.has(cell.key)
    );
    const header = shapeOf(childrenOf(source));
    const columns = new Map<Shape, number>();
    this.next = childrenOf(source).map((row) => {
      const cells: Cells = [];
      header.shapesIn(row).forEach((name, at) => {
        const cell = childrenOf(row as ParamContainer)[at];
        if (!columns.has(name)) columns.set(name, this.#claim(name.key));
        if (columns.get(name)! < 0 && !isEmpty(cell)) {
          columns.set(name, this.#add(name.key, cell));
        }
        if (columns.get(name)! >= 0) cells[columns.get(name)!] = cell;
      });
      return cells;
    });
    this.old = childrenOf(target).map((row) => {
      const cells: Cells = [];
      this.shape.walk(row, ({ column }, node) => {
        if (column >= 0 && !isContainer(node)) cells[column] = node;
      });
      return cells;
    });
  }

  warn(message: string, at: Param = this.source): void {
    (this.options.onWarning ?? printWarning)(placed(message, placeOf(at)));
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
    const names = shape.cells().map((cell) => cell.name);
    const meant = slipFor(name, shape.members.keys());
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

  /** For each column, whether a new row's cell would change an old row. */
  dirty(row: number, old: number): boolean[] {
    if (this.#sameAs[row] === old) return this.shapes.map(() => false);
    const [cells, olds] = [this.next[row], this.old[old] ?? []];
    const dirty = this.shapes.map((shape, at) =>
      differs(cells[at], shape, olds[at])
    );
    if (!dirty.includes(true)) this.#sameAs[row] = old;
    return dirty;
  }

  /** Whether a new row would change nothing in an old row. */
  isSame(row: number, old: number): boolean {
    const [cells, olds] = [this.next[row], this.old[old]];
    const isSame = !this.shapes.some((shape, at) =>
      differs(cells[at], shape, olds[at])
    );
    if (isSame) this.#sameAs[row] = old;
    return isSame;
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
    checkUnique(key, this.target, this.old.map((cells) => cells[column]));
    checkUnique(key, this.source, this.next.map((cells) => cells[column]));
    return column;
  }

  match(): Matching {
    const { shapes, old, next } = this;
    const typeOf = (column: number) =>
      shapes[column].types.find((type) => !/null|list|struct/.test(type));
    const types = shapes.map((_, column) => typeOf(column) as ScalarType);
    return matchRows({
      width: shapes.length,
      columns: shapes.map(({ key }, at) => ({ key: key!, type: types[at] })),
      key: this.#keyColumn(),
      changes: (row, from) => this.dirty(row, from).filter(Boolean).length,
      isSame: (row, from) => this.isSame(row, from),
      old: rowsOf(old, (cell) => comparable(cell.type, cell.value)),
      next: rowsOf(next, (cell, column) => {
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
        rowsOf(this.old, plain),
        rowsOf(this.next, plain),
        this.shapes.length,
      );
  }
}

function rowsOf(
  rows: Cells[],
  value: (cell: ParamScalar, column: number) => unknown,
): Rows {
  return {
    length: rows.length,
    value(row, column) {
      const cell = rows[row][column] as ParamScalar | undefined;
      return cell && value(cell, column);
    },
  };
}

/** Whether the list keeps its own order of rows, and not the table's. */
function keepsOrder(table: Overlay, matching: Matching): boolean {
  const { target, source, options, shapes, shape } = table;
  const { id, isMoved, pairs } = matching;
  const refuse = (reason: string) =>
    new ValueError(
      `Cannot match the rows with those of ${nameOf(target)}: ${reason}`,
      placeOf(source),
    );
  const isPartial = shape.cells().some((cell) => cell.column < 0);
  if (id === undefined && isPartial && pairs.length !== target.length) {
    if (pairs.length === 0) throw refuse("the table has no rows");
    throw refuse(
      "rows were added or removed, and none of the table's columns tells them " +
        "apart. Keep every column, or one that names the rows",
    );
  }
  const lost = target.length - pairs.filter((old) => old >= 0).length;
  if (isPartial && pairs.length < target.length) {
    table.warn(
      `${lost} of the rows of ${nameOf(target)} ${lost === 1 ? "is" : "are"} ` +
        `removed. A column that the table lacks stays, but a row does not`,
    );
  }
  if (!isMoved || options.rowOrder) {
    return isMoved && options.rowOrder === "keep";
  }
  if (id !== undefined) {
    table.warn(
      `The rows are in another order. They were matched by ${
        shapes[id].name
      }, ` +
        `and ${
          nameOf(target)
        } keeps its order. To move them, give --row-order table`,
    );
    return true;
  }
  if (!table.looksSorted(matching)) return false;
  throw refuse(
    "they seem to have been sorted, and no column names them. Give " +
      "--row-order keep to undo the sorting, or --row-order table to keep it",
  );
}

/** Fills a list of rows from a table whose cells are read by the list's types. */
export function fillTable(
  target: ParamContainer,
  source: ParamContainer,
  options: FillOptions,
): FillReport {
  const table = new Overlay(target, source, options);
  const olds = childrenOf(target);
  const matching = table.match();
  // What only looks like a move among unnamed rows is edits to rows in place.
  const isInPlace = matching.isMoved && matching.id === undefined &&
    !options.rowOrder && olds.length === source.length;
  const pairs = isInPlace ? [...olds.keys()] : matching.pairs;
  reviewCells(table, pairs);
  const isKept = keepsOrder(table, matching);
  const report = { changed: 0, added: 0, removed: olds.length, moved: 0 };

  const rows = pairs.map((from, row) => {
    const dirty = table.dirty(row, from);
    const count = dirty.filter(Boolean).length;
    if (from < 0) report.added++;
    else {
      report.changed += count;
      report.removed--;
    }
    if (from >= 0 && count === 0) return { from, node: undefined };
    const builder = new RowBuilder(
      childrenOf(source)[row],
      table.next[row],
      () => `${pathOf(target)}[${from < 0 ? row : from}]`,
      !table.isHashed,
    );
    table.shapes.forEach((shape, at) => builder.note(shape, dirty[at]));
    return { from, node: builder.build(table.shape, olds[from])! };
  });
  warnOfRespelt(table, pairs);

  const rank = (from: number) => from < 0 ? olds.length : from;
  if (isKept) rows.sort((a, b) => rank(a.from) - rank(b.from));
  const kept = rows.map(({ from }) => from).filter((from) => from >= 0);
  report.moved = kept.toSorted((a, b) => a - b)
    .filter((from, at) => from !== kept[at]).length;
  for (const { from, node } of rows) {
    if (from >= 0 && node) assign(olds[from], node);
  }
  if (report.added + report.removed + report.moved > 0) {
    const nodes = rows.map(({ from, node }) => olds[from] ?? node!);
    spliceChildren(target, 0, olds.length, nodes);
  }
  return report;
}
