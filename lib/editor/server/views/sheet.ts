// What the page is told of the nodes on its screen.
import { namedPath } from "../../../diff/match/align.ts";
import type { Change } from "../../../diff/public.ts";
import { brief, sidesOf, tally, typeName } from "../../../diff/summary.ts";
import { isContainer, type Param, shownText } from "../../../tree/mod.ts";
import type {
  Cell,
  Changes,
  Detail,
  Range,
  Row,
  Sheet,
  View,
} from "../../protocol.ts";
import { addressOf, labelOf, nodeAt } from "../address.ts";
import { guidanceFor } from "./guidance.ts";
import { isTable, rowsIn } from "./layout.ts";
import type { Scene } from "./scene.ts";

const LONGEST_CELL = 200;
const MOST_LISTED = 500;

/** A node in few enough words for a cell. */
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

export function sheetOf(
  scene: Scene,
  view: View,
  range: Range,
): Omit<Sheet, "revision"> {
  const { tree, layout } = scene;
  const { columns, hasNames } = layout;
  const shown = [...columns.keys()]
    .filter((at) => at === 0 || (at >= range.left && at <= range.right));
  const rows = rowsIn(tree, layout, range).map((node, at): Row => {
    const address = layout.rows[range.top + at];
    const label = node.parent ? labelOf(node) : "";
    const row: Row = {
      address,
      label,
      hasKey: node.parent?.type === "struct",
      cells: {},
    };
    for (const column of shown) {
      const cell = layout.cell(node, column);
      if (cell) row.cells[column] = cellOf(cell, scene);
    }
    if (view.mode === "grid") return row;
    const isBranch = isContainer(node);
    row.branch = {
      depth: Math.max(0, address.length - view.at.length - 1),
      isOpen: isBranch ? view.open.includes(address.join(".")) : undefined,
      kind: typeName(node) + (isBranch ? ` · ${node.length}` : ""),
      time: node.lastUpdated.toString(),
    };
    return row;
  });
  const top = nodeAt(tree, view.at);
  const trail = view.at.map((_, depth) => {
    const address = view.at.slice(0, depth + 1);
    return { address, label: labelOf(nodeAt(tree, address)) };
  });
  return {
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

export function detailOf(node: Param, scene: Scene, rules?: Param): Detail {
  const mark = scene.comparison.mark(node);
  const other = mark && scene.comparison.counterpart(node);
  return {
    ...guidanceFor(node, rules),
    ...isContainer(node) ? { length: node.length } : { text: shownText(node) },
    address: addressOf(node),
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
