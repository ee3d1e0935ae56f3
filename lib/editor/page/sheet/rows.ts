// Draws the heading and the rows of a sheet.
import type { Cell, Range, Row } from "../../protocol.ts";
import { activate, finishDraft } from "../commands.ts";
import { classes, px } from "../controls.ts";
import { moveTo, setOpen } from "../navigation.ts";
import { type Children, h } from "../preact.ts";
import { report } from "../server.ts";
import { type Point, selection, state, update } from "../state.ts";
import { cellText, timeText } from "../text.ts";
import {
  type Geometry,
  KIND_WIDTH,
  ROW_HEIGHT,
  TIME_WIDTH,
} from "./geometry.ts";
import { cycleSort } from "./keys.ts";

const INDENT = 16;

export const cellId = ({ row, column }: Point): string => `c${row}-${column}`;

const sized = (width: number) => ({ width: px(width) });

/** Draws the fixed columns and those in the window, each at its place. */
function across(
  geometry: Geometry,
  { left, right }: Range,
  draw: (column: number, place: object, fixed: string | false) => Children,
): Children[] {
  const { edges, fixedCount, fixedWidth, gutter, sheet } = geometry;
  const first = Math.max(left, fixedCount);
  const drawn = fixedCount
    ? [draw(0, { ...sized(geometry.widthOf(0)), left: px(gutter) }, "fixed")]
    : [];
  for (let at = first; at <= right && at < sheet.columns.length; at++) {
    const marginLeft = px(at === first ? edges[at] - fixedWidth : 0);
    drawn.push(draw(at, { ...sized(geometry.widthOf(at)), marginLeft }, false));
  }
  return drawn;
}

export function heading(geometry: Geometry, window: Range): Children {
  const { sort, mode } = state.view;
  const title = (text: string, width: number, name = "") =>
    h("div", { role: "columnheader", class: name, style: sized(width) }, text);
  const columns = across(geometry, window, (column, style, fixed) => {
    const name = geometry.sheet.columns[column];
    const order = sort?.column === column &&
      (sort.isDescending ? "descending" : "ascending");
    return h("div", {
      key: column,
      role: "columnheader",
      class: classes(fixed, mode === "grid" && "sortable"),
      style,
      title: name,
      "aria-colindex": column + 2,
      "aria-sort": order || undefined,
      onClick: () => mode === "grid" && cycleSort(column),
    }, name || '""');
  });
  return h(
    "div",
    { role: "row", class: "row heading", "aria-rowindex": 1 },
    title(mode === "tree" ? "Key" : "Row", geometry.gutter, "label"),
    columns,
    mode === "tree" && title("Type", KIND_WIDTH),
    geometry.hasTimes && title("Updated", TIME_WIDTH),
  );
}

function point(event: MouseEvent, at: Point): void {
  finishDraft();
  moveTo(at, event.shiftKey);
}

function content(cell: Cell | undefined, name: string): Children {
  if (cell?.type !== "bool") return cell && cellText(cell, state.digits);
  return h("span", {
    role: "checkbox",
    class: "tick",
    "aria-label": name,
    "aria-checked": cell.text === "true",
    onClick: (event: MouseEvent) => event.shiftKey || activate().catch(report),
  });
}

function label(row: Row, index: number, width: number): Children {
  const { address, branch } = row;
  const indent = branch && { paddingLeft: px(4 + branch.depth * INDENT) };
  return h(
    "div",
    {
      role: "rowheader",
      class: "label",
      style: { ...sized(width), ...indent },
      title: row.label,
      onMouseDown(event: MouseEvent) {
        point(event, { row: index, column: 0 });
        const column = state.sheet!.columns.length - 1;
        update({ anchor: { ...state.anchor, column } });
      },
      onDblClick: () => branch && activate().catch(report),
    },
    branch && h("span", {
      class: classes("twisty", branch.isOpen !== undefined && "folds"),
      onClick: () =>
        branch.isOpen !== undefined && setOpen(address, !branch.isOpen),
      onDblClick: (event: Event) => event.stopPropagation(),
    }),
    row.label || '""',
    branch?.name && h("span", { class: "type-hash" }, ` ${branch.name}`),
  );
}

export function bodyRow(
  row: Row,
  index: number,
  geometry: Geometry,
  window: Range,
): Children {
  const { top, bottom, left, right } = selection();
  const isChosen = index >= top && index <= bottom;
  const { branch } = row;
  const cells = across(geometry, window, (column, style, fixed) => {
    const [cell, at] = [row.cells[column], { row: index, column }];
    return h("div", {
      key: column,
      id: cellId(at),
      role: "gridcell",
      class: classes(
        fixed,
        cell && `type-${cell.type}`,
        cell?.mark,
        cell?.problem?.level,
        cellId(at) === cellId(state.cursor) && "cursor",
      ),
      style,
      title: cell?.problem?.message,
      "aria-colindex": column + 2,
      "aria-selected": isChosen && column >= left && column <= right,
      "aria-invalid": cell?.problem?.level === "error" || undefined,
      "aria-description": cell?.mark,
      onMouseDown: (event: MouseEvent) => point(event, at),
      onMouseEnter: (event: MouseEvent) =>
        event.buttons === 1 && !state.draft && moveTo(at, true),
      onDblClick: () => cell?.type !== "bool" && activate().catch(report),
    }, content(cell, branch ? row.label : geometry.sheet.columns[column]));
  });
  const aside = (text: string, width: number) =>
    h("div", { role: "gridcell", class: "aside", style: sized(width) }, text);
  return h(
    "div",
    {
      key: index,
      role: "row",
      class: classes("row", isChosen && "chosen"),
      style: { top: px((index + 1) * ROW_HEIGHT) },
      "aria-rowindex": index + 2,
      "aria-level": branch && branch.depth + 1,
      "aria-expanded": branch?.isOpen,
    },
    label(row, index, geometry.gutter),
    cells,
    branch && aside(branch.kind, KIND_WIDTH),
    branch && geometry.hasTimes && aside(timeText(branch.time), TIME_WIDTH),
  );
}
