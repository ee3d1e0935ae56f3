// Describes nodes for the page: rows, cells, details and changes.
import { namedPath } from "../../../diff/match/align.ts";
import { identify } from "../../../diff/match/row_identity.ts";
import type { Change } from "../../../diff/public.ts";
import { brief, sidesOf, tally, typeName } from "../../../diff/summary.ts";
import {
  isContainer,
  type Key,
  type Param,
  shownText,
} from "../../../tree/mod.ts";
import type {
  Cell,
  Changes,
  Detail,
  Range,
  Row,
  Sheet,
} from "../../protocol.ts";
import { addressOf, childrenIn, labelOf, nodeAt } from "../address.ts";
import type { Comparison } from "../document/comparison.ts";
import { guidanceFor } from "./guidance.ts";
import { cellsIn, isTable } from "./layout.ts";
import type { Scene } from "./scene.ts";

const LONGEST_CELL = 200;
const MOST_LISTED = 500;

/** A node's text, cut short to fit a cell. */
export function cellText(node: Param): string {
  const text = isContainer(node) ? brief(node, 80) : shownText(node);
  return text.length > LONGEST_CELL ? `${text.slice(0, LONGEST_CELL)}…` : text;
}

function cellOf(node: Param, { comparison, problems }: Scene): Cell {
  return {
    type: node.type,
    text: cellText(node),
    mark: comparison.mark(node),
    problem: problems.within(node)[0],
  };
}

/** For each list, the keys that name its rows. A comparison lasts for one revision. */
const namingKeys = new WeakMap<Comparison, Map<Param, readonly Key[]>>();

function rowName(row: Param, { comparison }: Scene): string | undefined {
  const list = row.parent;
  if (list?.type !== "list" || row.type !== "struct") return undefined;
  const known = namingKeys.get(comparison) ?? new Map<Param, readonly Key[]>();
  const keys = known.get(list) ??
    identify([childrenIn(list)], false)?.keys ?? [];
  namingKeys.set(comparison, known.set(list, keys));
  return keys.flatMap((key) => row.getAll(key)).map(cellText).join(" ");
}

/** The row at a position of the layout, with its cells in some columns. */
function rowAt(scene: Scene, position: number, columns: number[]): Row {
  const { tree, layout, view } = scene;
  const address = layout.rows[position];
  const node = nodeAt(tree, address);
  const row: Row = {
    address,
    label: node.parent ? labelOf(node) : "",
    hasKey: node.parent?.type === "struct",
    cells: {},
  };
  for (const column of columns) {
    const cell = layout.cell(node, column);
    if (cell) row.cells[column] = cellOf(cell, scene);
  }
  if (view.mode === "grid") return row;
  const isBranch = isContainer(node);
  row.branch = {
    depth: Math.max(0, address.length - view.at.length - 1),
    isOpen: isBranch ? view.open.includes(address.join(".")) : undefined,
    name: rowName(node, scene),
    kind: typeName(node) + (isBranch ? ` · ${node.length}` : ""),
    time: node.lastUpdated.toString(),
  };
  return row;
}

export function sheetOf(scene: Scene, range: Range): Sheet {
  const { tree, layout, view } = scene;
  const { columns, hasNames, unknownColumn } = layout;
  const shown = [...columns.keys()]
    .filter((at) => at === 0 || (at >= range.left && at <= range.right));
  const rows = layout.rows.slice(range.top, range.bottom + 1)
    .map((_, at) => rowAt(scene, range.top + at, shown));
  const top = nodeAt(tree, view.at);
  const trail = view.at.map((_, depth) => {
    const address = view.at.slice(0, depth + 1);
    return { address, label: labelOf(nodeAt(tree, address)) };
  });
  return {
    layout: scene.id,
    unknownColumn,
    trail,
    isTable: isTable(top),
    isStruct: top.type === "struct",
    columns,
    hasNames,
    rowCount: layout.rows.length,
    top: range.top,
    rows,
  };
}

/** The first cell of a range, unless its row lacks it. */
export function firstCell(
  { tree, layout }: Scene,
  range: Range,
): Param | undefined {
  return cellsIn(tree, layout, range)[0]?.[0];
}

export function detailOf(
  scene: Scene,
  range: Range,
  rules?: Param,
): Detail | null {
  const node = firstCell(scene, range);
  if (!node) return null;
  const mark = scene.comparison.mark(node);
  const other = mark && scene.comparison.counterpart(node);
  return {
    ...guidanceFor(node, rules),
    ...isContainer(node) ? { length: node.length } : { text: shownText(node) },
    address: addressOf(node),
    row: rowAt(scene, range.top, []),
    path: namedPath(node),
    type: node.type,
    className: node.className,
    isTable: isTable(node),
    time: node.lastUpdated.toString(),
    mark,
    other: other && brief(other),
    problems: scene.problems.within(node).slice(0, 5),
  };
}

export function listChanges(changes: readonly Change[]): Changes {
  const lines = changes.slice(0, MOST_LISTED).map((change) => {
    const [before, after] = sidesOf(change);
    return { kind: change.kind, path: change.path, before, after };
  });
  return { summary: tally(changes), count: changes.length, lines };
}
