import {
  aType,
  describe,
  isContainer,
  isSized,
  Misfit,
  Param,
  type ParamContainer,
  ParamScalar,
  placeOf,
  sameValue,
  type ScalarType,
  type Value,
  ValueError,
} from "../tree/mod.ts";
import { likeOneOf, readLike, readScalar } from "./assign.ts";
import type { Overlay } from "./overlay.ts";
import type { Shape } from "./shape.ts";

/** Whether a cell holds nothing. */
export function isEmpty(cell: Param | undefined): boolean {
  return !cell || cell.type === "null" || cell.value === "";
}

/** The scalar that a cell gives. It is `old` itself if the value is the same. */
export function read(cell: Param, shape: Shape, old?: Param): Param | Misfit {
  const own = old && old.type !== "null" ? old as ParamScalar : undefined;
  let type = own?.type ??
    shape.types.find((t) => !/null|list|struct/.test(t)) as ScalarType;
  if (!type) return cell.clone();
  const model = type !== "quantity"
    ? own
    : shape.unit
    ? Param.quantity(0, shape.unit)
    : own ?? shape.models.findLast((node) => node.type === type);
  let value = model
    ? readLike(cell, model, model === own)
    : readScalar(cell, type);
  // JSON writes 1 beside 1.5, so there the column's type counts, not the cell's.
  if (
    value instanceof Misfit && type === "int" && shape.types.includes("f64")
  ) {
    value = readScalar(cell, type = "f64");
  }
  if (value instanceof Misfit) return value;
  const isSame = own?.type === type && sameValue(value, own.value);
  return isSame ? own : new ParamScalar(type, value);
}

/** Whether a cell spells the old value exactly, and not as a spreadsheet shortens it. */
export function isLiterally(cell: Param, old: Param | undefined): boolean {
  if (!old || old.type === "null") return cell.type === "null";
  if (old.type === "quantity" || cell.type === "null") return false;
  return sameValue(
    readScalar(cell, old.type as ScalarType) as Value,
    old.value,
  );
}

/** Whether a cell says anything other than the scalar that a row has. */
export function differs(
  cell: Param | undefined,
  shape: Shape,
  old?: Param,
): boolean {
  if (!cell) return false;
  if (old && old.type !== "null") return read(cell, shape, old) !== old;
  return cell.type !== "null" &&
    (!isEmpty(cell) || shape.types.includes("str"));
}

/** The containers whose class a new one may take. An old one keeps its own. */
function modelsOf(shape: Shape, type: string, old: Param | undefined) {
  return () =>
    (old ? [] : shape.models).values().filter((node) => node.type === type);
}

/** Makes one row of a list from a row of a table. */
export class RowBuilder {
  /** The places at or above a cell that differs from the old row. */
  readonly #dirty = new Set<Shape>();
  /** The places at or above a cell that holds something. */
  readonly #nonEmpty = new Set<Shape>();

  /** The row's cells, by column. */
  readonly cells: (Param | undefined)[];

  /** `from` is the old row or -1, and `dirty` has the columns that differ from it. */
  constructor(
    readonly table: Overlay,
    readonly row: number,
    readonly from: number,
    dirty: readonly number[],
  ) {
    this.cells = table.next.map((column) => column.get(row));
    const mark = (marks: Set<Shape>, column: number): void => {
      let at: Shape | undefined = table.shapes[column];
      for (; at && !marks.has(at); at = at.parent) marks.add(at);
    };
    for (const column of dirty) {
      mark(this.#dirty, column);
      if (this.cells[column]?.type === "str") mark(this.#nonEmpty, column);
    }
    this.cells.forEach((cell, column) => {
      if (!isEmpty(cell)) mark(this.#nonEmpty, column);
    });
  }

  #refuse(shape: Shape, what: string, reason: string): ValueError {
    const { table, row, from } = this;
    const path = table.pathOf(from < 0 ? row : from, shape);
    return new ValueError(`Cannot set ${path} ${what}: ${reason}`, {
      ...placeOf(table.cellAt(row, shape.column)),
      path,
    });
  }

  /** The new node for a place that held `old`, or nothing if its cells were cleared. */
  build(shape: Shape, old: Param | undefined): Param | undefined {
    if (old && !this.#dirty.has(shape)) return old.clone();
    const isNonEmpty = this.#nonEmpty.has(shape);
    if (!isNonEmpty && shape.isOptional) {
      const isCleared = !old ||
        (old.type !== "str" && shape.cells().every((one) => one.column >= 0));
      if (isCleared) return undefined;
    }
    const hasNonEmpty = (shapes: Iterable<Shape>) =>
      [...shapes].some((one) => this.#nonEmpty.has(one));
    const wanted = !isEmpty(this.cells[shape.column])
      ? "cell"
      : hasNonEmpty(shape.items)
      ? "list"
      : hasNonEmpty([...shape.members.values()].flat())
      ? "struct"
      : old?.type ?? shape.types[0];
    const had = old?.type === wanted ? old : undefined;
    if (wanted === "list") return this.#list(shape, had);
    if (wanted === "struct") return this.#struct(shape, had);
    return this.#scalar(shape, old && !isContainer(old) ? old : undefined);
  }

  #scalar(shape: Shape, old: Param | undefined): Param {
    const cell = this.cells[shape.column];
    if (!cell) {
      throw this.#refuse(shape, "in a new row", "the table lacks that column");
    }
    const type = old?.type ?? shape.types[0] ?? "null";
    if (
      cell.type === "null" && (type !== "str" || shape.types.includes("null"))
    ) {
      if (!this.table.isHashed && !isSized(type)) {
        return new ParamScalar("null", null);
      }
      throw this.#refuse(shape, "to an empty cell", `it needs ${aType(type)}`);
    }
    const node = read(cell, shape, old);
    if (!(node instanceof Misfit)) return node.clone();
    throw this.#refuse(shape, `to ${describe(cell.value)}`, node.reason);
  }

  #list(shape: Shape, old: Param | undefined): Param {
    const olds = old ? [...old] : [];
    const items = shape.items.map((item, at) => this.build(item, olds[at]));
    const gap = items.indexOf(undefined);
    if (gap >= 0 && items.slice(gap).some((item) => item)) {
      const [cell = shape.items[gap]] = shape.items[gap].cells();
      throw this.#refuse(
        cell,
        "to an empty cell",
        "later items of its list are filled in. Move them up",
      );
    }
    return likeOneOf(
      modelsOf(shape, "list", old),
      items.filter((item) => item !== undefined),
    );
  }

  #struct(shape: Shape, old: Param | undefined): Param {
    const olds = old ? [...old] : [];
    const had = old ? shape.shapesIn(old as ParamContainer) : [];
    const shapes = new Set([...had, ...[...shape.members.values()].flat()]);
    const members = [...shapes].flatMap((member, at) => {
      const node = this.build(member, olds[at]);
      return node ? [{ key: member.key, node }] : [];
    });
    return likeOneOf(
      modelsOf(shape, "struct", old),
      members.map(({ node }) => node),
      members.map(({ key }) => key),
    );
  }
}
