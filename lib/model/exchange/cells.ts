// Reads the cells of a table of values, in either layout.
import { readScalar, takesCellsLiterally } from "../../fill/assign.ts";
import { type Change, checkMisread } from "../../fill/misread.ts";
import {
  describe,
  isPlainObject,
  type Key,
  keyText,
  Misfit,
  Param,
  type Plain,
  type ScalarType,
  suggest,
  toPlain,
  ValueError,
} from "../../tree/mod.ts";
import { copyOf, type Input, unknownField } from "../input.ts";
import type { Model } from "../model.ts";
import { type Kind, KINDS } from "../schema/kinds.ts";
import type { Label, Point } from "../schema/labels.ts";
import { Names } from "../schema/names.ts";
import type { Spec } from "../schema/spec.ts";
import { Mark, type Row } from "../table/table.ts";
import { cellsOf, headerFor, labelsInUse } from "./write_table.ts";

/** A value that a table lists. */
export interface Listed {
  old: Row | undefined;
  value: Plain;
  /** The indexes of its cells that the table has, each with what it holds. */
  cells: Map<string, Plain>;
  /** Its first cell that differs, or else its first. */
  mark: Mark;
  isChanged: boolean;
}

/** What a column holds. */
type Column = "parameter" | "index" | { label: Label } | { point?: number };

const TYPES = new Map<Kind, ScalarType>([
  [KINDS.float, "f64"],
  [KINDS.int, "int"],
  [KINDS.bool, "bool"],
  [KINDS.str, "str"],
  [KINDS.date, "date"],
]);

/** A header as it is compared. */
export const headerText = (key: Key): string =>
  keyText(key).trim().toLowerCase();

/**
 * Reads a cell as a type. It gives `old` if the cell is only a spreadsheet's
 * display of `old`.
 */
function readCell(cell: Param, kind: Kind, old?: Plain): Plain | Misfit {
  const type = TYPES.get(kind);
  if (!type) {
    const text = isPlainObject(old) ? JSON.stringify(old) : String(old);
    return `${cell}` === text ? old! : kind.parse(toPlain(cell));
  }
  const current = type === "date" || old === null ? undefined : old;
  const value = readScalar(cell, type, current as number | undefined);
  if (!(value instanceof Misfit)) return value as Plain;
  // Where a format has types, a bool may be a 1, and a date text.
  if (cell.type !== "str" || type === "date") return kind.parse(toPlain(cell));
  // In a column of text, only the old value shows whether the point in 1.125 is a decimal mark.
  return `${cell}`.replace(",", ".") === `${old}` ? old! : value;
}

/** Why a cell is not a value, in a model's words and not those of the tree's types. */
function faultOf(cell: Param, { reason }: Misfit): string {
  const percent = /^\s*([+-]?\d*[.,]?\d+)\s*%\s*$/.exec(`${cell}`)?.[1];
  return percent && /number/.test(reason)
    ? `write a percentage as a fraction, such as ` +
      Number(`${percent.replace(",", ".")}e-2`)
    : reason.replace("an f64", "a float");
}

/** Whether a table shows nothing of a value, as of `""` or `[]`. */
const isBlank = ({ value }: Row): boolean =>
  cellsOf(value).every(([, cell]) => cell === null || cell === "");

/** Gathers what the sheets of one file list. */
export class CellReader {
  readonly listed: Map<Spec, Map<Point, Listed>> = new Map();
  /** The points whose cell is in the table, but empty. */
  readonly empty: Map<Spec, Set<Point>> = new Map();
  readonly #changes: Change[] = [];
  readonly #shortened: [string, Key[]][] = [];
  readonly #strayPoints: [string, Key[]][] = [];
  readonly #columns = new Map<Key, Column | undefined>();
  readonly #names: Names;
  readonly #unknown = new Set<string>();

  constructor(readonly model: Model, readonly source: Input) {
    this.#names = new Names(model, source);
  }

