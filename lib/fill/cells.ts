import {
  aType,
  describe,
  isContainer,
  isSized,
  type Key,
  Misfit,
  type Param,
  ParamList,
  ParamScalar,
  ParamStruct,
  placeOf,
  sameValue,
  type ScalarType,
  ValueError,
} from "../tree/mod.ts";
import { readScalar } from "./assign.ts";
import type { Slot } from "./shape.ts";

/** A row's scalars by column. A column that the row lacks has none. */
export type Cells = (Param | undefined)[];

/** Whether a cell holds nothing. */
export function isEmpty(cell: Param | undefined): boolean {
  return !cell || cell.type === "null" || (cell as ParamScalar).value === "";
}

/** The scalar that a cell gives in place of `old`, which it may be itself. */
function read(cell: Param, slot: Slot, old?: Param): Param | Misfit {
  const own = old && old.type !== "null" ? old as ParamScalar : undefined;
  let type = own?.type ??
    slot.types.find((t) => !/null|list|struct/.test(t)) as ScalarType;
  if (!type) return cell.clone();
  let value = readScalar(cell, type, own?.value);
  // JSON writes 1 beside 1.5, so there the column's type counts, not the cell's.
  if (value instanceof Misfit && type === "int" && slot.types.includes("f64")) {
    value = readScalar(cell, type = "f64");
  }
  if (value instanceof Misfit) return value;
  const isSame = own?.type === type && sameValue(value, own.value);
  return isSame ? own : new ParamScalar(type, value);
}

/** Whether a cell says anything other than the scalar that a row has. */
export function differs(
  cell: Param | undefined,
  slot: Slot,
  old?: Param,
): boolean {
  if (!cell) return false;
  if (old && old.type !== "null") return read(cell, slot, old) !== old;
  return cell.type !== "null" &&
    (!isEmpty(cell) || slot.types.includes("str"));
}

/** Makes one row of a list from a row of a table. */
export class RowBuilder {
  /** The places at or above a cell that differs from the old row. */
  readonly #dirty = new Set<Slot>();
  /** The places at or above a cell that holds something. */
  readonly #filled = new Set<Slot>();

  /** `path` is the row's, and `hasNull` is whether the list's format has null. */
  constructor(
    readonly row: Param,
    readonly cells: Cells,
    readonly path: () => string,
    readonly hasNull: boolean,
  ) {}

  /** Notes a column's place, and whether its cell differs from the old row's. */
  note(slot: Slot, isDirty: boolean): void {
    const mark = (marks: Set<Slot>): void => {
      let at: Slot | undefined = slot;
      for (; at && !marks.has(at); at = at.parent) marks.add(at);
    };
    if (isDirty) mark(this.#dirty);
    const cell = this.cells[slot.column];
    if (!isEmpty(cell) || (isDirty && cell?.type === "str")) {
      mark(this.#filled);
    }
  }

  #refuse(slot: Slot, what: string, reason: string): ValueError {
    const { name } = slot;
    const path = this.path() + (/^(\[|$)/.test(name) ? name : `.${name}`);
    return new ValueError(`Cannot set ${path} ${what}: ${reason}`, {
      ...placeOf(this.cells[slot.column] ?? this.row),
      path,
    });
  }

  /** What belongs at a place that held `old`. It is nothing if that was cleared. */
  build(slot: Slot, old: Param | undefined): Param | undefined {
    if (old && !this.#dirty.has(slot)) return old.clone();
    const isFilled = this.#filled.has(slot);
    if (!isFilled && slot.isOptional) {
      const isCleared = !old ||
        (old.type !== "str" && slot.cells().every((one) => one.column >= 0));
      if (isCleared) return undefined;
    }
    const hasFilled = (slots: Iterable<Slot>) =>
      [...slots].some((one) => this.#filled.has(one));
    const wanted = !isEmpty(this.cells[slot.column])
      ? "cell"
      : hasFilled(slot.items)
      ? "list"
      : hasFilled([...slot.members.values()].flat())
      ? "struct"
      : old?.type ?? slot.types[0];
    const had = old?.type === wanted ? old : undefined;
    if (wanted === "list") return this.#list(slot, had);
    if (wanted === "struct") return this.#struct(slot, had);
    return this.#scalar(slot, old && !isContainer(old) ? old : undefined);
  }

  #scalar(slot: Slot, old: Param | undefined): Param {
    const cell = this.cells[slot.column];
    if (!cell) {
      throw this.#refuse(slot, "in a new row", "the table lacks that column");
    }
    const type = old?.type ?? slot.types[0] ?? "null";
    if (
      cell.type === "null" && (type !== "str" || slot.types.includes("null"))
    ) {
      if (this.hasNull && !isSized(type)) {
        return new ParamScalar("null", null);
      }
      throw this.#refuse(slot, "to an empty cell", `it needs ${aType(type)}`);
    }
    const node = read(cell, slot, old);
    if (!(node instanceof Misfit)) return node.clone();
    throw this.#refuse(slot, `to ${describe(cell.value)}`, node.reason);
  }

  #list(slot: Slot, old: Param | undefined): Param {
    const olds = old ? [...old] : [];
    const items = slot.items.map((item, at) => this.build(item, olds[at]));
    const gap = items.indexOf(undefined);
    if (gap >= 0 && items.slice(gap).some((item) => item)) {
      const [cell = slot.items[gap]] = slot.items[gap].cells();
      throw this.#refuse(
        cell,
        "to an empty cell",
        "later items of its list are filled in. Move them up",
      );
    }
    return new ParamList(items.filter((item) => item !== undefined));
  }

  #struct(slot: Slot, old: Param | undefined): Param {
    const olds = old ? [...old] : [];
    const had = old ? slot.shapesIn(old) : [];
    const slots = new Set([...had, ...[...slot.members.values()].flat()]);
    return new ParamStruct([...slots].flatMap((member, at): [Key, Param][] => {
      const node = this.build(member, olds[at]);
      return node ? [[member.key, node]] : [];
    }));
  }
}
