// Where a sheet's cells are. All rows have one height, so drawing only those in
// view needs no library.
import type { Range, Sheet } from "../../protocol.ts";
import type { Point } from "../state.ts";

export const ROW_HEIGHT = 26;
const CHARACTER_WIDTH = 7.3;
const NARROWEST = 96;
/** How far the window of drawn cells moves at a time, and the margin that it keeps. */
const [ROW_STEP, PIXEL_STEP] = [6, 300];
/** The widths of the tree's Type and Updated columns. */
export const [KIND_WIDTH, TIME_WIDTH] = [112, 144];

const clamp = (low: number, value: number, high: number): number =>
  Math.round(Math.max(low, Math.min(value, high)));

export class Geometry {
  readonly sheet: Sheet;
  /** The width of the rows' labels. */
  readonly gutter: number;
  /** Where each column starts, and where the last one ends. */
  readonly edges: number[];
  /** How many columns stay in view, and where they end. */
  readonly fixedCount: number;
  readonly fixedWidth: number;
  readonly hasTimes: boolean;
  readonly width: number;

  constructor(sheet: Sheet, isTree: boolean, room: number) {
    this.sheet = sheet;
    const { columns, hasNames, rows } = sheet;
    this.hasTimes = isTree && room >= 820;
    const extra = isTree ? KIND_WIDTH + (this.hasTimes ? TIME_WIDTH : 0) : 0;
    this.gutter = isTree
      ? clamp(150, (room - extra) * 0.55, 440)
      : rows[0]?.hasKey
      ? 170
      : 56;
    const widths = columns.map((name, at) =>
      isTree
        ? Math.max(120, room - extra - this.gutter)
        : hasNames && at === 0
        ? clamp(150, room * 0.28, 230)
        : clamp(NARROWEST, name.length * CHARACTER_WIDTH + 30, 280)
    );
    const spare = room - widths.reduce((a, b) => a + b, this.gutter + extra);
    const share = clamp(0, Math.floor(spare / widths.length) || 0, 160);
    this.edges = [this.gutter];
    for (const width of widths) {
      this.edges.push(this.edges.at(-1)! + width + share);
    }
    this.fixedCount = +hasNames;
    this.fixedWidth = this.edges[this.fixedCount];
    this.width = this.edges.at(-1)! + extra;
  }

  widthOf(column: number): number {
    return this.edges[column + 1] - this.edges[column];
  }

  /** The cells in view and a margin. It moves in steps, so that few scrolls fetch. */
  windowIn(
    { scrollTop, scrollLeft, clientHeight, clientWidth }: Element,
  ): Range {
    const columnAt = (x: number) => this.edges.findLastIndex((e) => e <= x);
    const row = Math.floor(scrollTop / ROW_HEIGHT / ROW_STEP) * ROW_STEP;
    const x = Math.floor(scrollLeft / PIXEL_STEP) * PIXEL_STEP;
    return {
      top: Math.max(0, row - ROW_STEP),
      bottom: row + Math.ceil(clientHeight / ROW_HEIGHT) + 2 * ROW_STEP,
      left: Math.max(0, columnAt(x + this.fixedWidth - PIXEL_STEP)),
      right: columnAt(x + clientWidth + 2 * PIXEL_STEP),
    };
  }

  /** Scrolls no further than it takes to show a cell. */
  scrollTo(element: Element, { row, column }: Point): void {
    const { scrollTop, scrollLeft, clientHeight, clientWidth } = element;
    const top = row * ROW_HEIGHT;
    element.scrollTop = Math.min(
      top,
      Math.max(scrollTop, top + 2 * ROW_HEIGHT - clientHeight),
    );
    if (column < this.fixedCount) return;
    element.scrollLeft = Math.min(
      this.edges[column] - this.fixedWidth,
      Math.max(scrollLeft, this.edges[column + 1] - clientWidth),
    );
  }
}
