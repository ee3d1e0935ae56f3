// Lays a container out in rows and columns. A layout holds positions and not
// nodes, so a sorted row stays where it is while its values are edited.
import { identify } from "../../../diff/match/row_identity.ts";
import { MemberIndex } from "../../../diff/route.ts";
import { numberOf } from "../../../diff/summary.ts";
import {
  isContainer,
  type Key,
  type Param,
  type ParamContainer,
  sameKey,
  shownKey,
  shownText,
} from "../../../tree/mod.ts";
import type { Address, Range, View } from "../../protocol.ts";
import { childrenIn, labelOf, nodeAt } from "../address.ts";

export interface Layout {
  rows: Address[];
  columns: string[];
  hasNames: boolean;
  unknownColumn?: string;
  /** The node that a row has in a column. */
  cell(row: Param, column: number): Param | undefined;
}

interface Column {
  /** A struct's key, or a position in a list. */
  key: Key;
  repeat: number;
  label: string;
}

/** Whether a node's children can be the rows of a grid. */
export function isTable(node: Param): boolean {
  const rows = childrenIn(node);
  return rows.length > 0 && isContainer(rows[0]) &&
    rows.every(({ type }) => type === rows[0].type);
}

function treeLayout(top: Param, view: View): Layout {
  const open = new Set(view.open);
  const rows: Address[] = isContainer(top) ? [] : [view.at];
  (function walk(node: Param, above: Address): void {
    childrenIn(node).forEach((child, at) => {
      const address = [...above, at];
      rows.push(address);
      if (open.has(address.join("."))) walk(child, address);
    });
  })(top, view.at);
  return { rows, columns: ["Value"], hasNames: false, cell: (row) => row };
}

function columnsOf(rows: readonly Param[]): Column[] {
  const columns = new Map<string, Column>();
  let last: Key[] = [];
  for (const row of rows) {
    const keys = row.keys();
    if (keys.every((key, at) => key === last[at])) continue;
    last = keys;
    const members = row.type === "struct" &&
      new MemberIndex(row as ParamContainer);
    keys.forEach((key, at) => {
      const repeat = members && members.step(at).repeat || 0;
      const name = members ? shownKey(key) : String(key);
      const label = repeat ? `${name}#${repeat}` : name;
      columns.set(`${repeat} ${name}`, { key, repeat, label });
    });
  }
  return [...columns.values()];
}

const textIn = (node: Param): string =>
  isContainer(node) ? "" : shownText(node);

const collator = new Intl.Collator("en", { numeric: true });

/** Numbers come first, then other values by their text, then absent cells. */
function compareCells(a: Param | undefined, b: Param | undefined): number {
  if (!a || !b) return +!a - +!b;
  const [x, y] = [numberOf(a), numberOf(b)];
  return +Number.isNaN(x) - +Number.isNaN(y) || x - y ||
    collator.compare(textIn(a), textIn(b));
}

const COMPARISON = /^(.+?)\s*(<=|>=|!=|<|>|=)\s*(.+)$/;

/** A filter is a comparison such as `weight > 90`, or words that the row must contain. */
function rowTest(filter: string, layout: Layout): (row: Param) => boolean {
  const [, name, sign, wanted] = COMPARISON.exec(filter.trim()) ?? [];
  const column = layout.columns.indexOf(name);
  if (column >= 0) {
    return (row) => {
      const cell = layout.cell(row, column);
      if (!cell) return false;
      const gap = numberOf(cell) - Number(wanted);
      const isEqual = gap === 0 || textIn(cell) === wanted;
      if (sign === "!=") return !isEqual;
      return (sign.includes("=") && isEqual) ||
        (sign[0] === "<" && gap < 0) || (sign[0] === ">" && gap > 0);
    };
  }
  const words = filter.toLowerCase().split(/\s+/);
  return (row) => {
    const text = [labelOf(row), ...childrenIn(row).map(textIn)].join("\n")
      .toLowerCase();
    return words.every((word) => text.includes(word));
  };
}

function gridLayout(table: Param, { at, sort, filter }: View): Layout {
  const rows = childrenIn(table);
  const columns = columnsOf(rows);
  const [name] = table.type === "list" && identify([rows], false)?.keys || [];
  const named = name === undefined
    ? -1
    : columns.findIndex(({ key }) => sameKey(key, name));
  if (named > 0) columns.unshift(...columns.splice(named, 1));
  const layout: Layout = {
    rows: [],
    columns: columns.map(({ label }) => label),
    hasNames: named >= 0,
    cell: (row, at) =>
      columns[at] && isContainer(row)
        ? row.getAll(columns[at].key)[columns[at].repeat]
        : undefined,
  };
  let order = [...rows.keys()];
  if (filter?.trim()) {
    const name = COMPARISON.exec(filter.trim())?.[1];
    if (name && !layout.columns.includes(name)) layout.unknownColumn = name;
    const passes = rowTest(filter, layout);
    order = order.filter((row) => passes(rows[row]));
  }
  if (sort) {
    const cells = rows.map((row) => layout.cell(row, sort.column));
    const sign = sort.isDescending ? -1 : 1;
    order.sort((a, b) => sign * compareCells(cells[a], cells[b]));
  }
  return { ...layout, rows: order.map((row) => [...at, row]) };
}

export function layOut(root: Param, view: View): Layout {
  const top = nodeAt(root, view.at);
  if (view.mode === "tree") return treeLayout(top, view);
  return isTable(top)
    ? gridLayout(top, view)
    : { rows: [], columns: [], hasNames: false, cell: () => undefined };
}

/** Where a layout has the row of an address, or -1. */
export function rowOf(layout: Layout, address: Address): number {
  return layout.rows.findIndex((row) =>
    row.length === address.length && row.every((at, n) => at === address[n])
  );
}

/** The nodes of the rows in a range. */
export function rowsIn(root: Param, layout: Layout, range: Range): Param[] {
  return layout.rows.slice(range.top, range.bottom + 1)
    .map((address) => nodeAt(root, address));
}

/** The nodes in a range, row by row. */
export function cellsIn(
  root: Param,
  layout: Layout,
  range: Range,
): (Param | undefined)[][] {
  const columns = [...layout.columns.keys()].slice(range.left, range.right + 1);
  return rowsIn(root, layout, range)
    .map((row) => columns.map((column) => layout.cell(row, column)));
}

/** A document opens on its table if that is all it has, and otherwise on its tree. */
export function firstView(root: Param): View {
  const children = childrenIn(root);
  const isRows = (node: Param) => node.type === "list" && isTable(node);
  if (isRows(root)) return { mode: "grid", at: [], open: [] };
  if (children.length === 1 && isRows(children[0])) {
    return { mode: "grid", at: [0], open: [] };
  }
  const isSmall = children.length <= 12 &&
    children.flatMap(childrenIn).length <= 40;
  const open = isSmall ? [...children.keys()].map(String) : [];
  return { mode: "tree", at: [], open };
}