  /** `isLeading` says that no column before it is read. */
  #column(key: Key, at: Key[], isLeading: boolean): Column | undefined {
    const { model } = this;
    const { extended, space: { labels } } = model;
    const [name, text] = [keyText(key).trim(), headerText(key)];
    const own = (header: string) => headerFor(header, labelsInUse(model));
    if (text === own("parameter")) return "parameter";
    if (text === own("index")) return "index";
    if (text === own("title")) return undefined;
    if (text === "value") return {};
    const label = model.space.byName.get(name) ??
      labels.find((label) => label.name.toLowerCase() === text);
    if (label) return { label };
    const point = extended?.read(name);
    if (typeof point === "number" && !extended!.isOffGrid(point)) {
      return { point };
    }
    if (/^\d/.test(name)) return void this.#strayPoints.push([name, at]);
    const isNameless = /^(unnamed: [\d.]+)?$/.test(text);
    // pandas writes its row numbers in a leading column with no heading.
    if (isNameless && isLeading) return undefined;
    const hint = suggest(name, ["value", ...labels.map((l) => l.name)]);
    const message = isNameless
      ? "A column with no heading is not read"
      : `The column ${name} is not read${hint}`;
    this.source.report("schema", message, at, "warn");
  }

  /** Gives one error for all columns whose headings look like grid points but are not. */
  #refuseStrayPoints(): void {
    if (this.#strayPoints.length === 0) return;
    const [[name, at], ...others] = this.#strayPoints;
    const { extended, dialect } = this.model;
    const reason = extended
      ? `is not on the grid of ${extended.name}, which runs from ` +
        `${extended.value(0)} to ${extended.value(extended.size - 1)}` +
        (dialect ? "" : ". If the table was made with --dialect, give that too")
      : "needs a label for the columns. Give the model's --dialect, or " +
        "--extend (labelToExtend in a script)";
    const more = others.length > 0
      ? ` (like ${others.length} more, up to ${others.at(-1)![0]})`
      : "";
    this.source.report("schema", `The column ${name}${more} ${reason}`, at);
  }

  /** Refuses a table in which no column holds values. */
  #refuseNoValues(at: Key[]): void {
    const hasValues = this.#columns.values().some((column) =>
      typeof column === "object" && !("label" in column)
    );
    if (hasValues || this.#strayPoints.length > 0) return;
    const label = this.model.extended?.name;
    const message = "The table has no column of values: expected one headed " +
      `value${label ? `, or one for each ${label}` : ""}`;
    this.source.report("schema", message, at);
  }

  #unknownName(name: string): string {
    const { byName, dialect } = this.model;
    if (!name) return "This row names no parameter";
    // A dialect's own keys add to a parameter's name, as in `NAME-indexed`.
    return dialect && byName.has(name.replace(/-\w+$/, ""))
      ? `${name} is not a parameter. A table holds only values, so put it ` +
        `in a reform file`
      : unknownField(name, byName.keys());
  }

  /** Reads one row, which `at` leads to. */
  row(row: Param, at: Key[]): void {
    const { model, source } = this;
    const ids = [...model.space.origin.ids];
    const values: [number | undefined, Param, Key[]][] = [];
    const blanks: (number | undefined)[] = [];
    let [name, index, nameAt] = ["", "", at];
    let isSound = true;
    for (const [key, cell] of row.entries()) {
      const keys = [...at, key];
      if (!this.#columns.has(key)) {
        const isLeading = !this.#columns.values().some(Boolean);
        this.#columns.set(key, this.#column(key, keys, isLeading));
      }
      const column = this.#columns.get(key);
      if (!column) continue;
      if (cell.type === "null") {
        if (typeof column === "object" && !("label" in column)) {
          blanks.push(column.point);
        }
      } else if (column === "parameter") {
        [name, nameAt] = [`${cell}`.trim(), keys];
      } else if (column === "index") index = `${cell}`.trim();
      else if (!("label" in column)) values.push([column.point, cell, keys]);
      else {
        const { label } = column;
        const value = readCell(cell, label.kind);
        const id = label.read(value instanceof Misfit ? toPlain(cell) : value);
        if (typeof id === "number") ids[label.axis] = id;
        else source.report("schema", id.reason, keys);
        isSound &&= typeof id === "number";
      }
    }
    if (!isSound || this.#unknown.has(name)) return;
    const spec = this.#names.find(name, nameAt);
    if (!spec) {
      // A row with no values may be a heading or a note.
      if (values.length === 0) return;
      this.#unknown.add(name);
      return source.report("schema", this.#unknownName(name), nameAt);
    }
    const pointAt = (id?: number): Point =>
      model.space.point(
        id === undefined ? ids : ids.with(model.extended!.axis, id),
      );
    for (const id of blanks) this.#blank(spec, pointAt(id), at);
    for (const [id, cell, keys] of values) {
      const point = pointAt(id);
      const fault = this.#cell(spec, point, index, cell, keys);
      if (fault === undefined) continue;
      const where = `${spec.name}${model.space.text(point)}${index}`;
      const message = `Cannot set ${where} to ${describe(toPlain(cell))}`;
      source.report(spec.name, `${message}: ${fault}`, keys);
    }
  }

  /** Notes an empty cell. If that is how the table shows the value, it is listed. */
  #blank(spec: Spec, point: Point, keys: Key[]): void {
    const old = this.#present(spec, point);
    if (!old) return;
    if (isBlank(old)) return void this.#entry(spec, point, old, keys);
    this.empty.set(spec, (this.empty.get(spec) ?? new Set()).add(point));
  }

  #present({ index }: Spec, point: Point): Row | undefined {
    const rows = this.model.tables[index].agreeing(point);
    return rows.find((row) => row.point === point);
  }

  #entry(spec: Spec, point: Point, old: Row | undefined, keys: Key[]): Listed {
    if (!this.listed.has(spec)) this.listed.set(spec, new Map());
    const all = this.listed.get(spec)!;
    const entry = all.get(point) ?? {
      old,
      value: copyOf(old?.value ?? (spec.dims > 0 ? [] : null)),
      cells: new Map(),
      mark: new Mark(this.source, keys, -1),
      isChanged: false,
    };
    all.set(point, entry);
    return entry;
  }

  /** Reads one cell, or returns the reason that it is invalid. */
  #cell(spec: Spec, point: Point, index: string, cell: Param, keys: Key[]) {
    const { model: { tables, space, extended }, source } = this;
    const table = tables[spec.index];
    const old = this.#present(spec, point);
    if (!old && table.rows.length > 0 && point.mask !== table.mask) {
      const [missing] = space.labelsIn(table.mask & ~point.mask);
      const [extra] = space.labelsIn(point.mask & ~table.mask);
      return extra
        ? `it has no label ${extra.name}, so leave that cell empty`
        : `the row gives no ${missing.name}`;
    }
    if (extended?.isOffGrid(point.ids[extended.axis])) {
      return `that ${extended.name} is not on the grid`;
    }
    if (!new RegExp(`^(\\[\\d+\\]){${spec.dims}}$`).test(index)) {
      return `its index must be ${"[0]".repeat(spec.dims) || "empty"}` +
        (spec.dims > 0 ? " or the like" : "");
    }
    const entry = this.#entry(spec, point, old, keys);
    const trail = index.match(/\d+/g)?.map(Number) ?? [];
    const was = trail.reduce<Plain | undefined>(
      (part, i) => (part as Plain[] | undefined)?.[i],
      old?.value,
    );
    // Growth makes whole numbers fractional.
    const isGrown = spec.kind === KINDS.int && typeof was === "number" &&
      (table.indexed || !Number.isInteger(was));
    const kind = isGrown ? KINDS.float : spec.kind;
    const value = readCell(cell, kind, was);
    if (value instanceof Misfit) return faultOf(cell, value);
    if (entry.cells.has(index) && `${entry.cells.get(index)}` !== `${value}`) {
      return "an earlier row gives it another value";
    }
    entry.cells.set(index, value);
    const path = () => `${spec.name}${space.text(point)}${index}`;
    if (was !== undefined && `${was}` === `${value}`) {
      const isCut = kind === KINDS.float &&
        `${readCell(cell, kind)}` !== `${was}`;
      if (isCut) this.#shortened.push([`${path()} stays ${was}`, keys]);
      return;
    }
    if (!entry.isChanged) entry.mark = new Mark(source, keys, -1);
    entry.isChanged = true;
    let list = entry.value as Plain[];
    for (const [depth, i] of trail.entries()) {
      if (i > list.length) return "the items before it are missing";
      if (depth < trail.length - 1) list = (list[i] ??= []) as Plain[];
      else list[i] = value;
    }
    if (spec.dims === 0) entry.value = value;
    if (typeof was !== "number" || typeof value !== "number") return;
    const [before, next] = [Param.f64(was), Param.f64(value)];
    this.#changes.push({ cell, column: spec.index, old: before, next, path });
  }

  /**
   * Reports faults in the columns, and values that a spreadsheet seems to have
   * altered. `at` leads to the first sheet.
   */
  review(at: Key[]): void {
    this.#refuseStrayPoints();
    this.#refuseNoValues(at);
    const { source } = this;
    const [first] = this.#shortened;
    if (first) {
      const count = this.#shortened.length;
      const message =
        `${count} ${count === 1 ? "cell differs" : "cells differ"} ` +
        `only as a spreadsheet shortens values, so ${
          first[0]
        }. To take every ` +
        `cell to the letter, give --format-option exact=true`;
      source.report("schema", message, first[1], "warn");
    }
    if (takesCellsLiterally(source.node(at)!)) return;
    try {
      checkMisread(
        this.#changes,
        (message) =>
          source.issues.push({ param: "schema", level: "warn", message }),
      );
    } catch (error) {
      if (!(error instanceof ValueError)) throw error;
      const { file, line, column, reason: message } = error;
      const place = { file, line, column };
      source.issues.push({
        ...place,
        param: "schema",
        level: "error",
        message,
      });
    }
  }
}
